/* Memory for a large recording. Touching it for the first time, a small page at a time, takes
 * longer than the decoding does, so it comes in one block for which huge pages are asked. */
#ifndef PROTO_XRK_POOL_H
#define PROTO_XRK_POOL_H

#include "proto/xrk/channel.h"

/* For free(); NULL on failure. What is never touched costs nothing. */
void *xrk_allocate_large(size_t size);

/* Zeroed, it has no room. */
struct xrk_pool {
    uint8_t *bytes; /* for free() */
    size_t size, used;
};

/* Leaves the pool without room if the size is too small to gain by it, or too large to be had. */
void xrk_pool_open(struct xrk_pool *pool, size_t size);

/* Moves the channel's samples into the pool, if it has room for `capacity` of them. */
void xrk_pool_house(struct xrk_pool *pool, struct xrk_channel *channel, size_t capacity);

#endif
