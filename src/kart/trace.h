/* How far the kart had come at each moment of a lap: the integral of its speed. */
#ifndef KART_TRACE_H
#define KART_TRACE_H

#include "src/kart/channels.h"

struct kart_point {
    double time_ms; /* in the recording */
    double distance_m;
    double speed_kmh;
};

struct kart_trace {
    struct kart_point *points; /* the first is at the lap's start, the last at its end */
    size_t count;
    double length_m;
};

/* False, with nothing to free, if the kart's speed was not measured or it did not move. */
bool kart_trace_init(struct kart_trace *trace, const struct xrk_channel *speed,
                     const struct xrk_lap *lap);
void kart_trace_free(struct kart_trace *trace);

/* These give NAN outside the lap. */
double kart_trace_time_ms(const struct kart_trace *trace, double distance_m);
double kart_trace_distance_m(const struct kart_trace *trace, double time_ms);

/* The length alone. NAN if no speed was measured between the times; `speed` may be NULL. */
double kart_distance_m(const struct xrk_channel *speed, int32_t from_ms, int32_t to_ms);

#endif
