/* Follows a TrackMate decoder: its sequence numbers, and a clock that can be reset or misread. The
 * lines have no checksum, so these checks are the only defence. */
#ifndef PROTO_TRACKMATE_DECODER_H
#define PROTO_TRACKMATE_DECODER_H

#include "proto/trackmate/line.h"

enum {
    TRACKMATE_RECENT_PASSINGS = 128,
    TRACKMATE_RECENT_BURSTS = 3
};

/* No real gap between passings is longer than this, unless the host's clock agrees. */
#define TRACKMATE_ABSURD_LEAP_US INT64_C(3600000000)
/* Passings can be reported this far out of order. */
#define TRACKMATE_DISORDER_US INT64_C(2000000)

struct trackmate_passing {
    int64_t sequence, transponder, time_ms;
};

/* Passings that arrived close together, and so may have queued behind each other. */
struct trackmate_burst {
    int64_t arrival_us; /* of the first */
    int64_t skew_us;    /* the least (arrival - steady clock) among them */
};

/* Zeroed, it is ready. */
struct trackmate_decoder {
    bool has_sequence;
    bool was_unheard, may_be_reset; /* since the last passing */
    int64_t sequence;
    struct trackmate_passing recent[TRACKMATE_RECENT_PASSINGS];
    size_t passings;

    bool has_clock;
    int64_t latest_us;  /* on the decoder's clock */
    int64_t carried_us; /* added to that to give the steady clock */
    int64_t skew_us;    /* the least (arrival - steady clock) seen */
    struct trackmate_burst bursts[TRACKMATE_RECENT_BURSTS]; /* the latest first */
    int64_t first_us, first_arrival_us;
    bool keeps_real_time; /* so arrival times can stand in for it */
    int64_t doubted_us;
};

enum trackmate_verdict {
    TRACKMATE_FRESH,
    TRACKMATE_STEPPED, /* fresh, but the clock was reset: its distance from earlier ones is a guess
                        */
    TRACKMATE_DUPLICATE,
    TRACKMATE_ABSURD,
};

struct trackmate_reading {
    enum trackmate_verdict verdict;
    int64_t lines_lost;
    bool sequence_restarted; /* so any number may have been lost */
    int64_t steady_us;       /* a passing's time on the decoder's clock, carried across resets */
};

struct trackmate_reading trackmate_follow(struct trackmate_decoder *decoder,
                                          const struct trackmate_message *message,
                                          int64_t arrival_us);

/* What turns the steady clock into the arrival clock just now. The two drift apart, so it goes by
 * recent passings alone, and among them by the one that was least delayed. */
int64_t trackmate_recent_skew_us(const struct trackmate_decoder *decoder);

/* Takes up a clock from a stored passing, after a restart of this program. */
void trackmate_resume(struct trackmate_decoder *decoder, int64_t decoder_us, int64_t steady_us,
                      int64_t arrival_us);

#endif
