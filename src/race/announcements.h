/* What to announce to the room: the next heat, the start, laps, a new leader, the time left, the
 * last lap, and each finish. */
#ifndef RACE_ANNOUNCEMENTS_H
#define RACE_ANNOUNCEMENTS_H

#include "src/race/meeting.h"

struct announcements {
    /* A lap call is routine: it may be dropped when the speaker is behind. */
    void (*say)(void *context, const char *text, bool is_routine);
    void *context;
    /* What has been said of this race. */
    bool start, last_lap, abort;
    size_t cars_sent;     /* in a staggered start */
    int64_t time_left_us; /* the least that was called, or 0 */
    char leader[CAR_ID_SIZE], winner[CAR_ID_SIZE];
};

/* Takes all that has happened so far as said; for a new or reopened race. */
void announcements_begin(struct announcements *announcements, const struct race *race,
                         int64_t at_us);

/* After a crossing of this car. */
void announcements_crossing(const struct announcements *announcements, const struct race *race,
                            const struct car *car);

/* After any change, and when time alone may have changed the flag. */
void announcements_update(struct announcements *announcements, const struct race *race,
                          int64_t at_us);

/* When, on the race clock, time alone next gives something to say; or NO_TIME. */
int64_t announcements_due_us(const struct race *race, int64_t clock_us);

/* As the heat is called to the grid. */
void announcements_next_heat(const struct announcements *announcements,
                             const struct meeting *meeting, const struct heat *heat);

#endif
