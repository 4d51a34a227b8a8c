/* The dialogs that connect a device, from the port list or a typed LINK, and disconnect it. */
#ifndef UI_CONNECT_H
#define UI_CONNECT_H

#include "ui/shell.h"

void connect_open_dialog(struct shell *shell, struct device *device);
void disconnect_open_dialog(struct shell *shell, struct device *device);

/* The rows of a pane's key table for those two. */
#define CONNECT_KEYS(connect, disconnect)                                              \
    {ACTION_CONNECT, "connect", "connect the device, and remember its link", connect}, \
    {                                                                                  \
        ACTION_DISCONNECT, NULL, "disconnect the device", disconnect                   \
    }

#endif
