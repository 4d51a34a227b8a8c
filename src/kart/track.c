#include "src/kart/track.h"

#include <string.h>

#include "src/base/text.h"

#define SHORTEST_CORNER_M 10.0

static double within_lap(const struct kart_track *track, double distance_m)
{
    return distance_m - track->length_m * floor(distance_m / track->length_m);
}

struct kart_place track_place(const struct kart_track *track, double distance_m)
{
    const double point = within_lap(track, distance_m) / track->length_m * TRACK_POINT_COUNT;
    const struct kart_place from = track->path[(size_t)point % TRACK_POINT_COUNT];
    const struct kart_place step =
        kart_step(from, track->path[((size_t)point + 1) % TRACK_POINT_COUNT]);
    const double share = point - floor(point);
    return (struct kart_place){from.east_m + share * step.east_m,
                               from.north_m + share * step.north_m};
}

struct kart_place track_direction(const struct kart_track *track, double distance_m)
{
    const double reach_m = track->length_m / TRACK_POINT_COUNT;
    return kart_step(track_place(track, distance_m - reach_m),
                     track_place(track, distance_m + reach_m));
}

double track_distance_m(const struct kart_track *track, struct kart_position position)
{
    const struct kart_place place = kart_place_of(position, track->origin);
    size_t nearest = 0;
    for (size_t i = 1; i < TRACK_POINT_COUNT; i++)
        if (kart_length_m(kart_step(place, track->path[i])) <
            kart_length_m(kart_step(place, track->path[nearest])))
            nearest = i;
    return track->length_m * (double)nearest / TRACK_POINT_COUNT;
}

double track_corner_end_m(const struct kart_track *track, size_t corner)
{
    return corner + 1 < track->corner_count ? track->corners[corner + 1].start_m : track->length_m;
}

size_t track_corner_at(const struct kart_track *track, double distance_m)
{
    size_t corner = 0;
    while (corner + 1 < track->corner_count && track->corners[corner + 1].start_m <= distance_m)
        corner++;
    return corner;
}

char *track_corner_title(char out[static CORNER_TITLE_SIZE], const struct kart_track *track,
                         size_t corner)
{
    const char *name = track->corners[corner].name;
    return text_format(out, CORNER_TITLE_SIZE, *name ? "Turn %zu (%s)" : "Turn %zu%s", corner + 1,
                       name);
}

bool track_merge(struct kart_track *track, size_t corner)
{
    if (corner + 1 >= track->corner_count)
        return false;
    struct track_corner *first = &track->corners[corner], *second = first + 1;
    first->apex_m = (first->apex_m + second->apex_m) / 2;
    if (!*first->name)
        text_copy(first->name, sizeof first->name, second->name);
    memmove(second, second + 1, (--track->corner_count - corner - 1) * sizeof *second);
    return true;
}

bool track_split(struct kart_track *track, double distance_m)
{
    const size_t corner = track_corner_at(track, distance_m);
    struct track_corner *first = &track->corners[corner];
    const double end_m = track_corner_end_m(track, corner);
    if (track->corner_count == TRACK_CORNER_LIMIT ||
        distance_m - first->start_m < SHORTEST_CORNER_M || end_m - distance_m < SHORTEST_CORNER_M)
        return false;
    memmove(first + 2, first + 1, (track->corner_count++ - corner - 1) * sizeof *first);
    first[1] = (struct track_corner){
        distance_m, first->apex_m > distance_m ? first->apex_m : (distance_m + end_m) / 2, ""};
    if (first->apex_m >= distance_m)
        first->apex_m = (first->start_m + distance_m) / 2;
    return true;
}

void track_move_line(struct kart_track *track, double distance_m)
{
    const struct kart_track old = *track;
    size_t first = 0;
    while (first < old.corner_count && old.corners[first].apex_m <= distance_m)
        first++;
    for (size_t i = 0; i < TRACK_POINT_COUNT; i++)
        track->path[i] =
            track_place(&old, distance_m + old.length_m * (double)i / TRACK_POINT_COUNT);
    for (size_t i = 0; i < old.corner_count; i++) {
        struct track_corner *corner = &track->corners[i];
        *corner = old.corners[(first + i) % old.corner_count];
        corner->start_m = i > 0 ? within_lap(&old, corner->start_m - distance_m) : 0;
        corner->apex_m = old.length_m - within_lap(&old, distance_m - corner->apex_m);
    }
    track->line_is_moved = true;
}
