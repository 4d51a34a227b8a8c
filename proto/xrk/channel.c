#include "proto/xrk/channel.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_CAPACITY = 256
};

static size_t value_size(const struct xrk_channel *channel)
{
    return channel->is_wide ? sizeof(double) : sizeof(float);
}

size_t xrk_channel_seek(const struct xrk_channel *channel, int64_t time_ms)
{
    size_t low = 0, high = channel->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (channel->times_ms[middle] < time_ms)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t xrk_sample_size(const struct xrk_channel *channel)
{
    return value_size(channel) + sizeof *channel->times_ms;
}

void xrk_channel_move(struct xrk_channel *channel, void *block, size_t capacity)
{
    void *times_ms = (char *)block + capacity * value_size(channel);
    if (channel->count > 0) {
        memcpy(block, channel->values, channel->count * value_size(channel));
        memcpy(times_ms, channel->times_ms, channel->count * sizeof *channel->times_ms);
    }
    if (channel->owns_samples)
        free(channel->values);
    channel->values = block;
    channel->times_ms = times_ms;
    channel->capacity = capacity;
    channel->owns_samples = true;
}

bool xrk_channel_reserve(struct xrk_channel *channel, size_t extra)
{
    if (extra <= channel->capacity - channel->count)
        return true;
    size_t capacity = channel->capacity ? channel->capacity * 2 : FIRST_CAPACITY;
    if (capacity < channel->count + extra)
        capacity = channel->count + extra;
    void *block = reallocarray(NULL, capacity, xrk_sample_size(channel));
    if (block)
        xrk_channel_move(channel, block, capacity);
    return block != NULL;
}

void xrk_channel_crop(struct xrk_channel *channel, size_t first, size_t end)
{
    const size_t size = value_size(channel);
    channel->count = end - first;
    if (first > 0) {
        memmove(channel->times_ms, channel->times_ms + first, channel->count * sizeof(int32_t));
        memmove(channel->values, (char *)channel->values + first * size, channel->count * size);
    }
}

void xrk_channel_free(struct xrk_channel *channel)
{
    if (channel->owns_samples)
        free(channel->values);
    *channel = (struct xrk_channel){0};
}
