/* The console's frame: tabs, the pane in view, dialogs, messages and the status line. */
#ifndef UI_SHELL_H
#define UI_SHELL_H

#include "ui/pane.h"

extern const struct front_end console_front_end;

/* Takes over the terminal and the notices. `panes` ends with NULL. NULL on failure. */
struct shell *shell_open(struct hub *hub, const struct pane *const *panes, struct error *error);

/* Returns whether the user quit, knowing what that would lose. */
bool shell_close(struct shell *shell);

/* The rest is for the panes. */

struct app *shell_app(const struct shell *shell);
struct device *shell_device(const struct shell *shell, const struct driver *driver);

/* The shell takes over the dialog. One dialog's accept() may open the next. */
void shell_open_dialog(struct shell *shell, struct dialog *dialog);

/* For something on the screen that moves with time. Ask again at each drawing. */
void shell_redraw_in(struct shell *shell, int64_t delay_us);

#endif
