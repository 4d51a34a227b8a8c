#include "src/race/race.h"

#include "src/base/text.h"

#include <limits.h>
#include <string.h>

static struct race blank_race(const struct race_rules *rules, enum race_kind kind)
{
    return (struct race){
        .rules = *rules, .kind = kind, .fastest_us = NO_TIME, .chequered_us = NO_TIME};
}

struct race *race_new(const struct race_rules *rules, enum race_kind kind)
{
    struct race *race = xcalloc(1, sizeof *race);
    *race = blank_race(rules, kind);
    return race;
}

static void free_contents(struct race *race)
{
    for (size_t i = 0; i < race->car_count; i++) {
        free(race->cars[i]->crossings);
        free(race->cars[i]->lap_ends_us);
        free(race->cars[i]);
    }
    free(race->cars);
    free(race->pauses);
    free(race->first_ends_us);
    free(race->log);
}

void race_free(struct race *race)
{
    if (race)
        free_contents(race);
    free(race);
}

void race_set_rules(struct race *race, const struct race_rules *rules)
{
    struct race old = *race;
    *race = blank_race(rules, old.kind);
    for (size_t i = 0; i < old.log_count; i++)
        race_add(race, &old.log[i]);
    free_contents(&old);
}

/* Where the car is, or would go. */
static size_t car_index(const struct race *race, const char *id)
{
    size_t low = 0;
    for (size_t high = race->car_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (strcmp(race->cars[middle]->id, id) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const struct car *race_find_car(const struct race *race, const char *id)
{
    size_t index = car_index(race, id);
    return index < race->car_count && strcmp(race->cars[index]->id, id) == 0 ? race->cars[index]
                                                                             : NULL;
}

static struct car *enter_car(struct race *race, const char *id)
{
    size_t index = car_index(race, id);
    if (index < race->car_count && strcmp(race->cars[index]->id, id) == 0)
        return race->cars[index];
    if (race->car_count == CAR_LIMIT)
        return NULL;
    struct car *car = xcalloc(1, sizeof *car);
    car->counted_us = car->last_us = car->best_us = car->second_best_us = car->window_us = NO_TIME;
    text_copy(car->id, sizeof car->id, id);
    race->cars = xgrow(race->cars, &race->car_capacity, race->car_count + 1, sizeof(struct car *));
    memmove(&race->cars[index + 1], &race->cars[index],
            (race->car_count++ - index) * sizeof(struct car *));
    race->cars[index] = car;
    return car;
}

int64_t car_total_us(const struct car *car)
{
    return car->counted_us == NO_TIME ? NO_TIME : car->counted_us - car->clock_start_us;
}

bool race_is_over(const struct race *race)
{
    return race->ending != ENDING_NONE ||
           (race->finished_count > 0 && race->finished_count == race->started_count);
}

bool race_is_paused(const struct race *race)
{
    return race->pause_count > 0 && race->pauses[race->pause_count - 1].until_us == NO_TIME;
}

static bool falls_in_pause(const struct race *race, int64_t at_us)
{
    for (size_t i = 0; i < race->pause_count; i++)
        if (at_us > race->pauses[i].from_us && at_us < race->pauses[i].until_us)
            return true;
    return false;
}

int64_t race_clock_us(const struct race *race, int64_t at_us)
{
    int64_t clock_us = at_us;
    for (size_t i = 0; i < race->pause_count && race->pauses[i].from_us < at_us; i++)
        clock_us -= (at_us < race->pauses[i].until_us ? at_us : race->pauses[i].until_us) -
                    race->pauses[i].from_us;
    return clock_us;
}

enum flag race_flag(const struct race *race, int64_t at_us)
{
    const struct race_rules *rules = &race->rules;
    if (race_is_over(race))
        return race->ending == ENDING_ABORTED ? FLAG_ABORTED : FLAG_FINISHED;
    if (race_is_paused(race))
        return FLAG_PAUSED;
    if (at_us < 0)
        return FLAG_COUNTDOWN;
    if (race->chequered_us != NO_TIME || race->finished_count > 0)
        return FLAG_CHEQUERED;
    bool on_last_lap = race->started_count > 0 && race->leader_laps + 1 == rules->laps;
    bool time_is_up = rules->time_us > 0 && race_clock_us(race, at_us) >= rules->time_us;
    return on_last_lap || time_is_up ? FLAG_LAST_LAP : FLAG_GREEN;
}

static bool can_be_best(const struct race *race, const struct crossing *crossing)
{
    /* From a grid past the line, lap 1 is short. */
    return crossing->lap_us != NO_TIME && !crossing->approximate &&
           (crossing->lap > 1 || race->rules.start != START_PAST_LINE);
}

static void update_window(const struct race *race, struct car *car)
{
    int32_t laps = 0;
    int64_t sum_us = 0;
    for (size_t i = car->crossing_count; i-- > 0 && laps < race->rules.consecutive;) {
        const struct crossing *crossing = &car->crossings[i];
        if (crossing->verdict != VERDICT_LAP)
            continue;
        if (!can_be_best(race, crossing))
            break;
        laps++;
        sum_us += crossing->lap_us;
    }
    if (laps > car->window_laps ||
        (laps > 0 && laps == car->window_laps && sum_us < car->window_us)) {
        car->window_laps = laps;
        car->window_us = sum_us;
    }
}

static void update_bests(struct race *race, struct car *car, const struct crossing *crossing)
{
    if (crossing->lap_us < car->best_us) {
        car->second_best_us = car->best_us;
        car->best_us = crossing->lap_us;
        car->best_set_us = crossing->race_us;
        car->best_lap = crossing->lap;
    } else if (crossing->lap_us < car->second_best_us) {
        car->second_best_us = crossing->lap_us;
    }
    if (crossing->lap_us < race->fastest_us)
        race->fastest_us = crossing->lap_us;
    update_window(race, car);
}

static void check_finish(struct race *race, struct car *car, bool takes_the_lead, bool after_flag)
{
    const struct race_rules *rules = &race->rules;
    /* Staggered cars each have the whole race on their own clock. */
    enum finish_rule finish = rules->start == START_STAGGERED ? FINISH_DISTANCE : rules->finish;
    bool distance_done = rules->laps > 0 && car->laps >= rules->laps;
    bool time_done = rules->time_us > 0 && car_total_us(car) >= rules->time_us &&
                     (finish != FINISH_LEADER || takes_the_lead);
    if (!distance_done && !time_done && !after_flag)
        return;
    car->finished = true;
    race->finished_count++;
    if (car->counted_us > race->stopped_us)
        race->stopped_us = car->counted_us;
    if (race->chequered_us == NO_TIME && finish != FINISH_DISTANCE &&
        (distance_done || finish == FINISH_LEADER))
        race->chequered_us = car->counted_us;
}

/* Returns whether the car is the first to complete this lap. */
static bool count_lap(struct race *race, struct car *car, const struct crossing *crossing)
{
    size_t index = (size_t)car->laps++;
    int64_t total_us = car_total_us(car);
    car->last_us = crossing->lap_us;
    car->lap_ends_us = xgrow(car->lap_ends_us, &car->lap_capacity, index + 1, sizeof(int64_t));
    car->lap_ends_us[index] = total_us;
    if (can_be_best(race, crossing))
        update_bests(race, car, crossing);

    bool takes_the_lead = car->laps > race->leader_laps;
    race->first_ends_us =
        xgrow(race->first_ends_us, &race->first_capacity, index + 1, sizeof(int64_t));
    if (takes_the_lead || total_us < race->first_ends_us[index])
        race->first_ends_us[index] = total_us;
    if (takes_the_lead)
        race->leader_laps = car->laps;
    return takes_the_lead;
}

static enum verdict judge(const struct race *race, const struct car *car, const struct entry *entry,
                          const struct crossing *crossing)
{
    bool is_first = car->counted_us == NO_TIME;
    bool opens = is_first && race->rules.start != START_PAST_LINE;
    if (race->ending != ENDING_NONE || car->finished ||
        (opens && crossing->race_us >= race->chequered_us))
        return VERDICT_LATE;
    if (entry->at_us < 0)
        return VERDICT_BEFORE_START;
    if (falls_in_pause(race, entry->at_us))
        return VERDICT_PAUSED;
    if (crossing->race_us < race->rules.dead_time_us)
        return VERDICT_DEAD_TIME;
    if (is_first)
        return opens ? VERDICT_OPENING : VERDICT_LAP;
    /* A lap of unknown length gets the benefit of the doubt. */
    int64_t shortest_us =
        crossing->approximate || race->rules.min_lap_us == 0 ? 1 : race->rules.min_lap_us;
    return crossing->lap_us < shortest_us ? VERDICT_TOO_SOON : VERDICT_LAP;
}

static void score_crossing(struct race *race, struct car *car, const struct entry *entry)
{
    bool is_first = car->counted_us == NO_TIME;
    struct crossing crossing = {.race_us = race_clock_us(race, entry->at_us),
                                .approximate = car->clock_steps != race->clock_steps};
    bool is_timed = !entry->estimated || entry->lap_us > 0;
    crossing.lap_us = is_timed ? crossing.race_us - (is_first ? 0 : car->counted_us) : NO_TIME;
    crossing.verdict = judge(race, car, entry, &crossing);
    crossing.lap = car->laps + (crossing.verdict == VERDICT_LAP);
    if (crossing.verdict != VERDICT_LAP && crossing.verdict != VERDICT_TOO_SOON)
        crossing.lap_us = NO_TIME;
    car->crossings =
        xgrow(car->crossings, &car->crossing_capacity, car->crossing_count + 1, sizeof crossing);
    car->crossings[car->crossing_count++] = crossing;
    car->seen_at_us = entry->at_us;
    race->has_late_crossing |= crossing.verdict == VERDICT_LATE;
    if (crossing.verdict != VERDICT_LAP && crossing.verdict != VERDICT_OPENING)
        return;

    race->started_count += is_first;
    race->unit_order_is_current = false;
    if (is_first && race->rules.start == START_STAGGERED)
        car->clock_start_us = crossing.race_us;
    car->counted_us = crossing.race_us;
    car->clock_steps = race->clock_steps;
    car->total_is_estimate |= entry->estimated || crossing.approximate;
    if (crossing.verdict == VERDICT_LAP) {
        /* A device that times laps reports them in order, though their sums drift apart. */
        bool after_flag = race->chequered_us != NO_TIME &&
                          (entry->lap_us > 0 || crossing.race_us >= race->chequered_us);
        check_finish(race, car, count_lap(race, car, &crossing), after_flag);
    }
}

static bool add_crossing(struct race *race, const struct entry *entry)
{
    struct car *car = enter_car(race, entry->car);
    if (!car)
        return false;
    car->start_was_missed |=
        race->kind == RACE_JOINED && car->crossing_count == 0 && entry->estimated;
    /* Spread the missed crossings evenly, up to where the timed lap began. */
    int64_t from_us = car->seen_at_us;
    int64_t span_us = entry->at_us - entry->lap_us - from_us;
    for (int32_t i = 1; i <= entry->missed; i++) {
        struct entry missed = {.at_us = from_us + span_us -
                                        span_us / entry->missed * (entry->missed - i),
                               .estimated = true};
        score_crossing(race, car, &missed);
    }
    score_crossing(race, car, entry);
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

bool race_add(struct race *race, const struct entry *entry)
{
    race->log = xgrow(race->log, &race->log_capacity, race->log_count + 1, sizeof *entry);
    race->log[race->log_count++] = *entry;
    if (race->log_count == 1 || entry->at_us > race->latest_at_us)
        race->latest_at_us = entry->at_us;
    switch (entry->kind) {
    case ENTRY_CROSSING:
        return add_crossing(race, entry);
    case ENTRY_PAUSE:
        if (race_is_paused(race))
            break;
        race->pauses =
            xgrow(race->pauses, &race->pause_capacity, race->pause_count + 1, sizeof *race->pauses);
        race->pauses[race->pause_count++] = (struct pause){entry->at_us, NO_TIME};
        break;
    case ENTRY_RESUME:
        if (race_is_paused(race))
            race->pauses[race->pause_count - 1].until_us = entry->at_us;
        break;
    case ENTRY_CHEQUERED:
        if (race->chequered_us == NO_TIME)
            race->chequered_us = race_clock_us(race, entry->at_us);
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
    }
    return true;
}
