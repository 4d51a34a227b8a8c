#include "src/kart/channels.h"

#include <math.h>
#include <string.h>

enum {
    DROPOUT_MS = 5000, /* no line is drawn across a longer silence */
    DROPOUT_PERIODS = 5,
    OUTLINE_BLOCK = 256
};

struct kart_range kart_range(const struct xrk_channel *channel, int64_t from_ms, int64_t to_ms)
{
    struct kart_range range = {.min = INFINITY, .max = -INFINITY, .min_at_ms = NAN};
    const size_t end = channel ? xrk_channel_seek(channel, to_ms) : 0;
    double sum = 0;
    for (size_t i = channel ? xrk_channel_seek(channel, from_ms) : 0; i < end; i++) {
        const double value = xrk_value(channel, i);
        range.count++;
        if (isnan(value)) {
            range.no_value_count++;
            continue;
        }
        range.min_at_ms = value < range.min ? channel->times_ms[i] : range.min_at_ms;
        range.min = value < range.min ? value : range.min;
        range.max = value > range.max ? value : range.max;
        sum += value;
    }
    if (range.count > range.no_value_count)
        range.mean = sum / (double)(range.count - range.no_value_count);
    else
        range.min = range.max = range.mean = NAN;
    return range;
}

struct kart_range kart_whole_range(const struct xrk_channel *channel)
{
    return kart_range(channel, INT64_MIN, INT64_MAX);
}

double kart_value_at(const struct xrk_channel *channel, double time_ms)
{
    if (!channel || isnan(time_ms))
        return NAN;
    const size_t next = xrk_channel_seek(channel, (int64_t)floor(time_ms) + 1);
    if (next == 0)
        return NAN;
    const double before = xrk_value(channel, next - 1), before_ms = channel->times_ms[next - 1];
    if (!channel->continuous || time_ms == before_ms)
        return before;
    if (next == channel->count)
        return NAN;
    const double interval_ms = channel->times_ms[next] - before_ms;
    if (interval_ms > fmax(DROPOUT_MS, DROPOUT_PERIODS * (channel->period_us / 1000.0)))
        return NAN;
    return before + (xrk_value(channel, next) - before) * (time_ms - before_ms) / interval_ms;
}

bool kart_channel_is_live(const struct xrk_channel *channel)
{
    for (size_t i = 0; i < channel->count; i++)
        if (fabs(xrk_value(channel, i)) > 0)
            return true;
    return false;
}

const struct xrk_channel *kart_channel_for(const struct xrk_recording *recording,
                                           enum xrk_role role)
{
    const struct xrk_channel *first = NULL;
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        if (channel->role != role)
            continue;
        if (kart_channel_is_live(channel))
            return channel;
        first = first ? first : channel;
    }
    return first;
}

const struct xrk_channel *kart_channel_named(const struct xrk_recording *recording,
                                             const char *name)
{
    for (size_t i = 0; i < recording->channel_count; i++)
        if (strcmp(recording->channels[i].name, name) == 0)
            return &recording->channels[i];
    return NULL;
}

double kart_speed_kmh(const struct xrk_channel *speed, double value)
{
    return speed && speed->role == XRK_ROLE_GPS_SPEED ? value * KMH_PER_MPS : value;
}

static void outline_block(struct xrk_channel *outline, const struct xrk_channel *channel,
                          size_t first, size_t end)
{
    size_t low = first, high = first;
    for (size_t i = first + 1; i < end; i++) {
        const double value = xrk_value(channel, i);
        if (value < xrk_value(channel, low) || isnan(xrk_value(channel, low)))
            low = i;
        if (value > xrk_value(channel, high) || isnan(xrk_value(channel, high)))
            high = i;
    }
    const size_t earlier = low < high ? low : high, later = low < high ? high : low;
    xrk_channel_push(outline, channel->times_ms[earlier], xrk_value(channel, earlier));
    if (later != earlier)
        xrk_channel_push(outline, channel->times_ms[later], xrk_value(channel, later));
}

bool kart_outline(struct xrk_channel *outline, const struct xrk_channel *channel)
{
    *outline = (struct xrk_channel){.is_wide = channel->is_wide};
    if (!xrk_channel_reserve(outline, 2 * (channel->count / OUTLINE_BLOCK + 1))) {
        xrk_channel_free(outline);
        return false;
    }
    for (size_t first = 0; first < channel->count; first += OUTLINE_BLOCK)
        outline_block(outline, channel, first,
                      channel->count - first < OUTLINE_BLOCK ? channel->count
                                                             : first + OUTLINE_BLOCK);
    return true;
}
