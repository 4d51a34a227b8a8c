/* The limits that an event is judged by: the standards' curves, and a site's own figures. */
#ifndef BLAST_LIMITS_H
#define BLAST_LIMITS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Their order is stored, so add only at the end. */
enum blast_curve {
    CURVE_USBM_DRYWALL,
    CURVE_USBM_PLASTER,
    CURVE_OSMRE,
    CURVE_DIN_COMMERCIAL,
    CURVE_DIN_DWELLING,
    CURVE_DIN_SENSITIVE,
    CURVE_BS_REINFORCED,
    CURVE_BS_LIGHT,
    BLAST_CURVES,
    CURVE_NONE = BLAST_CURVES
};

enum blast_standard {
    STANDARD_USBM,
    STANDARD_OSMRE,
    STANDARD_DIN,
    STANDARD_BS,
    STANDARD_SITE
};

enum blast_structure {
    STRUCTURE_RESIDENTIAL,
    STRUCTURE_SENSITIVE,
    STRUCTURE_COMMERCIAL
};

enum blast_vibration {
    VIBRATION_SHORT,
    VIBRATION_CONTINUOUS /* which DIN calls long-term */
};

enum blast_floor {
    FLOOR_FOUNDATION,
    FLOOR_TOP
};

enum {
    CORNER_LIMIT = 8,
    LIMITS_NAME_SIZE = 128,
    SITE_NAME_SIZE = 64
};

/* It never falls, and is level beyond its first and last corners. Zeroed, there is none. */
struct limit_curve {
    struct curve_corner {
        double hz, mm_s;
    } corners[CORNER_LIMIT + 1]; /* ending with zeros */
};

/* Zeroed, there is none. */
struct warning_level {
    double mm_s, share; /* one of them: a PPV, or a share of the limit */
};

/* These end with NULL. */
extern const char *const blast_vibration_names[];
extern const char *const blast_floor_names[];
extern const char *const blast_standard_names[];
extern const char *const blast_structure_names[];

/* What the user chose. A figure is NAN if it is not set. */
struct limit_choice {
    enum blast_standard standard;
    enum blast_structure structure;
    double site_mm_s, air_db;
    double distance_ft; /* from the blast, for OSMRE's table */
    enum blast_vibration vibration;
    enum blast_floor floor;
    struct limit_curve own_curve;
    struct warning_level warning;
};

struct blast_limits {
    enum blast_curve curve;
    double flat_mm_s; /* applies as well as the curve; NAN if there is none */
    double air_db;    /* NAN if there is none */
    char name[LIMITS_NAME_SIZE];
    bool is_halved;               /* the standard's curve */
    struct limit_curve own_curve; /* applies as well */
    struct warning_level warning;
    char site[SITE_NAME_SIZE]; /* whose they are; empty for the general ones */
    bool site_is_unknown;      /* so other limits may apply, and nothing passes */
};

struct blast_limits blast_limits_for(const struct limit_choice *choice);

/* The limit is somewhere in here. The two differ where the frequency is NAN, or the standard gives
 * no figure for it. */
struct allowance {
    double least_mm_s, most_mm_s;
};

struct allowance curve_allowance(enum blast_curve curve, double frequency_hz);

/* By the standard's curve and the site's own together; NAN if there is neither. */
struct allowance blast_curves_allowance(const struct blast_limits *limits, double frequency_hz);
struct allowance own_curve_allowance(const struct limit_curve *curve, double frequency_hz);
bool blast_limits_have_curve(const struct blast_limits *limits);

/* Changes with any corner of any curve. */
uint32_t curves_checksum(void);

/* What may pass for certain, by curve and flat limit together; NAN if there is neither. */
double blast_limit_at(const struct blast_limits *limits, double frequency_hz);

#endif
