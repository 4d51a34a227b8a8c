/* Scores a race. Each entry of its log is judged once, as it is added; a correction, a change of
 * rules or of driver, or a crossing that is reported late scores again what it can affect. */
#ifndef RACE_RACE_H
#define RACE_RACE_H

#include "src/race/model.h"
#include "src/race/rescore.h"

struct race *race_new(const struct race_rules *rules, enum race_kind kind);
void race_free(struct race *race);

/* False, and only logged, for a car past CAR_LIMIT. It may score the race again, after which
 * pointers to cars are invalid. */
bool race_add(struct race *race, const struct entry *entry);

#endif
