#include "src/kart/gearing.h"

#include <stdlib.h>

#include "src/base/alloc.h"
#include "src/kart/despike.h"

#define USUAL_TYRE_M 0.87
#define FAST_SHARE 0.8 /* of the top speed */
#define SAME_GEAR_SHARE 0.08

enum {
    LAP_LIMIT = 100, /* more tell no more */
    LONGEST_STEP_MS = 1000
};

struct values {
    double *items;
    size_t count, capacity;
};

struct tally {
    struct values tops, slow_corners, fast_ratios, ratios;
};

static void add(struct values *values, double value)
{
    values->items = xgrow(values->items, &values->capacity, values->count + 1, sizeof value);
    values->items[values->count] = value;
    values->count += isfinite(value) != 0;
}

static double take_median(struct values *values)
{
    const double median = kart_median(values->items, values->count);
    free(values->items);
    return median;
}

static void add_lap(struct kart_gearing *gearing, struct tally *tally, const struct kart_lap *lap,
                    const struct xrk_channel *rpm)
{
    const size_t end = xrk_channel_seek(rpm, lap->lap->start_ms + lap->lap->duration_ms);
    add(&tally->tops, lap->rpm.max);
    add(&tally->slow_corners, lap->slow_corner_rpm);
    for (size_t i = xrk_channel_seek(rpm, lap->lap->start_ms); i + 1 < end; i++) {
        const double value = xrk_value(rpm, i),
                     step_s = fmin(rpm->times_ms[i + 1] - rpm->times_ms[i], LONGEST_STEP_MS) / 1000;
        const double speed_kmh =
            kart_speed_kmh(lap->speed, kart_value_at(lap->speed, rpm->times_ms[i]));
        gearing->band_times_s[(size_t)fmin(value / gearing->band_rpm, RPM_BAND_LIMIT - 1)] +=
            step_s;
        gearing->time_s += step_s;
        add(&tally->ratios, value / speed_kmh);
        if (speed_kmh >= FAST_SHARE * lap->top_speed_kmh)
            add(&tally->fast_ratios, value / speed_kmh);
    }
}

bool kart_gearing(struct kart_gearing *gearing, const struct kart_run *run)
{
    const struct kart_laps *laps = &run->laps;
    const struct xrk_channel *rpm = kart_signal(&laps->signals, SIGNAL_RPM);
    struct tally tally = {0};
    *gearing =
        (struct kart_gearing){.band_rpm = laps->best && laps->best->rpm.max < 9000 ? 500 : 1000,
                              .sprockets = notes_sprockets(&run->notes)};
    for (size_t i = 0; rpm && i < laps->count && tally.tops.count < LAP_LIMIT; i++)
        if (laps->items[i].standing == LAP_COUNTS)
            add_lap(gearing, &tally, &laps->items[i], rpm);
    gearing->top_rpm = take_median(&tally.tops);
    gearing->slow_corner_rpm = take_median(&tally.slow_corners);
    gearing->rpm_per_kmh = take_median(&tally.fast_ratios);

    size_t in_gear = 0;
    for (size_t i = 0; i < tally.ratios.count; i++)
        in_gear += fabs(tally.ratios.items[i] / gearing->rpm_per_kmh - 1) < SAME_GEAR_SHARE;
    gearing->has_gears = 2 * in_gear < tally.ratios.count;
    free(tally.ratios.items);

    const double turns_per_m = gearing->rpm_per_kmh * KMH_PER_MPS / 60;
    const bool is_known = gearing->sprockets.front > 0;
    gearing->ratio = is_known ? (double)gearing->sprockets.rear / gearing->sprockets.front
                              : turns_per_m * USUAL_TYRE_M;
    gearing->tyre_m = is_known ? gearing->ratio / turns_per_m : NAN;
    return gearing->time_s > 0;
}

double kart_gearing_factor(const struct kart_gearing *gearing, int more_front, int more_rear)
{
    const struct sprockets *now = &gearing->sprockets;
    return now->front > 0
               ? (double)(now->rear + more_rear) / (now->front + more_front) / gearing->ratio
               : NAN;
}

struct kart_consistency kart_consistency(const struct kart_run *run, size_t corner)
{
    double sum_s = 0, squares = 0;
    int count = 0;
    for (const struct kart_lap *lap = run->laps.items; lap != run->laps.items + run->laps.count;
         lap++) {
        const struct corner_figures *corners = kart_run_corners(run, lap);
        if (lap->standing != LAP_COUNTS || (corner < TRACK_CORNER_LIMIT && !corners))
            continue;
        const double time_s =
            (corner < TRACK_CORNER_LIMIT ? corners[corner].time_ms : lap->lap->duration_ms) /
            1000.0;
        count++;
        sum_s += time_s;
        squares += time_s * time_s;
    }
    return (struct kart_consistency){
        count, count > 0 ? sum_s / count : NAN,
        count > 1 ? sqrt(fmax(squares - sum_s * sum_s / count, 0) / (count - 1)) : NAN};
}
