#include "src/kart/laps.h"

#include "src/base/alloc.h"
#include "src/kart/despike.h"
#include "src/kart/trace.h"

#include <math.h>
#include <string.h>

#define CLOSES_WITHIN_M 30
#define SHORTEST_SHARE 0.95 /* of the usual distance */
#define QUICKEST_SHARE 0.75 /* of the usual time, where no distance is known */

enum {
    SILENCE_MS = 1500,
    UNCOVERED_LIMIT_MS = 2500,
    RPM_REACH_MS = 250,
    RPM_SAMPLE_LIMIT = 512
};

const char *kart_lap_kind_name(const struct xrk_lap *lap)
{
    static const char *const names[] = {
        [XRK_LAP_FULL] = "full", [XRK_LAP_OUT] = "out", [XRK_LAP_IN] = "in"};
    return names[lap->kind];
}

/* The track has as many splits as most laps that have any. */
static size_t count_sectors(const struct xrk_recording *recording)
{
    size_t laps_with[XRK_SPLIT_LIMIT + 1] = {0}, usual = 1;
    for (size_t i = 0; i < recording->lap_count; i++)
        laps_with[recording->laps[i].split_count]++;
    for (size_t splits = 2; splits <= XRK_SPLIT_LIMIT; splits++)
        if (laps_with[splits] >= laps_with[usual])
            usual = splits;
    return laps_with[usual] > 0 ? usual + 1 : 0;
}

static void time_sectors(struct kart_laps *laps, struct kart_lap *figures)
{
    const struct xrk_lap *lap = figures->lap;
    if (lap->split_count >= laps->sector_count)
        return;
    for (size_t i = 0; i < laps->sector_count; i++) {
        const int32_t from_ms = i > 0 ? lap->splits_ms[i - 1] : 0;
        const int32_t to_ms = i + 1 < laps->sector_count ? lap->splits_ms[i] : lap->duration_ms;
        if ((i > 0 && from_ms == 0) || to_ms <= from_ms)
            continue;
        int32_t *best_ms = &laps->best_sectors_ms[i];
        figures->sectors_ms[i] = to_ms - from_ms;
        if (figures->standing == LAP_COUNTS && (*best_ms == 0 || figures->sectors_ms[i] < *best_ms))
            *best_ms = figures->sectors_ms[i];
    }
}

static int32_t sum_best_sectors(const struct kart_laps *laps)
{
    int64_t sum_ms = 0;
    for (size_t i = 0; i < laps->sector_count; i++) {
        if (laps->best_sectors_ms[i] == 0)
            return 0;
        sum_ms += laps->best_sectors_ms[i];
    }
    if (sum_ms == 0 || !laps->best)
        return 0;
    /* The best lap may have missed its splits, and still shows what can be done. */
    return sum_ms < laps->best->lap->duration_ms ? (int32_t)sum_ms : laps->best->lap->duration_ms;
}

double kart_rpm_at(const struct kart_laps *laps, double time_ms)
{
    const struct xrk_channel *rpm = kart_signal(&laps->signals, SIGNAL_RPM);
    double values[RPM_SAMPLE_LIMIT];
    size_t count = 0;
    if (!rpm || isnan(time_ms))
        return NAN;
    for (size_t i = xrk_channel_seek(rpm, (int64_t)time_ms - RPM_REACH_MS);
         i < rpm->count && rpm->times_ms[i] <= time_ms + RPM_REACH_MS && count < COUNT_OF(values);
         i++)
        values[count++] = xrk_value(rpm, i);
    return kart_median(values, count);
}

/* How much of the time lies in the channel's silences. */
static int64_t uncovered_ms(const struct xrk_channel *channel, int32_t from_ms, int32_t to_ms)
{
    int64_t sum_ms = 0;
    int32_t last_ms = from_ms;
    if (!channel)
        return INT64_MAX;
    for (size_t i = xrk_channel_seek(channel, from_ms); last_ms < to_ms; i++) {
        const int32_t next_ms =
            i < channel->count && channel->times_ms[i] < to_ms ? channel->times_ms[i] : to_ms;
        sum_ms += next_ms - last_ms > SILENCE_MS ? next_ms - last_ms : 0;
        last_ms = next_ms;
    }
    return sum_ms;
}

