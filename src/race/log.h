/* What happened in a race, as facts. All else is derived from a list of these. */
#ifndef RACE_LOG_H
#define RACE_LOG_H

#include <stdbool.h>
#include <stdint.h>

enum {
    CAR_ID_SIZE = 16
};

/* The values are stored, so add only at the end. */
enum entry_kind {
    ENTRY_CROSSING,
    ENTRY_PAUSE,
    ENTRY_RESUME,
    ENTRY_CHEQUERED, /* every car ends at its next crossing */
    ENTRY_END,       /* nothing counts from here */
    ENTRY_ABORT,
    ENTRY_ORDER,      /* a control unit's standings: `car` has one character a car, leader first */
    ENTRY_CLOCK_STEP, /* the device's clock was reset, so laps in progress are approximate */
};

struct entry {
    enum entry_kind kind;
    int32_t missed;      /* crossings that the device counted before this one, but we never heard */
    int64_t at_us;       /* since the start signal, pauses included */
    int64_t lap_us;      /* the device's own time for the lap just ended, or 0 */
    int64_t device_mark; /* the device's clock or count, for its driver to resume from */
    char car[CAR_ID_SIZE];
    bool estimated; /* at_us is a guess, and without lap_us the lap has no time */
};

#endif
