/* Races written as one line, small enough to check by eye. */
#ifndef TESTS_RACE_SCRIPT_H
#define TESTS_RACE_SCRIPT_H

#include "src/race/race.h"
#include "tests/support/support.h"

/* "A11.4" is car A crossing at 11.4 s. At a time, p pauses, r resumes, f flags, w shows the white
 * flag, y the yellow, g the green, e ends and a aborts. The corrections are -A17 delete, !A17
 * restore, xA17 strike, +A17 add, lA1 laps off, tA5 seconds on, dA disqualify and u undo.
 * o5:8 is an outage, and o5 one that lasts. */
void script_add(struct race *race, const char *script);

/* Plays the first word of the script, and steps over it. */
void script_step(struct race *race, const char **script);

struct race *script_race(const struct race_rules *rules, const char *script);

/* Place, car, laps, total and best: "1 A 3 31 10;2 B 2 34 16;". Returns `out`. */
char *script_result(char out[static PATH_SIZE], const struct race *race);

#endif
