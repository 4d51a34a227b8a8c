/* How one lap took each corner of its track. */
#ifndef KART_CORNERS_H
#define KART_CORNERS_H

#include "src/kart/laps.h"
#include "src/kart/track.h"

/* Figures that were not measured are NAN. */
struct corner_figures {
    int32_t entered_ms; /* in the recording */
    int32_t time_ms;    /* those of a lap add up to its time */
    double min_speed_kmh;
    double rpm;     /* there */
    double brake_m; /* how far before the apex the speed began to fall; NAN if it hardly did */
};

/* One for each corner; for free(). NULL unless the lap goes round this track, covered by GPS. */
struct corner_figures *kart_time_corners(const struct kart_laps *laps, const struct kart_lap *lap,
                                         const struct kart_track *track);

#endif
