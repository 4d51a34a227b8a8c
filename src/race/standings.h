/* The order of a race just now, with the gaps between the cars. */
#ifndef RACE_STANDINGS_H
#define RACE_STANDINGS_H

#include "src/race/race.h"

struct gap {
    int32_t laps;    /* above 0 only once really lapped */
    int64_t time_us; /* or NO_TIME */
};

struct standing {
    const struct car *car;
    int position; /* shared by exact ties; 0 for a car with no time */
    struct gap gap, interval;
};

/* One for each of the race's cars; for free(). */
struct standing *standings_of(const struct race *race);

enum {
    GAP_TEXT_SIZE = 40
};

/* "+1.204", "+2 laps" or nothing. Returns `out`. */
char *gap_format(char out[static GAP_TEXT_SIZE], struct gap gap);

#endif
