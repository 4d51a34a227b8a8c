/* The rules that the director has set for a lap counter, kept from one run to the next. They hold
 * until the config file's rules are changed, and a flag wins over them. */
#ifndef LIVE_RACE_CHOSEN_RULES_H
#define LIVE_RACE_CHOSEN_RULES_H

#include "src/device/device.h"
#include "src/race/rules.h"

void chosen_rules_save(const struct device *counter, const struct race_rules *rules);

/* Changes `rules`, which come from the settings, if any were chosen. */
bool chosen_rules_load(const struct device *counter, struct race_rules *rules, bool *is_found,
                       struct error *error);

#endif
