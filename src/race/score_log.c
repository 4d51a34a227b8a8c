#include "src/race/score_log.h"

#include "src/race/flags.h"
#include "src/race/pit_stops.h"
#include "src/race/scoring.h"
#include "src/race/unit_order.h"

/* Saving every car costs about as much as scoring one crossing of each. */
enum {
    CHECKPOINT_ENTRIES_PER_CAR = 8,
    LAPS_TO_SPARE = 8 /* so that crediting a few laps does not put the finish before it */
};

static struct ruling ruling_on(const struct race *race, struct crossing_id id)
{
    struct ruling ruling = {0};
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        if (!entry_names_a_crossing(entry) || entry->target != id.entry ||
            entry->amount != id.part || entry->target > race->corrections[i])
            continue;
        if (entry->kind == ENTRY_STRIKE)
            ruling.struck = true;
        else if (entry->kind == ENTRY_CLEAR_MARK)
            ruling.cleared = true;
        else
            ruling = (struct ruling){.deleted = entry->kind == ENTRY_DELETE,
                                     .restored = entry->kind == ENTRY_RESTORE};
    }
    return ruling;
}

/* Any part of an entry, or of an addition. */
static bool play_crossing(struct race *race, struct crossing_id id, int64_t at_us, bool is_named)
{
    const struct entry *entry = &race->log[id.entry];
    const bool is_added = entry->kind == ENTRY_ADD;
    /* The next heat's cars, on their way to the grid, stay out of this one's result. */
    if (!is_added && race->kind == RACE_HEAT && race_is_over(race) &&
        !race_find_car(race, entry->car))
        return true;
    struct car *car = race_enter_car(race, entry->car);
    if (!car)
        return false;
    car->start_was_missed |=
        race->kind == RACE_JOINED && car->crossing_count == 0 && entry->estimated;
    struct ruling ruling = is_named ? ruling_on(race, id) : (struct ruling){0};
    ruling.added = is_added;
    if (!is_added && id.part == 0) {
        score_crossing(race, car, entry, id, ruling);
        return true;
    }
    /* The last missed crossing is where the timed lap began. */
    const bool is_placed = is_added || (id.part == entry->missed && entry->lap_us > 0 &&
                                        !(entry->amount & CROSSING_GUESSED));
    const struct entry unheard = {
        .at_us = at_us, .estimated = !is_added, .amount = is_placed ? 0 : CROSSING_GUESSED};
    score_crossing(race, car, &unheard, id, ruling);
    return true;
}

static void end(struct race *race, const struct entry *entry)
{
    if (!race_is_over(race))
        race->stopped_us = race_clock_us(race, entry->at_us);
    if (race->ending != ENDING_NONE)
        return;
    race->ending = entry->kind == ENTRY_END ? ENDING_CLOSED : ENDING_ABORTED;
    race->ending_entry = (uint32_t)(entry - race->log);
}

static void note_outage(struct race *race, const struct entry *entry)
{
    race->outage_count -= race_is_in_outage(race);
    if (entry->amount <= entry->at_us)
        return;
    race->outages =
        xgrow(race->outages, &race->outage_capacity, race->outage_count + 1, sizeof *race->outages);
    race->outages[race->outage_count++] = (struct race_span){entry->at_us, entry->amount};
}

static void pause_or_resume(struct race *race, const struct entry *entry)
{
    if (entry->kind == ENTRY_RESUME && race_is_paused(race)) {
        race->pauses[race->pause_count - 1].until_us = entry->at_us;
    } else if (entry->kind == ENTRY_PAUSE && !race_is_paused(race)) {
        race->pauses =
            xgrow(race->pauses, &race->pause_capacity, race->pause_count + 1, sizeof *race->pauses);
        race->pauses[race->pause_count++] = (struct race_span){entry->at_us, NO_TIME};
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
        return entry_is_belated(entry) ||
               play_crossing(race, (struct crossing_id){(uint32_t)index, 0}, entry->at_us,
                             is_named);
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
        end(race, entry);
        break;
    case ENTRY_ORDER:
        unit_order_take(race, (uint32_t)index);
        break;
    case ENTRY_OUTAGE:
        note_outage(race, entry);
        break;
    case ENTRY_PIT_IN:
    case ENTRY_PIT_OUT:
        pit_stops_take(race, (uint32_t)index);
        break;
    case ENTRY_CLOCK_STEP:
        race->clock_steps++;
        break;
    default:
        break;
    }
    return true;
}

void score_set_checkpoint(struct race *race, size_t index)
{
    race->checkpoint = (struct checkpoint){index, race->latest_at_us, race->furthest_us};
    for (size_t i = 0; i < race->car_count; i++) {
        struct car *car = race->cars[i];
        if (!car->saved)
            car->saved = xcalloc(1, sizeof *car);
        *car->saved = *car;
    }
}

static void consider_checkpoint(struct race *race, size_t index)
{
    if (index > race->checkpoint.index + CHECKPOINT_ENTRIES_PER_CAR * race->car_count &&
        (race->rules.laps == 0 || race->leader_laps + LAPS_TO_SPARE < race->rules.laps) &&
        race_cars_are_independent(race))
        score_set_checkpoint(race, index);
}

bool score_entry(struct race *race, size_t index)
{
    const struct entry *entry = &race->log[index];
    consider_checkpoint(race, index);
    bool is_scored = true;
    if (entry_reaches_back(entry)) {
        const struct car *car = race_find_car(race, entry->car);
        const int64_t from_us = car ? car->seen_at_us : 0;
        for (int32_t part = 1; part <= entry->missed; part++)
            play_crossing(race, (struct crossing_id){(uint32_t)index, part},
                          move_time_us(entry, from_us, part), false);
    }
    if (entry_is_belated(entry))
        is_scored =
            play_crossing(race, (struct crossing_id){(uint32_t)index, 0}, entry->at_us, false);
    return play(race, index, false) && is_scored;
}

/* For free(): whether a correction names each entry. */
static bool *named_entries(const struct race *race)
{
    bool *is_named = xcalloc(race->log_count + 1, sizeof *is_named);
    for (size_t i = 0; i < race->correction_count; i++) {
        const struct entry *entry = &race->log[race->corrections[i]];
        if (entry_names_a_crossing(entry) && entry->target < race->log_count)
            is_named[entry->target] = true;
    }
    return is_named;
}

/* Those that come no later than an entry. Returns the first that is left. */
static size_t play_moves(struct race *race, size_t next, size_t index, const bool *is_named)
{
    for (; next < race->move_count && race->moves[next].before <= index; next++) {
        const struct move *move = &race->moves[next];
        play_crossing(race, move->id, move->at_us, is_named[move->id.entry]);
    }
    return next;
}

void score_picked(struct race *race, const struct picked *picked)
{
    bool *is_named = named_entries(race);
    size_t next = 0;
    for (size_t i = 0; i < picked->count; i++) {
        next = play_moves(race, next, picked->entries[i], is_named);
        play(race, picked->entries[i], is_named[picked->entries[i]]);
    }
    play_moves(race, next, picked->rest - 1, is_named);
    free(is_named);
}

void score_rest(struct race *race, size_t from)
{
    bool *is_named = named_entries(race);
    size_t next = 0;
    while (next < race->move_count && race->moves[next].before < from)
        next++;
    for (size_t index = from; index < race->log_count; index++) {
        consider_checkpoint(race, index);
        next = play_moves(race, next, index, is_named);
        play(race, index, is_named[index]);
    }
    free(is_named);
}
