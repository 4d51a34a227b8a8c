#include "src/base/random.h"

#include <math.h>

static uint64_t next(struct random *random)
{
    uint64_t value = random->state += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return value ^ value >> 31;
}

uint32_t random_below(struct random *random, uint32_t limit)
{
    return (uint32_t)((next(random) >> 32) * limit >> 32);
}

double random_between(struct random *random, double low, double high)
{
    return low + (high - low) * ldexp((double)(next(random) >> 11), -53);
}

double random_normal(struct random *random, double mean, double deviation)
{
    double radius = sqrt(-2 * log(1 - random_between(random, 0, 1)));
    return mean + deviation * radius * cos(random_between(random, 0, 2 * M_PI));
}

bool random_chance(struct random *random, double probability)
{
    return random_between(random, 0, 1) < probability;
}
