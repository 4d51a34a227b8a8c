#include "src/blast/limits.h"

#include "proto/blast/event.h"
#include "src/base/text.h"

#include <math.h>

#define IN_S(velocity) ((velocity)*MM_PER_INCH)
/* A limit of displacement allows a velocity of 2 pi f d. These give a corner on such a line. */
#define AT_1_HZ(displacement) 1, 2 * M_PI *(displacement)
#define REACHING(displacement, limit) (limit) / (2 * M_PI * (displacement)), limit
/* For a microphone that reaches down to 2 Hz, as the MiniMate's does. */
#define AMERICAN_AIR_DB 133
#define BS_LOWEST_HZ 4

const char *const blast_vibration_names[] = {"short", "continuous", NULL};
const char *const blast_floor_names[] = {"foundation", "top", NULL};
const char *const blast_standard_names[] = {"usbm", "osmre", "din", "bs", "site", NULL};
const char *const blast_structure_names[] = {"residential", "sensitive", "commercial", NULL};

/* Every curve rises, and is level beyond its first and last corners. */
static const struct curve {
    const char *name;
    bool is_linear; /* straight on linear axes, not on logarithmic ones */
    struct curve_corner corners[CORNER_LIMIT + 1]; /* ending with zeros */
} curves[BLAST_CURVES] = {
    [CURVE_USBM_DRYWALL] = {"USBM RI 8507, drywall",
                            false,
                            {{AT_1_HZ(IN_S(0.030))},
                             {REACHING(IN_S(0.030), IN_S(0.75))},
                             {REACHING(IN_S(0.008), IN_S(0.75))},
                             {REACHING(IN_S(0.008), IN_S(2.0))}}},
    [CURVE_USBM_PLASTER] = {"USBM RI 8507, plaster",
                            false,
                            {{AT_1_HZ(IN_S(0.030))},
                             {REACHING(IN_S(0.030), IN_S(0.50))},
                             {REACHING(IN_S(0.008), IN_S(0.50))},
                             {REACHING(IN_S(0.008), IN_S(2.0))}}},
    [CURVE_OSMRE] = {"OSMRE 30 CFR 816.67",
                     false,
                     {{AT_1_HZ(IN_S(0.030))},
                      {REACHING(IN_S(0.030), IN_S(0.75))},
                      {11, IN_S(0.75)},
                      {30, IN_S(2.0)}}},
    [CURVE_DIN_COMMERCIAL] = {"DIN 4150-3, commercial", true, {{10, 20}, {50, 40}, {100, 50}}},
    [CURVE_DIN_DWELLING] = {"DIN 4150-3, dwelling", true, {{10, 5}, {50, 15}, {100, 20}}},
    [CURVE_DIN_SENSITIVE] = {"DIN 4150-3, sensitive", true, {{10, 3}, {50, 8}, {100, 10}}},
    [CURVE_BS_REINFORCED] = {"BS 7385-2, reinforced", true, {{BS_LOWEST_HZ, 50}}},
    [CURVE_BS_LIGHT] =
        {"BS 7385-2, light or residential",
         false,
         {{AT_1_HZ(0.6)}, {REACHING(0.6, 15)}, {BS_LOWEST_HZ, 15}, {15, 20}, {40, 50}}},
};

static double line_at(const struct curve_corner *from, bool is_linear, double frequency_hz)
{
    while (from[1].hz > 0 && frequency_hz >= from[1].hz)
        from++;
    if (from[1].hz == 0 || frequency_hz <= from->hz)
        return from->mm_s;
    const struct curve_corner *to = from + 1;
    if (is_linear)
        return from->mm_s +
               (to->mm_s - from->mm_s) * (frequency_hz - from->hz) / (to->hz - from->hz);
    return from->mm_s *
           pow(to->mm_s / from->mm_s, log(frequency_hz / from->hz) / log(to->hz / from->hz));
}

static double curve_at(const struct curve *curve, double frequency_hz)
{
    return line_at(curve->corners, curve->is_linear, frequency_hz);
}

struct allowance curve_allowance(enum blast_curve curve, double frequency_hz)
{
    const bool is_known = !isnan(frequency_hz);
    struct allowance allowance = {curve_at(&curves[curve], is_known ? frequency_hz : 0),
                                  curve_at(&curves[curve], is_known ? frequency_hz : INFINITY)};
    /* The line stops at 4 Hz. What a light building may take there, a reinforced one may too. */
    if (curve == CURVE_BS_REINFORCED && !(frequency_hz >= BS_LOWEST_HZ))
        allowance.least_mm_s = curve_at(&curves[CURVE_BS_LIGHT], is_known ? frequency_hz : 0);
    return allowance;
}

struct allowance own_curve_allowance(const struct limit_curve *curve, double frequency_hz)
{
    const bool is_known = !isnan(frequency_hz);
    if (curve->corners[0].hz == 0)
        return (struct allowance){NAN, NAN};
    return (struct allowance){line_at(curve->corners, false, is_known ? frequency_hz : 0),
                              line_at(curve->corners, false, is_known ? frequency_hz : INFINITY)};
}

