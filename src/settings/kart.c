#include "src/settings/kart.h"

const char *const kart_units_names[] = {"metric", "imperial", NULL};

const struct setting_group recording_settings = {
    .title = "Kart recordings",
    .section = "recording",
    .settings =
        (const struct setting[]){
            {.name = "kart-units",
             .type = SETTING_CHOICE,
             .help = "km/h and Celsius, or mph and Fahrenheit",
             .fallback = "metric",
             .choices = kart_units_names},
            {0},
        },
};

enum kart_units recording_units(const struct settings *settings)
{
    return settings_choice(settings, "kart-units");
}
