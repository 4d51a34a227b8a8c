/* A lap counter at the far end of the made-up world's link, and the console that listens to it.
 * The caller says when cars cross the line; the counter sends the bytes that a real one would. */
#ifndef TESTS_SUPPORT_TRACK_H
#define TESTS_SUPPORT_TRACK_H

#include "proto/scx/packet.h"
#include "src/base/random.h"
#include "src/live/race/timing.h"
#include "tests/support/world.h"

struct track {
    struct world *world;
    const struct driver *driver;
    struct random random;
    double noise;                  /* the share of lap packets or lines that are damaged */
    int64_t tick_us, next_tick_us; /* of what the counter sends by itself */
    unsigned ticks;
    struct buffer commands; /* that the counter has been sent */

    /* An SCX control unit. */
    struct slot {
        struct scx_lap lap;
        int64_t crossed_us;
    } slots[SCX_CARS];

    /* A TrackMate decoder. */
    int64_t zero_us, sequence;
    double drift_ppm; /* below 0 it is slow */
};

/* Opens the world and connects; for track_close(). */
struct track *track_open(const char *driver, uint64_t seed);
void track_close(struct track *track);

struct timing *track_timing(const struct track *track);

/* Lets time pass, up to a reading of the world's clock or for a while. */
void track_run_to(struct track *track, int64_t until_us);
void track_wait(struct track *track, double seconds);

/* Cars count from 0; a car's id is that plus 1 on either counter. */
void track_cross(struct track *track, size_t car);

/* "0.5:1 0.7:2" has car 1 cross half a second from now, and car 2 at 0.7. In place of a car, u
 * unplugs the counter and p plugs it in, k kills the console and r restarts it, and e is the end on
 * an SCX unit. */
void track_play(struct track *track, const char *script);

/* Each car in order, with its laps and any mark: "2:8 1:7 MISS". Returns `out`. */
char *track_result(char out[static PATH_SIZE], const struct track *track);

/* SCX: the unit's start, with a distance or 0, and its end. */
void track_start_unit(struct track *track, int laps);
void track_end_unit(struct track *track);

/* TrackMate: a moment without power. */
void track_reset_decoder(struct track *track);

/* As by kill -9, and then plain pitwall. */
void track_kill_console(struct track *track);
void track_restart_console(struct track *track);

#endif
