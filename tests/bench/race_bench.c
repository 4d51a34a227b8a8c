/* Scoring, in processor time: a long race of 100 cars, and each kind of change to it. */
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "src/race/standings.h"

#include <stdio.h>
#include <time.h>

#define LAP_US (10 * US_PER_S)

enum {
    CARS = 100,
    DAY_CROSSINGS = 864000,
    ROUNDS = 20
};

static double processor_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

/* The standings are sorted again once a lap. Returns the longest that one crossing took. */
static double drive(struct race *race, int crossings, bool times_each)
{
    struct random random = {1};
    double longest_ms = 0;
    for (int i = 0; i < crossings; i++) {
        struct entry entry = {.at_us = i * (LAP_US / CARS) + random_below(&random, LAP_US / CARS)};
        text_format(entry.car, sizeof entry.car, "%d", 1001 + i % CARS);
        const double from_ms = times_each ? processor_ms() : 0;
        race_add(race, &entry);
        if (i % CARS == 0)
            free(standings_of(race));
        const double took_ms = times_each ? processor_ms() - from_ms : 0;
        longest_ms = took_ms > longest_ms ? took_ms : longest_ms;
    }
    return longest_ms;
}

static void measure_scoring(int crossings)
{
    struct race *race = race_new(&(struct race_rules){.min_lap_us = 3 * US_PER_S}, RACE_PLAIN);
    const double from_ms = processor_ms();
    drive(race, crossings, false);
    printf("race: %d crossings of %d cars in %.3f s (target 1 s a million)\n", crossings, CARS,
           (processor_ms() - from_ms) / 1000);
    race_free(race);
}

static void delete_early_crossing(struct race *race, int round)
{
    const struct car *car = race->cars[round];
    const struct entry entry = correction_to(ENTRY_DELETE, car, &car->crossings[5]);
    race_add(race, &entry);
}

static void add_early_crossing(struct race *race, int round)
{
    struct entry entry;
    correction_adding(&entry, race, race->cars[ROUNDS + round], 55 * US_PER_S, NO_TIME, NULL);
    race_add(race, &entry);
}

static void undo(struct race *race, int round)
{
    struct entry entry;
    (void)round;
    correction_undoing(race, &entry);
    race_add(race, &entry);
}

static void seat_driver(struct race *race, int round)
{
    race_set_seat(race, race->cars[round]->id, &(struct entrant){.id = 1 + round, .name = "Ann"});
    race_rescore(race);
}

static void rename_driver(struct race *race, int round)
{
    race_set_seat(race, race->cars[round]->id, &(struct entrant){.id = 1 + round, .name = "Bo"});
    race_rescore(race);
}

static void lengthen(struct race *race, int round)
{
    (void)round;
    race->rules.time_us += US_PER_MS;
    race_rescore(race);
}

static void change_minimum_lap(struct race *race, int round)
{
    (void)round;
    race->rules.min_lap_us += US_PER_MS;
    race_rescore(race);
}

static void look_for_marks(struct race *race, int round)
{
    (void)round;
    for (size_t i = 0; i < race->car_count; i++)
        car_mark(race, race->cars[i]);
}

static void measure_changes(const char *when, int64_t length_us)
{
    static const struct {
        const char *name;
        void (*make)(struct race *race, int round);
    } changes[] = {
        {"deleting a crossing", delete_early_crossing},
        {"adding one", add_early_crossing},
        {"an undo", undo},
        {"naming a driver", seat_driver},
        {"renaming one", rename_driver},
        {"a new length", lengthen},
        {"every car's mark", look_for_marks},
        {"a new minimum lap", change_minimum_lap},
    };
    const struct race_rules rules = {.time_us = length_us, .min_lap_us = 3 * US_PER_S};
    struct race *race = race_new(&rules, RACE_PLAIN);
    printf("race: %d crossings, %s; the longest of each, target 17 ms\n", DAY_CROSSINGS, when);
    printf("  a crossing: %.1f ms\n", drive(race, DAY_CROSSINGS, true));
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        double longest_ms = 0;
        for (int round = 0; round < ROUNDS; round++) {
            const double from_ms = processor_ms();
            changes[i].make(race, round);
            const double took_ms = processor_ms() - from_ms;
            longest_ms = took_ms > longest_ms ? took_ms : longest_ms;
        }
        printf("  %s: %.1f ms\n", changes[i].name, longest_ms);
    }
    race_free(race);
}

int main(void)
{
    const int64_t day_us = DAY_CROSSINGS / CARS * LAP_US;
    measure_scoring(100000);
    measure_scoring(1000000);
    measure_changes("still racing", 2 * day_us);
    measure_changes("after the finish", day_us - 3 * LAP_US);
    return 0;
}
