#include "src/race/moves.h"

#include <string.h>

int64_t move_time_us(const struct entry *entry, int64_t previous_us, int32_t part)
{
    if (entry->kind == ENTRY_ADD)
        return entry->amount - (entry->missed + 1 - part) * entry->lap_us;
    /* Evenly, up to where the timed lap began, or else up to the entry itself. */
    const int32_t steps = entry->missed + (entry->lap_us == 0);
    const int64_t span_us = entry->at_us - entry->lap_us - previous_us;
    return span_us > 0 ? previous_us + span_us - span_us / steps * (steps - part) : previous_us;
}

/* `car` is the one that `own` names, if there is one yet. */
static bool is_same_car(const struct race *race, const struct car *car, const struct entry *own,
                        const struct entry *other)
{
    return other->kind == ENTRY_CROSSING &&
           (strcmp(own->car, other->car) == 0 ||
            (car && car->driver.id && race_find_car(race, other->car) == car));
}

/* How many of the picked entries come before the one at `index`. */
static size_t picked_before(const struct picked *picked, size_t index)
{
    if (index >= picked->rest)
        return picked->count + index - picked->rest;
    size_t low = 0;
    for (size_t high = picked->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (picked->entries[middle] < index)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static size_t picked_entry(const struct picked *picked, size_t place)
{
    return place < picked->count ? picked->entries[place] : picked->rest + place - picked->count;
}

/* The log is in order of time only for each car, so the search for a place begins after the last
 * of the car's own crossings that is earlier and stays where it is. */
struct origin {
    size_t index;
    int64_t previous_us; /* of its last crossing, moved or not */
};

static struct origin origin_of(const struct race *race, const struct picked *picked, size_t index,
                               int64_t no_later_us)
{
    const struct entry *own = &race->log[index];
    const struct car *car = race_find_car(race, own->car);
    struct origin origin = {0};
    bool has_previous = false;
    for (size_t place = picked_before(picked, index); place-- > 0 && origin.index == 0;) {
        const struct entry *entry = &race->log[picked_entry(picked, place)];
        if (entry->at_us > no_later_us || !is_same_car(race, car, own, entry))
            continue;
        if (!has_previous)
            origin.previous_us = entry->at_us;
        has_previous = true;
        if (!entry_is_belated(entry))
            origin.index = picked_entry(picked, place) + 1;
    }
    return origin;
}

/* Whether all that follows an entry in the log was heard after the entry's own time. */
static bool marks_the_time(const struct entry *entry)
{
    return !entry_is_correction(entry) && entry->kind != ENTRY_ORDER && entry->kind != ENTRY_OUTAGE;
}

void moves_add(struct race *race, const struct move *move)
{
    race->moves = xgrow(race->moves, &race->move_capacity, race->move_count + 1, sizeof *move);
    race->moves[race->move_count++] = *move;
}

/* Never after what was logged later, which has been scored with the crossing already in place. */
static size_t place_from(struct race *race, size_t before, struct crossing_id id, int64_t at_us)
{
    while (before < id.entry &&
           (!marks_the_time(&race->log[before]) || race->log[before].at_us <= at_us))
        before++;
    moves_add(race, &(struct move){at_us, id, (uint32_t)before});
    return before;
}

void moves_place(struct race *race, const struct picked *picked, uint32_t index)
{
    const struct entry *entry = &race->log[index];
    const bool is_added = entry->kind == ENTRY_ADD;
    const struct origin origin =
        origin_of(race, picked, index, is_added ? move_time_us(entry, 0, 1) : NO_TIME);
    size_t before = origin.index;
    for (int32_t part = 1; part <= entry->missed; part++)
        before = place_from(race, before, (struct crossing_id){index, part},
                            move_time_us(entry, origin.previous_us, part));
    if (is_added || entry_is_belated(entry))
        place_from(race, before, (struct crossing_id){index, 0},
                   is_added ? entry->amount : entry->at_us);
}

static int compare_moves(const void *one, const void *other)
{
    const struct move *first = one;
    const struct move *second = other;
    if (first->before != second->before)
        return first->before < second->before ? -1 : 1;
    if (first->at_us != second->at_us)
        return first->at_us < second->at_us ? -1 : 1;
    if (first->id.entry != second->id.entry)
        return first->id.entry < second->id.entry ? -1 : 1;
    /* Part 0 is an entry's last crossing. */
    return (uint32_t)(first->id.part - 1) < (uint32_t)(second->id.part - 1) ? -1 : 1;
}

void moves_sort(struct race *race)
{
    if (race->move_count > 1)
        qsort(race->moves, race->move_count, sizeof *race->moves, compare_moves);
}

bool moves_pass_only_others(const struct race *race, size_t index)
{
    const struct entry *own = &race->log[index];
    const struct car *car = race_find_car(race, own->car);
    int64_t later_us = own->at_us;
    while (index-- > 0) {
        const struct entry *entry = &race->log[index];
        if (is_same_car(race, car, own, entry)) {
            if (entry->at_us > later_us)
                return false;
            if (!entry_is_belated(entry))
                return true;
            later_us = entry->at_us;
        } else if (entry->kind != ENTRY_CROSSING && entry->kind != ENTRY_ORDER &&
                   entry->kind != ENTRY_OUTAGE) {
            return false;
        }
    }
    return later_us >= 0;
}
