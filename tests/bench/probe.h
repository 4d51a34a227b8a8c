/* What a benchmark shares with the library that it preloads into pitwall, through a mapped file. */
#ifndef TESTS_PROBE_H
#define TESTS_PROBE_H

#include <stdatomic.h>
#include <stdint.h>

#define PROBE_VARIABLE "PITWALL_PROBE"
#define PROBE_LIBRARY "./tests/bench/probe.so"

struct probe {
    atomic_uint flush_us; /* added to each flush */
    _Atomic int64_t longest_turn_us;
};

#endif
