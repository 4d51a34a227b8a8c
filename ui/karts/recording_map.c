/* The track from above, north up, with the kart where the cursor is. */
#include "ui/karts/recording_view.h"

#include "ui/widgets/advice.h"
#include "ui/widgets/plot.h"

#include <math.h>
#include <stdlib.h>

enum {
    PATH_POINT_LIMIT = 20000,
    LEAST_COLOURED_MS = 30
};

#define LEAST_SIZE_M 20.0

struct map {
    struct plot plot;
    struct kart_position origin;
};

struct path {
    const struct map *map;
    const struct opened_recording *opened;
    size_t first, stride, count;
};

static struct plot_point project(const struct map *map, double latitude_deg, double longitude_deg)
{
    const struct kart_place place =
        kart_place_of((struct kart_position){latitude_deg, longitude_deg}, map->origin);
    return (struct plot_point){place.east_m, place.north_m};
}

static struct plot_point path_point(const void *context, size_t index)
{
    const struct path *path = context;
    const size_t fix = path->first + index * path->stride;
    return project(path->map, xrk_value(path->opened->latitude, fix),
                   xrk_value(path->opened->longitude, fix));
}

static struct path path_between(const struct map *map, const struct opened_recording *opened,
                                double from_ms, double to_ms)
{
    const size_t first = xrk_channel_seek(opened->latitude, (int64_t)from_ms);
    const size_t fixes = xrk_channel_seek(opened->latitude, (int64_t)to_ms + 1) - first;
    const size_t stride = fixes / PATH_POINT_LIMIT + 1;
    return (struct path){map, opened, first, stride, fixes / stride};
}

static void mark(struct map *map, const struct opened_recording *opened, double time_ms, char sign)
{
    const struct plot_point point = project(map, kart_value_at(opened->latitude, time_ms),
                                            kart_value_at(opened->longitude, time_ms));
    plot_mark(&map->plot, point.x, point.y, sign, LAYER_RIVAL);
}

static void mark_lap(struct map *map, const struct recording_viewer *viewer, double cursor_ms)
{
    const struct xrk_lap *lap = recording_view_lap(viewer), *reference = viewer->reference.lap;
    if (!lap)
        return;
    const struct kart_track *track = viewer->shown->run.track;
    for (size_t i = 0; track && i < track->corner_count; i++) {
        char number[8];
        const struct kart_place apex = kart_place_of(
            kart_position_of(track_place(track, track->corners[i].apex_m), track->origin),
            map->origin);
        plot_label(&map->plot, apex.east_m, apex.north_m,
                   text_format(number, sizeof number, "%zu", i + 1));
    }
    for (size_t i = 0; !track && i < lap->split_count; i++)
        if (lap->splits_ms[i] > 0)
            mark(map, viewer->shown, lap->start_ms + lap->splits_ms[i], "123456789abcdef"[i]);
    mark(map, viewer->shown, lap->start_ms + (lap->kind == XRK_LAP_OUT ? lap->duration_ms : 0),
         'S');
    if (viewer->has_overlay) {
        const double ghost_ms = cursor_ms - viewer->overlay.head_start_s * 1000;
        if (ghost_ms >= reference->start_ms &&
            ghost_ms <= reference->start_ms + reference->duration_ms)
            mark(map, viewer->reference.opened, ghost_ms, 'o');
    }
}

/* The times at the edges of the plots on this page. */
static void find_sight(const struct recording_viewer *viewer, double *from_ms, double *to_ms)
{
    const struct xrk_lap *lap = recording_view_lap(viewer);
    if (viewer->page == RECORDING_PAGE_CORNERS) {
        *from_ms = lap->start_ms;
        *to_ms = lap->start_ms + lap->duration_ms;
    } else if (viewer->page <= RECORDING_PAGE_COMPARE && viewer->has_overlay) {
        *from_ms =
            fmax(kart_overlay_time_ms(&viewer->overlay, viewer->by_distance_m.from), lap->start_ms);
        *to_ms = fmin(kart_overlay_time_ms(&viewer->overlay, viewer->by_distance_m.to),
                      lap->start_ms + lap->duration_ms);
    } else {
        *from_ms = recording_view_time_ms(viewer, viewer->by_time_s.from);
        *to_ms = recording_view_time_ms(viewer, viewer->by_time_s.to);
    }
}

