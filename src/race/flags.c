#include "src/race/flags.h"

bool race_is_over(const struct race *race)
{
    return race->ending != ENDING_NONE ||
           (race->finished_count > 0 &&
            race->finished_count + race->given_up_count == race->started_count);
}

bool race_is_paused(const struct race *race)
{
    return race->pause_count > 0 && race->pauses[race->pause_count - 1].until_us == NO_TIME;
}

bool race_is_in_outage(const struct race *race)
{
    return race->outage_count > 0 && race->outages[race->outage_count - 1].until_us == NO_TIME;
}

bool race_cars_are_independent(const struct race *race)
{
    const struct race_rules *rules = &race->rules;
    return race->finished_count == 0 && race->ending == ENDING_NONE &&
           race->chequered_us == NO_TIME && race->last_lap_us == NO_TIME &&
           (rules->laps == 0 || race->leader_laps < rules->laps) &&
           (rules->time_us == 0 || race->furthest_us < rules->time_us);
}

bool race_was_paused_at(const struct race *race, int64_t at_us)
{
    for (size_t i = 0; i < race->pause_count; i++)
        if (at_us > race->pauses[i].from_us && at_us < race->pauses[i].until_us)
            return true;
    return false;
}

static int64_t earlier(int64_t one_us, int64_t other_us)
{
    return one_us < other_us ? one_us : other_us;
}

int64_t race_clock_us(const struct race *race, int64_t at_us)
{
    int64_t clock_us = at_us;
    for (size_t i = 0; i < race->pause_count && race->pauses[i].from_us < at_us; i++)
        clock_us -= earlier(at_us, race->pauses[i].until_us) - race->pauses[i].from_us;
    return clock_us;
}

int64_t race_at_us(const struct race *race, int64_t clock_us)
{
    int64_t at_us = clock_us;
    for (size_t i = 0; i < race->pause_count && race->pauses[i].from_us < at_us; i++)
        if (race->pauses[i].until_us != NO_TIME)
            at_us += race->pauses[i].until_us - race->pauses[i].from_us;
    return at_us;
}

int64_t race_grace_end_us(const struct race *race)
{
    const struct race_rules *rules = &race->rules;
    int64_t from_us = earlier(race->chequered_us, race->distance_done_us);
    if (rules->time_us > 0)
        from_us = earlier(from_us, race->latest_start_us + rules->time_us);
    return rules->has_grace && from_us != NO_TIME ? from_us + rules->grace_us : NO_TIME;
}

bool race_is_on_last_lap(const struct race *race, int64_t at_us)
{
    const struct race_rules *rules = &race->rules;
    if (race_is_over(race) || race->chequered_us != NO_TIME || race->finished_count > 0)
        return false;
    return race->last_lap_us != NO_TIME ||
           (race->started_count > 0 && race->leader_laps + 1 == rules->laps) ||
           (rules->time_us > 0 && race_clock_us(race, at_us) >= rules->time_us);
}

enum flag race_flag(const struct race *race, int64_t at_us)
{
    if (race_is_over(race))
        return race->ending == ENDING_ABORTED ? FLAG_ABORTED : FLAG_FINISHED;
    if (race_is_paused(race))
        return FLAG_PAUSED;
    if (at_us < 0)
        return FLAG_COUNTDOWN;
    if (race->chequered_us != NO_TIME || race->finished_count > 0)
        return FLAG_CHEQUERED;
    if (race->is_yellow)
        return FLAG_YELLOW;
    return race_is_on_last_lap(race, at_us) ? FLAG_LAST_LAP : FLAG_GREEN;
}
