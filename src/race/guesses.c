#include "src/race/guesses.h"

#include "src/base/clock.h"
#include "src/race/flags.h"
#include "src/race/unit_order.h"

#include <inttypes.h>

/* A time taken from the arrival of the standings is good to about one repeat of them. */
#define ESTIMATE_ERROR_US (400 * US_PER_MS)

static bool total_is_guessed(const struct race *race, const struct car *car)
{
    const struct crossing *first =
        crossing_counts(car->crossings) ? car->crossings : car_counted_after(car, 0);
    return car->counted_was_guessed ||
           (race->rules.start == START_STAGGERED && first && first->guessed);
}

static bool is_near_the_finish(const struct race *race, const struct car *car,
                               const struct crossing *crossing)
{
    const int64_t over_time_us = crossing->race_us - car->clock_start_us - race->rules.time_us;
    if (race->chequered_us == NO_TIME || crossing->race_us == race->chequered_us)
        return race->rules.time_us > 0 && imaxabs(over_time_us) < ESTIMATE_ERROR_US;
    return imaxabs(crossing->race_us - race->chequered_us) < ESTIMATE_ERROR_US;
}

/* Whether the finish may really have fallen on the lap before or after. */
static bool last_lap_is_guessed(const struct race *race, const struct car *car, size_t last,
                                int64_t pace_us)
{
    const struct crossing *crossing = &car->crossings[last];
    const struct crossing *before = last > 0 ? crossing - 1 : crossing;
    if (!car->finished)
        return (last + 1 < car->crossing_count && crossing[1].guessed) ||
               (crossing->guessed && crossing->id.entry > race->ending_entry);
    if (race->rules.laps == 0 || car->laps < race->rules.laps)
        return crossing->guessed || before->guessed ||
               (car->quickest_untimed_us != NO_TIME &&
                (is_near_the_finish(race, car, crossing) || is_near_the_finish(race, car, before)));
    return before->guessed && race->chequered_us != NO_TIME &&
           race->chequered_us - before->race_us < pace_us / 2;
}

/* Of its last counted crossing. */
static bool was_heard_on_time(const struct race *race, const struct car *car)
{
    return car->unit.count > 0 && !entry_is_belated(&race->log[car->unit.entry]);
}

/* Of two cars on the same lap, which their totals alone would part. */
static bool order_is_in_doubt(const struct race *race, const struct car *car,
                              const struct car *other)
{
    if (total_is_guessed(race, car) || total_is_guessed(race, other))
        return true;
    const int64_t lead_us = car_driven_us(other) - car_driven_us(car);
    if (race->rules.start == START_STAGGERED || !was_heard_on_time(race, car) ||
        !was_heard_on_time(race, other))
        return (car->total_is_estimate || other->total_is_estimate) &&
               imaxabs(lead_us) < ESTIMATE_ERROR_US;
    /* Both were heard as they crossed, so the log has the order that the sums should have. */
    return lead_us == 0 || (lead_us > 0) != (car->unit.entry < other->unit.entry);
}

bool place_is_guessed(const struct race *race, const struct car *car, size_t last, int64_t pace_us)
{
    if (!car->finished && !race_is_over(race))
        return false;
    if (race->rules.ranking != RANK_LAPS)
        return car->quickest_untimed_us != NO_TIME &&
               car->quickest_untimed_us - ESTIMATE_ERROR_US < car->best_us;
    if (last_lap_is_guessed(race, car, last, pace_us))
        return true;
    const bool is_on_a_unit = !car->counted_was_added && (race->log[car->unit.entry].lap_us > 0 ||
                                                          race->log[car->unit.entry].estimated);
    for (size_t i = 0; is_on_a_unit && i < race->car_count; i++) {
        const struct car *other = race->cars[i];
        if (other != car && other->laps > 0 && !other->disqualified && !other->counted_was_added &&
            car_laps(other) == car_laps(car) && other->penalty_us == car->penalty_us &&
            !unit_order_decides(race, car, other) && order_is_in_doubt(race, car, other))
            return true;
    }
    return false;
}
