/* The track from above, north up, with the kart where the cursor is. */
#include "ui/karts/recording_view.h"

#include "ui/widgets/advice.h"
#include "ui/widgets/plot.h"

#include <math.h>

enum {
    PATH_POINT_LIMIT = 20000
};

#define METRES_PER_DEGREE 111195.0
#define LEAST_SIZE_M 20.0

struct map {
    struct plot plot;
    double latitude_deg, longitude_deg; /* of its origin */
};

struct path {
    const struct map *map;
    const struct opened_recording *opened;
    size_t first, stride, count;
};

static struct plot_point project(const struct map *map, double latitude_deg, double longitude_deg)
{
    return (struct plot_point){remainder(longitude_deg - map->longitude_deg, 360) *
                                   METRES_PER_DEGREE * cos(map->latitude_deg * M_PI / 180),
                               (latitude_deg - map->latitude_deg) * METRES_PER_DEGREE};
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
    plot_mark(&map->plot, point.x, point.y, sign, LAYER_FRONT);
}

static void mark_lap(struct map *map, const struct recording_viewer *viewer, double cursor_ms)
{
    const struct xrk_lap *lap = recording_view_lap(viewer), *reference = viewer->reference.lap;
    if (!lap)
        return;
    for (size_t i = 0; i < lap->split_count; i++)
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
    if (viewer->page <= RECORDING_PAGE_COMPARE && viewer->has_overlay) {
        *from_ms =
            fmax(kart_overlay_time_ms(&viewer->overlay, viewer->by_distance_m.from), lap->start_ms);
        *to_ms = fmin(kart_overlay_time_ms(&viewer->overlay, viewer->by_distance_m.to),
                      lap->start_ms + lap->duration_ms);
    } else {
        *from_ms = recording_view_time_ms(viewer, viewer->by_time_s.from);
        *to_ms = recording_view_time_ms(viewer, viewer->by_time_s.to);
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
    plot_series(&map->plot, in_sight.count, path_point, &in_sight, LAYER_FRONT);
    if (in_sight.count * in_sight.stride + 2 * all->stride < all->count * all->stride) {
        mark(map, shown, from_ms, '[');
        mark(map, shown, to_ms, ']');
    }
    mark_lap(map, viewer, cursor_ms);
    mark(map, shown, cursor_ms, '@');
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
    map.latitude_deg = xrk_value(shown->latitude, all.first);
    map.longitude_deg = xrk_value(shown->longitude, all.first);
    const char *legend = viewer->has_overlay ? "@ cursor  o reference  S start  1 split"
                                             : "@ cursor  S start  1 split";
    if (text_width(legend) < area.width)
        draw_text(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT, legend);
    draw_paths(&map, area, viewer, &all);
}
