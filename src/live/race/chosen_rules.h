/* The rules that the director has set for a lap counter, kept from one run to the next. They hold
 * until the config file's rules are changed, and a flag wins over them. */
#ifndef LIVE_RACE_CHOSEN_RULES_H
#define LIVE_RACE_CHOSEN_RULES_H

#include "src/live/race/state.h"

void chosen_rules_save(const struct timing *timing);

/* Replaces the next rules, which come from the settings, if any were chosen. */
bool chosen_rules_load(struct timing *timing, struct error *error);

#endif
