/* For the benchmarks that watch the real console from outside, on a pseudo-terminal. */
#ifndef TESTS_BENCH_STAND_H
#define TESTS_BENCH_STAND_H

#include "tests/bench/probe.h"
#include "tests/support/cable.h"
#include "tests/support/screen.h"

enum {
    STAND_COLUMNS = 120,
    STAND_ROWS = 40,
    SAMPLE_LIMIT = 2000
};

struct samples {
    int64_t times_us[SAMPLE_LIMIT];
    size_t count;
};

/* Waits for the pattern, and notes how long after `from_us` its bytes arrived. */
void sample_until(struct samples *samples, struct screen *screen, int64_t from_us,
                  const char *pattern);

/* 50 is the median. */
double samples_ms(struct samples *samples, int percentile);

/* A TrackMate on a cable, with cars that take turns to cross the line. */
struct pack {
    struct cable cable;
    int cars, first_id;
    int64_t crossings, clock_ms, gap_ms;
};

/* Sends the next car over the line, and times it to the screen's "Car N ... laps". */
void pack_sample(struct pack *pack, struct screen *screen, struct samples *samples);

double process_cpu_s(pid_t process);
double process_resident_mib(pid_t process);

/* A console with the probe in it. It needs a scratch folder, which holds one at a time. */
struct screen *probed_start(struct probe **probe, int columns, int rows,
                            const char *const *arguments);

/* Since the last call. */
double probe_longest_turn_ms(struct probe *probe);

#endif
