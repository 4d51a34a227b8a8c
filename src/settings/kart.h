/* How kart recordings are shown, in the console and by `pitwall show`. */
#ifndef SETTINGS_KART_H
#define SETTINGS_KART_H

#include "src/kart/units.h"
#include "src/settings/settings.h"

extern const struct setting_group recording_settings;

/* By enum kart_units; ends with NULL. */
extern const char *const kart_units_names[];

enum kart_units recording_units(const struct settings *settings);

#endif
