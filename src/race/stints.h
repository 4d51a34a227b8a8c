/* Who of a team drove which laps. A lap belongs to the one who was driving when it ended. A driver
 * takes over when the director says so, or when their own transponder takes the place of another.
 */
#ifndef RACE_STINTS_H
#define RACE_STINTS_H

#include "src/race/model.h"

/* A stint, or all of one person's. */
struct stint {
    const char *person; /* in the race's seats; empty if nobody was named */
    int count;          /* of the stints that it stands for */
    int32_t first_lap, laps;
    int64_t time_us, best_us; /* the best is NO_TIME without a timed lap */
};

/* These are for free(): in the order driven, and summed for each person. */
struct stint *stints_of(const struct race *race, const struct car *car, size_t *count);
struct stint *stints_by_person(const struct race *race, const struct car *car, size_t *count);

bool race_has_teams(const struct race *race);

/* Empty if nobody has been named. */
const char *car_person(const struct race *race, const struct car *car);

/* The seat that stands for one of a team's crew in an ENTRY_DRIVER_CHANGE. Returns `out`. */
char *crew_seat_name(char out[static CAR_ID_SIZE], int64_t person_id);
bool is_crew_seat(const struct seat *seat);

#endif
