/* What the room hears and sees of a race: the announcer and the scoreboard feed. With two lap
 * counters they follow the one that is being raced on. */
#ifndef LIVE_RACE_BROADCAST_H
#define LIVE_RACE_BROADCAST_H

#include "src/feed/announcer.h"
#include "src/feed/rmonitor.h"
#include "src/live/race/timing.h"
#include "src/race/calls.h"

struct room {
    struct hub *hub;
    struct announcer *announcer; /* each NULL unless asked for */
    struct rmonitor *feed;
    const struct timing *timing; /* the one followed, or NULL */
    unsigned run, starts;
    char title[RULE_TEXT_SIZE];
    struct caller caller;
};

/* A feed that cannot listen gets a warning, and timing goes on without it. */
void room_open(struct room *room, struct hub *hub);
void room_close(struct room *room);

void room_crossing(struct room *room, const struct timing *timing, const struct car *car);

/* After any change to the counter's race. */
void room_update(struct room *room, const struct timing *timing);

#endif
