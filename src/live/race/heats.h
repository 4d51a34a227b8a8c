/* Runs the meeting: calls each heat to the grid, ties it to its race, and takes the result. */
#ifndef LIVE_RACE_HEATS_H
#define LIVE_RACE_HEATS_H

#include "src/live/race/state.h"

/* Ends what is on the track, and has the next start begin this heat; with NULL, the next that is
 * waiting. A heat that has been run is run again. */
bool heats_call(struct race_control *control, const struct heat *heat, struct error *error);

/* The heat on this counter's grid, or NULL. */
const struct heat *heats_called(const struct timing *timing);

/* The id of the heat that a start would begin again: it was aborted, or nobody has finished it.
 * Or 0. */
int heats_unfinished(const struct timing *timing);

/* Whether a start would follow a heat with a race that is no part of the event. */
bool heats_need_calling(const struct timing *timing);

/* Makes the counter's new race the unfinished heat, or else the one that was called, if any. */
void heats_begin(struct timing *timing, int unfinished);

/* Makes an empty race that heat's, with its title, rules and drivers. */
void heats_line_up(const struct timing *timing, const struct heat *heat,
                   struct stored_race *stored);

#endif
