/* What a logger tells of itself in answer to MYCHRON_INFO. The answer also holds its settings, with
 * the Wi-Fi password in clear; that record is never read. */
#ifndef PROTO_MYCHRON_INFO_H
#define PROTO_MYCHRON_INFO_H

#include "proto/mychron/discovery.h"
#include "proto/mychron/list.h"

enum mychron_fact {
    MYCHRON_FACT_NAME,
    MYCHRON_FACT_DRIVER,
    MYCHRON_FACT_VEHICLE,
    MYCHRON_FACT_CHAMPIONSHIP,
    MYCHRON_FACT_HARDWARE,
    MYCHRON_FACT_COUNT
};

struct mychron_info {
    struct mychron_identity identity;
    char facts[MYCHRON_FACT_COUNT][MYCHRON_FIELD_SIZE]; /* the logger's own bytes */
    char clock[MYCHRON_TIME_SIZE];                      /* its local time; "" if not given */
    bool memory_is_locked;
};

/* False if there is no sound record in it. */
bool mychron_read_info(struct mychron_info *info, const uint8_t *bytes, size_t size);

/* "name", "driver" and so on. */
const char *mychron_fact_name(enum mychron_fact fact);

#endif
