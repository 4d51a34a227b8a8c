/* The dialogs that connect a device, from the port list or a typed LINK, and disconnect it. */
#ifndef UI_CONNECT_H
#define UI_CONNECT_H

#include "ui/shell.h"

void connect_open_dialog(struct shell *shell, struct device *device);
void disconnect_open_dialog(struct shell *shell, struct device *device);

extern const struct key_use connect_keys[];

#endif
