/* Who races in which heat: the draw, the controller rotation, and the ladder of finals. */
#ifndef RACE_HEAT_DRAW_H
#define RACE_HEAT_DRAW_H

#include "src/race/meeting.h"

/* Draws every round for the drivers who are not away. `wall_us` also seeds the draw. */
struct meeting *draw_meeting(const struct meeting_format *format, const struct roster *roster,
                             int64_t wall_us);

/* Newcomers join the heats that are still waiting, and those who have gone leave them. Nobody else
 * moves, unless a round has no seat to spare. */
void draw_follow_roster(struct meeting *meeting, const struct roster *roster);

/* Seeds the finals once all else is done, and fills their move-up seats. Call after any change of
 * a result; a final that has started is left alone. */
void draw_finals(struct meeting *meeting);

#endif
