/* Gives a race its seats from the roster: a driver's transponders, as far as they are theirs alone
 * in that race, and a team's crew. */
#ifndef LIVE_RACE_SEATING_H
#define LIVE_RACE_SEATING_H

#include "src/live/race/state.h"

/* The teams if it is a race of teams, and otherwise the drivers. */
const struct roster *entrants_of_race(const struct race_control *control,
                                      const struct stored_race *stored);
const struct roster *entrants_of_meeting(const struct race_control *control,
                                         const struct meeting_plan *plan);

/* Another in the heat whose claim to the transponder is as good as the member's; or NULL. One who
 * has no other transponder has the better claim. */
const struct member *rival_in_heat(const struct roster *entrants, const struct heat *heat,
                                   const struct member *member, const char *transponder);

/* These leave the race to be scored again. The first takes one of the race's entrants, and returns
 * whether it found them a car. */
bool seat_member(const struct race_control *control, struct stored_race *stored,
                 const struct member *member, const char *class_name);
void seat_in_car(const struct race_control *control, struct race *race, const char *car,
                 const struct entrant *driver);
void unseat_car(struct race *race, const char *car);

#endif
