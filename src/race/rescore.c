#include "src/race/rescore.h"

#include "src/race/flags.h"
#include "src/race/score_log.h"

#include <string.h>

void rescore_free(const struct race *race)
{
    for (size_t i = 0; i < race->car_count; i++) {
        free(race->cars[i]->crossings);
        free(race->cars[i]->lap_ends_us);
        free(race->cars[i]->saved);
        free(race->cars[i]);
    }
    free(race->cars);
    free(race->recent_cars);
    free(race->pauses);
    free(race->outages);
    free(race->pit_stops);
    free(race->moves);
    free(race->first_ends_us);
    free(race->corrections);
    free(race->scored.seats);
}

/* A driver's car goes by the first real transponder among their seats. */
static void enter_seated(struct race *race)
{
    for (int stand_ins = 0; stand_ins <= 1; stand_ins++)
        for (size_t i = 0; i < race->seat_count; i++) {
            const struct seat *seat = &race->seats[i];
            if ((*seat->transponder == NO_TRANSPONDER) != stand_ins)
                continue;
            struct car *car = race_enter_car(race, seat->transponder);
            if (car)
                car->driver = seat->driver;
        }
}

static void collect_corrections(struct race *race)
{
    for (size_t signal = 0; signal < race->signal_count; signal++) {
        const struct entry *entry = &race->log[race->signals[signal]];
        if (entry->kind == ENTRY_UNDO) {
            size_t kept = 0;
            for (size_t i = 0; i < race->correction_count; i++)
                if (race->corrections[i] != entry->target)
                    race->corrections[kept++] = race->corrections[i];
            race->correction_count = kept;
        } else if (entry_is_correction(entry)) {
            race->corrections = xgrow(race->corrections, &race->correction_capacity,
                                      race->correction_count + 1, sizeof *race->corrections);
            race->corrections[race->correction_count++] = race->signals[signal];
        }
    }
}

static void penalise(struct race *race, const struct entry *entry)
{
    struct car *car = race_enter_car(race, entry->car);
    race->order_is_corrected |= entry->kind != ENTRY_STRIKE && entry->kind != ENTRY_CLEAR_MARK &&
                                entry->kind != ENTRY_DRIVER_CHANGE;
    if (car && entry->kind == ENTRY_LAP_PENALTY)
        car->penalty_laps += (int32_t)entry->amount;
    else if (car && entry->kind == ENTRY_TIME_PENALTY)
        car->penalty_us += entry->amount;
    else if (car && entry->kind == ENTRY_DISQUALIFY)
        car->disqualified = true;
}

/* Leaves the race with its facts alone, and `old` as it was last scored. */
static void begin(struct race *race, struct race *old)
{
    *old = *race;
    *race = (struct race){
        .rules = old->rules,
        .kind = old->kind,
        .log = old->log,
        .log_count = old->log_count,
        .log_capacity = old->log_capacity,
        .seats = old->seats,
        .seat_count = old->seat_count,
        .seat_capacity = old->seat_capacity,
        .signals = old->signals,
        .signal_count = old->signal_count,
        .signal_capacity = old->signal_capacity,
        .before = old,
        .rescorings = old->rescorings + 1,
        .scored = {old->rules, old->kind, xcalloc(old->seat_count + 1, sizeof *old->seats),
                   old->seat_count, old->log_count},
        .fastest_us = NO_TIME,
        .last_lap_us = NO_TIME,
        .chequered_us = NO_TIME,
        .distance_done_us = NO_TIME,
    };
    for (size_t i = 0; i < race->seat_count; i++)
        race->scored.seats[i] = race->seats[i];
    old->seats = old->scored.seats;
    old->seat_count = old->scored.seat_count;
}

static void enter_known_cars(struct race *race)
{
    enter_seated(race);
    collect_corrections(race);
    for (size_t i = 0; i < race->correction_count; i++)
        penalise(race, &race->log[race->corrections[i]]);
}

static void finish(struct race *race)
{
    rescore_free(race->before);
    race->before = NULL;
}

