/* The order of samples. A channel keeps a sample only if it is later than the last one kept, which
 * settles overlapping bursts and blocks written twice. Left at that, one damaged time far in the
 * future would shut the channel for good, so such times are taken back. */
#include "proto/xrk/decoder.h"

#include <stdlib.h>

enum {
    CLOCK_STEP_LIMIT_MS = 30000,
    LONE_JUMP_MS = 60000,     /* one message this far ahead of the next is damaged */
    LEAST_STRETCH_MS = 10000, /* anything shorter, hours from the rest, is damaged */
};

void xrk_clock_tick(struct xrk_clock *clock, int32_t time_ms)
{
    if (!clock->known || llabs((int64_t)time_ms - clock->last_seen_ms) < CLOCK_STEP_LIMIT_MS) {
        clock->now_ms = time_ms;
        clock->known = clock->moved_since_fix = true;
    }
    clock->last_seen_ms = time_ms;
}

/* For a message that lies well before the channel's end. If it carries on from where the channel
 * jumped ahead, the jump was the fault. */
static void take_back_jump(struct xrk_decoder *decoder, struct xrk_source *source, int32_t time_ms)
{
    struct xrk_channel *channel = &source->channel;
    const size_t jump = xrk_channel_seek(channel, time_ms);
    const int32_t ahead_ms = channel->times_ms[jump] - time_ms;
    const bool carries_on = jump > 0 && time_ms - channel->times_ms[jump - 1] < LONE_JUMP_MS;
    if ((jump == source->last_message_at && ahead_ms > LONE_JUMP_MS) ||
        (carries_on && ahead_ms > XRK_HOUR_MS)) {
        decoder->recording->repairs.stray_samples += channel->count - jump;
        channel->count = source->last_message_at = jump;
    }
}

void xrk_add_samples(struct xrk_decoder *decoder, struct xrk_source *source, int32_t time_ms,
                     struct wire_reader slots, size_t count)
{
    const struct xrk_definition *definition = &source->definition;
    struct xrk_repairs *repairs = &decoder->recording->repairs;
    struct xrk_channel *channel = &source->channel;
    const int64_t step_ms = definition->period_us / 1000;
    if (definition->type == XRK_TYPE_UNKNOWN) {
        source->has_unread_samples = true;
        return;
    }
    if (time_ms < XRK_EARLIEST_MS || time_ms + (int64_t)(count - 1) * step_ms > XRK_LATEST_MS) {
        repairs->stray_samples += count;
        return;
    }
    if (channel->count > 0 && channel->times_ms[channel->count - 1] - time_ms > LONE_JUMP_MS)
        take_back_jump(decoder, source, time_ms);
    if (count > channel->capacity - channel->count && !xrk_channel_reserve(channel, count)) {
        decoder->out_of_memory = true;
        return;
    }
    const size_t before = channel->count;
    int64_t last_ms = before > 0 ? channel->times_ms[before - 1] : INT64_MIN;
    for (int64_t sample_ms = time_ms; slots.left > 0; sample_ms += step_ms) {
        const struct wire_reader slot = wire_slice(&slots, definition->size);
        if (sample_ms > last_ms) {
            xrk_channel_push(channel, (int32_t)sample_ms, xrk_sample_value(definition, slot));
            last_ms = sample_ms;
        }
    }
    if (channel->count > before)
        source->last_message_at = before;
    repairs->repeated_samples += count - (channel->count - before);
}

struct span {
    int64_t from_ms, to_ms;
    size_t samples;
};

/* The samples from `first` on, up to a silence of an hour. */
static struct span stretch_from(const struct xrk_channel *channel, size_t first)
{
    size_t last = first;
    for (;;) {
        const size_t reached =
            xrk_channel_seek(channel, (int64_t)channel->times_ms[last] + XRK_HOUR_MS) - 1;
        if (reached == last)
            return (struct span){channel->times_ms[first], channel->times_ms[last],
                                 last - first + 1};
        last = reached;
    }
}

/* What the lasting stretches cover; in a recording of a few seconds, the busiest one. */
static struct span trusted_span(const struct xrk_decoder *decoder)
{
    const struct xrk_source *sources = decoder->sources.items;
    struct span lasting = {.from_ms = INT64_MAX, .to_ms = INT64_MIN}, busiest = {0};
    for (size_t i = 0; i < decoder->sources.count; i++) {
        for (size_t first = 0; first < sources[i].channel.count;) {
            const struct span stretch = stretch_from(&sources[i].channel, first);
            first += stretch.samples;
            if (stretch.samples > busiest.samples)
                busiest = stretch;
            if (stretch.to_ms - stretch.from_ms < LEAST_STRETCH_MS)
                continue;
            lasting.from_ms = stretch.from_ms < lasting.from_ms ? stretch.from_ms : lasting.from_ms;
            lasting.to_ms = stretch.to_ms > lasting.to_ms ? stretch.to_ms : lasting.to_ms;
            lasting.samples += stretch.samples;
        }
    }
    return lasting.samples > 0 ? lasting : busiest;
}

/* A damaged time in a channel's first or last message has nothing after it to give it away. */
void xrk_drop_strays(struct xrk_decoder *decoder)
{
    struct xrk_source *sources = decoder->sources.items;
    const struct span span = trusted_span(decoder);
    for (size_t i = 0; i < decoder->sources.count; i++) {
        struct xrk_channel *channel = &sources[i].channel;
        const size_t first = xrk_channel_seek(channel, span.from_ms - XRK_HOUR_MS);
        const size_t end = xrk_channel_seek(channel, span.to_ms + XRK_HOUR_MS);
        decoder->recording->repairs.stray_samples += channel->count - (end - first);
        xrk_channel_crop(channel, first, end);
        sources[i].last_message_at -= sources[i].last_message_at >= first ? first : 0;
    }
}

void xrk_move_to_time_zero(struct xrk_recording *recording)
{
    int32_t zero_ms = XRK_LATEST_MS, end_ms = XRK_EARLIEST_MS;
    for (size_t i = 0; i < recording->lap_count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        zero_ms = lap->start_ms < zero_ms ? lap->start_ms : zero_ms;
        if (lap->start_ms + lap->duration_ms > end_ms)
            end_ms = lap->start_ms + lap->duration_ms;
    }
    for (size_t i = 0; i < recording->channel_count; i++) {
        const struct xrk_channel *channel = &recording->channels[i];
        zero_ms = channel->times_ms[0] < zero_ms ? channel->times_ms[0] : zero_ms;
        if (channel->times_ms[channel->count - 1] > end_ms)
            end_ms = channel->times_ms[channel->count - 1];
    }
    if (end_ms < zero_ms)
        return;
    for (size_t i = 0; i < recording->lap_count; i++)
        recording->laps[i].start_ms -= zero_ms;
    for (size_t i = 0; i < recording->channel_count; i++)
        for (size_t sample = 0; sample < recording->channels[i].count; sample++)
            recording->channels[i].times_ms[sample] -= zero_ms;
    recording->origin_ms = zero_ms;
    recording->duration_ms = end_ms - zero_ms;
    if (recording->utc_ms != 0)
        recording->utc_ms += zero_ms;
}
