#include "src/kart/trace.h"

#include "src/base/alloc.h"

#include <math.h>

enum {
    POINT_LIMIT = 20000 /* a longer lap keeps every second point, and so on */
};

#define ROUNDING 1e-6

/* The trapezoid rule. Where a speed is missing, the other end's stands for both. */
static void advance(struct kart_point *point, const struct xrk_channel *speed, double time_ms,
                    double value)
{
    const double speed_kmh = kart_speed_kmh(speed, fabs(value));
    const double mean_kmh = isnan(speed_kmh + point->speed_kmh)
                                ? fmax(speed_kmh, point->speed_kmh)
                                : (speed_kmh + point->speed_kmh) / 2;
    if (!isnan(mean_kmh))
        point->distance_m += mean_kmh / KMH_PER_MPS * (time_ms - point->time_ms) / 1000;
    point->time_ms = time_ms;
    point->speed_kmh = speed_kmh;
}

/* Returns the distance, and keeps the points if given a trace. */
static double integrate(const struct xrk_channel *speed, int32_t from_ms, int32_t to_ms,
                        struct kart_trace *trace)
{
    const size_t first = speed ? xrk_channel_seek(speed, from_ms) : 0;
    const size_t end = speed ? xrk_channel_seek(speed, to_ms) : 0;
    if (end <= first)
        return NAN;
    const size_t stride = (end - first) / POINT_LIMIT + 1;
    /* Nothing is known of the time before the channel began, or after it ended. */
    const double start = kart_value_at(speed, from_ms), finish = kart_value_at(speed, to_ms);
    struct kart_point point = {.time_ms = from_ms, .speed_kmh = kart_speed_kmh(speed, fabs(start))};
    if (trace) {
        trace->points = xcalloc((end - first) / stride + 3, sizeof *trace->points);
        trace->points[trace->count++] = point;
    }
    if (first == 0)
        point.time_ms = speed->times_ms[0];
    for (size_t i = first; i < end; i++) {
        advance(&point, speed, speed->times_ms[i], xrk_value(speed, i));
        if (trace && (i - first) % stride == 0)
            trace->points[trace->count++] = point;
    }
    if (end < speed->count)
        advance(&point, speed, to_ms, finish);
    point.time_ms = to_ms;
    if (trace)
        trace->points[trace->count++] = point;
    return point.distance_m;
}

double kart_distance_m(const struct xrk_channel *speed, int32_t from_ms, int32_t to_ms)
{
    return integrate(speed, from_ms, to_ms, NULL);
}

bool kart_trace_init(struct kart_trace *trace, const struct xrk_channel *speed,
                     const struct xrk_lap *lap)
{
    *trace = (struct kart_trace){0};
    trace->length_m = integrate(speed, lap->start_ms, lap->start_ms + lap->duration_ms, trace);
    if (trace->length_m >= 1 && isfinite(trace->length_m))
        return true;
    kart_trace_free(trace);
    return false;
}

void kart_trace_free(struct kart_trace *trace)
{
    free(trace->points);
    *trace = (struct kart_trace){0};
}

static double along(const struct kart_point *point, bool by_time)
{
    return by_time ? point->time_ms : point->distance_m;
}

/* Time and distance both rise, so either gives the other. */
static double look_up(const struct kart_trace *trace, bool by_time, double key)
{
    const struct kart_point *low = trace->points, *high = trace->points + trace->count - 1;
    if (!(key >= along(low, by_time) - ROUNDING && key <= along(high, by_time) + ROUNDING))
        return NAN;
    if (key >= along(high, by_time) - ROUNDING)
        return along(high, !by_time);
    while (high - low > 1) {
        const struct kart_point *middle = low + (high - low) / 2;
        if (along(middle, by_time) < key)
            low = middle;
        else
            high = middle;
    }
    const double span = along(high, by_time) - along(low, by_time);
    const double share = span > 0 ? fmax(0, (key - along(low, by_time)) / span) : 0;
    return along(low, !by_time) + share * (along(high, !by_time) - along(low, !by_time));
}

double kart_trace_time_ms(const struct kart_trace *trace, double distance_m)
{
    return look_up(trace, false, distance_m);
}

double kart_trace_distance_m(const struct kart_trace *trace, double time_ms)
{
    return look_up(trace, true, time_ms);
}
