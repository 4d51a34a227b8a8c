/* How a site's vibration falls with distance: a straight line through the logarithms of PPV and of
 * scaled distance, which is the distance over the square root of the charge per delay. */
#ifndef BLAST_ATTENUATION_H
#define BLAST_ATTENUATION_H

#include <stddef.h>

#include "src/base/error.h"
#include "src/blast/units.h"

enum {
    FIT_FEWEST_EVENTS = 10,
    FIT_USUAL_EVENTS = 30,
    FIRING_TEXT_SIZE = 96
};

/* Of the blast behind an event. Each is 0 if it is not known. */
struct firing {
    double distance_m, charge_kg;
};

/* Each sets its member from a figure with its unit; an empty text clears it. */
bool firing_set_distance(struct firing *firing, const char *text, struct error *error);
bool firing_set_charge(struct firing *firing, const char *text, struct error *error);
/* In m/kg^0.5; NAN unless both are known. */
double firing_scaled_distance(struct firing firing);

const struct blast_unit *blast_distance_unit(enum blast_units units);
const struct blast_unit *blast_charge_unit(enum blast_units units);
struct blast_unit blast_scaled_distance_unit(enum blast_units units);
/* "39.5 m/kg^0.5 (250 m, 40 kg)", or as much as is known. Returns `out`. */
char *firing_text(char out[static FIRING_TEXT_SIZE], struct firing firing, enum blast_units units);

struct fit_point {
    double scaled_distance, ppv_mm_s;
};

/* PPV = k * scaled distance ^ slope. */
struct attenuation {
    size_t count;
    double slope, k_mm_s, k95_mm_s; /* the second is that of the 95 % line */
    double r_squared;
    double nearest, furthest; /* of the scaled distances measured */
};

bool attenuation_fit(struct attenuation *fit, const struct fit_point *points, size_t count,
                     struct error *error);

struct charge_estimate {
    double charge_kg;
    bool is_at_edge; /* a larger one might do, but is beyond what was measured */
};

/* By the 95 % line. Refuses to go beyond the scaled distances measured. */
bool attenuation_largest_charge(struct charge_estimate *estimate, const struct attenuation *fit,
                                double distance_m, double limit_mm_s, struct error *error);

#endif
