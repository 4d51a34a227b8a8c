/* How long a car's lap usually takes, and so when it is overdue. */
#ifndef RACE_PACE_H
#define RACE_PACE_H

#include "src/race/model.h"

enum {
    RECENT_CROSSINGS = 51
};

/* In percent of a car's usual lap. */
enum {
    MOST_OF_A_LAP = 60, /* no car is round sooner */
    LONG_LAP = 140,     /* with another reason to think that a crossing is missing */
    DOUBLE_FROM = 175,
    DOUBLE_TO = 230
};

/* NO_TIME if the pace is. */
int64_t pace_share_us(int64_t pace_us, int percent);

/* The whole laps in a time, but at least one and no absurd number. */
int32_t pace_laps_in(int64_t span_us, int64_t pace_us);

/* The median of the laps among its recent crossings; NO_TIME if none has a time to trust. */
int64_t car_median_us(const struct race *race, const struct car *car);

/* The same, but the field's while the car's own laps are too few to judge each other. */
int64_t car_pace_us(const struct race *race, const struct car *car);

/* Whether, at a time on the race clock, it has not crossed for twice its median lap. */
bool car_has_stopped(const struct race *race, const struct car *car, int64_t clock_us);

/* The most laps in a row, up to `wanted`, that have times to trust; and the least time for so many.
 */
int32_t car_best_run(const struct race *race, const struct car *car, int32_t wanted,
                     int64_t *time_us);

/* The same, of the one run that ends at a crossing. */
int32_t car_run_ending_at(const struct race *race, const struct car *car, size_t index,
                          int32_t wanted, int64_t *time_us);

#endif
