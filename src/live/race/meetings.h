/* Opens the meeting, and changes it: a new draw, an earlier meeting, another format or roster. */
#ifndef LIVE_RACE_MEETINGS_H
#define LIVE_RACE_MEETINGS_H

#include "src/live/race/state.h"

/* Draws a new event from the roster. The one before stays in the store. `earlier` is as for
 * draw_meeting(). */
bool meetings_draw(struct race_control *control, const struct meeting_plan *plan,
                   const struct class_format *format, const struct meeting *earlier,
                   struct error *error);

/* The same in place of the open one, in which no heat has been run. */
bool meetings_draw_again(struct race_control *control, const struct meeting_plan *plan,
                         const struct class_format *format, const struct meeting *earlier,
                         struct error *error);

/* Gives each class the format that it has in `edited`, which is a duplicate of the open meeting.
 * What has been run is kept. If one class cannot change, none does. */
bool meetings_change_formats(struct race_control *control, const struct meeting *edited,
                             struct error *error);

bool meetings_reopen(struct race_control *control, int64_t id, struct error *error);

/* Newcomers join the heats to come, and those who have gone leave them. */
void meetings_follow_roster(struct race_control *control);

#endif
