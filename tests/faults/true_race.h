/* A seeded race as it really happened, and its result by the rules. The result is worked out here
 * from the whole race at once, and shares no code with the scoring. */
#ifndef TESTS_FAULTS_TRUE_RACE_H
#define TESTS_FAULTS_TRUE_RACE_H

#include "src/base/random.h"
#include "src/race/rules.h"

#include <stddef.h>

enum {
    TRUE_CAR_LIMIT = 6,
    TRUE_PASS_LIMIT = 40
};

struct true_car {
    int64_t passes_us[TRUE_PASS_LIMIT]; /* over the line, on the race clock */
    size_t pass_count;
    int32_t laps;
    int64_t total_us;
};

struct true_race {
    struct race_rules rules;
    int64_t lap_us; /* of the quickest car, roughly */
    struct true_car cars[TRUE_CAR_LIMIT];
    size_t car_count;
    int64_t flag_us, last_pass_us;
};

/* Its result never hangs on less than a lap counter can resolve. */
struct true_race true_race_draw(struct random *random);

bool true_car_beats(const struct true_car *one, const struct true_car *other);

#endif
