/* A MiniMate's records in the terms of the erase gate and the erase log. */
#ifndef DEVICE_MINIMATE_LISTED_RECORDS_H
#define DEVICE_MINIMATE_LISTED_RECORDS_H

#include "src/device/minimate/client.h"

struct record_list client_listed_records(const struct minimate_client *client);

/* Has the list that was just read settle the erase log. */
void client_settle_log(struct minimate_client *client);

#endif
