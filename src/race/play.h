/* Plays a race's log through the scoring, with the corrections woven in. For race.c. */
#ifndef RACE_PLAY_H
#define RACE_PLAY_H

#include "src/race/race.h"

/* An entry that no correction can name yet. False for a car past CAR_LIMIT. */
bool play_entry(struct race *race, size_t index);

/* All of it, on a race with nothing derived but its seated cars. */
void play_log(struct race *race);

#endif
