/* What the doctor has found: for each thing that pitwall assumes, whether it held. */
#ifndef DOCTOR_CHECKS_H
#define DOCTOR_CHECKS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "src/base/alloc.h"

enum check_result {
    CHECK_HELD,
    CHECK_DIFFERS,
    CHECK_UNTESTED,
    CHECK_RESULTS
};

enum {
    CHECK_DETAIL_SIZE = 640,
    SHOWN_BYTES_LIMIT = 24
};

struct check {
    const char *name;
    enum check_result result;
    char detail[CHECK_DETAIL_SIZE]; /* what was seen, and what to do about it */
};

/* Zeroed, it is empty. */
struct checks {
    struct check *items;
    size_t count, capacity;
};

/* The name must be a literal. The detail may hold a device's text. */
PRINTF_LIKE(4, 5)
void checks_add(struct checks *checks, const char *name, enum check_result result,
                const char *format, ...);
void checks_free(struct checks *checks);
size_t checks_count(const struct checks *checks, enum check_result result);
/* "12 held, 1 differs, 4 untested". Returns `out`. */
char *checks_summary(char *out, size_t size, const struct checks *checks);
json_t *checks_json(const struct checks *checks);

const char *check_result_name(enum check_result result);

static inline enum check_result held_if(bool condition)
{
    return condition ? CHECK_HELD : CHECK_DIFFERS;
}

/* The first bytes of something, for a detail. Zeroed, it has none. */
struct shown_bytes {
    char hex[2 * SHOWN_BYTES_LIMIT + 1];
};

/* Adds to them, as far as there is room. */
void shown_bytes_add(struct shown_bytes *shown, const uint8_t *bytes, size_t size);

#endif
