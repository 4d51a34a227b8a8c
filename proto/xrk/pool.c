#include "proto/xrk/pool.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE_SIZE = 2 * 1024 * 1024
};

void *xrk_allocate_large(size_t size)
{
    if (size < HUGE_PAGE_SIZE)
        return malloc(size + 1);
    size += HUGE_PAGE_SIZE - size % HUGE_PAGE_SIZE;
    void *block = aligned_alloc(HUGE_PAGE_SIZE, size);
    if (block)
        madvise(block, size, MADV_HUGEPAGE); /* a refusal only makes it slower */
    return block;
}

void xrk_pool_open(struct xrk_pool *pool, size_t size)
{
    *pool = (struct xrk_pool){.bytes = size >= HUGE_PAGE_SIZE ? xrk_allocate_large(size) : NULL};
    pool->size = pool->bytes ? size : 0;
}

void xrk_pool_house(struct xrk_pool *pool, struct xrk_channel *channel, size_t capacity)
{
    const size_t sample_size = xrk_sample_size(channel);
    capacity += capacity % 2; /* which keeps the next channel's values aligned */
    if (capacity == 0 || capacity > (pool->size - pool->used) / sample_size)
        return;
    xrk_channel_move(channel, pool->bytes + pool->used, capacity);
    channel->owns_samples = false;
    pool->used += capacity * sample_size;
}
