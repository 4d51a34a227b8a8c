/* Whether a car's place rests on times that a control unit never reported. Its laps are made up
 * from the unit's count, but when they ended can only be estimated. For marks.c. */
#ifndef RACE_GUESSES_H
#define RACE_GUESSES_H

#include "src/race/model.h"

/* `last` is the index of its last counted crossing. */
bool place_is_guessed(const struct race *race, const struct car *car, size_t last, int64_t pace_us);

#endif
