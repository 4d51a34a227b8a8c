#include "src/settings/blast.h"

#include <math.h>

#define LOWEST_LIMIT_MM_S 0.1
#define HIGHEST_LIMIT_MM_S 1000

/* A bare number would change its meaning with the display's units, 25 times over. */
static bool check_site_limit(const char *value, struct error *error)
{
    double limit_mm_s = 0;
    if (!blast_velocity_parse(value, NULL, &limit_mm_s))
        return fail_with(
            error, "\"%s\" is not a velocity with its unit, such as 12.7mm/s or 0.5in/s", value);
    return (limit_mm_s >= LOWEST_LIMIT_MM_S && limit_mm_s <= HIGHEST_LIMIT_MM_S) ||
           fail_with(error, "a limit is from %g to %d mm/s", LOWEST_LIMIT_MM_S, HIGHEST_LIMIT_MM_S);
}

const struct setting_group blast_settings = {
    .title = "Blast",
    .section = "blast",
    .settings =
        (const struct setting[]){
            {.name = "standard",
             .type = SETTING_CHOICE,
             .help = "RI 8507, 30 CFR 816.67, DIN 4150-3, BS 7385-2 or only the site limit",
             .fallback = "usbm",
             .choices = blast_standard_names},
            {.name = "structure",
             .type = SETTING_CHOICE,
             .help = "the kind of building, which picks the standard's curve",
             .fallback = "residential",
             .choices = blast_structure_names},
            {.name = "site-limit",
             .value_name = "VELOCITY",
             .help = "a flat limit as well, such as 12.7mm/s or 0.5in/s",
             .check = check_site_limit},
            {.name = "air-limit",
             .unit = UNIT_DECIBELS,
             .type = SETTING_NUMBER,
             .value_name = "DB",
             .help = "overpressure allowed, in dB(L); 133 under usbm and osmre",
             .min = 80,
             .max = 180},
            {.name = "blast-distance",
             .needs = "standard=osmre",
             .unit = UNIT_FEET,
             .type = SETTING_NUMBER,
             .value_name = "FEET",
             .help = "under osmre, judge by its table of distances, not its curve",
             .min = 1,
             .max = 1e6},
            {.name = "blast-units",
             .type = SETTING_CHOICE,
             .help = "mm/s and Pa, or in/s and psi",
             .fallback = "metric",
             .choices = blast_units_names},
            {0},
        },
};

void blast_settings_add(struct settings *settings)
{
    settings_add_group(settings, &blast_settings);
}

static double number_if_set(const struct settings *settings, const char *name)
{
    return settings_text(settings, name) ? settings_number(settings, name) : NAN;
}

bool blast_choices_read(struct blast_choices *choices, const struct settings *settings,
                        struct error *error)
{
    const char *site_limit = settings_text(settings, "site-limit");
    struct limit_choice choice = {.standard = settings_choice(settings, "standard"),
                                  .structure = settings_choice(settings, "structure"),
                                  .site_mm_s = NAN,
                                  .air_db = number_if_set(settings, "air-limit"),
                                  .distance_ft = number_if_set(settings, "blast-distance")};
    if (site_limit)
        blast_velocity_parse(site_limit, NULL, &choice.site_mm_s);
    *choices = (struct blast_choices){.limits = blast_limits_for(&choice),
                                      .units = settings_choice(settings, "blast-units")};
    return choice.standard != STANDARD_SITE || site_limit ||
           fail_with(error, "the standard is \"site\" but there is no site-limit; set one, such as "
                            "12.7mm/s");
}
