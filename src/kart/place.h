/* Places on a track, in metres from some point of it. */
#ifndef KART_PLACE_H
#define KART_PLACE_H

#include <math.h>

#define METRES_PER_DEGREE 111195.0

struct kart_position {
    double latitude_deg, longitude_deg;
};

struct kart_place {
    double east_m, north_m;
};

static inline struct kart_place kart_place_of(struct kart_position position,
                                              struct kart_position origin)
{
    return (struct kart_place){remainder(position.longitude_deg - origin.longitude_deg, 360) *
                                   METRES_PER_DEGREE * cos(origin.latitude_deg * M_PI / 180),
                               (position.latitude_deg - origin.latitude_deg) * METRES_PER_DEGREE};
}

static inline struct kart_position kart_position_of(struct kart_place place,
                                                    struct kart_position origin)
{
    return (struct kart_position){
        origin.latitude_deg + place.north_m / METRES_PER_DEGREE,
        origin.longitude_deg +
            place.east_m / (METRES_PER_DEGREE * cos(origin.latitude_deg * M_PI / 180))};
}

static inline struct kart_place kart_step(struct kart_place from, struct kart_place to)
{
    return (struct kart_place){to.east_m - from.east_m, to.north_m - from.north_m};
}

static inline double kart_length_m(struct kart_place step)
{
    return sqrt(step.east_m * step.east_m + step.north_m * step.north_m);
}

/* How far a step goes along a direction, and to the left of it, times the direction's length. */
static inline double kart_along(struct kart_place step, struct kart_place direction)
{
    return step.east_m * direction.east_m + step.north_m * direction.north_m;
}

static inline double kart_across(struct kart_place step, struct kart_place direction)
{
    return step.north_m * direction.east_m - step.east_m * direction.north_m;
}

/* The share of the way between two places at which a line is crossed forwards; NAN if it is not.
 * The line lies square to `direction`, and the places are measured from its middle. */
static inline double kart_crossing_share(struct kart_place from, struct kart_place to,
                                         struct kart_place direction)
{
    const double half_line_m = 15;
    const double before = kart_along(from, direction), after = kart_along(to, direction);
    if (!(before < 0 && after >= 0))
        return NAN;
    const double share = before / (before - after);
    const double across =
        kart_across(from, direction) + share * kart_across(kart_step(from, to), direction);
    return fabs(across) <= half_line_m * kart_length_m(direction) ? share : NAN;
}

#endif
