/* How far a ball runs after it lands. The radar does not measure this, so it is an estimate: what
 * FlightScope's app gives, or for chips and firm ground Penner's bounce model ("The run of a golf
 * ball", 2002) in two dimensions. */
#ifndef GOLF_ROLL_H
#define GOLF_ROLL_H

#include <stdbool.h>

enum golf_ground {
    GROUND_SOFT,
    GROUND_MEDIUM,
    GROUND_FIRM,
    GROUND_COUNT
};

extern const char *const golf_ground_names[]; /* ends with NULL */

struct golf_landing {
    double forward_mps, down_mps, backspin_rpm;
};

/* Negative if the ball spins back. */
double golf_run_m(const struct golf_landing *landing, enum golf_ground ground, bool is_chip);

/* For a ball that never left the ground. */
double golf_putt_m(double speed_mps, enum golf_ground ground);

#endif
