/* The dialog that connects a device, from the port list or a typed LINK, and remembers it. */
#ifndef UI_CONNECT_H
#define UI_CONNECT_H

#include "ui/pane.h"

void connect_open_dialog(struct shell *shell, struct device *device);

#endif
