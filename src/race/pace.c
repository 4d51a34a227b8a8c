#include "src/race/pace.h"

#include "src/race/flags.h"

enum {
    FEWEST_DOUBTFUL_LAPS = 5,
    FIELD_SAMPLE_CARS = 9,
    MOST_LAPS = 10000
};

struct sample {
    int64_t sorted_us[RECENT_CROSSINGS];
    size_t count;
};

static void sample_add(struct sample *sample, int64_t time_us)
{
    size_t place = sample->count++;
    for (; place > 0 && sample->sorted_us[place - 1] > time_us; place--)
        sample->sorted_us[place] = sample->sorted_us[place - 1];
    sample->sorted_us[place] = time_us;
}

/* Of two in the middle the quicker, as a lap goes wrong by being long. */
static int64_t sample_median_us(const struct sample *sample)
{
    return sample->count > 0 ? sample->sorted_us[(sample->count - 1) / 2] : NO_TIME;
}

/* A lap through an outage may be several, so it takes many such laps to say anything. */
static void sample_laps(struct sample *sample, const struct race *race, const struct car *car)
{
    const size_t first =
        car->crossing_count > RECENT_CROSSINGS ? car->crossing_count - RECENT_CROSSINGS : 0;
    size_t doubtful = 0;
    sample->count = 0;
    for (size_t i = first; i < car->crossing_count; i++) {
        const struct crossing *crossing = &car->crossings[i];
        if (crossing_is_timed_lap(race, crossing) && crossing->after_outage)
            doubtful++;
        else if (crossing_is_timed_lap(race, crossing))
            sample_add(sample, crossing->lap_us);
    }
    for (size_t i = first; doubtful >= FEWEST_DOUBTFUL_LAPS && i < car->crossing_count; i++)
        if (crossing_is_timed_lap(race, &car->crossings[i]) && car->crossings[i].after_outage)
            sample_add(sample, car->crossings[i].lap_us);
}

int64_t car_median_us(const struct race *race, const struct car *car)
{
    struct sample laps;
    sample_laps(&laps, race, car);
    return sample_median_us(&laps);
}

int64_t car_pace_us(const struct race *race, const struct car *car)
{
    struct sample own;
    sample_laps(&own, race, car);
    /* A slow first lap is given the chance of a second. */
    if (own.count > 1 || (own.count == 1 && !car->finished && !race_is_over(race)))
        return sample_median_us(&own);
    struct sample field = {.count = 0};
    for (size_t i = 0; i < race->car_count && field.count < FIELD_SAMPLE_CARS; i++) {
        const int64_t median_us =
            race->cars[i]->best_us == NO_TIME ? NO_TIME : car_median_us(race, race->cars[i]);
        if (median_us != NO_TIME)
            sample_add(&field, median_us);
    }
    const int64_t own_us = sample_median_us(&own);
    return own_us < sample_median_us(&field) ? own_us : sample_median_us(&field);
}

bool car_has_stopped(const struct race *race, const struct car *car, int64_t clock_us)
{
    int64_t lap_us = car_median_us(race, car);
    if (lap_us == NO_TIME)
        lap_us = car_pace_us(race, car);
    if (lap_us == NO_TIME && car->laps > 0)
        lap_us = car_driven_us(car) / car->laps;
    return lap_us != NO_TIME && car->counted_us != NO_TIME &&
           clock_us - car->counted_us >= 2 * lap_us;
}

int64_t pace_share_us(int64_t pace_us, int percent)
{
    return pace_us == NO_TIME ? NO_TIME : pace_us * percent / 100;
}

int32_t pace_laps_in(int64_t span_us, int64_t pace_us)
{
    const int64_t laps = span_us / pace_us;
    return laps < 1 ? 1 : (int32_t)(laps < MOST_LAPS ? laps : MOST_LAPS);
}

int32_t car_run_ending_at(const struct race *race, const struct car *car, size_t index,
                          int32_t wanted, int64_t *time_us)
{
    int32_t laps = 0;
    *time_us = 0;
    for (size_t i = index + 1; i-- > 0 && laps < wanted;) {
        const struct crossing *crossing = &car->crossings[i];
        if (crossing->verdict != VERDICT_LAP)
            continue;
        if (!crossing_is_timed_lap(race, crossing))
            break;
        laps++;
        *time_us += crossing->lap_us;
    }
    return laps;
}

int32_t car_best_run(const struct race *race, const struct car *car, int32_t wanted,
                     int64_t *time_us)
{
    int32_t best_laps = 0;
    *time_us = 0;
    for (size_t i = 0; wanted > 0 && i < car->crossing_count; i++) {
        int64_t sum_us;
        const int32_t laps = car_run_ending_at(race, car, i, wanted, &sum_us);
        if (laps > best_laps || (laps == best_laps && sum_us < *time_us)) {
            best_laps = laps;
            *time_us = sum_us;
        }
    }
    return best_laps;
}
