/* Seeded random numbers (SplitMix64), so that simulators and tests can be repeated. */
#ifndef BASE_RANDOM_H
#define BASE_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

struct random {
    uint64_t state; /* any seed will do */
};

uint32_t random_below(struct random *random, uint32_t limit);
double random_between(struct random *random, double low, double high);
double random_normal(struct random *random, double mean, double deviation);
bool random_chance(struct random *random, double probability);

#endif
