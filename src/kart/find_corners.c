#include "src/kart/find_corners.h"

#include <stdlib.h>

#include "src/base/alloc.h"
#include "src/kart/lap_line.h"

#define SHORTEST_TRACK_M 100
#define BEND_SHARE 0.45 /* of the track's mean curvature, above which it is bending */
#define LEAST_TURN_RAD (30 * M_PI / 180)

enum {
    POINTS = TRACK_POINT_COUNT,
    AVERAGED_LAP_LIMIT = 30,
    CURVE_REACH = 3,   /* points */
    BRAKING_MARGIN = 5 /* points before the usual peak of speed, for one who brakes early */
};

struct shape {
    double speeds_kmh[POINTS];
    double turns_rad[POINTS]; /* to the left, at each point */
};

/* Points from `first` up to `end` that bend one way. */
struct bend {
    size_t first, end;
    double turn_rad;
};

static bool start_from(struct kart_track *track, const struct kart_laps *laps,
                       const struct kart_lap *lap, struct lap_line *line)
{
    *track = (struct kart_track){.origin = kart_position_at(&laps->signals, lap->lap->start_ms),
                                 .length_m = lap->distance_m};
    if (lap->standing != LAP_COUNTS || !(lap->distance_m >= SHORTEST_TRACK_M) ||
        !lap_line_trace(line, laps, lap, track->origin))
        return false;
    for (size_t i = 0; i < POINTS; i++)
        track->path[i] = line->places[i];
    return true;
}

/* One lap's slide or noise would make a corner of its own. */
static void average_laps(struct kart_track *track, struct shape *shape,
                         const struct kart_laps *laps, struct lap_line *line)
{
    struct kart_track sum = {0};
    int count = 0;
    for (const struct kart_lap *lap = laps->items;
         lap < laps->items + laps->count && count < AVERAGED_LAP_LIMIT; lap++) {
        struct line_fit fit;
        if (lap->standing != LAP_COUNTS || !lap_line_fit(line, &fit, laps, lap, track) ||
            (fit.first_point + CURVE_REACH) % POINTS > 2 * CURVE_REACH)
            continue;
        count++;
        sum.length_m += lap->distance_m;
        for (size_t i = 0; i < POINTS; i++) {
            sum.path[i].east_m += line->places[i].east_m;
            sum.path[i].north_m += line->places[i].north_m;
            shape->speeds_kmh[i] += line->speeds_kmh[i];
        }
    }
    for (size_t i = 0; count > 0 && i < POINTS; i++)
        track->path[i] =
            (struct kart_place){sum.path[i].east_m / count, sum.path[i].north_m / count};
    track->length_m = count > 0 ? sum.length_m / count : track->length_m;
}

/* Returns the mean size of a point's turn. */
static double find_turns(struct shape *shape, const struct kart_track *track)
{
    double sum_rad = 0;
    for (size_t i = 0; i < POINTS; i++) {
        const struct kart_place before =
            kart_step(track->path[(i + POINTS - CURVE_REACH) % POINTS], track->path[i]);
        const struct kart_place after =
            kart_step(track->path[i], track->path[(i + CURVE_REACH) % POINTS]);
        shape->turns_rad[i] =
            atan2(kart_across(after, before), kart_along(after, before)) / CURVE_REACH;
        sum_rad += fabs(shape->turns_rad[i]);
    }
    return sum_rad / POINTS;
}

static struct bend bend_from(const struct shape *shape, size_t first, double least_rad)
{
    struct bend bend = {first, first, 0};
    const double side = copysign(1, shape->turns_rad[first]);
    for (; bend.end < POINTS && side * shape->turns_rad[bend.end] > least_rad; bend.end++)
        bend.turn_rad += fabs(shape->turns_rad[bend.end]);
    return bend;
}

/* Where half of the turning is done. */
static size_t apex_of(const struct shape *shape, struct bend bend)
{
    size_t apex = bend.first;
    for (double done_rad = fabs(shape->turns_rad[apex]);
         done_rad < bend.turn_rad / 2 && apex + 1 < bend.end;)
        done_rad += fabs(shape->turns_rad[++apex]);
    return apex;
}

/* A corner takes in its braking, which begins at the fastest point since the bend before. */
static size_t start_of(const struct shape *shape, struct bend before, struct bend bend)
{
    size_t fastest = before.end;
    for (size_t i = before.end; i <= bend.first; i++)
        fastest = shape->speeds_kmh[i] > shape->speeds_kmh[fastest] ? i : fastest;
    return fastest >= before.end + BRAKING_MARGIN ? fastest - BRAKING_MARGIN : before.end;
}

static void find_corners(struct kart_track *track, struct shape *shape)
{
    const double least_rad = BEND_SHARE * find_turns(shape, track),
                 spacing_m = track->length_m / POINTS;
    struct bend before = {0};
    for (size_t point = 0; point < POINTS && track->corner_count < TRACK_CORNER_LIMIT;) {
        const struct bend bend = bend_from(shape, point, least_rad);
        point = bend.end > point ? bend.end : point + 1;
        if (bend.turn_rad < LEAST_TURN_RAD)
            continue;
        track->corners[track->corner_count] = (struct track_corner){
            .start_m =
                track->corner_count > 0 ? spacing_m * (double)start_of(shape, before, bend) : 0,
            .apex_m = spacing_m * ((double)apex_of(shape, bend) + 0.5)};
        track->corner_count++;
        before = bend;
    }
    if (track->corner_count == 0)
        track->corners[track->corner_count++].apex_m = track->length_m / 2;
}

bool track_learn(struct kart_track *track, const struct kart_laps *laps)
{
    struct lap_line *line = xcalloc(1, sizeof *line);
    struct shape shape = {0};
    bool has_lap = laps->best && start_from(track, laps, laps->best, line);
    for (size_t i = 0; !has_lap && i < laps->count; i++)
        has_lap = start_from(track, laps, &laps->items[i], line);
    if (has_lap) {
        average_laps(track, &shape, laps, line);
        find_corners(track, &shape);
    }
    free(line);
    return has_lap;
}
