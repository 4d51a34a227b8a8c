/* The stages that greet a unit, and note what it says of itself. */
#ifndef DEVICE_MINIMATE_CONTACT_H
#define DEVICE_MINIMATE_CONTACT_H

#include "src/device/minimate/client.h"

minimate_stage client_greet, client_take_identity, client_take_info;

/* Stores the status that was just read. No stage follows. */
void client_take_status(struct minimate_client *client);

#endif