static bool is_coloured(const struct recording_viewer *viewer)
{
    return viewer->stored && viewer->reference_corners && !viewer->whole &&
           viewer->page != RECORDING_PAGE_PLOT;
}

static void colour_corners(struct map *map, const struct recording_viewer *viewer, double from_ms,
                           double to_ms)
{
    const struct corner_figures *corners = recording_view_corners(viewer);
    for (size_t i = 0; i < viewer->shown->run.track->corner_count; i++) {
        const int32_t lost_ms = corners[i].time_ms - viewer->reference_corners[i].time_ms;
        const double start_ms = fmax(from_ms, corners[i].entered_ms),
                     end_ms = fmin(to_ms, corners[i].entered_ms + corners[i].time_ms);
        if (abs(lost_ms) < LEAST_COLOURED_MS || end_ms <= start_ms)
            continue;
        const struct path path = path_between(map, viewer->shown, start_ms, end_ms);
        plot_series(&map->plot, path.count, path_point, &path,
                    lost_ms > 0 ? LAYER_LOSS : LAYER_FRONT);
    }
}

static void draw_paths(struct map *map, struct area area, const struct recording_viewer *viewer,
                       const struct path *all)
{
    const struct opened_recording *shown = viewer->shown;
    const double cursor_ms = recording_view_time_ms(viewer, viewer->by_time_s.cursor);
    double from_ms, to_ms;
    find_sight(viewer, &from_ms, &to_ms);
    const struct path in_sight = path_between(map, shown, from_ms, to_ms);
    for (size_t i = 0; i < all->count; i++) {
        const struct plot_point point = path_point(all, i);
        plot_axis_include(&map->plot.x, point.x);
        plot_axis_include(&map->plot.y, point.y);
    }
    plot_open(&map->plot, area);
    plot_series(&map->plot, all->count, path_point, all, LAYER_BEHIND);
    if (is_coloured(viewer))
        colour_corners(map, viewer, from_ms, to_ms);
    else
        plot_series(&map->plot, in_sight.count, path_point, &in_sight, LAYER_FRONT);
    if (in_sight.count * in_sight.stride + 2 * all->stride < all->count * all->stride) {
        mark(map, shown, from_ms, '[');
        mark(map, shown, to_ms, ']');
    }
    mark_lap(map, viewer, cursor_ms);
    const struct plot_point cursor = project(map, kart_value_at(shown->latitude, cursor_ms),
                                             kart_value_at(shown->longitude, cursor_ms));
    plot_label(&map->plot, cursor.x, cursor.y, "@");
    plot_close(&map->plot);
}

void recording_draw_map(const struct recording_viewer *viewer, struct area area)
{
    const struct opened_recording *shown = viewer->shown;
    struct map map = {
        .plot = {.title = "Map",
                 .to_scale = true,
                 .x = {"east", "m", .min = -LEAST_SIZE_M / 2, .max = LEAST_SIZE_M / 2},
                 .y = {"north", "m", .min = -LEAST_SIZE_M / 2, .max = LEAST_SIZE_M / 2}}};
    struct path all = {0};
    if (shown->latitude)
        all = path_between(&map, shown, viewer->origin_ms,
                           recording_view_time_ms(viewer, viewer->by_time_s.max));
    if (all.count == 0) {
        advice_draw(area, "No GPS position was logged here.");
        return;
    }
    map.origin = (struct kart_position){xrk_value(shown->latitude, all.first),
                                        xrk_value(shown->longitude, all.first)};
    char legend[FIELD_SIZE];
    text_format(legend, sizeof legend, "@ cursor  %sS start  1 %s",
                viewer->has_overlay ? "o reference  " : "", shown->run.track ? "turn" : "split");
    if (is_coloured(viewer))
        text_copy(legend, sizeof legend, "@ cursor  red lost time, green gained");
    if (text_width(legend) < area.width)
        draw_text(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT, legend);
    draw_paths(&map, area, viewer, &all);
}
