#include "src/kart/retime.h"

#include <stdlib.h>

#include "src/base/alloc.h"
#include "src/kart/despike.h"
#include "src/kart/signals.h"

#define SAME_LINE_M 20.0
#define LEAST_SPEED_MPS 3.0 /* below it the heading is noise */
#define LONG_LAP_SHARE 1.8

enum {
    LEAST_LAP_MS = 10000,
    LONGEST_STEP_MS = 2000
};

struct crossings {
    int32_t *times_ms;
    size_t count, capacity;
};

static struct kart_position fix_at(const struct kart_signals *gps, size_t fix)
{
    return (struct kart_position){xrk_value(&gps->sound[SIGNAL_LATITUDE], fix),
                                  xrk_value(&gps->sound[SIGNAL_LONGITUDE], fix)};
}

static bool is_moving(const struct kart_signals *gps, size_t fix)
{
    const struct xrk_channel *speed = &gps->sound[SIGNAL_GPS_SPEED];
    return xrk_value(speed, fix) >= LEAST_SPEED_MPS &&
           speed->times_ms[fix] - speed->times_ms[fix - 1] <= LONGEST_STEP_MS;
}

/* A file gives only a point. The line is taken square to the path where that comes nearest. */
static struct kart_place direction_at(const struct kart_signals *gps, struct kart_position line)
{
    struct kart_place direction = {0};
    double nearest_m = INFINITY;
    for (size_t i = 1; i < gps->sound[SIGNAL_LATITUDE].count; i++) {
        const struct kart_place place = kart_place_of(fix_at(gps, i), line);
        if (kart_length_m(place) < nearest_m && is_moving(gps, i)) {
            nearest_m = kart_length_m(place);
            direction = kart_step(kart_place_of(fix_at(gps, i - 1), line), place);
        }
    }
    return direction;
}

static struct crossings find_crossings(const struct kart_signals *gps, struct kart_position line,
                                       struct kart_place direction)
{
    const struct xrk_channel *fixes = &gps->sound[SIGNAL_LATITUDE];
    struct crossings found = {0};
    struct kart_place to = kart_place_of(fix_at(gps, 0), line);
    for (size_t i = 1; i < fixes->count; i++) {
        const struct kart_place from = to;
        to = kart_place_of(fix_at(gps, i), line);
        const double share = kart_crossing_share(from, to, direction);
        if (isnan(share) || !is_moving(gps, i))
            continue;
        const int32_t time_ms =
            fixes->times_ms[i - 1] +
            (int32_t)lround(share * (fixes->times_ms[i] - fixes->times_ms[i - 1]));
        if (found.count > 0 && time_ms - found.times_ms[found.count - 1] < LEAST_LAP_MS)
            continue;
        found.times_ms = xgrow(found.times_ms, &found.capacity, found.count + 1, sizeof time_ms);
        found.times_ms[found.count++] = time_ms;
    }
    return found;
}

static int32_t end_of(const struct xrk_lap *lap)
{
    return lap->start_ms + lap->duration_ms;
}

/* The track's own point, unless the logger timed its laps somewhere else, as at a magnetic strip.
 * With neither, the fastest place will do: it is on a straight, and never in the pits. */
static struct kart_position choose_line(const struct xrk_recording *recording,
                                        const struct kart_signals *gps, bool *is_guessed)
{
    const struct kart_position named = {recording->line_latitude_deg,
                                        recording->line_longitude_deg};
    struct kart_position timed = {NAN, NAN};
    for (size_t i = 0; i + 1 < recording->lap_count; i++) {
        const struct kart_position end = kart_position_at(gps, end_of(&recording->laps[i]));
        if (kart_length_m(kart_place_of(end, named)) < SAME_LINE_M)
            return named;
        timed = isnan(timed.latitude_deg) ? end : timed;
    }
    if (!isnan(timed.latitude_deg))
        return timed;
    const struct xrk_channel *speed = &gps->sound[SIGNAL_GPS_SPEED];
    size_t fastest = 0;
    for (size_t i = 0; i < speed->count; i++) {
        if (kart_length_m(kart_place_of(fix_at(gps, i), named)) < SAME_LINE_M)
            return named;
        fastest = xrk_value(speed, i) > xrk_value(speed, fastest) ? i : fastest;
    }
    *is_guessed = true;
    return fix_at(gps, fastest);
}

