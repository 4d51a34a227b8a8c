/* Why a car's result may be wrong; marks.h finds these. */
#ifndef RACE_MARK_H
#define RACE_MARK_H

#include "src/race/model.h"

enum mark_kind {
    MARK_NONE,
    MARK_MISSED_READ,
    MARK_UNREAD_START,
    MARK_JUMP_START,
    MARK_CROSSED_IN_PAUSE,
    MARK_OUTAGE,
    MARK_EXTRA_LAP,
    MARK_GUESSED_PLACE,
};

struct mark {
    enum mark_kind kind;
    const struct crossing *crossing; /* that shows it, and on which it is cleared */
    int32_t laps;                    /* probably lost; -1 for one too many */
    int64_t last_us, spacing_us;     /* where their crossings belong, on the race clock */
};

#endif
