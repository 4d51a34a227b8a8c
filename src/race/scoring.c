#include "src/race/scoring.h"

#include "src/race/flags.h"
#include "src/race/marks.h"
#include "src/race/pace.h"
#include "src/race/unit_order.h"

static void update_window(const struct race *race, struct car *car)
{
    int64_t sum_us = 0;
    const int32_t laps = race->rules.consecutive > 0
                             ? car_run_ending_at(race, car, car->crossing_count - 1,
                                                 race->rules.consecutive, &sum_us)
                             : 0;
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
    if (crossing->lap_us < race->fastest_us && !car->disqualified)
        race->fastest_us = crossing->lap_us;
    update_window(race, car);
}

static bool leader_has_stopped(const struct race *race, const struct car *car)
{
    const struct car *leader = car;
    for (size_t i = 0; i < race->car_count; i++) {
        const struct car *other = race->cars[i];
        if (other->laps > leader->laps ||
            (other->laps == leader->laps && other->counted_us < leader->counted_us))
            leader = other;
    }
    return car_has_stopped(race, leader, car->counted_us);
}

static void give_up_stopped_leaders(struct race *race, const struct car *flagged)
{
    for (size_t i = 0; i < race->car_count; i++) {
        struct car *car = race->cars[i];
        if (car->laps >= flagged->laps && !car->finished && !car->is_given_up &&
            car_has_stopped(race, car, flagged->counted_us)) {
            car->is_given_up = true;
            race->given_up_count++;
        }
    }
}

static void check_finish(struct race *race, struct car *car, bool takes_the_lead, bool after_flag)
{
    const struct race_rules *rules = &race->rules;
    /* On its own clock, or qualifying for an event, each car has the whole race. */
    bool runs_alone =
        rules->start == START_STAGGERED || (race->kind == RACE_HEAT && rules->ranking != RANK_LAPS);
    enum finish_rule finish = runs_alone ? FINISH_DISTANCE : rules->finish;
    bool distance_done = rules->laps > 0 && car->laps >= rules->laps;
    bool time_is_up = rules->time_us > 0 && car_driven_us(car) >= rules->time_us;
    bool is_last_lap = car->counted_us >= race->last_lap_us;
    bool flag_waits =
        race->chequered_us == NO_TIME && (is_last_lap || (time_is_up && finish == FINISH_LEADER));
    bool takes_the_flag = takes_the_lead || (flag_waits && leader_has_stopped(race, car));
    bool time_done = time_is_up && (finish != FINISH_LEADER || takes_the_flag);
    bool was_waved_in = is_last_lap && takes_the_flag;
    if (!distance_done && !time_done && !after_flag && !was_waved_in)
        return;
    if (distance_done && race->distance_done_us == NO_TIME)
        race->distance_done_us = car->counted_us;
    car->finished = true;
    race->finished_count++;
    race->given_up_count -= car->is_given_up;
    car->is_given_up = false;
    if (flag_waits && takes_the_flag && !takes_the_lead)
        give_up_stopped_leaders(race, car);
    if (car->counted_us > race->stopped_us)
        race->stopped_us = car->counted_us;
    if (race->chequered_us == NO_TIME &&
        (was_waved_in || (finish != FINISH_DISTANCE && (distance_done || finish == FINISH_LEADER))))
        race->chequered_us = car->counted_us;
}

