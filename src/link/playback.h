/* Plays a replay on the loop, at a chosen speed, and keeps the clock that goes with it. */
#ifndef LINK_PLAYBACK_H
#define LINK_PLAYBACK_H

#include "src/link/alarm.h"
#include "src/link/replay.h"

struct playback {
    struct replay *replay;
    double speed; /* 0 does not wait */
    void (*received)(void *context, const uint8_t *bytes, size_t size);
    void (*ended)(void *context, const struct error *failure); /* NULL at a clean end */
    void *context;

    struct alarm due;
    ev_io fed;
    struct capture_piece next;
    bool waiting;
    int64_t started_us, played_us;
};

/* Set the first five members before. The player closes the replay when it stops. */
void playback_start(struct playback *playback, struct ev_loop *loop);
void playback_stop(struct playback *playback);

/* Starts at monotonic_us(), runs at the replay's speed, and stands still after its end. */
int64_t playback_now_us(const struct playback *playback);

#endif
