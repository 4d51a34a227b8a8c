/* Quantities are held in metres, seconds, degrees and rpm, and converted only to be shown. */
#ifndef GOLF_UNITS_H
#define GOLF_UNITS_H

#include <math.h>

#define MPH_PER_MPS 2.236936
#define M_PER_YARD 0.9144
#define M_PER_FOOT 0.3048
#define M_PER_INCH 0.0254
#define RAD_PER_DEG (M_PI / 180)

enum golf_units {
    GOLF_IMPERIAL,
    GOLF_METRIC
};

enum golf_quantity {
    GOLF_DISTANCE,
    GOLF_HEIGHT,
    GOLF_SPEED,
    GOLF_ANGLE,
    GOLF_SPIN,
    GOLF_TIME,
    GOLF_RATIO,
    GOLF_LOW_POINT,
    GOLF_IMPACT,
};

struct golf_unit {
    const char *name;
    double factor; /* shown = held x factor */
    int decimals;
};

extern const char *const golf_units_names[]; /* ends with NULL */

const struct golf_unit *golf_unit(enum golf_quantity quantity, enum golf_units units);

#endif
