/* Race control, shared by both lap counters. Front ends include this, and get all that a director
 * can do. */
#ifndef LIVE_RACE_CONTROL_H
#define LIVE_RACE_CONTROL_H

#include "src/live/race/amend.h"
#include "src/live/race/drivers.h"
#include "src/live/race/heats.h"
#include "src/live/race/meetings.h"
#include "src/live/race/timing.h"

/* Made on first use. */
struct race_control *race_control_of(struct app *app);

/* Saves the races' news without waiting for the loop. These take NULL too. */
void control_settle(struct race_control *control);
void control_close(struct race_control *control);

#endif
