/* What to announce to the room: the start, laps, a new leader, the last lap and the winner. */
#ifndef RACE_ANNOUNCEMENTS_H
#define RACE_ANNOUNCEMENTS_H

#include "src/race/race.h"

struct announcements {
    /* A lap call is routine: it may be dropped when the speaker is behind. */
    void (*say)(void *context, const char *text, bool is_routine);
    void *context;
    /* What has been said of this race. */
    bool start, last_lap, abort;
    char leader[CAR_ID_SIZE], winner[CAR_ID_SIZE];
};

/* Takes all that has happened so far as said; for a new or reopened race. */
void announcements_begin(struct announcements *announcements, const struct race *race,
                         int64_t at_us);

/* After a crossing of this car. */
void announcements_crossing(const struct announcements *announcements, const struct car *car);

/* After any change, and when time alone may have changed the flag. */
void announcements_update(struct announcements *announcements, const struct race *race,
                          int64_t at_us);

#endif
