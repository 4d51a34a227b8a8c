#include "tests/faults/true_race.h"

#include "src/base/clock.h"

#include <inttypes.h>
#include <stdlib.h>

/* An SCX unit's lap times are cut to 20 ms, so their sums fall behind by up to this. */
#define CLOCK_ERROR_US (300 * US_PER_MS)
#define PHOTO_FINISH_US (15 * US_PER_MS)
#define NEVER INT64_MAX

static int64_t share_us(struct random *random, int64_t whole_us, double least, double most)
{
    return (int64_t)((double)whole_us * random_between(random, least, most));
}

static int32_t laps_at(const struct true_race *race, size_t pass)
{
    return (int32_t)pass + (race->rules.start == START_PAST_LINE);
}

static void drive(const struct true_race *race, struct true_car *car, struct random *random)
{
    const int64_t usual_us =
        share_us(random, race->lap_us, 1, random_chance(random, 0.6) ? 1.02 : 1.3);
    int64_t at_us = race->rules.start == START_PAST_LINE ? share_us(random, usual_us, 0.8, 0.95)
                                                         : share_us(random, usual_us, 0.08, 0.25);
    car->pass_count = random_chance(random, 0.12) ? 3 + random_below(random, 8) : 18;
    for (size_t pass = 0; pass < car->pass_count; pass++) {
        car->passes_us[pass] = at_us;
        at_us += share_us(random, usual_us, 0.98, random_chance(random, 0.08) ? 1.3 : 1.02);
    }
}

static int compare_times(const void *one, const void *other)
{
    const int64_t first = *(const int64_t *)one;
    const int64_t second = *(const int64_t *)other;
    return (first > second) - (first < second);
}

/* When the leader at this moment, were it never to cross again, would count as stopped. */
static int64_t leader_stops_us(const struct true_race *race, int64_t now_us, int32_t *leader_laps)
{
    const struct true_car *leader = race->cars;
    size_t last = 0;
    for (const struct true_car *car = race->cars; car < race->cars + race->car_count; car++)
        for (size_t pass = 0; pass < car->pass_count && car->passes_us[pass] < now_us; pass++)
            if (pass > last || (pass == last && car->passes_us[pass] < leader->passes_us[last])) {
                leader = car;
                last = pass;
            }
    int64_t laps_us[TRUE_PASS_LIMIT] = {0};
    for (size_t lap = 0; lap < last; lap++)
        laps_us[lap] = leader->passes_us[lap + 1] - leader->passes_us[lap];
    qsort(laps_us, last, sizeof *laps_us, compare_times);
    *leader_laps = laps_at(race, last);
    return leader->passes_us[last] + 2 * laps_us[last > 0 ? (last - 1) / 2 : 0];
}

/* False if it is too close to call. */
static bool find_flag(struct true_race *race)
{
    const struct race_rules *rules = &race->rules;
    race->flag_us = NEVER;
    if (rules->start == START_STAGGERED || rules->finish == FINISH_DISTANCE ||
        (rules->time_us > 0 && rules->finish == FINISH_OWN_LAP))
        return true;
    int64_t doubt_us = NEVER;
    for (const struct true_car *car = race->cars; car < race->cars + race->car_count; car++)
        for (size_t pass = 0; pass < car->pass_count; pass++) {
            const int64_t at_us = car->passes_us[pass];
            bool takes_it = rules->laps > 0 && laps_at(race, pass) == rules->laps;
            if (rules->time_us > 0 && at_us >= rules->time_us) {
                int32_t leader_laps;
                const int64_t stops_us = leader_stops_us(race, at_us, &leader_laps);
                takes_it = laps_at(race, pass) > leader_laps || at_us >= stops_us;
                if (imaxabs(at_us - stops_us) < 2 * CLOCK_ERROR_US && at_us < doubt_us)
                    doubt_us = at_us;
            }
            if (takes_it && at_us < race->flag_us)
                race->flag_us = at_us;
        }
    return race->flag_us < doubt_us;
}

static bool score(const struct true_race *race, struct true_car *car)
{
    const struct race_rules *rules = &race->rules;
    const int64_t from_us = rules->start == START_STAGGERED ? car->passes_us[0] : 0;
    bool is_clear = true;
    for (size_t pass = 0; pass < car->pass_count; pass++) {
        const int64_t at_us = car->passes_us[pass];
        car->laps = laps_at(race, pass);
        car->total_us = at_us - from_us;
        const bool is_home = rules->laps > 0 && car->laps == rules->laps;
        is_clear &= imaxabs(car->total_us - rules->time_us) > CLOCK_ERROR_US || rules->time_us == 0;
        is_clear &= race->flag_us == NEVER || at_us == race->flag_us || is_home ||
                    imaxabs(at_us - race->flag_us) > CLOCK_ERROR_US / 2;
        if (is_home || at_us >= race->flag_us ||
            (race->flag_us == NEVER && rules->time_us > 0 && car->total_us >= rules->time_us))
            break;
    }
    return is_clear;
}

static bool decide(struct true_race *race)
{
    bool is_clear = find_flag(race);
    for (size_t i = 0; i < race->car_count; i++)
        is_clear &= score(race, &race->cars[i]);
    const int64_t close_us =
        race->rules.start == START_STAGGERED ? CLOCK_ERROR_US : PHOTO_FINISH_US;
    for (size_t i = 0; i < race->car_count; i++)
        for (size_t j = 0; j < i; j++)
            is_clear &= race->cars[i].laps != race->cars[j].laps ||
                        imaxabs(race->cars[i].total_us - race->cars[j].total_us) > close_us;
    return is_clear;
}

/* A car stops at the finish, or does a lap or two more. */
static void park(struct true_race *race, struct true_car *car, struct random *random)
{
    const size_t passes = (size_t)(car->laps + 1 - laps_at(race, 0)) + random_below(random, 3);
    if (passes < car->pass_count)
        car->pass_count = passes;
    if (car->passes_us[car->pass_count - 1] > race->last_pass_us)
        race->last_pass_us = car->passes_us[car->pass_count - 1];
}

struct true_race true_race_draw(struct random *random)
{
    struct true_race race;
    do {
        race = (struct true_race){.lap_us = share_us(random, US_PER_S, 3, 6),
                                  .car_count = 2 + random_below(random, TRUE_CAR_LIMIT - 1)};
        race.rules.min_lap_us = US_PER_S;
        race.rules.start = (enum start_rule)(random_chance(random, 0.5) * random_below(random, 3));
        race.rules.finish =
            (enum finish_rule)(random_chance(random, 0.6) * random_below(random, 3));
        if (random_chance(random, 0.5))
            race.rules.laps = 5 + (int32_t)random_below(random, 8);
        else
            race.rules.time_us = share_us(random, race.lap_us, 5, 12);
        for (size_t i = 0; i < race.car_count; i++)
            drive(&race, &race.cars[i], random);
    } while (!decide(&race));
    for (size_t i = 0; i < race.car_count; i++)
        park(&race, &race.cars[i], random);
    return race;
}

bool true_car_beats(const struct true_car *one, const struct true_car *other)
{
    return one->laps != other->laps ? one->laps > other->laps : one->total_us < other->total_us;
}
