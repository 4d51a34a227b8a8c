/* An opened recording: its laps, plots, lap comparison and track map. The Karts pane keeps one
 * viewer, and hands it the drawing and the keys for as long as it is open. */
#ifndef UI_KARTS_RECORDING_H
#define UI_KARTS_RECORDING_H

#include "ui/shell.h"

struct recording_viewer;

/* `topic` is announced on the hub whenever work in the background has changed the picture. */
struct recording_viewer *recording_viewer_new(struct shell *shell, unsigned topic);
void recording_viewer_free(struct recording_viewer *viewer);

/* Loads the file in the background. `name` is shown, and exports are named after it. The reference
 * lap, if one was chosen in an earlier recording, stays. */
void recording_viewer_open(struct recording_viewer *viewer, const char *path, const char *name);

/* False once Esc has closed it. */
bool recording_viewer_is_open(const struct recording_viewer *viewer);

/* All that the viewer shows; its state is the viewer. */
extern const struct page recording_viewer_page;

/* The export dialog for a file that need not be open. */
void recording_viewer_ask_export(struct recording_viewer *viewer, const char *path,
                                 const char *name);

#endif
