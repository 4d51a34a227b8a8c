/* The director's changes to any race, live or past. Each is saved, and the meeting follows it. */
#ifndef LIVE_RACE_AMEND_H
#define LIVE_RACE_AMEND_H

#include "src/live/race/state.h"

/* Any race, live or past; valid until the loop turns. NULL on failure. */
struct stored_race *control_race(struct race_control *control, int64_t id, struct error *error);

/* Logs a correction, or an ending, as made now. Fails for a race that another pitwall has. */
bool control_amend(struct race_control *control, struct stored_race *stored, struct entry entry,
                   struct error *error);

/* After its seats have changed. */
void control_rescore(struct race_control *control, struct stored_race *stored);

/* Brings the race's heat, if it has one, and the finals up to date with it. */
void control_take_result(struct race_control *control, const struct stored_race *stored);

/* The race's heat in the current meeting, and the lap counter that it is on; each may be NULL. */
struct heat *heat_of(const struct race_control *control, const struct stored_race *stored);
struct timing *timing_with(const struct race_control *control, const struct stored_race *stored);

#endif