struct allowance blast_curves_allowance(const struct blast_limits *limits, double frequency_hz)
{
    const struct allowance own = own_curve_allowance(&limits->own_curve, frequency_hz);
    if (limits->curve == CURVE_NONE)
        return own;
    const struct allowance standard = curve_allowance(limits->curve, frequency_hz);
    const double scale = limits->is_halved ? 0.5 : 1;
    return (struct allowance){fmin(own.least_mm_s, scale * standard.least_mm_s),
                              fmin(own.most_mm_s, scale * standard.most_mm_s)};
}

bool blast_limits_have_curve(const struct blast_limits *limits)
{
    return limits->curve != CURVE_NONE || limits->own_curve.corners[0].hz > 0;
}

/* FNV-1a, a figure at a time. Rounding keeps it the same on every machine. */
static uint32_t add_to_checksum(uint32_t checksum, double figure)
{
    return (checksum ^ (uint32_t)llrint(figure * 1e6)) * UINT32_C(16777619);
}

uint32_t curves_checksum(void)
{
    uint32_t checksum = UINT32_C(2166136261);
    for (const struct curve *curve = curves; curve < curves + BLAST_CURVES; curve++) {
        checksum = add_to_checksum(checksum, curve->is_linear);
        for (const struct curve_corner *corner = curve->corners; corner->hz > 0; corner++)
            checksum = add_to_checksum(add_to_checksum(checksum, corner->hz), corner->mm_s);
    }
    return checksum;
}

double blast_limit_at(const struct blast_limits *limits, double frequency_hz)
{
    return fmin(limits->flat_mm_s, blast_curves_allowance(limits, frequency_hz).least_mm_s);
}

static double osmre_by_distance(double distance_ft)
{
    if (distance_ft <= 300)
        return IN_S(1.25);
    return distance_ft <= 5000 ? IN_S(1.00) : IN_S(0.75);
}

/* Where a standard has another limit for lasting vibration, or for the top of the building. */
static void take_circumstances(struct blast_limits *limits, const struct limit_choice *choice)
{
    static const double top_floor_mm_s[] = {
        [STRUCTURE_RESIDENTIAL] = 15, [STRUCTURE_SENSITIVE] = 8, [STRUCTURE_COMMERCIAL] = 40};
    static const double long_term_mm_s[] = {
        [STRUCTURE_RESIDENTIAL] = 5, [STRUCTURE_SENSITIVE] = 2.5, [STRUCTURE_COMMERCIAL] = 10};
    const bool lasts = choice->vibration == VIBRATION_CONTINUOUS;
    if (choice->standard == STANDARD_DIN && (lasts || choice->floor == FLOOR_TOP)) {
        limits->curve = CURVE_NONE;
        limits->flat_mm_s =
            fmin(limits->flat_mm_s, (lasts ? long_term_mm_s : top_floor_mm_s)[choice->structure]);
        text_append(limits->name, sizeof limits->name, lasts ? ", long-term" : ", top floor");
    } else if (choice->standard == STANDARD_BS && lasts) {
        limits->is_halved = true;
        text_append(limits->name, sizeof limits->name, ", continuous");
    }
}

struct blast_limits blast_limits_for(const struct limit_choice *choice)
{
    static const enum blast_curve by_structure[][STRUCTURE_COMMERCIAL + 1] = {
        [STANDARD_USBM] = {CURVE_USBM_DRYWALL, CURVE_USBM_PLASTER, CURVE_USBM_DRYWALL},
        [STANDARD_OSMRE] = {CURVE_OSMRE, CURVE_OSMRE, CURVE_OSMRE},
        [STANDARD_DIN] = {CURVE_DIN_DWELLING, CURVE_DIN_SENSITIVE, CURVE_DIN_COMMERCIAL},
        [STANDARD_BS] = {CURVE_BS_LIGHT, CURVE_BS_LIGHT, CURVE_BS_REINFORCED},
        [STANDARD_SITE] = {CURVE_NONE, CURVE_NONE, CURVE_NONE},
    };
    struct blast_limits limits = {.curve = by_structure[choice->standard][choice->structure],
                                  .flat_mm_s = choice->site_mm_s,
                                  .air_db = choice->air_db,
                                  .own_curve = choice->own_curve,
                                  .warning = choice->warning};
    const bool has_own_curve = choice->own_curve.corners[0].hz > 0;
    const char *own = has_own_curve && isnan(choice->site_mm_s) ? "the site's curve"
                      : has_own_curve                           ? "the site's curve and limit"
                                                                : "the site's limit";
    text_copy(limits.name, sizeof limits.name, own);
    if (limits.curve == CURVE_NONE)
        return limits;
    text_copy(limits.name, sizeof limits.name, curves[limits.curve].name);
    if (choice->standard == STANDARD_OSMRE && !isnan(choice->distance_ft)) {
        limits.curve = CURVE_NONE;
        limits.flat_mm_s = fmin(limits.flat_mm_s, osmre_by_distance(choice->distance_ft));
        text_append(limits.name, sizeof limits.name, " at %.0f ft", choice->distance_ft);
    }
    take_circumstances(&limits, choice);
    if (!isnan(choice->site_mm_s) || has_own_curve)
        text_append(limits.name, sizeof limits.name, " and %s", own);
    if (isnan(limits.air_db) && choice->standard <= STANDARD_OSMRE)
        limits.air_db = AMERICAN_AIR_DB;
    return limits;
}
