#include "src/kart/run.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "src/base/alloc.h"
#include "src/kart/lap_line.h"
#include "src/kart/retime.h"

#define SAME_SITE_M 3000
#define SAME_LENGTH_SHARE 0.1 /* a wheel's size is a guess */

enum {
    LAPS_TRIED = 5
};

static void free_corners(struct kart_run *run)
{
    for (size_t i = 0; run->corners && i < run->laps.count; i++)
        free(run->corners[i]);
    free(run->corners);
    run->corners = NULL;
    memset(run->best_corners_ms, 0, sizeof run->best_corners_ms);
    run->corner_best_ms = 0;
}

void kart_run_find_laps(struct kart_run *run)
{
    free_corners(run);
    kart_laps_free(&run->laps);
    kart_laps_init(&run->laps, &run->recording, &run->notes.left_out);
}

bool kart_run_is_on(const struct kart_run *run, const struct kart_track *track)
{
    const struct kart_laps *laps = &run->laps;
    struct lap_line *line = xcalloc(1, sizeof *line);
    struct line_fit fit;
    bool is_on = laps->best && lap_line_fit(line, &fit, laps, laps->best, track);
    for (size_t i = 1; !is_on && i < laps->count && i <= LAPS_TRIED; i++)
        is_on = lap_line_fit(line, &fit, laps, &laps->items[i], track);
    free(line);
    return is_on;
}

void kart_run_take_track(struct kart_run *run, const struct kart_track *track)
{
    const struct kart_laps *laps = &run->laps;
    free_corners(run);
    free(run->track);
    run->track = xduplicate(track, 1, sizeof *track);
    if (track->line_is_moved) {
        kart_retime_at(&run->recording, kart_position_of(track->path[0], track->origin),
                       track_direction(track, 0));
        kart_run_find_laps(run);
    }
    run->corners = xcalloc(laps->count + 1, sizeof(struct corner_figures *));
    for (size_t i = 0; i < laps->count; i++) {
        const struct corner_figures *corners = run->corners[i] =
            kart_time_corners(laps, &laps->items[i], track);
        for (size_t c = 0;
             corners && laps->items[i].standing == LAP_COUNTS && c < track->corner_count; c++)
            if (run->best_corners_ms[c] == 0 || corners[c].time_ms < run->best_corners_ms[c])
                run->best_corners_ms[c] = corners[c].time_ms;
    }
    for (size_t c = 0; c < track->corner_count; c++)
        run->corner_best_ms += run->best_corners_ms[c];
    /* The best lap may have lost its GPS, and still shows what can be done. */
    if (laps->best && run->corner_best_ms > laps->best->lap->duration_ms)
        run->corner_best_ms = laps->best->lap->duration_ms;
}

void kart_run_free(struct kart_run *run)
{
    free_corners(run);
    kart_laps_free(&run->laps);
    free(run->track);
    xrk_recording_free(&run->recording);
    *run = (struct kart_run){0};
}

const struct corner_figures *kart_run_corners(const struct kart_run *run,
                                              const struct kart_lap *lap)
{
    return run->corners && lap ? run->corners[lap - run->laps.items] : NULL;
}

int32_t kart_run_theoretical_ms(const struct kart_run *run)
{
    return run->laps.theoretical_ms > 0 ? run->laps.theoretical_ms : run->corner_best_ms;
}

const char *kart_run_driver(const struct kart_run *run)
{
    return *run->notes.fields[NOTE_DRIVER] ? run->notes.fields[NOTE_DRIVER]
                                           : run->recording.texts[XRK_DRIVER];
}

const char *kart_run_kart(const struct kart_run *run)
{
    return notes_kart(&run->notes, run->recording.texts[XRK_DEVICE],
                      run->recording.texts[XRK_VEHICLE]);
}

static struct kart_position site_of(const struct kart_run *run)
{
    const struct xrk_channel *fixes = kart_signal(&run->laps.signals, SIGNAL_LATITUDE);
    const size_t middle = fixes ? fixes->count / 2 : 0;
    return kart_position_at(&run->laps.signals, fixes ? (double)fixes->times_ms[middle] : NAN);
}

/* By the surest evidence that both have. */
bool kart_runs_share_track(const struct kart_run *a, const struct kart_run *b)
{
    if (a->track && b->track)
        return a == b || kart_run_is_on(b, a->track);
    const double apart_m = kart_length_m(kart_place_of(site_of(a), site_of(b)));
    if (!isnan(apart_m))
        return apart_m < SAME_SITE_M;
    const char *a_name = a->recording.texts[XRK_TRACK], *b_name = b->recording.texts[XRK_TRACK];
    if (*a_name && *b_name && strcasecmp(a_name, b_name) != 0)
        return false;
    return !a->laps.best || !b->laps.best ||
           !(fabs(a->laps.best->distance_m / b->laps.best->distance_m - 1) > SAME_LENGTH_SHARE);
}
