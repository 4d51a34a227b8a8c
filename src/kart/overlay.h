/* One lap laid over another by distance, and where it gained and lost time. Distances are along
 * the reference lap. */
#ifndef KART_OVERLAY_H
#define KART_OVERLAY_H

#include "src/kart/corners.h"
#include "src/kart/laps.h"
#include "src/kart/trace.h"

/* From one peak of the reference's speed to the next: braking, a corner and the straight after. */
struct kart_stretch {
    double from_m, to_m;
    double lost_s; /* negative if gained */
};

/* A distance along the reference, and the same place on the lap's own trace. */
struct kart_anchor {
    double reference_m, lap_m;
};

struct kart_overlay {
    struct kart_trace lap, reference;
    bool same_length; /* near enough for both to be whole laps of one track */
    struct kart_anchor anchors[KART_SECTOR_LIMIT + TRACK_CORNER_LIMIT + 1];
    size_t anchor_count;
    double head_start_s; /* where the two first run together */
    struct kart_stretch worst, best;
};

/* Each lap comes with its recording's speed. False, with nothing to free, if either has no trace.
 */
bool kart_overlay_init(struct kart_overlay *overlay, const struct xrk_channel *speed,
                       const struct xrk_lap *lap, const struct xrk_channel *reference_speed,
                       const struct xrk_lap *reference);
/* Makes two whole laps meet at the start of each corner too, so that the gap agrees with the
 * corners' times. */
void kart_overlay_anchor_corners(struct kart_overlay *overlay, const struct corner_figures *corners,
                                 const struct corner_figures *reference_corners, size_t count);
void kart_overlay_free(struct kart_overlay *overlay);

/* Between the distance and the time in the lap's recording; NAN where the lap did not go. For the
 * reference, ask its trace. */
double kart_overlay_time_ms(const struct kart_overlay *overlay, double distance_m);
double kart_overlay_distance_m(const struct kart_overlay *overlay, double time_ms);

/* How far the lap is behind the reference there. */
double kart_overlay_gap_s(const struct kart_overlay *overlay, double distance_m);

#endif
