#include "src/race/standings.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <string.h>

enum {
    KEY_COUNT = 4
};

/* Compared in turn; smaller is better. */
struct sort_keys {
    int64_t keys[KEY_COUNT];
};

static struct sort_keys keys_of(const struct race *race, const struct car *car)
{
    bool unit_decides = race->unit_order_is_current && race->rules.start != START_STAGGERED;
    switch (race->rules.ranking) {
    case RANK_BEST_LAP:
        return (struct sort_keys){{car->best_us, car->second_best_us, car->best_set_us}};
    case RANK_CONSECUTIVE:
        return (struct sort_keys){
            {-car->window_laps, car->window_us, -car->laps, car_total_us(car)}};
    case RANK_LAPS:
        break;
    }
    return (struct sort_keys){{-car->laps, car->counted_us == NO_TIME,
                               unit_decides ? car->unit_place : 0, car_total_us(car)}};
}

static int compare_results(const struct race *race, const struct car *one, const struct car *other)
{
    struct sort_keys first = keys_of(race, one);
    struct sort_keys second = keys_of(race, other);
    for (int i = 0; i < KEY_COUNT; i++)
        if (first.keys[i] != second.keys[i])
            return first.keys[i] < second.keys[i] ? -1 : 1;
    return 0;
}

static int compare_standings(const void *one, const void *other, void *race)
{
    const struct car *first = ((const struct standing *)one)->car;
    const struct car *second = ((const struct standing *)other)->car;
    int order = compare_results(race, first, second);
    return order != 0 ? order : strverscmp(first->id, second->id);
}

static int64_t ranked_time_us(const struct race *race, const struct car *car)
{
    if (race->rules.ranking == RANK_LAPS)
        return car_total_us(car);
    return race->rules.ranking == RANK_BEST_LAP ? car->best_us : car->window_us;
}

/* `ends_us` are the totals, lap by lap, of what the car is chasing. */
static struct gap gap_on_track(const struct car *car, const int64_t *ends_us, int32_t laps_ahead)
{
    int64_t total_us = car_total_us(car);
    struct gap gap = {laps_ahead - car->laps, NO_TIME};
    if (gap.laps > 0 && ends_us[laps_ahead - 1] > total_us)
        gap.laps--;
    if (car->laps > 0 && !car->start_was_missed && total_us >= ends_us[car->laps - 1])
        gap.time_us = total_us - ends_us[car->laps - 1];
    return gap;
}

static struct gap gap_in_time(const struct race *race, const struct car *car,
                              const struct car *ahead)
{
    int32_t laps = ahead->window_laps - car->window_laps;
    return (struct gap){laps, ranked_time_us(race, car) - ranked_time_us(race, ahead)};
}

struct standing *standings_of(const struct race *race)
{
    struct standing *standings = xcalloc(race->car_count, sizeof *standings);
    for (size_t i = 0; i < race->car_count; i++)
        standings[i] = (struct standing){race->cars[i], 0, {0, NO_TIME}, {0, NO_TIME}};
    qsort_r(standings, race->car_count, sizeof *standings, compare_standings, (void *)race);

    for (size_t i = 0; i < race->car_count && ranked_time_us(race, standings[i].car) != NO_TIME;
         i++) {
        struct standing *own = &standings[i];
        own->position = (int)i + 1;
        if (i == 0)
            continue;
        const struct car *ahead = standings[i - 1].car;
        if (compare_results(race, ahead, own->car) == 0)
            own->position = standings[i - 1].position;
        if (race->rules.ranking == RANK_LAPS) {
            own->gap = gap_on_track(own->car, race->first_ends_us, race->leader_laps);
            own->interval = gap_on_track(own->car, ahead->lap_ends_us, ahead->laps);
        } else {
            own->gap = gap_in_time(race, own->car, standings[0].car);
            own->interval = gap_in_time(race, own->car, ahead);
        }
    }
    return standings;
}

char *gap_format(char out[static GAP_TEXT_SIZE], struct gap gap)
{
    char time[TIME_TEXT_SIZE];
    if (gap.laps > 0)
        return text_format(out, GAP_TEXT_SIZE, "+%d lap%s", gap.laps, plural((size_t)gap.laps));
    if (gap.time_us == NO_TIME)
        return text_copy(out, GAP_TEXT_SIZE, "");
    return text_format(out, GAP_TEXT_SIZE, "+%s", format_duration(time, gap.time_us, 3));
}
