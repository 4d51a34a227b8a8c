/* Live values: a table of channels, read once, tells where each lies in the snapshots. */
#ifndef PROTO_MYCHRON_LIVE_H
#define PROTO_MYCHRON_LIVE_H

#include "proto/xrk/definition.h"

enum {
    MYCHRON_LIVE_LIMIT = 256,
    MYCHRON_LIVE_HEAD_SIZE = 8
};

struct mychron_live {
    size_t count;
    struct xrk_definition channels[MYCHRON_LIVE_LIMIT];
    double values[MYCHRON_LIVE_LIMIT]; /* NAN for "no value" */
};

/* Keeps the channels whose values can be decoded. */
void mychron_read_live_table(struct mychron_live *live, const uint8_t *bytes, size_t size);
/* False if the snapshot is too short to hold any of them. */
bool mychron_read_snapshot(struct mychron_live *live, const uint8_t *bytes, size_t size);

#endif
