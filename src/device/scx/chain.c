#include "src/device/scx/chain.h"

#include "src/race/pace.h"

#include <inttypes.h>

enum {
    GRID_SHARE = 5 /* from the grid to the line is about a fifth of a lap, at most */
};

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
    if (lap_us > race->rules.min_lap_us)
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
        if (standings->cars[place] == lap.car || !other || other->unit.count != lap.crossing)
            continue;
        const int64_t other_us = other->counted_us + other->paused_us;
        if (is_ahead ? at_us <= other_us : at_us >= other_us)
            at_us = other_us + (is_ahead ? SCX_TICK_US : -SCX_TICK_US);
    }
    return at_us;
}

/* What is known of the time of a crossing that cannot simply be chained. */
struct bounds {
    int64_t earliest_us, latest_us;
    int64_t previous_us; /* of the car's last entry */
    int64_t likely_us;   /* from then, at its usual pace */
    bool has_likely;
    bool is_rushed; /* less time may have passed here than on the track */
};

/* Returns whether the chain now hangs on a guess that a later arrival can mend. */
static bool place_estimate(struct entry *entry, const struct race *race,
                           const struct bounds *bounds, bool is_heard)
{
    const int64_t likely_at_us =
        race_at_us(race, race_clock_us(race, bounds->previous_us) + bounds->likely_us);
    const int64_t soonest_us = bounds->previous_us + (entry->lap_us + bounds->likely_us) / 2;
    entry->at_us = is_heard || !bounds->has_likely
                       ? bounds->latest_us
                       : between(likely_at_us, bounds->earliest_us, bounds->latest_us);
    /* Arrival says nothing when the bytes come in a rush. */
    if (bounds->is_rushed && entry->at_us < soonest_us) {
        entry->at_us = likely_at_us;
        entry->amount |= CROSSING_GUESSED;
        return false;
    }
    if (!is_heard)
        entry->amount |= CROSSING_GUESSED | CROSSING_BELATED;
    return !is_heard;
}

/* For a crossing that cannot be chained, as it or the one before it has no time to trust. */
static void estimate(struct entry *entry, struct scx_chain *chain, struct bounds *bounds,
                     const struct scx_event *event, const struct race *race)
{
    const struct car *car = car_of(race, event->lap.car);
    const int64_t usual_us = usual_lap_us(race, car, entry->lap_us);
    bounds->likely_us = (entry->missed + (car != NULL)) * usual_us;
    if (entry->lap_us > 0)
        bounds->likely_us += entry->lap_us - usual_us;
    /* From a capture that has been cut, the time of the missed laps has gone too. */
    const bool may_be_cut = (car || race->kind == RACE_JOINED) && entry->missed > 1 &&
                            is_prompt(event) && !event->follows_outage;
    bounds->is_rushed = bounds->likely_us > 0 && !chain->is_adrift &&
                        (may_be_cut || !(chain->keeps_real_time || event->has_real_time));
    bounds->has_likely = usual_us > 0;
    if (!car && race->kind != RACE_JOINED && race->rules.start == START_PAST_LINE) {
        bounds->likely_us += usual_us;
    } else if (!car && race->kind != RACE_JOINED) {
        bounds->likely_us += usual_us / GRID_SHARE;
        bounds->has_likely |= entry->missed == 0;
    }
    chain->is_adrift = place_estimate(entry, race, bounds, is_prompt(event));
    entry->estimated = car || entry->missed > 0 || chain->is_adrift;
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
    struct bounds bounds = {.earliest_us = event->earliest_us - offset_us,
                            .latest_us = event->latest_us - offset_us,
                            .previous_us = car ? car->seen_at_us : 0};
    if (car && entry.missed == 0 && entry.lap_us > 0 && !chain->is_adrift) {
        entry.at_us = bounds.previous_us + entry.lap_us;
        chain->keeps_real_time |= chain->is_tied && is_prompt(event) &&
                                  imaxabs(bounds.latest_us - entry.at_us) < entry.lap_us / 10;
        if (!is_prompt(event) && bounds.latest_us - entry.at_us > SCX_PROMPT_US)
            entry.amount |= CROSSING_BELATED;
    } else {
        estimate(&entry, chain, &bounds, event, race);
        if (chain->is_adrift && event->is_belated)
            entry.at_us =
                between(keep_order(race, standings, event->lap, entry.at_us),
                        bounds.earliest_us > 0 ? bounds.earliest_us : 0, bounds.latest_us);
        if (car && entry.at_us <= bounds.previous_us)
            entry.at_us = bounds.previous_us + 1;
    }
    if (is_prompt(event) && !chain->is_adrift) {
        chain->is_tied = true;
        chain->offset_us = event->latest_us - entry.at_us;
    }
    return entry;
}

bool scx_split_opening(struct scx_event *event, struct scx_event *opening, const struct race *race)
{
    const bool is_timed = event->missed == 1 && event->lap.ticks > 0;
    if (car_of(race, event->lap.car) || event->missed == 0 || is_timed ||
        race->kind == RACE_JOINED || race->rules.start == START_PAST_LINE)
        return false;
    *opening = *event;
    opening->lap = (struct scx_lap){event->lap.car, event->lap.crossing - event->missed, 0};
    opening->earliest_us = 0;
    opening->missed = 0;
    event->missed--;
    return true;
}

/* How many crossings can have come between the start signal and the one that an event ends with. */
static int64_t room_for_crossings(const struct scx_event *event, const struct timing *timing)
{
    const int64_t usual_us = usual_lap_us(timing->stored.race, NULL, lap_us_of(event));
    const int64_t previous_us =
        event->latest_us - timing->start_us - (lap_us_of(event) > 0 ? lap_us_of(event) : usual_us);
    if (usual_us == 0 || previous_us < 0)
        return 0;
    /* From past the line, the first crossing is most of a lap away. */
    const int64_t slack_us =
        timing->stored.race->rules.start == START_PAST_LINE ? -usual_us / 2 : usual_us / GRID_SHARE;
    return 1 + (previous_us + slack_us) / usual_us;
}

bool scx_drop_warm_up(struct scx_chain *chain, struct scx_event *event, const struct timing *timing)
{
    if (car_of(timing->stored.race, event->lap.car))
        return true;
    const int64_t missed = event->missed + chain->put_off;
    const int64_t room = room_for_crossings(event, timing);
    const bool is_sure = is_prompt(event) || event->count_was_known;
    event->missed = (uint16_t)(missed <= room ? missed : is_sure * room);
    const bool may_be_earlier = !is_prompt(event) && event->earliest_us < timing->start_us &&
                                (event->follows_outage || (!event->count_was_known && missed > 0));
    /* The time of the car's next lap will say on which side of the start this one fell. */
    const bool is_unclear = may_be_earlier || (missed > 0 && event->lap.ticks == 0);
    chain->put_off = is_unclear && event->missed == 0 ? missed + 1 : 0;
    return chain->put_off == 0;
}
