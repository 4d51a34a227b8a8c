/* How the engine's speed goes with the kart's, and how steady the laps were. */
#ifndef KART_GEARING_H
#define KART_GEARING_H

#include "src/kart/run.h"

enum {
    RPM_BAND_LIMIT = 24
};

/* Of the laps that count. Figures that were not measured are NAN. */
struct kart_gearing {
    int band_rpm; /* the width of each; the first starts at 0 */
    double band_times_s[RPM_BAND_LIMIT], time_s;
    double top_rpm, slow_corner_rpm; /* the medians of the laps' */
    double rpm_per_kmh;              /* near the top speed, where no clutch slips */
    bool has_gears;                  /* or slips much: that figure holds for little of the lap */
    double ratio;  /* engine turns for one of the axle: by the sprockets, or else an estimate */
    double tyre_m; /* what the sprockets make of a tyre's circumference */
    struct sprockets sprockets;
};

struct kart_consistency {
    int count;
    double mean_s, deviation_s; /* NAN with too few */
};

/* False if there is no RPM in a lap that counts. */
bool kart_gearing(struct kart_gearing *gearing, const struct kart_run *run);
/* What the RPM at one road speed is multiplied by, with so many teeth more. NAN without sprockets.
 */
double kart_gearing_factor(const struct kart_gearing *gearing, int more_front, int more_rear);

/* Of the laps that count; or, for a corner below TRACK_CORNER_LIMIT, of their times there. */
struct kart_consistency kart_consistency(const struct kart_run *run, size_t corner);

#endif
