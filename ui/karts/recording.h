/* An opened recording: its laps, plots, lap comparison and track map. The Karts pane keeps one
 * viewer, and hands it the drawing and the keys for as long as it is open. */
#ifndef UI_KARTS_RECORDING_H
#define UI_KARTS_RECORDING_H

#include "src/kart/notes.h"
#include "ui/shell.h"

struct recording_viewer;

/* `stored` is told when the viewer has stored something that a list shows. Without it the viewer
 * only previews, and has no reference lap. */
struct recording_viewer *recording_viewer_new(struct shell *shell, void (*stored)(void *context),
                                              void *context);
void recording_viewer_free(struct recording_viewer *viewer);

/* Loads the file in the background. `name` is shown, and exports are named after it. The reference
 * lap, if one was chosen in an earlier recording, stays. */
void recording_viewer_open(struct recording_viewer *viewer, const char *path, const char *name);

/* False once Esc has closed it. */
bool recording_viewer_is_open(const struct recording_viewer *viewer);

/* All that the viewer shows; its state is the viewer. */
extern const struct page recording_viewer_page;

struct named_file {
    const char *path, *name;
};

/* These dialogs are for files that need not be open. */
void recording_viewer_ask_export(struct recording_viewer *viewer, const struct named_file *files,
                                 size_t count);
void recording_viewer_ask_notes(struct recording_viewer *viewer, const char *title,
                                const char *sha256, const struct run_notes *notes);

#endif
