/* Scoring: 100 cars, with the standings sorted again after every hundredth crossing. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/standings.h"

#include <stdio.h>

enum {
    CARS = 100
};

static void measure(int crossings)
{
    int64_t started_us = monotonic_us();
    struct race *race = race_new(&(struct race_rules){.min_lap_us = 3 * US_PER_S}, RACE_PLAIN);
    for (int i = 0; i < crossings; i++) {
        struct entry entry = {.at_us = i * 100 * US_PER_MS + i % 7};
        text_format(entry.car, sizeof entry.car, "%d", 1001 + i % CARS);
        race_add(race, &entry);
        if (i % CARS == 0)
            free(standings_of(race));
    }
    const int64_t scored_us = monotonic_us();
    race_add(race, &(struct entry){.kind = ENTRY_STRIKE, .car = "1001"});
    printf("race: %d crossings of %d cars in %.3f s (target 2 s a million); a correction %.3f s\n",
           crossings, CARS, us_to_seconds(scored_us - started_us),
           us_to_seconds(monotonic_us() - scored_us));
    race_free(race);
}

int main(void)
{
    measure(100000);
    measure(1000000);
    return 0;
}
