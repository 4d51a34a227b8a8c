/* How much further a ball carries in the course's air than in the range's. It is a rule of thumb.
 */
#ifndef GOLF_AIR_H
#define GOLF_AIR_H

struct golf_air {
    double altitude_m, temperature_c; /* NAN for "as at the other place" */
};

/* What to multiply a carry by; NAN if the two places have no figure in common. */
double golf_air_factor(const struct golf_air *range, const struct golf_air *course);

#endif
