/* Finds a lap that was lost at the start: by a first crossing that was not read, or that came too
 * early to count. For marks.c. */
#ifndef RACE_START_MARKS_H
#define RACE_START_MARKS_H

#include "src/race/mark.h"

struct mark start_mark(const struct race *race, const struct car *car, int64_t pace_us);

#endif
