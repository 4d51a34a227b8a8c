/* The order of a race just now, with the gaps between the cars. */
#ifndef RACE_STANDINGS_H
#define RACE_STANDINGS_H

#include "src/race/race.h"

struct gap {
    int32_t laps;    /* on the track, above 0 only once really lapped */
    int64_t time_us; /* or NO_TIME */
};

struct standing {
    const struct car *car;
    int position; /* shared by exact ties; 0 for a car with no time, or disqualified */
    struct gap gap, interval;
};

/* One for each of the race's cars; for free(). */
struct standing *standings_of(const struct race *race);

/* The same by best lap, whatever the rules rank by. */
struct standing *standings_by_best_lap(const struct race *race);

/* The cars alone, in the order of the laps that they drove, whatever the rules and penalties. */
struct standing *standings_on_track(const struct race *race);

/* The first, without sorting the rest; NULL while nobody has a place. */
const struct car *standings_leader(const struct race *race);

/* Its place among the cars of its class; 0 without a class or a place. */
int standings_class_position(const struct standing *standings, size_t index);

/* For a lap chart: writes each car's place at the end of a lap, or 0 if it has not got there. */
void standings_at_lap(const struct standing *standings, size_t count, int32_t lap, int *places);

/* Compared in turn; smaller is better. */
struct sort_keys {
    int64_t keys[6];
};

int sort_keys_compare(const struct sort_keys *one, const struct sort_keys *other);

enum {
    GAP_TEXT_SIZE = 40
};

/* "+1.204", "+2 laps" or nothing. Returns `out`. */
char *gap_format(char out[static GAP_TEXT_SIZE], struct gap gap);

#endif
