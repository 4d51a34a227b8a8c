/* The selected lap, its reference, and the cursor, which is one place seen on two axes: time, and
 * distance along the reference. */
#include "ui/karts/recording_view.h"

#include <math.h>
#include <stdlib.h>

#define FINEST_S 0.01
#define FINEST_M 0.5

const struct xrk_lap *recording_view_lap(const struct recording_viewer *viewer)
{
    const struct xrk_recording *recording = &viewer->shown->run.recording;
    return recording->lap_count > 0 ? &recording->laps[viewer->lap_table.cursor] : NULL;
}

const struct kart_lap *recording_view_figures(const struct recording_viewer *viewer)
{
    const struct kart_laps *laps = &viewer->shown->run.laps;
    return laps->count > 0 ? &laps->items[viewer->lap_table.cursor] : NULL;
}

const struct corner_figures *recording_view_corners(const struct recording_viewer *viewer)
{
    return kart_run_corners(&viewer->shown->run, recording_view_figures(viewer));
}

size_t recording_view_telling_corner(const struct recording_viewer *viewer, int sign)
{
    const struct corner_figures *corners = recording_view_corners(viewer);
    size_t telling = TRACK_CORNER_LIMIT;
    int32_t most_ms = LEAST_TOLD_MS - 1;
    for (size_t i = 0;
         corners && viewer->reference_corners && i < viewer->shown->run.track->corner_count; i++) {
        const int32_t lost_ms = sign * (corners[i].time_ms - viewer->reference_corners[i].time_ms);
        telling = lost_ms > most_ms ? i : telling;
        most_ms = lost_ms > most_ms ? lost_ms : most_ms;
    }
    return telling;
}

double recording_view_time_ms(const struct recording_viewer *viewer, double seconds)
{
    return viewer->origin_ms + seconds * 1000;
}

static struct chosen_lap best_other_lap(const struct recording_viewer *viewer)
{
    const struct kart_laps *laps = &viewer->shown->run.laps;
    struct chosen_lap best = {.opened = viewer->shown};
    for (size_t i = 0; i < laps->count; i++)
        if (laps->items[i].standing == LAP_COUNTS && i != viewer->lap_table.cursor &&
            (!best.lap || laps->items[i].lap->duration_ms < best.lap->duration_ms))
            best.lap = laps->items[i].lap;
    return best;
}

/* Keeps the magnification and the cursor, so that lap after lap shows the same corner. */
static void set_extent(struct zoom *zoom, double max, double finest)
{
    const struct zoom old = *zoom;
    zoom_reset(zoom, 0, fmax(max, finest), finest);
    if (old.to - old.from < old.max - finest)
        zoom_show(zoom, old.from, old.to);
    zoom_go_to(zoom, old.cursor);
}

static void lay_over(struct recording_viewer *viewer)
{
    const struct kart_run *run = &viewer->shown->run;
    const struct kart_lap *lap = recording_view_figures(viewer);
    viewer->kept_is_elsewhere =
        viewer->kept.lap && !kart_runs_share_track(run, &viewer->kept.opened->run);
    viewer->reference =
        viewer->kept.lap && !viewer->kept_is_elsewhere ? viewer->kept : best_other_lap(viewer);
    kart_overlay_free(&viewer->overlay);
    free(viewer->reference_corners);
    viewer->reference_corners = NULL;
    viewer->has_overlay = false;
    if (!lap || !viewer->reference.lap)
        return;

    const struct kart_run *other = &viewer->reference.opened->run;
    const struct kart_lap *reference =
        &other->laps.items[viewer->reference.lap - other->recording.laps];
    viewer->has_overlay =
        kart_overlay_init(&viewer->overlay, lap->speed, lap->lap, reference->speed, reference->lap);
    if (!viewer->has_overlay)
        return;
    set_extent(&viewer->by_distance_m, viewer->overlay.reference.length_m, FINEST_M);
    if (recording_view_corners(viewer))
        viewer->reference_corners = kart_time_corners(&other->laps, reference, run->track);
    if (viewer->reference_corners)
        kart_overlay_anchor_corners(&viewer->overlay, recording_view_corners(viewer),
                                    viewer->reference_corners, run->track->corner_count);
}

static void go_to_time(struct recording_viewer *viewer, double time_ms)
{
    if (!isnan(time_ms))
        zoom_go_to(&viewer->by_time_s, (time_ms - viewer->origin_ms) / 1000);
}

void recording_view_select(struct recording_viewer *viewer)
{
    const struct xrk_lap *lap = recording_view_lap(viewer);
    const struct xrk_lap everything = {.duration_ms = viewer->shown->run.recording.duration_ms};
    const struct xrk_lap *extent = lap && !viewer->whole ? lap : &everything;
    lay_over(viewer);
    viewer->origin_ms = extent->start_ms;
    set_extent(&viewer->by_time_s, extent->duration_ms / 1000.0, FINEST_S);
    if (lap && viewer->whole)
        go_to_time(viewer, lap->start_ms);
    recording_view_follow_distance(viewer);
}

void recording_view_follow_distance(struct recording_viewer *viewer)
{
    if (viewer->has_overlay)
        go_to_time(viewer, kart_overlay_time_ms(&viewer->overlay, viewer->by_distance_m.cursor));
}

static void select_lap_at(struct recording_viewer *viewer, double time_ms)
{
    const struct xrk_recording *recording = &viewer->shown->run.recording;
    size_t place = 0;
    while (place + 1 < recording->lap_count && recording->laps[place + 1].start_ms <= time_ms)
        place++;
    if (place != viewer->lap_table.cursor) {
        viewer->lap_table.cursor = place;
        lay_over(viewer);
    }
}

void recording_view_follow_time(struct recording_viewer *viewer)
{
    const double time_ms = recording_view_time_ms(viewer, viewer->by_time_s.cursor);
    if (viewer->whole)
        select_lap_at(viewer, time_ms);
    const double distance_m =
        viewer->has_overlay ? kart_overlay_distance_m(&viewer->overlay, time_ms) : NAN;
    if (!isnan(distance_m))
        zoom_go_to(&viewer->by_distance_m, distance_m);
}

bool recording_view_move_among_laps(struct recording_viewer *viewer, enum action action)
{
    if (!table_move(&viewer->lap_table, action, viewer->shown->run.laps.count))
        return false;
    recording_view_select(viewer);
    return true;
}

bool recording_view_move_cursor(struct recording_viewer *viewer, enum action action)
{
    const bool by_distance = viewer->page <= RECORDING_PAGE_COMPARE;
    if (!zoom_handle(by_distance ? &viewer->by_distance_m : &viewer->by_time_s, action,
                     viewer->plot_columns))
        return false;
    if (by_distance)
        recording_view_follow_distance(viewer);
    else
        recording_view_follow_time(viewer);
    return true;
}
