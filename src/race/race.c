#include "src/race/race.h"

#include <stdlib.h>

#include "src/race/flags.h"
#include "src/race/moves.h"
#include "src/race/score_log.h"

struct race *race_new(const struct race_rules *rules, enum race_kind kind)
{
    struct race *race = xcalloc(1, sizeof *race);
    race->rules = *rules;
    race->kind = kind;
    race_rescore(race);
    return race;
}

void race_free(struct race *race)
{
    if (!race)
        return;
    rescore_free(race);
    free(race->signals);
    free(race->log);
    free(race->seats);
    free(race);
}

bool race_add(struct race *race, const struct entry *entry)
{
    race_append(race, entry);
    const size_t index = race->log_count - 1;
    const bool reaches_back = entry_reaches_back(entry);
    if (!entry_is_correction(entry) && (!reaches_back || moves_pass_only_others(race, index))) {
        const bool is_scored = score_entry(race, index);
        /* Until the finish begins, the order among different cars changes nothing. */
        if (!reaches_back || race_cars_are_independent(race))
            return is_scored;
    }
    race_rescore(race);
    return !reaches_back || race->car_count < CAR_LIMIT || race_find_car(race, entry->car);
}
