#include "src/blast/limit_texts.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "proto/blast/ascii_text.h"
#include "src/base/quantity.h"
#include "src/base/text.h"
#include "src/blast/units.h"

#define LOWEST_LIMIT_MM_S 0.1
#define HIGHEST_LIMIT_MM_S 1000

const char *const limit_field_names[LIMIT_FIELDS] = {
    [LIMIT_STANDARD] = "standard",       [LIMIT_STRUCTURE] = "structure",
    [LIMIT_FLAT] = "site-limit",         [LIMIT_CURVE] = "site-curve",
    [LIMIT_VIBRATION] = "vibration",     [LIMIT_FLOOR] = "floor",
    [LIMIT_DISTANCE] = "blast-distance", [LIMIT_AIR] = "air-limit",
    [LIMIT_WARNING] = "warning-level"};

/* A bare number would change its meaning with the display's units, 25 times over. */
static bool parse_velocity(const char *text, double *mm_s, struct error *error)
{
    if (!blast_velocity_parse(text, NULL, mm_s))
        return fail_with(
            error, "\"%s\" is not a velocity with its unit, such as 12.7mm/s or 0.5in/s", text);
    return (*mm_s >= LOWEST_LIMIT_MM_S && *mm_s <= HIGHEST_LIMIT_MM_S) ||
           fail_with(error, "a limit is from %g to %d mm/s", LOWEST_LIMIT_MM_S, HIGHEST_LIMIT_MM_S);
}

/* Takes "4Hz:12.7mm/s" off the front. Its unit ends it, so a comma can be a decimal one. */
static bool take_corner(const char **text, struct curve_corner *corner, struct error *error)
{
    char hz[LIMIT_TEXT_SIZE], velocity[LIMIT_TEXT_SIZE];
    const char *colon = *text + strcspn(*text, ":="), *unit = strcasestr(colon, "/s");
    text_format(hz, sizeof hz, "%.*s", (int)(colon - *text), *text);
    if (!unit || !quantity_parse(text_trim(hz), UNIT_HERTZ, &corner->hz) || !(corner->hz > 0) ||
        strcspn(colon + 1, ":=") < (size_t)(unit - colon))
        return fail_with(error, "give each corner with its unit, such as 4Hz:12.7mm/s,40Hz:50mm/s");
    *text = unit + strlen("/s");
    text_format(velocity, sizeof velocity, "%.*s", (int)(*text - colon - 1), colon + 1);
    return parse_velocity(velocity, &corner->mm_s, error);
}

static bool parse_curve(const char *text, struct limit_curve *curve, struct error *error)
{
    struct curve_corner *corners = curve->corners;
    for (size_t i = 0; *(text += strspn(text, ",; ")); i++) {
        if (i == CORNER_LIMIT)
            return fail_with(error, "a curve has at most %d corners", CORNER_LIMIT);
        if (!take_corner(&text, &corners[i], error))
            return false;
        if (i > 0 && (corners[i].hz < corners[i - 1].hz || corners[i].mm_s < corners[i - 1].mm_s))
            return fail_with(
                error, "neither the frequency nor the limit may fall from one corner to the next");
    }
    return true;
}

static bool parse_warning(const char *text, struct warning_level *warning, struct error *error)
{
    struct span rest = span_trim((struct span){text, text + strlen(text)});
    const double percent = span_number(&rest, true);
    rest = span_trim(rest);
    if (!span_take(&rest, "%") || rest.at != rest.end)
        return parse_velocity(text, &warning->mm_s, error);
    warning->share = percent / 100;
    return (percent >= 1 && percent <= 100) ||
           fail_with(error, "a warning is from 1 to 100%% of the limit");
}

static bool parse_figure(const char *text, enum unit unit, double least, double most, double *value,
                         struct error *error)
{
    return (quantity_parse(text, unit, value) && *value >= least && *value <= most) ||
           fail_with(error, "\"%s\" is not from %.0f to %.0f %s", text, least, most,
                     unit_name(unit));
}

static bool parse_name(const char *text, const char *const *names, unsigned *index,
                       struct error *error)
{
    for (unsigned i = 0; names[i]; i++)
        if (strcasecmp(text, names[i]) == 0) {
            *index = i;
            return true;
        }
    return fail_with(error, "\"%s\" is not known", text);
}

static bool parse_field(struct limit_choice *choice, enum limit_field field, const char *text,
                        struct error *error)
{
    switch (field) {
    case LIMIT_STANDARD:
        return parse_name(text, blast_standard_names, &choice->standard, error);
    case LIMIT_STRUCTURE:
        return parse_name(text, blast_structure_names, &choice->structure, error);
    case LIMIT_VIBRATION:
        return parse_name(text, blast_vibration_names, &choice->vibration, error);
    case LIMIT_FLOOR:
        return parse_name(text, blast_floor_names, &choice->floor, error);
    case LIMIT_FLAT:
        return parse_velocity(text, &choice->site_mm_s, error);
    case LIMIT_CURVE:
        return parse_curve(text, &choice->own_curve, error);
    case LIMIT_DISTANCE:
        return parse_figure(text, UNIT_FEET, 1, 1e6, &choice->distance_ft, error);
    case LIMIT_AIR:
        return parse_figure(text, UNIT_DECIBELS, 80, 180, &choice->air_db, error);
    default:
        return parse_warning(text, &choice->warning, error);
    }
}

bool limit_text_check(enum limit_field field, const char *text, struct error *error)
{
    if (strlen(text) >= LIMIT_TEXT_SIZE)
        return fail_with(error, "that is longer than %d bytes", LIMIT_TEXT_SIZE - 1);
    return !*text || parse_field(&(struct limit_choice){0}, field, text, error);
}

bool limit_texts_parse(struct blast_limits *limits, const struct limit_texts *texts,
                       struct error *error)
{
    const struct limit_choice unset = {.site_mm_s = NAN, .air_db = NAN, .distance_ft = NAN};
    struct limit_choice choice = unset;
    struct error why = {""};
    bool ok = true;
    for (enum limit_field field = 0; ok && field < LIMIT_FIELDS; field++)
        ok = !*texts->values[field] || parse_field(&choice, field, texts->values[field], &why) ||
             fail_with(error, "%s: %s", limit_field_names[field], why.text);
    if (ok && choice.vibration == VIBRATION_CONTINUOUS && choice.standard <= STANDARD_OSMRE)
        ok = fail_with(error, "only din and bs have a limit for continuous vibration");
    if (!ok) {
        choice = unset;
        choice.standard = STANDARD_SITE;
    }
    *limits = blast_limits_for(&choice);
    return ok &&
           (!isnan(blast_limit_at(limits, 1)) ||
            fail_with(
                error,
                "the standard is \"site\" but there is no site-limit; set one, such as 12.7mm/s"));
}

void limit_texts_override(struct limit_texts *texts, const struct limit_texts *by, unsigned given)
{
    for (enum limit_field field = 0; field < LIMIT_FIELDS; field++)
        if (given & 1U << field || (given & 1U << LIMIT_STANDARD && field <= LIMIT_DISTANCE))
            text_copy(texts->values[field], LIMIT_TEXT_SIZE, by->values[field]);
}
