/* Finds where in the log a crossing belongs that was logged after the event: one that the director
 * added, or that a control unit's count gave away. Who takes the flag depends on it. */
#ifndef RACE_MOVES_H
#define RACE_MOVES_H

#include "src/race/model.h"

/* Part of the log: some entries before `rest`, in order, and all from there on. */
struct picked {
    uint32_t *entries;
    size_t count, capacity, rest;
};

/* Of one of an entry's missed crossings, given the time of the car's entry before it. */
int64_t move_time_us(const struct entry *entry, int64_t previous_us, int32_t part);

/* Adds to the race's moves those of the entry at `index`. `picked` has all its car's crossings. */
void moves_place(struct race *race, const struct picked *picked, uint32_t index);

void moves_add(struct race *race, const struct move *move);
void moves_sort(struct race *race);

/* Whether the newest entry's moves pass nothing that bears on their own car. */
bool moves_pass_only_others(const struct race *race, size_t index);

#endif
