#include "src/kart/lap_line.h"

#include "src/kart/trace.h"

#define SAME_LENGTH_SHARE 0.04
#define MOST_DRIFT_M 40.0
#define MOST_SCATTER_M 10.0
#define MOST_SCATTER_SHARE 0.006 /* of the length, on a long track */

enum {
    COMPARED_EVERY = 4 /* points */
};

bool lap_line_trace(struct lap_line *line, const struct kart_laps *laps, const struct kart_lap *lap,
                    struct kart_position origin)
{
    struct kart_trace trace;
    if (!lap->speed || lap->speed->role != XRK_ROLE_GPS_SPEED ||
        !kart_trace_init(&trace, lap->speed, lap->lap))
        return false;
    bool is_whole = true;
    for (size_t i = 0; is_whole && i <= TRACK_POINT_COUNT; i++) {
        const double time_ms = line->times_ms[i] =
            kart_trace_time_ms(&trace, trace.length_m * (double)i / TRACK_POINT_COUNT);
        line->places[i] = kart_place_of(kart_position_at(&laps->signals, time_ms), origin);
        line->speeds_kmh[i] = kart_speed_kmh(lap->speed, kart_value_at(lap->speed, time_ms));
        is_whole = isfinite(line->places[i].east_m + line->places[i].north_m + line->speeds_kmh[i]);
    }
    kart_trace_free(&trace);
    return is_whole;
}

/* How far the line strays from the path once its drift is taken out: the root mean square. */
static double scatter_m(const struct lap_line *line, const struct kart_track *track,
                        struct line_fit *fit)
{
    const double share = (double)COMPARED_EVERY / TRACK_POINT_COUNT;
    double squares = 0;
    fit->drift = (struct kart_place){0};
    for (size_t i = 0; i < TRACK_POINT_COUNT; i += COMPARED_EVERY) {
        const struct kart_place step =
            kart_step(track->path[(fit->first_point + i) % TRACK_POINT_COUNT], line->places[i]);
        fit->drift.east_m += share * step.east_m;
        fit->drift.north_m += share * step.north_m;
        squares += share * kart_along(step, step);
    }
    return sqrt(fmax(squares - kart_along(fit->drift, fit->drift), 0));
}

bool lap_line_fit(struct lap_line *line, struct line_fit *fit, const struct kart_laps *laps,
                  const struct kart_lap *lap, const struct kart_track *track)
{
    if (!(fabs(lap->distance_m / track->length_m - 1) < SAME_LENGTH_SHARE) ||
        !lap_line_trace(line, laps, lap, track->origin))
        return false;
    double least_m = fmax(MOST_SCATTER_M, MOST_SCATTER_SHARE * track->length_m);
    bool fits = false;
    for (size_t point = 0; point < TRACK_POINT_COUNT; point++) {
        struct line_fit tried = {.first_point = point};
        if (kart_length_m(kart_step(track->path[point], line->places[0])) > MOST_DRIFT_M)
            continue;
        const double tried_m = scatter_m(line, track, &tried);
        if (tried_m < least_m) {
            least_m = tried_m;
            *fit = tried;
            fits = true;
        }
    }
    return fits;
}
