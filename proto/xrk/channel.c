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

bool xrk_channel_reserve(struct xrk_channel *channel, size_t extra)
{
    if (extra <= channel->capacity - channel->count)
        return true;
    size_t capacity = channel->capacity ? channel->capacity * 2 : FIRST_CAPACITY;
    if (capacity < channel->count + extra)
        capacity = channel->count + extra;
    int32_t *times_ms = reallocarray(channel->times_ms, capacity, sizeof *times_ms);
    if (!times_ms)
        return false;
    channel->times_ms = times_ms;
    void *values = reallocarray(channel->values, capacity, value_size(channel));
    if (!values)
        return false;
    channel->values = values;
    channel->capacity = capacity;
    return true;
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
    free(channel->times_ms);
    free(channel->values);
    *channel = (struct xrk_channel){0};
}
