/* Something to aim at: one distance for as long as the player likes, or a test of called distances.
 */
#ifndef GOLF_DRILL_H
#define GOLF_DRILL_H

#include "src/golf/shot.h"

enum {
    DRILL_TARGET_LIMIT = 24
};

/* Zeroed, there is none. */
struct drill {
    char name[DRILL_NAME_SIZE];
    double targets_m[DRILL_TARGET_LIMIT];
    int target_count;
    int balls_each; /* 0 for one target without an end */
};

/* How a drill went, or is going. */
struct drill_result {
    struct golf_aim aim; /* of its last shot */
    char player[GOLF_PLAYER_SIZE];
    int balls;
    double score_sum, miss_sum_m;
};

extern const char *const drill_ready_tests[]; /* ends with NULL */

/* A bare distance is in the player's units. A test is a ready one, or such as "50,70,90". */
bool drill_of_target(struct drill *drill, const char *text, enum golf_units units,
                     struct error *error);
bool drill_of_test(struct drill *drill, const char *text, int balls_each, enum golf_units units,
                   struct error *error);
/* For the ball after so many; zeroed once the drill is over. */
struct golf_aim drill_aim(const struct drill *drill, int64_t began_us, int balls_hit);

/* From the target to where the ball landed, or a putt stopped. NAN if either is not known. */
double golf_miss_m(const struct golf_shot *shot);
/* 100 at the target, less 4 for each 1 % of its distance that the ball misses by, down to 0. */
double golf_score(const struct golf_shot *shot);

/* False if the shot has no score, and so does not use up a ball. */
bool drill_result_add(struct drill_result *result, const struct golf_shot *shot);
bool drill_result_is_unfinished(const struct drill_result *result);

#endif
