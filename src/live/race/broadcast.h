/* What the room hears and sees of a race: the announcer and the scoreboard feed. With two lap
 * counters they follow the one that is being raced on. */
#ifndef LIVE_RACE_BROADCAST_H
#define LIVE_RACE_BROADCAST_H

#include "src/feed/announcer.h"
#include "src/feed/rmonitor.h"
#include "src/live/race/timing.h"
#include "src/race/announcements.h"

struct broadcast {
    struct hub *hub;
    struct announcer *announcer; /* each NULL unless asked for */
    struct rmonitor *feed;
    const struct timing *timing; /* the one followed, or NULL */
    unsigned run, starts;
    char title[RULE_TEXT_SIZE];
    struct announcements announcements;
};

/* A feed that cannot listen gets a warning, and timing goes on without it. */
void broadcast_open(struct broadcast *broadcast, struct hub *hub);
void broadcast_close(struct broadcast *broadcast);

void broadcast_crossing(struct broadcast *broadcast, const struct timing *timing,
                        const struct car *car);

/* After any change to the counter's race. */
void broadcast_update(struct broadcast *broadcast, const struct timing *timing);

#endif
