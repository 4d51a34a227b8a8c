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

/* In a sound file every lasting stretch is believed, and in one of a few seconds the busiest. */
static struct span body_of_sound(const struct xrk_decoder *decoder)
{
    const struct xrk_source *sources = decoder->sources.items;
    struct span lasting = {0}, busiest = {0};
    for (size_t i = 0; i < decoder->sources.count; i++) {
        for (size_t first = 0; first < sources[i].channel.count;) {
            const struct span stretch = stretch_from(&sources[i].channel, first, XRK_HOUR_MS);
            first += stretch.samples;
            if (stretch.samples > busiest.samples)
                busiest = stretch;
            if (stretch.to_ms - stretch.from_ms >= LEAST_STRETCH_MS)
                widen(&lasting, stretch);
        }
    }
    return lasting.samples > 0 ? lasting : busiest;
}

/* In any other, only what has run without a break from the start of recording. */
static struct span body_of_unsound(const struct xrk_decoder *decoder, int64_t silence_ms)
{
    const struct xrk_source *sources = decoder->sources.items;
    struct span body = {0};
    for (size_t i = 0; i < decoder->sources.count; i++) {
        const struct xrk_channel *channel = &sources[i].channel;
        const size_t first = xrk_channel_seek(channel, decoder->clock.began_ms - silence_ms);
        if (first < channel->count &&
            channel->times_ms[first] < decoder->clock.began_ms + silence_ms)
            widen(&body, stretch_from(channel, first, silence_ms));
    }
    return body;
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
    const bool has_skipped = recording->repairs.skipped_bytes > 0;
    const bool is_damaged = recording->condition == XRK_DAMAGED ||
                            (has_skipped && recording->repairs.stray_samples > 0);
    const int64_t silence_ms = is_damaged ? SILENCE_IF_DAMAGED_MS : XRK_HOUR_MS;
    struct span body = (is_damaged || has_skipped) && decoder->clock.has_begun
                           ? body_of_unsound(decoder, silence_ms)
                           : body_of_sound(decoder);
    if (body.samples == 0)
        return;
    /* Lap records have a sum, and so can be believed. */
    if (decoder->last_lap_end_ms > body.to_ms)
        body.to_ms = decoder->last_lap_end_ms;
    for (size_t i = 0; i < decoder->sources.count; i++) {
        struct xrk_channel *channel = &sources[i].channel;
        const size_t first = xrk_channel_seek(channel, body.from_ms - silence_ms);
        const size_t end = xrk_channel_seek(channel, body.to_ms + silence_ms);
        recording->repairs.stray_samples += channel->count - (end - first);
        xrk_channel_crop(channel, first, end);
        sources[i].last_message_at -= sources[i].last_message_at >= first ? first : 0;
    }
    drop_stray_fixes(decoder, body.to_ms + silence_ms, silence_ms);
}
