/* The two clocks, in microseconds, and the ways that times are written. */
#ifndef BASE_CLOCK_H
#define BASE_CLOCK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define US_PER_MS INT64_C(1000)
#define US_PER_S INT64_C(1000000)

/* 2026. A computer without a clock battery can start in 1970. */
#define EARLIEST_TRUE_TIME_US (INT64_C(1767225600) * US_PER_S)

enum {
    TIME_TEXT_SIZE = 32
};

/* For every interval: a step of the system clock does not move it. */
int64_t monotonic_us(void);

/* Since 1970, for dates only. */
int64_t wall_clock_us(void);

/* Zeroed, it has not looked yet. */
struct clock_watch {
    int64_t offset_us;
};

/* How far the system clock has been set since the last look; 0 for less than a few seconds. */
int64_t clock_watch_step_us(struct clock_watch *watch);

/* Rounds to the nearest. */
int64_t us_to_ms(int64_t time_us);
int64_t seconds_to_us(double seconds);
double us_to_seconds(int64_t time_us);

/* "4.884", "1:02.500" or "2:11:18.905", with 0 to 3 decimals. Returns `out`. */
char *format_duration(char out[static TIME_TEXT_SIZE], int64_t duration_us, int decimals);

/* The reverse, for what a user types; see quantity.h. */
bool parse_duration(const char *text, int64_t *duration_us);

/* A wall-clock time in the local zone, by a strftime pattern. Returns `out`. */
__attribute__((format(strftime, 2, 0))) char *format_date(char out[static TIME_TEXT_SIZE],
                                                          const char *pattern, int64_t wall_us);

#define DATE_FOR_PEOPLE "%Y-%m-%d %H:%M"
#define DATE_FOR_JSON "%Y-%m-%dT%H:%M:%S"

#endif
