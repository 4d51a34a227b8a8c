#include "src/device/race/scx_chain.h"

#include "src/race/pace.h"

/* NULL until it has an entry. */
static const struct car *car_of(const struct race *race, uint8_t index)
{
    const struct car *car = race_find_car(race, (const char[]){(char)('1' + index), '\0'});
    return car && car->was_seen ? car : NULL;
}

static int64_t lap_us_of(const struct scx_event *event)
{
    return event->lap.crossing > 1 ? (int64_t)event->lap.ticks * SCX_TICK_US : 0;
}

/* 0 if no lap has been timed. */
static int64_t usual_lap_us(const struct race *race, const struct car *car, int64_t lap_us)
{
    const int64_t median_us = car ? car_median_us(race, car) : NO_TIME;
    if (median_us != NO_TIME)
        return median_us;
    if (lap_us > 0)
        return lap_us;
    return race->fastest_us != NO_TIME ? race->fastest_us : 0;
}

static bool is_prompt(const struct scx_event *event)
{
    return event->latest_us - event->earliest_us <= SCX_PROMPT_US;
}

static int64_t between(int64_t time_us, int64_t earliest_us, int64_t latest_us)
{
    if (time_us > latest_us)
        return latest_us;
    return time_us < earliest_us ? earliest_us : time_us;
}

/* A guess must not contradict the unit's order among the cars on the same count. */
static int64_t keep_order(const struct race *race, const struct scx_standings *standings,
                          struct scx_lap lap, int64_t at_us)
{
    bool is_ahead = true;
    for (size_t place = 0; place < standings->count; place++) {
        const struct car *other = car_of(race, standings->cars[place]);
        if (standings->cars[place] == lap.car)
            is_ahead = false;
        else if (other && other->unit.count == lap.crossing &&
                 (is_ahead ? at_us <= other->seen_at_us : at_us >= other->seen_at_us))
            at_us = other->seen_at_us + (is_ahead ? SCX_TICK_US : -SCX_TICK_US);
    }
    return at_us;
}

/* What is known of the time of a crossing that cannot simply be chained. */
struct bounds {
    int64_t earliest_us, latest_us;
    int64_t previous_us; /* of the car's last entry */
    int64_t likely_us;   /* from then, at its usual pace */
};

/* Returns whether the chain now hangs on a guess that a later arrival can mend. */
static bool place_estimate(struct entry *entry, const struct bounds *bounds, bool is_heard,
                           bool has_previous)
{
    const int64_t likely_at_us = bounds->previous_us + bounds->likely_us;
    const int64_t soonest_us = bounds->previous_us + (entry->lap_us + bounds->likely_us) / 2;
    entry->at_us = is_heard || !has_previous
                       ? bounds->latest_us
                       : between(likely_at_us, bounds->earliest_us, bounds->latest_us);
    if (entry->missed == 0 && entry->lap_us > 0) {
        /* Only the last crossing's time is in doubt, and that may have been guessed too late. */
        const int64_t least_us = bounds->previous_us + entry->lap_us / 2;
        is_heard &= entry->at_us >= least_us;
        entry->at_us = entry->at_us > least_us ? entry->at_us : least_us;
    } else if (entry->at_us < soonest_us && bounds->likely_us > 0) {
        /* Arrival says nothing when the bytes come in a rush. */
        entry->at_us = likely_at_us;
        entry->amount |= CROSSING_GUESSED;
        return false;
    }
    if (!is_heard)
        entry->amount |= CROSSING_GUESSED | CROSSING_BELATED;
    return !is_heard;
}

struct entry scx_chain_crossing(struct scx_chain *chain, const struct scx_event *event,
                                const struct timing *timing, const struct scx_standings *standings)
{
    const struct race *race = timing->stored.race;
    const struct car *car = car_of(race, event->lap.car);
    const int64_t offset_us = chain->is_tied ? chain->offset_us : timing->start_us;
    struct entry entry = {.kind = ENTRY_CROSSING,
                          .missed = event->missed,
                          .lap_us = car || event->missed > 0 ? lap_us_of(event) : 0,
                          .device_mark = event->lap.crossing,
                          .amount = event->is_belated ? CROSSING_BELATED : 0,
                          .car = {(char)('1' + event->lap.car)}};
    struct bounds bounds = {event->earliest_us - offset_us, event->latest_us - offset_us,
                            car ? car->seen_at_us : 0, 0};
    if (car && entry.missed == 0 && entry.lap_us > 0 && !chain->is_adrift) {
        entry.at_us = bounds.previous_us + entry.lap_us;
        if (!is_prompt(event) && bounds.latest_us - entry.at_us > SCX_PROMPT_US)
            entry.amount |= CROSSING_BELATED;
    } else {
        const int64_t usual_us = usual_lap_us(race, car, entry.lap_us);
        bounds.likely_us = (entry.missed + (car != NULL)) * usual_us;
        if (entry.lap_us > 0)
            bounds.likely_us += entry.lap_us - usual_us;
        chain->is_adrift = place_estimate(&entry, &bounds, is_prompt(event), car != NULL);
        entry.estimated = car || entry.missed > 0 || chain->is_adrift;
        if (chain->is_adrift && event->is_belated)
            entry.at_us = between(keep_order(race, standings, event->lap, entry.at_us),
                                  bounds.previous_us + 1, NO_TIME);
    }
    if (is_prompt(event) && !chain->is_adrift)
        *chain = (struct scx_chain){.is_tied = true, .offset_us = event->latest_us - entry.at_us};
    return entry;
}

bool scx_drop_warm_up(struct scx_event *event, const struct timing *timing)
{
    const struct race *race = timing->stored.race;
    if (car_of(race, event->lap.car))
        return true;
    const int64_t lap_us = usual_lap_us(race, NULL, lap_us_of(event));
    const int64_t since_start_us = event->latest_us - timing->start_us;
    const int64_t fit =
        lap_us > 0 && since_start_us > 0 ? (since_start_us + lap_us / 5) / lap_us : 0;
    const bool may_be_earlier = !is_prompt(event) && event->earliest_us < timing->start_us &&
                                (event->follows_outage || !event->count_was_known);
    if (event->missed > fit)
        event->missed = event->count_was_known ? (uint16_t)fit : 0;
    /* A lap too few gets a mark, and a lap too many would not. */
    return !may_be_earlier || event->missed > 0;
}
