#include "src/settings/blast.h"

#include <math.h>
#include <string.h>

#include "src/base/text.h"

static bool check_site_limit(const char *value, struct error *error)
{
    return limit_text_check(LIMIT_FLAT, value, error);
}

static bool check_site_curve(const char *value, struct error *error)
{
    return limit_text_check(LIMIT_CURVE, value, error);
}

static bool check_warning(const char *value, struct error *error)
{
    return limit_text_check(LIMIT_WARNING, value, error);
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
            {.name = "site-curve",
             .value_name = "CORNERS",
             .help = "a curve as well, such as 4Hz:12.7mm/s,40Hz:50mm/s",
             .check = check_site_curve},
            {.name = "vibration",
             .type = SETTING_CHOICE,
             .help = "under din or bs, lasting vibration has lower limits",
             .fallback = "short",
             .choices = blast_vibration_names},
            {.name = "floor",
             .needs = "standard=din",
             .type = SETTING_CHOICE,
             .help = "under din, where the geophone stands",
             .fallback = "foundation",
             .choices = blast_floor_names},
            {.name = "warning-level",
             .value_name = "LEVEL",
             .help = "warn from this PPV, or from a share of the limit such as 80%",
             .check = check_warning},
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
            {.name = "firm", .value_name = "NAME", .help = "the firm's name, for the reports"},
            {0},
        },
};

void blast_settings_add(struct settings *settings)
{
    settings_add_group(settings, &blast_settings);
}

bool blast_choices_read(struct blast_choices *choices, const struct settings *settings,
                        struct error *error)
{
    const char *firm = settings_text(settings, "firm");
    *choices = (struct blast_choices){.units = settings_choice(settings, "blast-units")};
    if (firm)
        text_clean(choices->firm, sizeof choices->firm, firm, strlen(firm));
    for (enum limit_field field = 0; field < LIMIT_FIELDS; field++) {
        const char *text = settings_text(settings, limit_field_names[field]);
        text_copy(choices->texts.values[field], LIMIT_TEXT_SIZE, text ? text : "");
        choices->flagged |= (unsigned)settings_is_flag(settings, limit_field_names[field]) << field;
    }
    return limit_texts_parse(&choices->limits, &choices->texts, error);
}
