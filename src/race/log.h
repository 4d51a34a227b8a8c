/* What happened in a race, as facts. All else is derived from a list of these. */
#ifndef RACE_LOG_H
#define RACE_LOG_H

#include <stdbool.h>
#include <stdint.h>

#define NO_TIME INT64_MAX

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
    /* A control unit's standings. `car` has one character a place, leader first: the car, or '-'
     * if the log does not yet hold all its crossings. */
    ENTRY_ORDER,
    ENTRY_CLOCK_STEP, /* a clock was reset or read late, so laps in progress are approximate */
    ENTRY_YELLOW,
    ENTRY_GREEN,
    ENTRY_LAST_LAP, /* the leader's next crossing brings out the chequered flag */

    /* Corrections. The first three name a crossing: `target` and, in `amount`, its part. */
    ENTRY_DELETE,
    ENTRY_RESTORE,
    ENTRY_STRIKE,       /* the lap counts, but its time cannot be a best */
    ENTRY_ADD,          /* a crossing at `amount`, and `missed` more before it, `lap_us` apart */
    ENTRY_LAP_PENALTY,  /* `amount` laps off; below 0 it gives laps */
    ENTRY_TIME_PENALTY, /* `amount` microseconds on */
    ENTRY_DISQUALIFY,
    ENTRY_UNDO,       /* of the correction at `target` */
    ENTRY_CLEAR_MARK, /* names a crossing: it is right as it stands */

    /* Crossings may have gone unheard from at_us until `amount`, which is NO_TIME while it lasts.
     * It replaces one that lasted; with `amount` at at_us it says that all was made up. */
    ENTRY_OUTAGE,

    /* A correction: from `amount` on, a team's car is driven by the person in the seat `car`. */
    ENTRY_DRIVER_CHANGE,

    /* `car` has entered or left the pit lane. An estimated leaving gives the stop no time. */
    ENTRY_PIT_IN,
    ENTRY_PIT_OUT,
};

/* The bits of a crossing's `amount`. */
enum {
    CROSSING_BELATED = 1, /* logged after what happened later, so scored at its own time */
    CROSSING_GUESSED = 2, /* nothing was heard near its time */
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
    return (entry->kind >= ENTRY_DELETE && entry->kind <= ENTRY_CLEAR_MARK) ||
           entry->kind == ENTRY_DRIVER_CHANGE;
}

static inline bool entry_names_a_crossing(const struct entry *entry)
{
    return (entry->kind >= ENTRY_DELETE && entry->kind <= ENTRY_STRIKE) ||
           entry->kind == ENTRY_CLEAR_MARK;
}

static inline bool entry_is_belated(const struct entry *entry)
{
    return entry->kind == ENTRY_CROSSING && entry->amount & CROSSING_BELATED;
}

/* Whether it tells of any crossing that belongs earlier in the log. */
static inline bool entry_reaches_back(const struct entry *entry)
{
    return entry_is_belated(entry) || (entry->kind == ENTRY_CROSSING && entry->missed > 0);
}

#endif
