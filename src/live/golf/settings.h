/* The player's settings, as against the radar's. */
#ifndef LIVE_GOLF_SETTINGS_H
#define LIVE_GOLF_SETTINGS_H

#include "src/golf/shot.h"
#include "src/settings/settings.h"

#define AIR_OPTIONS "range-altitude range-temperature course-altitude course-temperature"

struct range_choices {
    char player[GOLF_PLAYER_SIZE];
    enum golf_hand hand;
    struct golf_club club;
    enum golf_units units;
    struct golf_conditions conditions;
    struct figure_list big;
};

extern const struct setting_group range_settings;

void range_choices_read(struct range_choices *choices, const struct settings *settings);

#endif