/* Returns whether the car is the first to complete this lap. */
static bool count_lap(struct race *race, struct car *car, const struct crossing *crossing)
{
    size_t index = (size_t)car->laps++;
    int64_t total_us = car_driven_us(car);
    car->last_us = crossing->lap_us;
    car->lap_ends_us = xgrow(car->lap_ends_us, &car->lap_capacity, index + 1, sizeof(int64_t));
    car->lap_ends_us[index] = total_us;
    if (crossing_is_timed_lap(race, crossing))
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

static bool is_late(const struct race *race, const struct car *car, const struct crossing *crossing)
{
    bool opens = car->counted_us == NO_TIME && race->rules.start != START_PAST_LINE;
    return race->ending != ENDING_NONE || car->finished ||
           (opens && crossing->race_us >= race->chequered_us) ||
           crossing->race_us > race_grace_end_us(race);
}

/* A lap whose length is in doubt gets the benefit of it. */
static bool is_too_short(const struct race *race, const struct car *car,
                         const struct crossing *crossing)
{
    const bool is_first = car->counted_us == NO_TIME;
    if (crossing->approximate || (is_first && race->rules.start != START_PAST_LINE))
        return false;
    if (crossing->lap_us != NO_TIME)
        return crossing->lap_us < race->rules.min_lap_us;
    return !is_first && !crossing->guessed && !car->counted_was_guessed &&
           crossing->race_us - car->counted_us < race->rules.min_lap_us / 2;
}

/* Why the rules refuse a crossing, or VERDICT_LAP if they do not. */
static enum verdict objection(const struct race *race, const struct car *car,
                              const struct entry *entry, const struct crossing *crossing)
{
    if (is_late(race, car, crossing))
        return VERDICT_LATE;
    if (crossing->added)
        return VERDICT_LAP;
    if (entry->at_us < 0)
        return VERDICT_BEFORE_START;
    /* One that was made up may as well have come before the pause, or after it. */
    if (race_was_paused_at(race, entry->at_us) && !crossing->guessed)
        return VERDICT_PAUSED;
    if (crossing->race_us < race->rules.dead_time_us)
        return VERDICT_DEAD_TIME;
    return is_too_short(race, car, crossing) ? VERDICT_TOO_SOON : VERDICT_LAP;
}

static enum verdict judge(const struct race *race, const struct car *car, const struct entry *entry,
                          const struct crossing *crossing)
{
    if (!car_is_entered(race, car))
        return VERDICT_NOT_ENTERED;
    enum verdict verdict = crossing->restored ? VERDICT_LAP : objection(race, car, entry, crossing);
    if (verdict != VERDICT_LAP)
        return verdict;
    if (car->counted_us == NO_TIME)
        return race->rules.start == START_PAST_LINE ? VERDICT_LAP : VERDICT_OPENING;
    return crossing->lap_us > 0 ? VERDICT_LAP : VERDICT_TOO_SOON;
}

static void count_crossing(struct race *race, struct car *car, const struct entry *entry,
                           const struct crossing *crossing)
{
    bool is_first = car->counted_us == NO_TIME;
    race->started_count += is_first;
    if (is_first && race->rules.start == START_STAGGERED)
        car->clock_start_us = crossing->race_us;
    if (car->clock_start_us > race->latest_start_us)
        race->latest_start_us = car->clock_start_us;
    if (!is_first && crossing->lap_us == NO_TIME &&
        crossing->race_us - car->counted_us < car->quickest_untimed_us)
        car->quickest_untimed_us = crossing->race_us - car->counted_us;
    car->counted_us = crossing->race_us;
    car->paused_us = entry->at_us - crossing->race_us;
    car->counted_was_added = crossing->added;
    car->counted_was_guessed = crossing->guessed;
    car->total_is_estimate |= entry->estimated || car->clock_steps != race->clock_steps;
    car->clock_steps = race->clock_steps;
    if (crossing->verdict != VERDICT_LAP)
        return;
    /* A device that times laps reports them in order, though their sums drift apart. */
    bool after_flag = race->chequered_us != NO_TIME &&
                      (entry->lap_us > 0 || crossing->race_us >= race->chequered_us);
    bool takes_the_lead = count_lap(race, car, crossing);
    if (!car->finished)
        check_finish(race, car, takes_the_lead, after_flag);
}

/* Of the lap that a crossing would end. */
static int64_t lap_time_us(const struct car *car, const struct entry *entry, int64_t race_us)
{
    if (entry->estimated && entry->lap_us == 0)
        return NO_TIME;
    if (car->counted_us == NO_TIME)
        return race_us;
    /* The device's own time holds, however far out the estimate of the last crossing was. */
    const int64_t error_us = entry->estimated && !car->counted_was_added
                                 ? entry->at_us - entry->lap_us - car->seen_at_us
                                 : 0;
    return race_us - car->counted_us - error_us;
}

/* A device that times laps also counts them, so nothing of its is lost for good. */
static bool follows_outage(const struct race *race, const struct car *car,
                           const struct entry *entry)
{
    if (race->outage_count == 0 || entry->estimated || entry->lap_us > 0)
        return false;
    const struct race_span *outage = &race->outages[race->outage_count - 1];
    return outage->until_us > (car->counted_us == NO_TIME ? 0 : car->counted_us + car->paused_us);
}

void score_crossing(struct race *race, struct car *car, const struct entry *entry,
                    struct crossing_id id, struct ruling ruling)
{
    struct crossing crossing = {.race_us = race_clock_us(race, entry->at_us),
                                .id = id,
                                .approximate = car->clock_steps != race->clock_steps,
                                .struck = ruling.struck,
                                .added = ruling.added,
                                .restored = ruling.restored,
                                .guessed = entry->amount & CROSSING_GUESSED,
                                .after_outage = follows_outage(race, car, entry),
                                .cleared = ruling.cleared};
    crossing.lap_us = lap_time_us(car, entry, crossing.race_us);
    crossing.verdict = ruling.deleted ? VERDICT_DELETED : judge(race, car, entry, &crossing);
    /* Nobody timed the laps on either side of an added crossing. */
    crossing.approximate |= ruling.added || car->counted_was_added;
    /* Cars roll on, or are carried, while the clock is stopped. */
    crossing.approximate |= entry->at_us - crossing.race_us != car->paused_us;
    crossing.lap = car->laps + (crossing.verdict == VERDICT_LAP);
    if (crossing.verdict != VERDICT_LAP && crossing.verdict != VERDICT_TOO_SOON)
        crossing.lap_us = NO_TIME;
    car->crossings =
        xgrow(car->crossings, &car->crossing_capacity, car->crossing_count + 1, sizeof crossing);
    car->crossings[car->crossing_count++] = crossing;
    /* A device that chains its lap times knows nothing of what the director added. */
    if (!ruling.added) {
        car->seen_at_us = entry->at_us;
        car->was_seen = true;
    }
    unit_order_note_crossing(car, entry, &crossing);
    const int64_t own_us = crossing.race_us - (car->clock_start_us < 0 ? car->clock_start_us : 0);
    if (own_us > race->furthest_us)
        race->furthest_us = own_us;
    if (!crossing_counts(&crossing))
        return;
    count_crossing(race, car, entry, &crossing);
    marks_review(race, car);
}
