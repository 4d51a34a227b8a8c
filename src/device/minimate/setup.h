/* The stages that back up a MiniMate's setup, and change it by read, modify, write and read back.
 */
#ifndef DEVICE_MINIMATE_SETUP_H
#define DEVICE_MINIMATE_SETUP_H

#include "src/base/buffer.h"
#include "src/device/minimate/client.h"
#include "src/store/setup_backup.h"

minimate_stage client_back_up;

/* One of `change` and `blocks` is NULL. */
void client_change_setup(struct minimate_client *client, const struct minimate_change *change,
                         const struct setup_backup *blocks);
bool client_preview_change(const struct minimate_client *client,
                           const struct minimate_change *change, struct buffer *lines,
                           struct error *error);
void client_setup_free(struct minimate_client *client);

#endif
