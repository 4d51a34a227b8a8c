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
    ENTRY_YELLOW,
    ENTRY_GREEN,
    ENTRY_LAST_LAP, /* the leader's next crossing brings out the chequered flag */

    /* Corrections. The first three name a crossing: `target` and, in `amount`, its part. */
    ENTRY_DELETE,
    ENTRY_RESTORE,
    ENTRY_STRIKE,       /* the lap counts, but its time cannot be a best */
    ENTRY_ADD,          /* a crossing, with `amount` for its at_us */
    ENTRY_LAP_PENALTY,  /* `amount` laps off; below 0 it gives laps */
    ENTRY_TIME_PENALTY, /* `amount` microseconds on */
    ENTRY_DISQUALIFY,
    ENTRY_UNDO, /* of the correction at `target` */
};

struct entry {
    enum entry_kind kind;
    int32_t missed;      /* crossings that the device counted before this one, but we never heard */
    int64_t at_us;       /* since the start signal, pauses included */
    int64_t lap_us;      /* the device's own time for the lap just ended, or 0 */
    int64_t device_mark; /* the device's clock or count, for its driver to resume from */
    int64_t amount;
    char car[CAR_ID_SIZE];
    uint32_t target; /* the index of another entry */
    bool estimated;  /* at_us is a guess, and without lap_us the lap has no time */
};

static inline bool entry_is_correction(const struct entry *entry)
{
    return entry->kind >= ENTRY_DELETE && entry->kind <= ENTRY_UNDO;
}

#endif