/* GPS is the truer, as a wheel slips and its size is a guess. */
static void measure_speed(const struct kart_laps *laps, struct kart_lap *figures, int32_t from_ms,
                          int32_t to_ms)
{
    const struct xrk_channel *gps = kart_signal(&laps->signals, SIGNAL_GPS_SPEED);
    const struct xrk_channel *wheel = kart_signal(&laps->signals, SIGNAL_WHEEL_SPEED);
    const int64_t gps_lacks_ms = uncovered_ms(gps, from_ms, to_ms);
    const bool by_wheel = gps_lacks_ms > UNCOVERED_LIMIT_MS &&
                          uncovered_ms(wheel, from_ms, to_ms) < gps_lacks_ms &&
                          kart_range(wheel, from_ms, to_ms).max > 0;
    figures->speed = by_wheel ? wheel : gps;

    /* The receiver takes a while to start, which is no fault of an out-lap. */
    const int64_t allowed_ms =
        UNCOVERED_LIMIT_MS +
        (figures->lap->kind == XRK_LAP_FULL ? 0 : figures->lap->duration_ms / 5);
    const bool is_covered = uncovered_ms(figures->speed, from_ms, to_ms) <= allowed_ms;
    const struct kart_range speed = kart_range(figures->speed, from_ms, to_ms);
    figures->top_speed_kmh = kart_speed_kmh(figures->speed, speed.max);
    figures->low_speed_kmh = is_covered ? kart_speed_kmh(figures->speed, speed.min) : NAN;
    figures->distance_m = is_covered ? kart_distance_m(figures->speed, from_ms, to_ms) : NAN;
    figures->slow_corner_rpm =
        is_covered && figures->lap->kind == XRK_LAP_FULL ? kart_rpm_at(laps, speed.min_at_ms) : NAN;
    if (!is_covered)
        figures->speed = NULL;
}

static void measure(struct kart_laps *laps, struct kart_lap *figures, int32_t from_ms,
                    int32_t to_ms)
{
    measure_speed(laps, figures, from_ms, to_ms);
    laps->top_speed_kmh = fmax(laps->top_speed_kmh, figures->top_speed_kmh);
    figures->rpm = kart_range(kart_signal(&laps->signals, SIGNAL_RPM), from_ms, to_ms);
    for (size_t i = 0; i < laps->signals.temperature_count; i++)
        figures->temperatures[i] =
            kart_range(kart_signal(&laps->signals, SIGNAL_TEMPERATURES + i), from_ms, to_ms);
}

static bool holds(const struct xrk_lap *lap, int32_t time_ms)
{
    return time_ms >= lap->start_ms && time_ms - lap->start_ms < lap->duration_ms;
}

bool left_out_toggle(struct left_out_laps *left_out, const struct xrk_lap *lap)
{
    size_t kept = 0;
    for (size_t i = 0; i < left_out->count; i++)
        if (!holds(lap, left_out->times_ms[i]))
            left_out->times_ms[kept++] = left_out->times_ms[i];
    if (kept == LEFT_OUT_LIMIT)
        return false;
    if (kept == left_out->count)
        left_out->times_ms[kept++] = lap->start_ms + lap->duration_ms / 2;
    left_out->count = kept;
    return true;
}

/* A first lap may be marked as full, and yet run only from where recording began. */
static enum lap_standing first_standing(const struct kart_laps *laps, size_t place)
{
    const struct xrk_lap *lap = laps->items[place].lap;
    if (place == 0 || place + 1 == laps->count || lap->kind != XRK_LAP_FULL ||
        lap->duration_ms <= 0)
        return LAP_IS_PART;
    const struct kart_position start = kart_position_at(&laps->signals, lap->start_ms);
    const struct kart_position end =
        kart_position_at(&laps->signals, lap->start_ms + lap->duration_ms);
    return kart_length_m(kart_place_of(end, start)) > CLOSES_WITHIN_M ? LAP_IS_CUT : LAP_COUNTS;
}