static double usual_lap_ms(const struct crossings *crossings)
{
    double *laps_ms = xcalloc(crossings->count + 1, sizeof *laps_ms);
    for (size_t i = 1; i < crossings->count; i++)
        laps_ms[i - 1] = crossings->times_ms[i] - crossings->times_ms[i - 1];
    const double median_ms = kart_median(laps_ms, crossings->count > 0 ? crossings->count - 1 : 0);
    free(laps_ms);
    return median_ms;
}

/* Leaves in `lap` what comes after the time, and returns what comes before. */
static struct xrk_lap cut_lap(struct xrk_lap *lap, int32_t time_ms, bool is_first, bool is_last)
{
    struct xrk_lap part = *lap;
    part.duration_ms = time_ms - lap->start_ms;
    part.kind = is_first ? XRK_LAP_OUT : XRK_LAP_FULL;
    part.inferred = true;
    while (part.split_count > 0 && (part.splits_ms[part.split_count - 1] >= part.duration_ms ||
                                    part.splits_ms[part.split_count - 1] == 0))
        part.splits_ms[--part.split_count] = 0;
    *lap = (struct xrk_lap){.number = lap->number + 1,
                            .kind = is_last ? XRK_LAP_IN : XRK_LAP_FULL,
                            .inferred = true,
                            .start_ms = time_ms,
                            .duration_ms = end_of(lap) - time_ms};
    return part;
}

/* Returns how many crossings it used. The logger's own are within `margin_ms` of a lap's ends. */
static size_t cut_laps(struct xrk_recording *recording, const struct crossings *crossings,
                       int32_t margin_ms)
{
    const double long_ms = LONG_LAP_SHARE * usual_lap_ms(crossings);
    struct xrk_lap *laps = xcalloc(recording->lap_count + crossings->count + 1, sizeof *laps);
    size_t count = 0, next = 0, used = 0;
    for (size_t i = 0; i < recording->lap_count; i++) {
        struct xrk_lap lap = recording->laps[i];
        const bool is_last = i + 1 == recording->lap_count;
        /* A logger may pass over its first or last crossing on purpose. */
        const bool may_cut =
            recording->lap_count == 1 || (i > 0 && !is_last) || lap.duration_ms > long_ms;
        const int32_t after_ms = lap.start_ms + (i > 0 ? margin_ms : 0),
                      before_ms = end_of(&lap) - (is_last ? 0 : margin_ms);
        lap.number += (int)used;
        for (; next < crossings->count && crossings->times_ms[next] < before_ms; next++)
            if (may_cut && crossings->times_ms[next] > after_ms) {
                laps[count] = cut_lap(&lap, crossings->times_ms[next], count == 0, is_last);
                count++;
                used++;
            }
        laps[count++] = lap;
    }
    free(recording->laps);
    recording->laps = laps;
    recording->lap_count = count;
    return used;
}

void kart_retime_missed(struct xrk_recording *recording)
{
    struct kart_signals gps;
    kart_signals_init_gps(&gps, recording);
    if (kart_signal(&gps, SIGNAL_LATITUDE)) {
        bool is_guessed = false;
        const struct kart_position line = choose_line(recording, &gps, &is_guessed);
        const struct crossings crossings = find_crossings(&gps, line, direction_at(&gps, line));
        if (!is_guessed || (crossings.count > 1 && recording->lap_count == 1))
            recording->repairs.gps_crossings = cut_laps(recording, &crossings, LEAST_LAP_MS / 2);
        recording->repairs.line_is_guessed = is_guessed && recording->repairs.gps_crossings > 0;
        free(crossings.times_ms);
    }
    kart_signals_free(&gps);
}

void kart_retime_at(struct xrk_recording *recording, struct kart_position line,
                    struct kart_place direction)
{
    struct kart_signals gps;
    kart_signals_init_gps(&gps, recording);
    const struct crossings crossings = kart_signal(&gps, SIGNAL_LATITUDE)
                                           ? find_crossings(&gps, line, direction)
                                           : (struct crossings){0};
    if (crossings.count > 0 && recording->lap_count > 0) {
        recording->laps[0] = (struct xrk_lap){
            .number = 1, .kind = XRK_LAP_OUT, .duration_ms = recording->duration_ms};
        recording->lap_count = 1;
        cut_laps(recording, &crossings, 0);
        recording->repairs.gps_crossings = 0;
    }
    free(crossings.times_ms);
    kart_signals_free(&gps);
}
