/* Laps timed by where the GPS path crosses a line. */
#ifndef KART_RETIME_H
#define KART_RETIME_H

#include "proto/xrk/recording.h"
#include "src/kart/place.h"

/* Splits the laps in which the logger missed its line. The times that it did take stay. */
void kart_retime_missed(struct xrk_recording *recording);
/* Replaces the laps with those from another line, if the path crosses it. */
void kart_retime_at(struct xrk_recording *recording, struct kart_position line,
                    struct kart_place direction);

#endif
