/* Who races in which heat before the finals: the draw, and the rotation of controllers. */
#ifndef RACE_HEAT_DRAW_H
#define RACE_HEAT_DRAW_H

#include "src/race/meeting.h"

/* Draws every round for the drivers who are not away. A class that raced at the `earlier` meeting,
 * which may be NULL, keeps its format from there. `wall_us` also seeds the draw. */
struct meeting *draw_meeting(const struct meeting_plan *plan, const struct class_format *format,
                             const struct meeting *earlier, const struct roster *roster,
                             int64_t wall_us);

/* Newcomers join the heats that are still waiting, and those who have gone leave them. Nobody else
 * moves, unless a round has no seat to spare. */
void draw_follow_roster(struct meeting *meeting, const struct roster *roster);

/* Gives a class another format, and keeps what has been run. Check it first. */
bool draw_may_change_format(const struct meeting *meeting, size_t class_index,
                            const struct class_format *format, struct error *error);
void draw_change_format(struct meeting *meeting, size_t class_index,
                        const struct class_format *format, const struct roster *roster);

/* Whether those who are here make several classes, each of two or more. */
bool roster_suits_classes_apart(const struct roster *roster);
bool roster_has_classes(const struct roster *roster); /* more than one, of any size */

#endif
