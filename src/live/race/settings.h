/* The settings of the two lap counters, and the race rules that they spell. */
#ifndef LIVE_RACE_SETTINGS_H
#define LIVE_RACE_SETTINGS_H

#include "src/race/rules.h"
#include "src/settings/settings.h"

enum start_command {
    START_COMMAND_TRACKMATE,
    START_COMMAND_FRANKLIN,
    START_COMMAND_ILAP,
    START_COMMAND_NONE
};

extern const struct setting_group race_settings;

/* The names of the settings that make up the rules; ends with NULL. */
extern const char *const rule_setting_names[];

struct race_rules rules_from_settings(const struct settings *settings, int64_t default_min_lap_us);

/* Whether any rule was given as a flag, and not for the other lap counter alone. */
bool rules_are_given(const struct settings *settings, const char *device);

#endif