/* Whether the scoring that a car had before the change still holds. */
static bool is_kept(const struct race *race, const char *id)
{
    const struct car *car = race_find_car(race->before, id);
    return car && !car->is_stale;
}

/* Of every car that is played again. */
static void place_moves(struct race *race, const struct picked *picked)
{
    const bool is_whole = picked->rest == 0;
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        if (entry->kind == ENTRY_ADD && (is_whole || !is_kept(race, entry->car)))
            moves_place(race, picked, race->corrections[i]);
    }
    for (size_t i = 0; i < picked->count; i++)
        if (entry_reaches_back(&race->log[picked->entries[i]]))
            moves_place(race, picked, picked->entries[i]);
    for (size_t index = picked->rest; index < race->log_count; index++)
        if (entry_reaches_back(&race->log[index]) &&
            (is_whole || !is_kept(race, race->log[index].car)))
            moves_place(race, picked, (uint32_t)index);
    moves_sort(race);
}

void race_rescore_all(struct race *race)
{
    struct race old;
    begin(race, &old);
    enter_known_cars(race);
    place_moves(race, &(struct picked){0});
    score_rest(race, 0);
    finish(race);
}

static void make_stale(const struct race *old, const struct car *car)
{
    for (size_t i = 0; car && i < old->car_count; i++)
        old->cars[i]->is_stale |= old->cars[i] == car;
}

/* A transponder that has changed hands touches the car that it leaves and the one that it joins. */
static void find_reseated(const struct race *old, const struct race *one, const struct race *other)
{
    for (size_t i = 0; i < one->seat_count; i++) {
        const struct seat *seat = &one->seats[i];
        const struct seat *same = i < other->seat_count ? &other->seats[i] : NULL;
        if (!same || strcmp(same->transponder, seat->transponder) != 0)
            same = race_find_seat(other, seat->transponder);
        if (same && same->driver.id == seat->driver.id)
            continue;
        make_stale(old, race_find_car(old, seat->transponder));
        make_stale(old, race_car_of(old, seat->driver.id));
    }
}

static void find_corrected(const struct race *old)
{
    for (size_t index = old->scored.log_count; index < old->log_count; index++) {
        const struct entry *entry = &old->log[index];
        if (entry->kind == ENTRY_UNDO && entry->target < index)
            entry = &old->log[entry->target];
        else if (entry->kind == ENTRY_CROSSING && !entry_reaches_back(entry))
            continue;
        if (entry_names_a_crossing(entry) && entry->target < index)
            entry = &old->log[entry->target];
        if (entry->kind == ENTRY_CROSSING || entry->kind == ENTRY_ADD)
            make_stale(old, race_find_car(old, entry->car));
    }
}

static void pick(struct picked *picked, uint32_t index)
{
    if (index >= picked->rest)
        return;
    picked->entries =
        xgrow(picked->entries, &picked->capacity, picked->count + 1, sizeof *picked->entries);
    picked->entries[picked->count++] = index;
}

static int compare_indices(const void *one, const void *other)
{
    const uint32_t first = *(const uint32_t *)one;
    const uint32_t second = *(const uint32_t *)other;
    return (first > second) - (first < second);
}

/* The signals, and the crossings of the stale cars. */
static struct picked pick_stale(const struct race *old)
{
    struct picked picked = {.rest = old->checkpoint.index};
    for (size_t i = 0; i < old->signal_count; i++)
        pick(&picked, old->signals[i]);
    for (size_t i = 0; i < old->car_count; i++) {
        const struct car *car = old->cars[i];
        for (size_t j = 0; car->is_stale && j < car->crossing_count; j++)
            if (car->crossings[j].id.part == 0 && !car->crossings[j].added)
                pick(&picked, car->crossings[j].id.entry);
    }
    if (picked.count > 1)
        qsort(picked.entries, picked.count, sizeof *picked.entries, compare_indices);
    return picked;
}

