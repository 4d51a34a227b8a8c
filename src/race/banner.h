/* A race's flag and clock in words, for the console and the pages alike. */
#ifndef RACE_BANNER_H
#define RACE_BANNER_H

#include "src/race/flags.h"

/* "GREEN", "LAST LAP" and so on. */
const char *flag_name(enum flag flag);

/* It stands still once the race is over. */
int64_t race_shown_clock_us(const struct race *race, int64_t at_us);

/* `at_us` is as for race_flag(). The first is the time left in a timed race, and otherwise the time
 * run. */
char *race_clock_text(char *out, size_t size, const struct race *race, int64_t at_us);
/* "01:20  03:40 left  lap 5 of 12, 8 to go". */
void race_describe_progress(char *out, size_t size, const struct race *race, int64_t at_us);

#endif
