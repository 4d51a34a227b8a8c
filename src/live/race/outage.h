/* Logs the times when a lap counter went unheard, so that a car that may have lost a lap in one is
 * marked. The times count from the start signal. All do nothing unless there is a race to tell. */
#ifndef LIVE_RACE_OUTAGE_H
#define LIVE_RACE_OUTAGE_H

#include "src/live/race/timing.h"

/* One that lasts, unless one does already. */
void outage_begin(struct timing *timing, int64_t from_us);

/* These close the one that lasts: with whatever was lost in it, or with all of that made up. */
void outage_end(struct timing *timing, int64_t until_us);
void outage_make_good(struct timing *timing);

/* One that is found only when it is over. It closes any that lasts. */
void outage_add(struct timing *timing, int64_t from_us, int64_t until_us);

#endif
