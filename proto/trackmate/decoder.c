#include "proto/trackmate/decoder.h"

#include <inttypes.h>

/* A passing cannot be reported before it happens; this allows for drift and for delay. */
#define AHEAD_OF_HOST_US INT64_C(10000000)
#define PROOF_OF_REAL_TIME_US INT64_C(3000000)
#define BURST_US INT64_C(900000)

enum {
    LONGEST_LIKELY_GAP = 10000,
    GREATEST_DRIFT_PPM = 500 /* crystals differ by tens */
};

static bool is_duplicate(struct trackmate_decoder *decoder, const struct trackmate_message *message)
{
    for (size_t i = 0; i < decoder->passings && i < TRACKMATE_RECENT_PASSINGS; i++) {
        const struct trackmate_passing *seen = &decoder->recent[i];
        if (seen->time_ms == message->time_ms && seen->sequence == message->sequence &&
            seen->transponder == message->transponder)
            return true;
    }
    decoder->recent[decoder->passings++ % TRACKMATE_RECENT_PASSINGS] =
        (struct trackmate_passing){message->sequence, message->transponder, message->time_ms};
    return false;
}

static struct trackmate_reading follow_sequence(struct trackmate_decoder *decoder, int64_t sequence)
{
    if (sequence == TRACKMATE_ABSENT)
        return (struct trackmate_reading){0};
    int64_t gap = decoder->has_sequence ? sequence - decoder->sequence - 1 : 0;
    decoder->may_be_reset |= gap < -1;
    decoder->has_sequence = true;
    decoder->sequence = sequence;
    return (struct trackmate_reading){.lines_lost = gap > 0 && gap < LONGEST_LIKELY_GAP ? gap : 0,
                                      .sequence_restarted = gap < -1};
}

void trackmate_resume(struct trackmate_decoder *decoder, int64_t decoder_us, int64_t steady_us,
                      int64_t arrival_us)
{
    decoder->has_clock = true;
    decoder->latest_us = decoder_us;
    decoder->carried_us = steady_us - decoder_us;
    decoder->skew_us = arrival_us - steady_us;
    for (size_t i = 0; i < TRACKMATE_RECENT_BURSTS; i++)
        decoder->bursts[i] = (struct trackmate_burst){arrival_us, decoder->skew_us};
    decoder->first_us = steady_us;
    decoder->first_arrival_us = arrival_us;
    /* Nothing is known of the lines in between. */
    decoder->was_unheard = true;
}

static void note_skew(struct trackmate_decoder *decoder, int64_t skew_us, int64_t arrival_us)
{
    struct trackmate_burst *latest = decoder->bursts;
    if (skew_us < decoder->skew_us)
        decoder->skew_us = skew_us;
    if (arrival_us - latest->arrival_us >= BURST_US) {
        memmove(latest + 1, latest, sizeof decoder->bursts - sizeof *latest);
        *latest = (struct trackmate_burst){arrival_us, skew_us};
    } else if (skew_us < latest->skew_us) {
        latest->skew_us = skew_us;
    }
}

int64_t trackmate_recent_skew_us(const struct trackmate_decoder *decoder)
{
    const struct trackmate_burst *latest = decoder->bursts;
    int64_t skew_us = latest->skew_us;
    /* An older burst says only what no drift since could explain away, and nothing once
     * the clock has plainly stepped. */
    for (size_t i = 1; i < TRACKMATE_RECENT_BURSTS; i++) {
        const int64_t age_s = (latest->arrival_us - latest[i].arrival_us) / 1000000;
        const int64_t bound_us = latest[i].skew_us + age_s * GREATEST_DRIFT_PPM;
        if (bound_us < skew_us && latest->skew_us - bound_us < AHEAD_OF_HOST_US)
            skew_us = bound_us;
    }
    return skew_us;
}

static enum trackmate_verdict judge_time(struct trackmate_decoder *decoder, int64_t time_us,
                                         int64_t arrival_us)
{
    int64_t ahead_us = time_us + decoder->carried_us + decoder->skew_us - arrival_us;
    if (ahead_us > TRACKMATE_ABSURD_LEAP_US) {
        bool follows_on = decoder->doubted_us > 0 &&
                          imaxabs(time_us - decoder->doubted_us) < TRACKMATE_ABSURD_LEAP_US;
        decoder->doubted_us = time_us;
        return follows_on ? TRACKMATE_STEPPED : TRACKMATE_ABSURD;
    }
    decoder->doubted_us = 0;
    bool fell_back = time_us < decoder->latest_us - TRACKMATE_DISORDER_US;
    bool leapt = decoder->keeps_real_time && ahead_us > AHEAD_OF_HOST_US;
    /* Reset during an outage, and since run past its old reading. */
    const int64_t behind_us =
        arrival_us - time_us - decoder->carried_us - trackmate_recent_skew_us(decoder);
    bool lost_time = (decoder->may_be_reset && behind_us > TRACKMATE_DISORDER_US) ||
                     (decoder->was_unheard && behind_us > AHEAD_OF_HOST_US);
    return fell_back || leapt || lost_time ? TRACKMATE_STEPPED : TRACKMATE_FRESH;
}

static void bridge_step(struct trackmate_decoder *decoder, int64_t time_us, int64_t arrival_us)
{
    int64_t before_us = decoder->latest_us + decoder->carried_us;
    int64_t steady_us = arrival_us - trackmate_recent_skew_us(decoder);
    /* Without a host clock to go by, at least the time since the reset has passed. */
    if (!decoder->keeps_real_time && time_us < decoder->latest_us &&
        steady_us < before_us + time_us)
        steady_us = before_us + time_us;
    decoder->carried_us = (steady_us > before_us ? steady_us : before_us) - time_us;
    decoder->latest_us = time_us;
}

struct trackmate_reading trackmate_follow(struct trackmate_decoder *decoder,
                                          const struct trackmate_message *message,
                                          int64_t arrival_us)
{
    bool is_passing = message->type == TRACKMATE_PASSING;
    if (is_passing && is_duplicate(decoder, message))
        return (struct trackmate_reading){.verdict = TRACKMATE_DUPLICATE};
    struct trackmate_reading reading = follow_sequence(decoder, message->sequence);
    if (!is_passing)
        return reading;

    int64_t time_us = message->time_ms * 1000;
    if (!decoder->has_clock)
        trackmate_resume(decoder, time_us, time_us, arrival_us);
    reading.verdict = judge_time(decoder, time_us, arrival_us);
    if (reading.verdict == TRACKMATE_ABSURD)
        return reading;
    if (reading.verdict == TRACKMATE_STEPPED)
        bridge_step(decoder, time_us, arrival_us);
    decoder->was_unheard = decoder->may_be_reset = false;
    if (time_us > decoder->latest_us)
        decoder->latest_us = time_us;

    reading.steady_us = time_us + decoder->carried_us;
    note_skew(decoder, arrival_us - reading.steady_us, arrival_us);
    int64_t span_us = reading.steady_us - decoder->first_us;
    int64_t host_span_us = arrival_us - decoder->first_arrival_us;
    decoder->keeps_real_time =
        span_us >= PROOF_OF_REAL_TIME_US && imaxabs(span_us - host_span_us) < span_us / 4;
    return reading;
}
