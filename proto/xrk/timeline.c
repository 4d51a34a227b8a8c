/* The order of samples. A channel keeps a sample only if it is later than the last one kept, which
 * settles overlapping bursts and blocks written twice. Left at that, one damaged time far in the
 * future would shut the channel for good, so such times are taken back. */
#include "proto/xrk/decoder.h"

enum {
    VECTOR_TIMES = 16,
    TELLING_SAMPLES = 1024,
    LONE_JUMP_MS = 60000, /* one message this far ahead of the next is damaged */
};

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

/* Once a channel has shown its rate, it gets room for the rest of the file at one go. */
static bool make_room(struct xrk_decoder *decoder, struct xrk_channel *channel, size_t extra)
{
    const size_t needed = channel->count + extra;
    if (decoder->data_size == 0)
        decoder->data_size = decoder->bytes_left;
    if (needed > channel->capacity && needed > TELLING_SAMPLES) {
        const double read = (double)(decoder->data_size - decoder->bytes_left + 1);
        const double expected = (double)needed * (double)decoder->data_size / read;
        xrk_pool_house(&decoder->recording->pool, channel,
                       needed / 8 + (size_t)fmin(expected * 1.125, XRK_SIZE_LIMIT));
    }
    return xrk_channel_reserve(channel, extra);
}

/* Everything that can stand in the way of a message's samples. Returns how many of them, from the
 * last backwards, are to be kept. */
static __attribute__((noinline)) size_t
admit(struct xrk_decoder *decoder, struct xrk_source *source, int32_t time_ms, size_t count)
{
    struct xrk_repairs *repairs = &decoder->recording->repairs;
    struct xrk_channel *channel = &source->channel;
    const int64_t step_ms = source->step_ms;
    if (source->definition.type == XRK_TYPE_UNKNOWN) {
        source->has_unread_samples = true;
        return 0;
    }
    if (time_ms < XRK_EARLIEST_MS || time_ms + (int64_t)(count - 1) * step_ms > XRK_LATEST_MS) {
        repairs->stray_samples += count;
        return 0;
    }
    if (channel->count > 0 && channel->times_ms[channel->count - 1] - time_ms > LONE_JUMP_MS)
        take_back_jump(decoder, source, time_ms);
    size_t repeated = 0;
    while (channel->count > 0 && repeated < count &&
           time_ms + (int64_t)repeated * step_ms <= channel->times_ms[channel->count - 1])
        repeated++;
    repairs->repeated_samples += repeated;
    if (make_room(decoder, channel, count - repeated))
        return count - repeated;
    decoder->out_of_memory = true;
    return 0;
}

void xrk_add_samples(struct xrk_decoder *decoder, struct xrk_source *source, int32_t time_ms,
                     const uint8_t *slots, size_t count)
{
    struct xrk_channel *channel = &source->channel;
    const int64_t step_ms = source->step_ms;
    if (step_ms == 0 && count > 1) {
        decoder->recording->repairs.repeated_samples += count - 1;
        count = 1;
    }
    const bool follows_on = channel->count > 0 && count <= channel->capacity - channel->count &&
                            time_ms > channel->times_ms[channel->count - 1] &&
                            time_ms + (int64_t)count * step_ms <= XRK_LATEST_MS &&
                            source->definition.type != XRK_TYPE_UNKNOWN;
    const size_t kept = follows_on ? count : admit(decoder, source, time_ms, count);
    if (kept == 0)
        return;
    const size_t first = channel->count, passed = count - kept;
    for (size_t i = 0; i < kept; i++)
        channel->times_ms[first + i] = (int32_t)(time_ms + (int64_t)(passed + i) * step_ms);
    channel->count += kept;
    source->last_message_at = first;
    decoder->last_data_ms = time_ms;
    xrk_sample_values(&source->definition, slots + passed * source->definition.size, kept, channel,
                      first);
}

/* In blocks of a fixed size, which compilers turn into vector instructions. */
static void subtract(int32_t *times_ms, size_t count, int32_t zero_ms)
{
    for (; count >= VECTOR_TIMES; count -= VECTOR_TIMES, times_ms += VECTOR_TIMES)
#pragma GCC unroll 16
        for (size_t i = 0; i < VECTOR_TIMES; i++)
            times_ms[i] -= zero_ms;
    for (size_t i = 0; i < count; i++)
        times_ms[i] -= zero_ms;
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
        subtract(recording->channels[i].times_ms, recording->channels[i].count, zero_ms);
    recording->origin_ms = zero_ms;
    recording->duration_ms = end_ms - zero_ms;
    if (recording->utc_ms != 0)
        recording->utc_ms += zero_ms;
}
