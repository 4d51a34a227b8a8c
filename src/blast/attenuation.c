#include "src/blast/attenuation.h"

#include <math.h>
#include <string.h>

#include "proto/blast/ascii_text.h"
#include "src/base/quantity.h"
#include "src/base/text.h"

#define METRES_PER_FOOT 0.3048
#define KG_PER_POUND 0.45359237
#define NORMAL_95 1.6448536269514722
#define LEAST_SPREAD 1.2 /* of the scaled distances, furthest over nearest */

const struct blast_unit *blast_distance_unit(enum blast_units units)
{
    static const struct blast_unit lengths[] = {{"m", "m", 1, 1}, {"ft", "ft", METRES_PER_FOOT, 0}};
    return &lengths[units];
}

const struct blast_unit *blast_charge_unit(enum blast_units units)
{
    static const struct blast_unit masses[] = {{"kg", "kg", 1, 1}, {"lb", "lb", KG_PER_POUND, 1}};
    return &masses[units];
}

struct blast_unit blast_scaled_distance_unit(enum blast_units units)
{
    return (struct blast_unit){.name = units == BLAST_METRIC ? "m/kg^0.5" : "ft/lb^0.5",
                               .size = blast_distance_unit(units)->size /
                                       sqrt(blast_charge_unit(units)->size)};
}

/* Feet taken for metres would make a charge ten times too large, so the unit must be given. */
bool firing_set_distance(struct firing *firing, const char *text, struct error *error)
{
    double distance_m = 0;
    if (*text &&
        (!strpbrk(text, "mfykMFYK'") || quantity_may_be_thousands(text) ||
         !quantity_parse(text, UNIT_METRES, &distance_m) || distance_m < 1 || distance_m > 1e5))
        return fail_with(error, "\"%s\" is not a distance with its unit, such as 250m or 1200ft",
                         text);
    firing->distance_m = distance_m;
    return true;
}

bool firing_set_charge(struct firing *firing, const char *text, struct error *error)
{
    char unit[BLAST_TEXT_SIZE];
    struct span rest = span_trim((struct span){text, text + strlen(text)});
    const double number = *text ? span_number(&rest, true) : 0;
    const char *name =
        text_trim(text_clean(unit, sizeof unit, rest.at, (size_t)(rest.end - rest.at)));
    const double unit_kg = text_lists("kg", name)       ? 1
                           : text_lists("lb lbs", name) ? KG_PER_POUND
                                                        : 0;
    if (*text && (!(number * unit_kg >= 0.001 && number * unit_kg <= 1e6) ||
                  quantity_may_be_thousands(text)))
        return fail_with(error, "\"%s\" is not a charge with its unit, such as 40kg or 1200lb",
                         text);
    firing->charge_kg = number * unit_kg;
    return true;
}

double firing_scaled_distance(struct firing firing)
{
    return firing.distance_m > 0 && firing.charge_kg > 0
               ? firing.distance_m / sqrt(firing.charge_kg)
               : NAN;
}

char *firing_text(char out[static FIRING_TEXT_SIZE], struct firing firing, enum blast_units units)
{
    const struct blast_unit scaled = blast_scaled_distance_unit(units),
                            *length = blast_distance_unit(units), *mass = blast_charge_unit(units);
    const bool is_whole = !isnan(firing_scaled_distance(firing));
    out[0] = '\0';
    if (is_whole)
        text_format(out, FIRING_TEXT_SIZE, "%.1f %s (",
                    firing_scaled_distance(firing) / scaled.size, scaled.name);
    if (firing.distance_m > 0)
        text_append(out, FIRING_TEXT_SIZE, "%.5g %s%s", firing.distance_m / length->size,
                    length->name, is_whole ? ", " : ", charge unknown");
    if (firing.charge_kg > 0)
        text_append(out, FIRING_TEXT_SIZE, "%.5g %s%s", firing.charge_kg / mass->size, mass->name,
                    is_whole ? ")" : ", distance unknown");
    return out;
}

/* The one-sided 95 % point of Student's t, by its Cornish-Fisher series: good to four decimals from
 * 8 degrees on. */
static double student_95(double degrees)
{
    const double z = NORMAL_95, z2 = z * z;
    const double terms[] = {(z2 + 1) / 4, ((5 * z2 + 16) * z2 + 3) / 96,
                            (((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384,
                            ((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92160};
    return z * (1 + (terms[0] + (terms[1] + (terms[2] + terms[3] / degrees) / degrees) / degrees) /
                        degrees);
}

bool attenuation_fit(struct attenuation *fit, const struct fit_point *points, size_t count,
                     struct error *error)
{
    const double n = (double)count;
    double mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    *fit = (struct attenuation){.count = count, .nearest = INFINITY};
    if (count < FIT_FEWEST_EVENTS)
        return fail_with(error,
                         "a fit needs %d events with a distance and a charge, and there %s %zu",
                         FIT_FEWEST_EVENTS, count == 1 ? "is" : "are", count);
    for (size_t i = 0; i < count; i++) {
        mean_x += log(points[i].scaled_distance) / n;
        mean_y += log(points[i].ppv_mm_s) / n;
        fit->nearest = fmin(fit->nearest, points[i].scaled_distance);
        fit->furthest = fmax(fit->furthest, points[i].scaled_distance);
    }
    for (size_t i = 0; i < count; i++) {
        const double x = log(points[i].scaled_distance) - mean_x,
                     y = log(points[i].ppv_mm_s) - mean_y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
    }
    if (fit->furthest < LEAST_SPREAD * fit->nearest)
        return fail_with(error, "the events' scaled distances are too much alike for a fit");
    fit->slope = xy / xx;
    if (!(fit->slope < 0))
        return fail_with(error, "in these events the PPV does not fall with scaled distance; check "
                                "the distances and charges");
    const double deviation = sqrt(fmax(0, yy - fit->slope * xy) / (n - 2));
    fit->r_squared = fit->slope * xy / yy;
    fit->k_mm_s = exp(mean_y - fit->slope * mean_x);
    fit->k95_mm_s = fit->k_mm_s * exp(student_95(n - 2) * deviation * sqrt(1 + 1 / n));
    return true;
}

bool attenuation_largest_charge(struct charge_estimate *estimate, const struct attenuation *fit,
                                double distance_m, double limit_mm_s, struct error *error)
{
    const double needed = pow(limit_mm_s / fit->k95_mm_s, 1 / fit->slope);
    if (!(needed <= fit->furthest))
        return fail_with(error,
                         "that limit needs a larger scaled distance than any that was measured");
    *estimate = (struct charge_estimate){pow(distance_m / fmax(needed, fit->nearest), 2),
                                         needed < fit->nearest};
    return true;
}
