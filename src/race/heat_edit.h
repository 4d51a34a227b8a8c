/* The director's own changes to the draw: moving drivers, and skipping a heat. */
#ifndef RACE_HEAT_EDIT_H
#define RACE_HEAT_EDIT_H

#include "src/race/meeting.h"

/* Whether drivers can pass between the two: both are still to come, and they are heats of one
 * round or finals of one class. A heat can also be its own partner, for the order of its grid. */
bool heats_may_trade(const struct meeting *meeting, const struct heat *one,
                     const struct heat *other);

/* Swaps two seats, of which the second may be empty. In a final it holds for every leg. */
bool heats_trade(struct meeting *meeting, struct heat *one, int one_seat, struct heat *other,
                 int other_seat, struct error *error);

/* Skips a heat that is still to come, or brings back one that was skipped. */
bool heat_toggle_skipped(struct meeting *meeting, struct heat *heat, struct error *error);

#endif
