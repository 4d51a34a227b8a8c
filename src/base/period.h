/* A span of the calendar, as --since and --until give it. Its seconds are those of a clock on the
 * wall, counted as if that showed UTC. */
#ifndef BASE_PERIOD_H
#define BASE_PERIOD_H

#include <stdbool.h>
#include <stdint.h>

#include "src/base/clock.h"
#include "src/base/error.h"

#define SECONDS_PER_DAY INT64_C(86400)

/* Zeroed, it is all time. */
struct period {
    int64_t from_s, before_s; /* 0 leaves that end open */
};

/* Each end is a year, a month, a day, or a day and a time; NULL or empty leaves it open. */
bool period_parse(struct period *period, const char *since, const char *until, struct error *error);
bool period_has(const struct period *period, int64_t civil_s);

/* Between the system's clock and the one on the wall. */
int64_t civil_seconds(int64_t wall_us);
int64_t civil_to_wall_us(int64_t civil_s);
/* To and from "2026-06-21T10:07:00". The first returns `out`, and the second 0 for other text. */
char *format_civil_time(char *out, size_t size, int64_t civil_s);
int64_t civil_time_of(const char *text);
/* "2026-06-21". Returns `out`. */
char *format_civil_day(char out[static TIME_TEXT_SIZE], int64_t civil_s);

enum {
    PERIOD_TEXT_SIZE = 64
};

/* "all days", "since 2026-06-01" and so on. Returns `out`. */
char *period_text(char out[static PERIOD_TEXT_SIZE], const struct period *period);

#endif
