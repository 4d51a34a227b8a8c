#include "src/kart/corners.h"

#include <stdlib.h>

#include "src/base/alloc.h"
#include "src/kart/lap_line.h"
#include "src/kart/trace.h"

#define SAME_LINE_M 15.0
#define LEAST_BRAKING_KMH 3.0
#define PAST_THE_PEAK_KMH 1.5

enum {
    SEARCH_REACH = 10 /* points */
};

struct placed_lap {
    const struct kart_laps *laps;
    const struct kart_lap *lap;
    const struct kart_track *track;
    struct lap_line line;
    struct line_fit fit;
    double start_m; /* on the track; 0 if the lap begins at its line */
};

static double time_at_point(const struct lap_line *line, double point)
{
    const size_t before = (size_t)fmin(point, TRACK_POINT_COUNT - 1);
    return line->times_ms[before] +
           (point - (double)before) * (line->times_ms[before + 1] - line->times_ms[before]);
}

/* Going by distance alone gathers the error of every wide line. So that only says where to look for
 * the lap's crossing of the track's normal, which on real splits is five times as near. */
static double time_at(const struct placed_lap *placed, double distance_m, bool by_position)
{
    const struct kart_track *track = placed->track;
    const double share = (distance_m - placed->start_m) / track->length_m;
    const double guess = (share - floor(share)) * TRACK_POINT_COUNT;
    const struct kart_place direction = track_direction(track, distance_m);
    struct kart_place middle = track_place(track, distance_m);
    middle.east_m += placed->fit.drift.east_m;
    middle.north_m += placed->fit.drift.north_m;
    double best = guess, least = SEARCH_REACH;
    for (size_t i = (size_t)fmax(guess - SEARCH_REACH, 0);
         by_position && (double)i < fmin(guess + SEARCH_REACH, TRACK_POINT_COUNT); i++) {
        const double point =
            (double)i + kart_crossing_share(kart_step(middle, placed->line.places[i]),
                                            kart_step(middle, placed->line.places[i + 1]),
                                            direction);
        if (fabs(point - guess) < least) {
            least = fabs(point - guess);
            best = point;
        }
    }
    return time_at_point(&placed->line, best);
}

/* False if the corners came out of order. One that holds the lap's start has its two ends. */
static bool time_entries(struct corner_figures *corners, const struct placed_lap *placed,
                         bool by_position)
{
    const struct xrk_lap *lap = placed->lap->lap;
    const size_t count = placed->track->corner_count;
    int64_t sum_ms = 0;
    for (size_t i = 0; i < count; i++)
        corners[i].entered_ms =
            i == 0 && placed->start_m == 0
                ? lap->start_ms
                : (int32_t)lround(time_at(placed, placed->track->corners[i].start_m, by_position));
    for (size_t i = 0; i < count; i++) {
        const int32_t time_ms = corners[(i + 1) % count].entered_ms - corners[i].entered_ms;
        corners[i].time_ms = time_ms > 0 ? time_ms : time_ms + lap->duration_ms;
        sum_ms += corners[i].time_ms;
    }
    return sum_ms == lap->duration_ms;
}

/* Goes back from the slowest moment to the peak of speed before it. */
static double braking_ms(const struct xrk_channel *speed, double slowest_ms, int32_t earliest_ms)
{
    const size_t slowest = xrk_channel_seek(speed, (int64_t)slowest_ms);
    size_t peak = slowest;
    for (size_t i = slowest; i > 0 && speed->times_ms[i - 1] >= earliest_ms; i--) {
        if (xrk_value(speed, i - 1) > xrk_value(speed, peak))
            peak = i - 1;
        else if (kart_speed_kmh(speed, xrk_value(speed, peak) - xrk_value(speed, i - 1)) >
                 PAST_THE_PEAK_KMH)
            break;
    }
    return kart_speed_kmh(speed, xrk_value(speed, peak) - xrk_value(speed, slowest)) >=
                   LEAST_BRAKING_KMH
               ? (double)speed->times_ms[peak]
               : NAN;
}

static void measure(struct corner_figures *corner, const struct placed_lap *placed, double apex_m)
{
    const struct xrk_channel *speed = placed->lap->speed;
    const struct kart_range range =
        kart_range(speed, corner->entered_ms, corner->entered_ms + corner->time_ms);
    corner->min_speed_kmh = kart_speed_kmh(speed, range.min);
    corner->rpm = kart_rpm_at(placed->laps, range.min_at_ms);
    const double from_ms =
        isnan(range.min) ? NAN
                         : braking_ms(speed, range.min_at_ms, corner->entered_ms - corner->time_ms);
    double apex_ms = time_at(placed, apex_m, true);
    apex_ms += apex_ms < corner->entered_ms - corner->time_ms ? placed->lap->lap->duration_ms : 0;
    corner->brake_m =
        from_ms < apex_ms ? kart_distance_m(speed, (int32_t)from_ms, (int32_t)apex_ms) : NAN;
}

struct corner_figures *kart_time_corners(const struct kart_laps *laps, const struct kart_lap *lap,
                                         const struct kart_track *track)
{
    struct placed_lap *placed = xcalloc(1, sizeof *placed);
    struct corner_figures *corners = xcalloc(track->corner_count, sizeof *corners);
    placed->laps = laps;
    placed->lap = lap;
    placed->track = track;
    bool is_timed = lap->lap->kind == XRK_LAP_FULL &&
                    lap_line_fit(&placed->line, &placed->fit, laps, lap, track);
    const double start_m = track->length_m * (double)placed->fit.first_point / TRACK_POINT_COUNT;
    const double near_m = fmax(SAME_LINE_M, 2 * track->length_m / TRACK_POINT_COUNT);
    placed->start_m = start_m < near_m || track->length_m - start_m < near_m ? 0 : start_m;
    is_timed =
        is_timed && (time_entries(corners, placed, true) || time_entries(corners, placed, false));
    for (size_t i = 0; is_timed && i < track->corner_count; i++)
        measure(&corners[i], placed, track->corners[i].apex_m);
    free(placed);
    if (is_timed)
        return corners;
    free(corners);
    return NULL;
}
