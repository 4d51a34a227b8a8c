#include "src/race/play.h"

#include "src/race/flags.h"
#include "src/race/scoring.h"

#include <limits.h>
#include <string.h>

/* An added crossing, and the entry before which it is played. */
struct insertion {
    size_t before;
    int64_t at_us;
    uint32_t entry;
};

static bool names_a_crossing(const struct entry *entry)
{
    return entry->kind >= ENTRY_DELETE && entry->kind <= ENTRY_STRIKE;
}

static struct ruling ruling_on(const struct race *race, struct crossing_id id)
{
    struct ruling ruling = {0};
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        if (!names_a_crossing(entry) || entry->target != id.entry || entry->amount != id.part)
            continue;
        if (entry->kind == ENTRY_STRIKE)
            ruling.struck = true;
        else
            ruling = (struct ruling){.deleted = entry->kind == ENTRY_DELETE,
                                     .restored = entry->kind == ENTRY_RESTORE};
    }
    return ruling;
}

static bool play_crossing(struct race *race, size_t index, bool is_named)
{
    const struct entry *entry = &race->log[index];
    /* The next heat's cars, on their way to the grid, stay out of this one's result. */
    if (race->kind == RACE_HEAT && race_is_over(race) && !race_find_car(race, entry->car))
        return true;
    struct car *car = race_enter_car(race, entry->car);
    if (!car)
        return false;
    car->start_was_missed |=
        race->kind == RACE_JOINED && car->crossing_count == 0 && entry->estimated;
    /* Spread the missed crossings evenly, up to where the timed lap began. */
    int64_t from_us = car->seen_at_us;
    int64_t span_us = entry->at_us - entry->lap_us - from_us;
    for (int32_t part = 1; part <= entry->missed; part++) {
        struct crossing_id id = {(uint32_t)index, part};
        struct entry missed = {.at_us = from_us + span_us -
                                        span_us / entry->missed * (entry->missed - part),
                               .estimated = true};
        score_crossing(race, car, &missed, id, is_named ? ruling_on(race, id) : (struct ruling){0});
    }
    struct crossing_id id = {(uint32_t)index, 0};
    score_crossing(race, car, entry, id, is_named ? ruling_on(race, id) : (struct ruling){0});
    return true;
}

static void take_unit_order(struct race *race, const char *order)
{
    /* The unit goes on counting laps that our rules call late. */
    if (race->has_late_crossing || race->ending != ENDING_NONE)
        return;
    for (size_t i = 0; i < race->car_count; i++) {
        const char *place = strstr(order, race->cars[i]->id);
        race->cars[i]->unit_place = place ? (int)(place - order) : INT_MAX;
    }
    race->unit_order_is_current = true;
}

static void end(struct race *race, enum race_ending ending, int64_t at_us)
{
    if (!race_is_over(race))
        race->stopped_us = race_clock_us(race, at_us);
    if (race->ending == ENDING_NONE)
        race->ending = ending;
}

static void pause_or_resume(struct race *race, const struct entry *entry)
{
    if (entry->kind == ENTRY_RESUME && race_is_paused(race)) {
        race->pauses[race->pause_count - 1].until_us = entry->at_us;
    } else if (entry->kind == ENTRY_PAUSE && !race_is_paused(race)) {
        race->pauses =
            xgrow(race->pauses, &race->pause_capacity, race->pause_count + 1, sizeof *race->pauses);
        race->pauses[race->pause_count++] = (struct pause){entry->at_us, NO_TIME};
    }
}

static void raise_flag(const struct race *race, int64_t *flag_us, const struct entry *entry)
{
    if (*flag_us == NO_TIME)
        *flag_us = race_clock_us(race, entry->at_us);
}

static bool play(struct race *race, size_t index, bool is_named)
{
    const struct entry *entry = &race->log[index];
    if (!entry_is_correction(entry) && (index == 0 || entry->at_us > race->latest_at_us))
        race->latest_at_us = entry->at_us;
    switch (entry->kind) {
    case ENTRY_CROSSING:
        return play_crossing(race, index, is_named);
    case ENTRY_PAUSE:
    case ENTRY_RESUME:
        pause_or_resume(race, entry);
        break;
    case ENTRY_YELLOW:
    case ENTRY_GREEN:
        race->is_yellow = entry->kind == ENTRY_YELLOW;
        break;
    case ENTRY_LAST_LAP:
        raise_flag(race, &race->last_lap_us, entry);
        break;
    case ENTRY_CHEQUERED:
        raise_flag(race, &race->chequered_us, entry);
        break;
    case ENTRY_END:
    case ENTRY_ABORT:
        end(race, entry->kind == ENTRY_END ? ENDING_CLOSED : ENDING_ABORTED, entry->at_us);
        break;
    case ENTRY_ORDER:
        take_unit_order(race, entry->car);
        break;
    case ENTRY_CLOCK_STEP:
        race->clock_steps++;
        break;
    default:
        break;
    }
    return true;
}

