/* A MyChron's recordings in the terms of the erase gate and the erase log. */
#ifndef DEVICE_MYCHRON_LISTED_RECORDS_H
#define DEVICE_MYCHRON_LISTED_RECORDS_H

#include "src/device/mychron/state.h"

/* A list of the logger that was last listed: without its recordings, or with them. */
struct record_list mychron_empty_list(struct mychron *mychron);
struct record_list mychron_whole_list(struct mychron *mychron);

struct listed_record *mychron_list_record(struct record_list *list,
                                          const struct recording *recording);

/* Has the list that was just read settle the erase log. */
void mychron_settle_log(struct mychron *mychron);

#endif
