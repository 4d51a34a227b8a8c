/* A car's visits to an SCX pit lane. */
#ifndef RACE_PIT_STOPS_H
#define RACE_PIT_STOPS_H

#include "src/race/model.h"

/* For the scoring: takes an ENTRY_PIT_IN or ENTRY_PIT_OUT. */
void pit_stops_take(struct race *race, uint32_t index);

/* The car's stop after `after`, or its first for NULL; NULL if there is none. */
const struct pit_stop *pit_stop_next(const struct race *race, const struct car *car,
                                     const struct pit_stop *after);

struct pit_totals {
    int count, timed_count;
    int64_t timed_us;
};

struct pit_totals pit_totals_of(const struct race *race, const struct car *car);

/* Whether the lap that ends at this crossing may hold a stop. The pit lane passes the line, and the
 * car may stand on either side of it, so that is true of two laps. */
bool lap_passes_the_pits(const struct race *race, const struct car *car, size_t index);

#endif