bool play_entry(struct race *race, size_t index)
{
    return play(race, index, false);
}

static void collect_corrections(struct race *race)
{
    for (size_t index = 0; index < race->log_count; index++) {
        const struct entry *entry = &race->log[index];
        if (entry->kind == ENTRY_UNDO) {
            size_t kept = 0;
            for (size_t i = 0; i < race->correction_count; i++)
                if (race->corrections[i] != entry->target)
                    race->corrections[kept++] = race->corrections[i];
            race->correction_count = kept;
        } else if (entry_is_correction(entry)) {
            race->corrections = xgrow(race->corrections, &race->correction_capacity,
                                      race->correction_count + 1, sizeof *race->corrections);
            race->corrections[race->correction_count++] = (uint32_t)index;
        }
    }
}

static void penalise(struct race *race, const struct entry *entry)
{
    struct car *car = race_enter_car(race, entry->car);
    race->order_is_corrected |= entry->kind != ENTRY_STRIKE;
    if (car && entry->kind == ENTRY_LAP_PENALTY)
        car->penalty_laps += (int32_t)entry->amount;
    else if (car && entry->kind == ENTRY_TIME_PENALTY)
        car->penalty_us += entry->amount;
    else if (car && entry->kind == ENTRY_DISQUALIFY)
        car->disqualified = true;
}

/* The log is in order of time only for each car: so after the car's own earlier crossings, and
 * then after whatever else is earlier. Never after what was logged later, which has been scored
 * with the crossing already in place. */
static struct insertion insertion_of(const struct race *race, uint32_t index)
{
    const struct entry *added = &race->log[index];
    const struct car *car = race_find_car(race, added->car);
    size_t before = index;
    for (; before > 0; before--) {
        const struct entry *entry = &race->log[before - 1];
        if (entry->kind == ENTRY_CROSSING && entry->at_us <= added->amount &&
            race_find_car(race, entry->car) == car)
            break;
    }
    while (before < index &&
           (entry_is_correction(&race->log[before]) || race->log[before].at_us <= added->amount))
        before++;
    return (struct insertion){before, added->amount, index};
}

static int compare_insertions(const void *one, const void *other)
{
    const struct insertion *first = one;
    const struct insertion *second = other;
    if (first->before != second->before)
        return first->before < second->before ? -1 : 1;
    if (first->at_us != second->at_us)
        return first->at_us < second->at_us ? -1 : 1;
    return first->entry < second->entry ? -1 : 1;
}

static void play_insertion(struct race *race, const struct insertion *insertion)
{
    const struct crossing_id id = {insertion->entry, 0};
    struct car *car = race_enter_car(race, race->log[insertion->entry].car);
    struct ruling ruling = ruling_on(race, id);
    ruling.added = true;
    if (car)
        score_crossing(race, car, &(struct entry){.at_us = insertion->at_us}, id, ruling);
}

void play_log(struct race *race)
{
    collect_corrections(race);
    bool *is_named = xcalloc(race->log_count + 1, sizeof *is_named);
    struct insertion *insertions = xcalloc(race->correction_count + 1, sizeof *insertions);
    size_t count = 0;
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        penalise(race, entry);
        if (entry->kind == ENTRY_ADD)
            insertions[count++] = insertion_of(race, race->corrections[i]);
        else if (names_a_crossing(entry) && entry->target < race->log_count)
            is_named[entry->target] = true;
    }
    qsort(insertions, count, sizeof *insertions, compare_insertions);

    for (size_t index = 0, next = 0; index < race->log_count; index++) {
        for (; next < count && insertions[next].before == index; next++)
            play_insertion(race, &insertions[next]);
        play(race, index, is_named[index]);
    }
    free(insertions);
    free(is_named);
}
