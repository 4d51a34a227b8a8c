/* How long a car's lap usually takes, and so when it is overdue. */
#ifndef RACE_PACE_H
#define RACE_PACE_H

#include "src/race/race.h"

enum {
    RECENT_CROSSINGS = 51
};

/* The median of the laps among its recent crossings; NO_TIME if none has a time to trust. */
int64_t car_median_us(const struct race *race, const struct car *car);

/* The same, but the field's while the car's own laps are too few to judge each other. */
int64_t car_pace_us(const struct race *race, const struct car *car);

/* Whether, at a time on the race clock, it has not crossed for twice its median lap. */
bool car_has_stopped(const struct race *race, const struct car *car, int64_t clock_us);

#endif
