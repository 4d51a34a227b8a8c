#include "src/race/standings.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/pace.h"
#include "src/race/unit_order.h"

#include <string.h>

int sort_keys_compare(const struct sort_keys *one, const struct sort_keys *other)
{
    for (size_t i = 0; i < COUNT_OF(one->keys); i++)
        if (one->keys[i] != other->keys[i])
            return one->keys[i] < other->keys[i] ? -1 : 1;
    return 0;
}

static struct sort_keys keys_of(const struct race *race, const struct car *car)
{
    int64_t standing = car_is_entered(race, car) ? car->disqualified : 2;
    switch (race->rules.ranking) {
    case RANK_BEST_LAP:
        return (struct sort_keys){{standing, car->best_us, car->second_best_us, car->best_set_us}};
    case RANK_CONSECUTIVE:
        return (struct sort_keys){
            {standing, -car->window_laps, car->window_us, -car_laps(car), car_total_us(car)}};
    case RANK_LAPS:
        break;
    }
    const struct unit_rank rank = unit_order_rank(race, car);
    return (struct sort_keys){
        {standing, car->counted_us == NO_TIME, -car_laps(car), rank.total_us, rank.cars_ahead}};
}

static int compare_results(const struct race *race, const struct car *one, const struct car *other)
{
    struct sort_keys first = keys_of(race, one);
    struct sort_keys second = keys_of(race, other);
    return sort_keys_compare(&first, &second);
}

static int compare_standings(const void *one, const void *other, void *race)
{
    const struct car *first = ((const struct standing *)one)->car;
    const struct car *second = ((const struct standing *)other)->car;
    int order = compare_results(race, first, second);
    if (order == 0 && ((const struct race *)race)->kind == RACE_HEAT)
        order = race_grid_place(race, first) - race_grid_place(race, second);
    return order != 0 ? order : strverscmp(first->id, second->id);
}

static int64_t ranked_time_us(const struct race *race, const struct car *car)
{
    if (race->rules.ranking == RANK_LAPS)
        return car_total_us(car);
    return race->rules.ranking == RANK_BEST_LAP ? car->best_us : car->window_us;
}

static bool has_place(const struct race *race, const struct car *car)
{
    return !car->disqualified && ranked_time_us(race, car) != NO_TIME;
}

/* `ahead` need have only its laps, their ends and its penalties. */
static struct gap gap_on_track(const struct car *car, const struct car *ahead)
{
    int64_t total_us = car_total_us(car) - ahead->penalty_us;
    int32_t same_lap = car_laps(car) + ahead->penalty_laps;
    struct gap gap = {ahead->laps - same_lap, NO_TIME};
    if (gap.laps > 0 && car->penalty_laps == ahead->penalty_laps &&
        ahead->lap_ends_us[ahead->laps - 1] > total_us)
        gap.laps--;
    if (same_lap > 0 && same_lap <= ahead->laps && !car->start_was_missed &&
        total_us >= ahead->lap_ends_us[same_lap - 1])
        gap.time_us = total_us - ahead->lap_ends_us[same_lap - 1];
    return gap;
}

/* Between cars that will not cross again it is the plain difference of their results. */
static struct gap final_gap(const struct car *car, const struct car *ahead)
{
    const int32_t laps = car_laps(ahead) - car_laps(car);
    const int64_t time_us = car_total_us(car) - car_total_us(ahead);
    const bool has_time =
        laps == 0 && time_us >= 0 && !car->start_was_missed && !ahead->start_was_missed;
    return (struct gap){laps, has_time ? time_us : NO_TIME};
}

/* A car that has retired never finishes, so it is not waited for. */
static bool result_is_final(const struct race *race, const struct car *car)
{
    return car->finished || race_is_over(race) ||
           (race->finished_count > 0 &&
            car_has_stopped(race, car, race_clock_us(race, race->latest_at_us)));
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

    const struct car front = {.laps = race->leader_laps, .lap_ends_us = race->first_ends_us};
    for (size_t i = 0; i < race->car_count && has_place(race, standings[i].car); i++) {
        struct standing *own = &standings[i];
        own->position = (int)i + 1;
        if (i == 0)
            continue;
        const struct car *ahead = standings[i - 1].car;
        if (compare_results(race, ahead, own->car) == 0)
            own->position = standings[i - 1].position;
        if (race->rules.ranking == RANK_LAPS && result_is_final(race, own->car)) {
            own->gap = final_gap(own->car, standings[0].car);
            own->interval = final_gap(own->car, ahead);
        } else if (race->rules.ranking == RANK_LAPS) {
            own->gap = gap_on_track(own->car, race->order_is_corrected ? standings[0].car : &front);
            own->interval = gap_on_track(own->car, ahead);
        } else {
            own->gap = gap_in_time(race, own->car, standings[0].car);
            own->interval = gap_in_time(race, own->car, ahead);
        }
    }
    return standings;
}

struct standing *standings_by_best_lap(const struct race *race)
{
    struct race ranked = *race;
    ranked.rules.ranking = RANK_BEST_LAP;
    return standings_of(&ranked);
}

static int compare_on_track(const void *one, const void *other, void *race)
{
    const struct standing *standings[] = {one, other};
    struct sort_keys keys[2];
    for (size_t i = 0; i < 2; i++) {
        const struct car *car = standings[i]->car;
        keys[i] = (struct sort_keys){{!car_is_entered(race, car), -car->laps, car_driven_us(car)}};
    }
    return sort_keys_compare(&keys[0], &keys[1]);
}

struct standing *standings_on_track(const struct race *race)
{
    struct standing *standings = xcalloc(race->car_count, sizeof *standings);
    for (size_t i = 0; i < race->car_count; i++)
        standings[i].car = race->cars[i];
    qsort_r(standings, race->car_count, sizeof *standings, compare_on_track, (void *)race);
    return standings;
}

const struct car *standings_leader(const struct race *race)
{
    const struct car *leader = NULL;
    for (size_t i = 0; i < race->car_count; i++)
        if (has_place(race, race->cars[i]) &&
            (!leader || compare_results(race, race->cars[i], leader) < 0))
            leader = race->cars[i];
    return leader;
}

int standings_class_position(const struct standing *standings, size_t index)
{
    const struct standing *own = &standings[index];
    int position = own->position > 0 && *own->car->driver.class_name;
    for (size_t i = 0; position > 0 && i < index; i++)
        position += standings[i].position < own->position &&
                    share_a_class(&standings[i].car->driver, &own->car->driver);
    return position;
}

void standings_at_lap(const struct standing *standings, size_t count, int32_t lap, int *places)
{
    for (size_t own = 0; own < count; own++) {
        const struct car *car = standings[own].car;
        places[own] = car->laps >= lap;
        for (size_t i = 0; places[own] > 0 && i < count; i++)
            places[own] += standings[i].car->laps >= lap &&
                           standings[i].car->lap_ends_us[lap - 1] < car->lap_ends_us[lap - 1];
    }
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
