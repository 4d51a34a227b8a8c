#include "src/golf/air.h"

#include <math.h>

#include "src/golf/units.h"

#define GAIN_PER_M (0.011 / (1000 * M_PER_FOOT))
#define GAIN_PER_C (0.001 * 9 / 5)

double golf_air_factor(const struct golf_air *range, const struct golf_air *course)
{
    const double by_altitude = 1 + GAIN_PER_M * (course->altitude_m - range->altitude_m);
    const double by_warmth = 1 + GAIN_PER_C * (course->temperature_c - range->temperature_c);
    if (isnan(by_altitude))
        return by_warmth;
    return isnan(by_warmth) ? by_altitude : by_altitude * by_warmth;
}
