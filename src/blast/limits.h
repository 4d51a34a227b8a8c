/* The limits that an event is judged by: the standards' curves, and a site's own figures. */
#ifndef BLAST_LIMITS_H
#define BLAST_LIMITS_H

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

/* These end with NULL. */
extern const char *const blast_standard_names[];
extern const char *const blast_structure_names[];

/* What the user chose. A figure is NAN if it is not set. */
struct limit_choice {
    enum blast_standard standard;
    enum blast_structure structure;
    double site_mm_s, air_db;
    double distance_ft; /* from the blast, for OSMRE's table */
};

enum {
    LIMITS_NAME_SIZE = 96
};

struct blast_limits {
    enum blast_curve curve;
    double flat_mm_s; /* applies as well as the curve; NAN if there is none */
    double air_db;    /* NAN if there is none */
    char name[LIMITS_NAME_SIZE];
};

struct blast_limits blast_limits_for(const struct limit_choice *choice);

/* The limit is somewhere in here. The two differ where the frequency is NAN, or the standard gives
 * no figure for it. */
struct allowance {
    double least_mm_s, most_mm_s;
};

struct allowance curve_allowance(enum blast_curve curve, double frequency_hz);

/* Changes with any corner of any curve. */
uint32_t curves_checksum(void);

/* What may pass for certain, by curve and flat limit together; NAN if there is neither. */
double blast_limit_at(const struct blast_limits *limits, double frequency_hz);

#endif
