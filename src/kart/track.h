/* A track's line and its corners, which every run there shares. */
#ifndef KART_TRACK_H
#define KART_TRACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "src/kart/place.h"

enum {
    TRACK_POINT_COUNT = 400,
    TRACK_CORNER_LIMIT = 40,
    CORNER_NAME_SIZE = 32,
    CORNER_TITLE_SIZE = CORNER_NAME_SIZE + 16
};

/* It runs from before the braking to where the next begins, so the corners tile the lap. */
struct track_corner {
    double start_m, apex_m;
    char name[CORNER_NAME_SIZE]; /* the user's; may be empty */
};

struct kart_track {
    int64_t id; /* in the store; 0 if it is not there */
    struct kart_position origin;
    double length_m;
    struct kart_place path[TRACK_POINT_COUNT];       /* evenly spaced, from the start line on */
    struct track_corner corners[TRACK_CORNER_LIMIT]; /* at least one; the first starts at 0 */
    size_t corner_count;
    bool line_is_moved; /* by the user, so laps are timed there and not by the logger */
};

/* Any distance will do, round and round. */
struct kart_place track_place(const struct kart_track *track, double distance_m);
struct kart_place track_direction(const struct kart_track *track, double distance_m);
/* Of the path's nearest point. */
double track_distance_m(const struct kart_track *track, struct kart_position position);

double track_corner_end_m(const struct kart_track *track, size_t corner);
size_t track_corner_at(const struct kart_track *track, double distance_m);
/* "Turn 4", or "Turn 4 (Hairpin)". Returns `out`. */
char *track_corner_title(char out[static CORNER_TITLE_SIZE], const struct kart_track *track,
                         size_t corner);

/* The user's edits. False if there is no next corner; or no room for another, or no length. */
bool track_merge(struct kart_track *track, size_t corner);
bool track_split(struct kart_track *track, double distance_m);
void track_move_line(struct kart_track *track, double distance_m);

#endif
