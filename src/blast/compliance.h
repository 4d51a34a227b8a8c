/* Limits for ground vibration and air overpressure, and whether an event kept within them. */
#ifndef BLAST_COMPLIANCE_H
#define BLAST_COMPLIANCE_H

#include "proto/blast/event.h"

/* The limits that depend on frequency. Their order is stored, so add only at the end. */
enum blast_curve {
    CURVE_USBM_DRYWALL,
    CURVE_USBM_PLASTER,
    CURVE_OSMRE,
    CURVE_DIN_COMMERCIAL,
    CURVE_DIN_DWELLING,
    CURVE_DIN_SENSITIVE,
    CURVE_BS_REINFORCED,
    CURVE_BS_LIGHT,
    BLAST_CURVES
};

/* All that a verdict needs, so that a list can be judged anew without reading any samples. */
struct blast_digest {
    double peak[BLAST_CHANNELS]; /* the unit's own where the samples are in doubt */
    double pvs_mm_s;
    bool ground_over_range, air_over_range;
    enum blast_check check;
    float share[BLAST_CURVES]; /* of each limit, by the worst half-cycle; 1 is on the line */
};

#endif