/* A lap is set against those that the same source measured; or, with no source, by its time. */
static void find_cut_laps(struct kart_laps *laps, const struct xrk_channel *source)
{
    double *sizes = xcalloc(laps->count + 1, sizeof *sizes);
    size_t count = 0;
    for (const struct kart_lap *lap = laps->items; lap < laps->items + laps->count; lap++)
        if (lap->standing == LAP_COUNTS &&
            (!source || (lap->speed == source && !isnan(lap->distance_m))))
            sizes[count++] = source ? lap->distance_m : lap->lap->duration_ms;
    const double usual = kart_median(sizes, count);
    free(sizes);
    for (struct kart_lap *lap = laps->items; lap < laps->items + laps->count; lap++) {
        const bool is_short = source
                                  ? lap->speed == source && lap->distance_m < SHORTEST_SHARE * usual
                                  : (!lap->speed || lap->speed->role != XRK_ROLE_GPS_SPEED) &&
                                        lap->lap->duration_ms < QUICKEST_SHARE * usual;
        if (lap->standing == LAP_COUNTS && is_short)
            lap->standing = LAP_IS_CUT;
    }
}

static void judge_laps(struct kart_laps *laps, const struct left_out_laps *left_out)
{
    for (size_t i = 0; i < laps->count; i++)
        laps->items[i].standing = first_standing(laps, i);
    find_cut_laps(laps, &laps->signals.sound[SIGNAL_GPS_SPEED]);
    find_cut_laps(laps, &laps->signals.sound[SIGNAL_WHEEL_SPEED]);
    find_cut_laps(laps, NULL);
    for (struct kart_lap *lap = laps->items; lap < laps->items + laps->count; lap++) {
        for (size_t i = 0; left_out && i < left_out->count; i++)
            if (holds(lap->lap, left_out->times_ms[i]))
                lap->standing = LAP_IS_LEFT_OUT;
        if (lap->standing == LAP_COUNTS &&
            (!laps->best || lap->lap->duration_ms < laps->best->lap->duration_ms))
            laps->best = lap;
        time_sectors(laps, lap);
    }
}

void kart_laps_init(struct kart_laps *laps, const struct xrk_recording *recording,
                    const struct left_out_laps *left_out)
{
    *laps = (struct kart_laps){.items = xcalloc(recording->lap_count, sizeof *laps->items),
                               .count = recording->lap_count,
                               .sector_count = count_sectors(recording),
                               .top_speed_kmh = NAN};
    kart_signals_init(&laps->signals, recording);
    int32_t measured_to_ms = 0;
    size_t by_wheel = 0;
    for (size_t i = 0; i < laps->count; i++) {
        const struct xrk_lap *lap = laps->items[i].lap = &recording->laps[i];
        const int32_t end_ms = lap->start_ms + lap->duration_ms;
        /* A sample serves one lap only, however a damaged file's laps overlap. */
        measure(laps, &laps->items[i],
                lap->start_ms > measured_to_ms ? lap->start_ms : measured_to_ms, end_ms);
        measured_to_ms = end_ms > measured_to_ms ? end_ms : measured_to_ms;
        by_wheel += laps->items[i].speed == &laps->signals.sound[SIGNAL_WHEEL_SPEED];
    }
    const bool has_gps = laps->signals.logged[SIGNAL_GPS_SPEED] && 2 * by_wheel <= laps->count;
    laps->speed = laps->signals.logged[has_gps ? SIGNAL_GPS_SPEED : SIGNAL_WHEEL_SPEED];
    judge_laps(laps, left_out);
    laps->theoretical_ms = sum_best_sectors(laps);
}

void kart_laps_free(struct kart_laps *laps)
{
    free(laps->items);
    kart_signals_free(&laps->signals);
    *laps = (struct kart_laps){0};
}
