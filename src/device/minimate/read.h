/* The reading of one event during a walk: trying again, reading until its bytes are settled,
 * storing them, and telling a unit that refuses from a link that fails. */
#ifndef DEVICE_MINIMATE_READ_H
#define DEVICE_MINIMATE_READ_H

#include "src/device/minimate/walk_state.h"

minimate_stage walk_read_event, walk_take_image, walk_store_record, client_show_progress;

/* Counts a failure against the event being read. False if none was. */
bool client_blame_event(struct minimate_client *client);

#endif
