#include "src/race/unit_order.h"

#include <string.h>

void unit_order_note_crossing(struct car *car, const struct entry *entry,
                              const struct crossing *crossing)
{
    if (crossing_counts(crossing)) {
        car->unit = (struct unit_view){
            .count = entry->device_mark, .entry = crossing->id.entry, .next_entry = UINT32_MAX};
    } else if (!crossing->added && crossing->id.entry < car->unit.next_entry) {
        car->unit.next_entry = crossing->id.entry;
    }
}

/* The first order after a crossing stands: a car that drives on past the finish climbs in later
 * ones. */
void unit_order_take(const struct race *race, uint32_t index)
{
    const char *order = race->log[index].car;
    for (size_t i = 0; i < race->car_count; i++) {
        struct car *car = race->cars[i];
        struct unit_view *view = &car->unit;
        if (view->count == 0 || view->place > 0 || index < view->entry || index > view->next_entry)
            continue;
        const char *place = strchr(order, race->log[view->entry].car[0]);
        view->place = place ? (int)(place - order) + 1 : 0;
    }
}

bool unit_order_decides(const struct race *race, const struct car *one, const struct car *other)
{
    return race->rules.start != START_STAGGERED && one->unit.place > 0 && other->unit.place > 0 &&
           one->unit.count == other->unit.count && car_laps(one) == car_laps(other) &&
           one->penalty_us == other->penalty_us && one->disqualified == other->disqualified;
}

/* How many of the cars that the unit parts from this one have a total under the given one. */
static int count_quicker(const struct race *race, const struct car *car, int64_t total_us)
{
    int count = 0;
    for (size_t i = 0; i < race->car_count; i++)
        count +=
            unit_order_decides(race, car, race->cars[i]) && car_total_us(race->cars[i]) < total_us;
    return count;
}

struct unit_rank unit_order_rank(const struct race *race, const struct car *car)
{
    if (!unit_order_decides(race, car, car))
        return (struct unit_rank){car_total_us(car), 0};
    struct unit_rank rank = {INT64_MIN, 0};
    for (size_t i = 0; i < race->car_count; i++)
        rank.cars_ahead += unit_order_decides(race, car, race->cars[i]) &&
                           race->cars[i]->unit.place < car->unit.place;
    for (size_t i = 0; i < race->car_count; i++) {
        const int64_t total_us = car_total_us(race->cars[i]);
        if (unit_order_decides(race, car, race->cars[i]) && total_us > rank.total_us &&
            count_quicker(race, car, total_us) <= rank.cars_ahead)
            rank.total_us = total_us;
    }
    return rank;
}
