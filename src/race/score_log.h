/* Plays a race's log through the scoring, with the moved crossings woven in. For race.c and
 * rescore.c. */
#ifndef RACE_SCORE_LOG_H
#define RACE_SCORE_LOG_H

#include "src/race/moves.h"

/* The newest entry, with all that it tells of. False for a car past CAR_LIMIT. */
bool score_entry(struct race *race, size_t index);

/* These need the race's corrections and moves. One plays what comes before `picked->rest`, and the
 * other goes on from an entry to the end. */
void score_picked(struct race *race, const struct picked *picked);
void score_rest(struct race *race, size_t from);

/* Saves the cars as they are before the entry at `index` and its moves. */
void score_set_checkpoint(struct race *race, size_t index);

#endif
