/* The line that one lap took, and how it lies on a track. */
#ifndef KART_LAP_LINE_H
#define KART_LAP_LINE_H

#include "src/kart/laps.h"
#include "src/kart/track.h"

/* Evenly spaced by distance, with both ends. */
struct lap_line {
    struct kart_place places[TRACK_POINT_COUNT + 1];
    double times_ms[TRACK_POINT_COUNT + 1];
    double speeds_kmh[TRACK_POINT_COUNT + 1];
};

struct line_fit {
    size_t first_point;      /* of the track's path, where the lap begins */
    struct kart_place drift; /* of the lap's GPS from the track's */
};

/* False unless GPS covers the lap. */
bool lap_line_trace(struct lap_line *line, const struct kart_laps *laps, const struct kart_lap *lap,
                    struct kart_position origin);
/* Traces it as well. False unless it goes once round this very track, the same way. */
bool lap_line_fit(struct lap_line *line, struct line_fit *fit, const struct kart_laps *laps,
                  const struct kart_lap *lap, const struct kart_track *track);

#endif
