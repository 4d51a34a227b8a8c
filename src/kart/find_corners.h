/* Learns a track from a run's laps. The corners come from its shape, so they hardly depend on the
 * driver. */
#ifndef KART_FIND_CORNERS_H
#define KART_FIND_CORNERS_H

#include "src/kart/laps.h"
#include "src/kart/track.h"

/* False unless GPS covers a lap that counts. */
bool track_learn(struct kart_track *track, const struct kart_laps *laps);

#endif
