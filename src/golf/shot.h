/* A shot as a golfer sees it: who hit it with what, and every figure measured or derived. */
#ifndef GOLF_SHOT_H
#define GOLF_SHOT_H

#include "src/golf/club.h"
#include "src/golf/figure.h"
#include "src/golf/roll.h"

#include <stdint.h>

enum {
    GOLF_PLAYER_SIZE = 48,
    DRILL_NAME_SIZE = 48,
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

/* What the radar was looking for. */
enum golf_mode {
    MODE_UNKNOWN,
    MODE_NET,
    MODE_OUTDOOR,
    MODE_CHIPPING,
    MODE_PUTTING
};

extern const char *const golf_mode_names[]; /* ends with NULL */

/* What the estimates assume. */
struct golf_conditions {
    enum golf_ground ground;
    double air_factor; /* see air.h; 0 or NAN for none */
};

/* What a shot was aimed at. Zeroed, nothing. */
struct golf_aim {
    double target_m;
    int64_t drill_us; /* when its drill began, which tells one from another */
    int drill_balls;  /* 0 for a drill without an end */
    char drill_name[DRILL_NAME_SIZE];
};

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
    struct golf_club club;
    enum golf_mode mode;
    struct golf_aim aim;
    bool left_out; /* of the statistics */

    enum golf_reading reading;
    bool spin_is_modelled;
    bool is_imported;                        /* so its figures are a file's, and it has no path */
    const char *imported_shape;              /* NULL unless that file named one */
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
                    struct golf_conditions conditions);

/* Works out the figures that follow from the measured ones. An imported shot keeps those it has. */
void golf_shot_derive(struct golf_shot *shot, struct golf_conditions conditions);
/* Makes every figure unknown. */
void golf_shot_clear(struct golf_shot *shot);

/* A chip or a putt with a club that is also swung in full. It says nothing of that club's length.
 */
bool golf_shot_is_short_game(const struct golf_shot *shot);
/* Whether the figure was modelled, here or by the radar, and not measured. */
bool golf_shot_estimates(const struct golf_shot *shot, enum golf_figure figure);

bool golf_same_conditions(struct golf_conditions a, struct golf_conditions b);

bool golf_shot_has_path(const struct golf_shot *shot);

/* Where the ball is, from 0 at the tee to 1 at the landing. */
struct golf_point golf_shot_position(const struct golf_shot *shot, double fraction);

/* Returns the copy, which moves when the list next grows. */
struct golf_shot *golf_shots_add(struct golf_shots *shots, const struct golf_shot *shot);
void golf_shots_free(struct golf_shots *shots);

#endif
