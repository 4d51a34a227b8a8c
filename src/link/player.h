/* Plays a replay on the loop, at a chosen speed, and keeps the clock that goes with it. */
#ifndef LINK_PLAYER_H
#define LINK_PLAYER_H

#include "src/link/alarm.h"
#include "src/link/replay.h"

struct player {
    struct replay *replay;
    double speed; /* 0 does not wait */
    void (*received)(void *context, const uint8_t *bytes, size_t size);
    void (*ended)(void *context, const struct error *failure); /* NULL at a clean end */
    void *context;

    struct alarm due;
    ev_io fed;
    struct replay_piece next;
    bool waiting;
    int64_t started_us, played_us;
};

/* Set the first five members before. The player closes the replay when it stops. */
void player_start(struct player *player, struct ev_loop *loop);
void player_stop(struct player *player);

/* Starts at monotonic_us(), runs at the replay's speed, and stands still after its end. */
int64_t player_now_us(const struct player *player);

#endif
