/* Judges one crossing and counts it. For score_log.c, which decides the order that they come in. */
#ifndef RACE_SCORING_H
#define RACE_SCORING_H

#include "src/race/model.h"

/* What the director has said about a crossing. */
struct ruling {
    bool deleted, restored, struck, added, cleared;
};

void score_crossing(struct race *race, struct car *car, const struct entry *entry,
                    struct crossing_id id, struct ruling ruling);

#endif
