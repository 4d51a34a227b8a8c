/* A MiniMate's side of the erase gate. */
#ifndef DEVICE_MINIMATE_ERASE_H
#define DEVICE_MINIMATE_ERASE_H

#include "src/device/minimate/client.h"

#define ERASED_LIVE "it was monitoring, so an event under way at that moment may be lost"

bool client_erase_plan(const struct minimate_client *client, struct erase_plan *plan,
                       struct error *error);
void client_erase(struct minimate_client *client, struct erase_plan *plan);

#endif
