/* Where a control unit's standings decide. Its lap times add up only roughly, but it knows who
 * crossed the line first. That holds for us between two cars whose last counted crossings have the
 * same number in its count and in ours, and nowhere else: it also counts warm-up laps, and those
 * that our rules refuse. */
#ifndef RACE_UNIT_ORDER_H
#define RACE_UNIT_ORDER_H

#include "src/race/model.h"

/* For the scoring: after each crossing of a car, counted or not; and at an ENTRY_ORDER. */
void unit_order_note_crossing(struct car *car, const struct entry *entry,
                              const struct crossing *crossing);
void unit_order_take(const struct race *race, uint32_t index);

bool unit_order_decides(const struct race *race, const struct car *one, const struct car *other);

/* What a car is sorted by. Those that the unit parts share out their totals in its order, so that
 * any other car on their lap falls among them by time. */
struct unit_rank {
    int64_t total_us;
    int cars_ahead;
};

struct unit_rank unit_order_rank(const struct race *race, const struct car *car);

#endif
