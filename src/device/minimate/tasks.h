/* The table of a MiniMate's tasks, and the stages of the simple ones. */
#ifndef DEVICE_MINIMATE_TASKS_H
#define DEVICE_MINIMATE_TASKS_H

#include "src/device/minimate/client.h"

/* Only while it is idle. Not for the erase or a change of setup. */
void client_begin(struct minimate_client *client, enum minimate_task task);

/* Ends any task at once, as the link is going for good, and forgets the unit. */
void client_abandon(struct minimate_client *client, const char *reason);
void client_free(struct minimate_client *client);

#endif
