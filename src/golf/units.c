#include "src/golf/units.h"

#include <stddef.h>

const char *const golf_units_names[] = {"imperial", "metric", NULL};

static const struct golf_unit table[][2] = {
    [GOLF_DISTANCE] = {{"yd", 1 / M_PER_YARD, 1}, {"m", 1, 1}},
    [GOLF_HEIGHT] = {{"ft", 1 / M_PER_FOOT, 1}, {"m", 1, 1}},
    [GOLF_SPEED] = {{"mph", MPH_PER_MPS, 1}, {"km/h", 3.6, 1}},
    [GOLF_ANGLE] = {{"deg", 1, 1}, {"deg", 1, 1}},
    [GOLF_SPIN] = {{"rpm", 1, 0}, {"rpm", 1, 0}},
    [GOLF_TIME] = {{"s", 1, 1}, {"s", 1, 1}},
    [GOLF_RATIO] = {{"", 1, 2}, {"", 1, 2}},
    [GOLF_LOW_POINT] = {{"in", 1 / M_PER_INCH, 1}, {"cm", 100, 1}},
    [GOLF_IMPACT] = {{"in", 1 / M_PER_INCH, 2}, {"cm", 100, 2}},
};

const struct golf_unit *golf_unit(enum golf_quantity quantity, enum golf_units units)
{
    return &table[quantity][units];
}
