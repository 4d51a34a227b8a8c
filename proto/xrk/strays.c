/* Damaged times that nothing later in their channel gave away: those of its first or last message,
 * and those that a fault in the compressed data has copied into message after message. They would
 * turn minutes into days, so whatever lies far from the body of the recording is dropped. */
#include "proto/xrk/decoder.h"

enum {
    LEAST_STRETCH_MS = 10000,
    SILENCE_IF_DAMAGED_MS = 60000
};

struct span {
    int64_t from_ms, to_ms;
    size_t samples;
};

struct trust {
    bool is_sound;      /* if not, a channel that falls silent is not believed to start again */
    int64_t silence_ms; /* that parts two stretches */
};

/* The samples from `first` on, up to a silence. */
static struct span stretch_from(const struct xrk_channel *channel, size_t first, int64_t silence_ms)
{
    for (size_t last = first;;) {
        const size_t reached = xrk_channel_seek(channel, channel->times_ms[last] + silence_ms) - 1;
        if (reached == last)
            return (struct span){channel->times_ms[first], channel->times_ms[last],
                                 last - first + 1};
        last = reached;
    }
}

static void widen(struct span *span, struct span more)
{
    if (span->samples == 0 || more.from_ms < span->from_ms)
        span->from_ms = more.from_ms;
    if (span->samples == 0 || more.to_ms > span->to_ms)
        span->to_ms = more.to_ms;
    span->samples += more.samples;
}

/* What the lasting stretches cover; in a recording of a few seconds, the busiest one. */
static struct span find_body(const struct xrk_decoder *decoder, struct trust trust)
{
    const struct xrk_source *sources = decoder->sources.items;
    struct span lasting = {0}, busiest = {0};
    for (size_t i = 0; i < decoder->sources.count; i++) {
        for (size_t first = 0; first < sources[i].channel.count;) {
            const struct span stretch = stretch_from(&sources[i].channel, first, trust.silence_ms);
            first += stretch.samples;
            if (stretch.samples > busiest.samples)
                busiest = stretch;
            if (stretch.to_ms - stretch.from_ms < LEAST_STRETCH_MS)
                continue;
            widen(&lasting, stretch);
            if (!trust.is_sound)
                break;
        }
    }
    return lasting.samples > 0 ? lasting : busiest;
}

/* Fixes are timed by the data around them, and so stray with it. */
static void drop_stray_fixes(struct xrk_decoder *decoder, int64_t end_ms, int64_t silence_ms)
{
    const struct xrk_fix *fixes = decoder->fixes.items;
    for (size_t i = 1; i < decoder->fixes.count; i++) {
        if (fixes[i].time_ms >= end_ms && fixes[i].time_ms - fixes[i - 1].time_ms >= silence_ms) {
            decoder->recording->repairs.stray_samples += decoder->fixes.count - i;
            decoder->fixes.count = i;
        }
    }
}

void xrk_drop_strays(struct xrk_decoder *decoder)
{
    struct xrk_recording *recording = decoder->recording;
    struct xrk_source *sources = decoder->sources.items;
    const bool is_damaged = recording->condition == XRK_DAMAGED;
    const struct trust trust = {.is_sound = !is_damaged && recording->repairs.skipped_bytes == 0,
                                .silence_ms = is_damaged ? SILENCE_IF_DAMAGED_MS : XRK_HOUR_MS};
    struct span body = find_body(decoder, trust);
    if (body.samples == 0)
        return;
    /* Lap records have a sum, and so can be believed. */
    if (decoder->last_lap_end_ms > body.to_ms)
        body.to_ms = decoder->last_lap_end_ms;
    for (size_t i = 0; i < decoder->sources.count; i++) {
        struct xrk_channel *channel = &sources[i].channel;
        const size_t first = xrk_channel_seek(channel, body.from_ms - trust.silence_ms);
        const size_t end = xrk_channel_seek(channel, body.to_ms + trust.silence_ms);
        recording->repairs.stray_samples += channel->count - (end - first);
        xrk_channel_crop(channel, first, end);
        sources[i].last_message_at -= sources[i].last_message_at >= first ? first : 0;
    }
    drop_stray_fixes(decoder, body.to_ms + trust.silence_ms, trust.silence_ms);
}