/* The arrays only grow, so those of a car hold what they held at the checkpoint. */
static void restore_car(struct car *car, const struct car *saved)
{
    struct car restored = *saved;
    memcpy(restored.id, car->id, sizeof restored.id);
    restored.driver = car->driver;
    restored.crossings = car->crossings;
    restored.crossing_capacity = car->crossing_capacity;
    restored.lap_ends_us = car->lap_ends_us;
    restored.lap_capacity = car->lap_capacity;
    restored.penalty_laps = car->penalty_laps;
    restored.penalty_us = car->penalty_us;
    restored.disqualified = car->disqualified;
    restored.saved = NULL;
    *car = restored;
}

/* Adds a restored car to what the race knows of its whole field. */
static void count_in(struct race *race, const struct car *car)
{
    race->started_count += car->counted_us != NO_TIME;
    if (car->clock_start_us > race->latest_start_us)
        race->latest_start_us = car->clock_start_us;
    if (car->best_us < race->fastest_us && !car->disqualified)
        race->fastest_us = car->best_us;
    race->first_ends_us =
        xgrow(race->first_ends_us, &race->first_capacity, (size_t)car->laps + 1, sizeof(int64_t));
    while (race->leader_laps < car->laps)
        race->first_ends_us[race->leader_laps++] = NO_TIME;
    int64_t *first_us = race->first_ends_us;
    const int64_t *own_us = car->lap_ends_us;
    for (int32_t lap = 0, laps = car->laps; lap < laps; lap++)
        first_us[lap] = own_us[lap] < first_us[lap] ? own_us[lap] : first_us[lap];
}

static void restore_kept_cars(struct race *race)
{
    const struct race *old = race->before;
    for (size_t i = 0; i < old->car_count; i++) {
        const struct car *saved = old->cars[i]->saved;
        if (old->cars[i]->is_stale || !saved || saved->crossing_count == 0)
            continue;
        struct car *car = race_enter_car(race, saved->id);
        restore_car(car, saved);
        count_in(race, car);
    }
    for (size_t i = 0; i < old->move_count; i++)
        if (is_kept(race, old->log[old->moves[i].id.entry].car))
            moves_add(race, &old->moves[i]);
    moves_sort(race);
    race->latest_at_us = old->checkpoint.latest_at_us;
    if (old->checkpoint.furthest_us > race->furthest_us)
        race->furthest_us = old->checkpoint.furthest_us;
}

/* False if the finish turns out to begin before the checkpoint. */
static bool rescore_from_checkpoint(struct race *race)
{
    struct race old;
    begin(race, &old);
    find_reseated(&old, &old, race);
    find_reseated(&old, race, &old);
    find_corrected(&old);
    struct picked picked = pick_stale(&old);
    enter_known_cars(race);
    place_moves(race, &picked);
    score_picked(race, &picked);
    restore_kept_cars(race);
    const bool holds = race_cars_are_independent(race);
    if (holds) {
        score_set_checkpoint(race, picked.rest);
        score_rest(race, picked.rest);
    }
    free(picked.entries);
    finish(race);
    return holds;
}

/* The length and the finish bear only on what comes after the checkpoint. */
static bool judges_alike(const struct race_rules *one, const struct race_rules *other)
{
    return one->min_lap_us == other->min_lap_us && one->dead_time_us == other->dead_time_us &&
           one->start == other->start && one->consecutive == other->consecutive;
}

/* At the limit, which cars are scored depends on the order in which they are met. */
static bool has_room(const struct race *race)
{
    size_t most = race->car_count;
    for (size_t i = 0; i < race->seat_count; i++)
        most += !race_find_car(race, race->seats[i].transponder);
    for (size_t i = 0; i < race->scored.seat_count; i++) {
        const struct seat *seat = race_find_seat(race, race->scored.seats[i].transponder);
        most += !seat || seat->driver.id != race->scored.seats[i].driver.id;
    }
    for (size_t i = race->signal_count; i-- > 0 && race->signals[i] >= race->scored.log_count;)
        most += entry_is_correction(&race->log[race->signals[i]]);
    return most < CAR_LIMIT;
}

void race_rescore(struct race *race)
{
    if (race->checkpoint.index == 0 || race->kind != race->scored.kind ||
        !judges_alike(&race->rules, &race->scored.rules) || !has_room(race) ||
        !rescore_from_checkpoint(race))
        race_rescore_all(race);
}
