/* A shot as a golfer sees it: who hit it with what, and every figure measured or derived. */
#ifndef GOLF_SHOT_H
#define GOLF_SHOT_H

#include "src/golf/club.h"
#include "src/golf/figure.h"
#include "src/golf/roll.h"

#include <stdint.h>

enum {
    GOLF_PLAYER_SIZE = 48,
    GOLF_PATH_TERMS = 5,
    GOLF_PROFILE_MAX = 128
};

enum golf_reading {
    READING_NONE,     /* the radar triggered but did not track the ball */
    READING_ESTIMATE, /* only its early result came */
    READING_MEASURED,
};

enum golf_hand {
    GOLF_RIGHT_HANDED,
    GOLF_LEFT_HANDED
};

extern const char *const golf_hand_names[]; /* ends with NULL */

struct golf_point {
    double forward_m, up_m, right_m;
};

struct golf_profile {
    float speeds_mps[GOLF_PROFILE_MAX]; /* NAN where the club was not seen */
    int count, impact_index;
    double interval_s;
};

struct golf_shot {
    int64_t id; /* in the store; 0 if it is not there */
    int number; /* within its day; 0 for a no-read */
    int64_t wall_us;
    char player[GOLF_PLAYER_SIZE];
    enum golf_hand hand;
    const struct golf_club *club;
    bool left_out; /* of the statistics */

    enum golf_reading reading;
    double figures[FIGURE_COUNT];            /* NAN where not measured; right is positive */
    struct golf_point path[GOLF_PATH_TERMS]; /* coefficients of a polynomial in seconds */
    struct golf_landing landing;             /* zero if unknown */
    struct golf_profile profile;
};

struct golf_shots {
    struct golf_shot *items;
    size_t count, capacity;
};

/* Replaces everything measured with what the radar's frames for one shot say, then derives. */
void golf_shot_read(struct golf_shot *shot, const uint8_t *frames, size_t size,
                    enum golf_ground ground);

/* Works out the figures that follow from the measured ones. */
void golf_shot_derive(struct golf_shot *shot, enum golf_ground ground);

bool golf_shot_has_path(const struct golf_shot *shot);

/* Where the ball is, from 0 at the tee to 1 at the landing. */
struct golf_point golf_shot_position(const struct golf_shot *shot, double fraction);

/* Returns the copy, which moves when the list next grows. */
struct golf_shot *golf_shots_add(struct golf_shots *shots, const struct golf_shot *shot);
void golf_shots_free(struct golf_shots *shots);

#endif
