/* The console's frame: tabs, the pane in view, dialogs, messages and the status line. */
#ifndef UI_SHELL_H
#define UI_SHELL_H

#include "src/device/hub.h"

/* Takes over the terminal and the hub's notices. NULL on failure. */
struct shell *shell_open(struct hub *hub, struct error *error);

/* Returns whether the user quit, knowing what that would lose. */
bool shell_close(struct shell *shell);

#endif
