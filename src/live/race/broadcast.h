/* What the room hears and sees of a race: the start tones, the announcer and the scoreboard feed.
 * With two lap counters they follow the one that is being raced on. */
#ifndef LIVE_RACE_BROADCAST_H
#define LIVE_RACE_BROADCAST_H

#include "src/feed/rmonitor.h"
#include "src/live/race/state.h"

/* A feed that cannot listen gets a warning, and timing goes on without it. */
struct broadcast *broadcast_open(struct app *app);
void broadcast_close(struct broadcast *broadcast); /* takes NULL too */

/* The lap counter is going. */
void broadcast_forget(struct broadcast *broadcast, const struct timing *timing);

bool broadcast_is_speaking(const struct broadcast *broadcast);

void broadcast_crossing(struct broadcast *broadcast, const struct timing *timing,
                        const struct car *car);

/* After any change to the counter's race, or to the heat that is called. */
void broadcast_update(struct broadcast *broadcast, const struct timing *timing);

/* NULL unless scoreboards are served. */
struct rmonitor *broadcast_feed(const struct broadcast *broadcast);

/* The lap counter that is followed; or NULL. */
const struct timing *broadcast_timing(const struct broadcast *broadcast);

#endif
