#include "src/race/pit_stops.h"

#include <string.h>

#include "src/base/text.h"
#include "src/race/flags.h"

static void leave(struct race *race, const struct entry *entry)
{
    for (size_t i = race->pit_stop_count; i-- > 0;) {
        struct pit_stop *stop = &race->pit_stops[i];
        if (strcmp(stop->car, entry->car) != 0)
            continue;
        if (stop->length_us == NO_TIME && !entry->estimated)
            stop->length_us = race_clock_us(race, entry->at_us) - stop->from_us;
        return;
    }
}

void pit_stops_take(struct race *race, uint32_t index)
{
    const struct entry *entry = &race->log[index];
    if (entry->kind == ENTRY_PIT_OUT) {
        leave(race, entry);
        return;
    }
    race->pit_stops = xgrow(race->pit_stops, &race->pit_stop_capacity, race->pit_stop_count + 1,
                            sizeof *race->pit_stops);
    struct pit_stop *stop = &race->pit_stops[race->pit_stop_count++];
    *stop = (struct pit_stop){
        .entry = index, .from_us = race_clock_us(race, entry->at_us), .length_us = NO_TIME};
    text_copy(stop->car, sizeof stop->car, entry->car);
}

const struct pit_stop *pit_stop_next(const struct race *race, const struct car *car,
                                     const struct pit_stop *after)
{
    for (size_t i = after ? (size_t)(after - race->pit_stops) + 1 : 0; i < race->pit_stop_count;
         i++)
        if (strcmp(race->pit_stops[i].car, car->id) == 0)
            return &race->pit_stops[i];
    return NULL;
}

struct pit_totals pit_totals_of(const struct race *race, const struct car *car)
{
    struct pit_totals totals = {0};
    for (const struct pit_stop *stop = NULL; (stop = pit_stop_next(race, car, stop));) {
        totals.count++;
        totals.timed_count += stop->length_us != NO_TIME;
        totals.timed_us += stop->length_us != NO_TIME ? stop->length_us : 0;
    }
    return totals;
}

/* By the order of the log, as a unit's lap times drift from the clock that stops are timed by. */
bool lap_passes_the_pits(const struct race *race, const struct car *car, size_t index)
{
    const uint32_t from = index >= 2 ? car->crossings[index - 2].id.entry : 0;
    for (size_t i = race->pit_stop_count; i-- > 0 && race->pit_stops[i].entry > from;)
        if (race->pit_stops[i].entry < car->crossings[index].id.entry &&
            strcmp(race->pit_stops[i].car, car->id) == 0)
            return true;
    return false;
}
