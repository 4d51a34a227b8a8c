/* The Corners page: how the lap took each corner, beside the map. */
#include "ui/karts/recording_view.h"

#include "src/base/text.h"
#include "src/export/kart/corners.h"
#include "src/settings/kart.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/text_table.h"

enum {
    NARROW_TABLE_COLUMNS = 42,
    WIDE_TABLE_COLUMNS = 62,
    WIDE_SCREEN_COLUMNS = 110
};

static size_t corner_count(const struct recording_viewer *viewer)
{
    return recording_view_corners(viewer) ? viewer->shown->run.track->corner_count : 0;
}

static void draw(void *state, struct area area)
{
    struct recording_viewer *viewer = state;
    const struct kart_run *run = &viewer->shown->run;
    const struct corner_figures *corners = recording_view_corners(viewer);
    const enum kart_units units = recording_units(viewer->app->settings);
    char text[FIELD_SIZE], time[TIME_TEXT_SIZE];
    if (!corners) {
        advice_draw(
            area,
            run->track
                ? "This lap does not go once round the track with GPS. Press [ or ] for another."
                : "Corners are found from a full lap with GPS, and this run has none.");
        return;
    }
    if (viewer->corner_table.cursor >= corner_count(viewer))
        viewer->corner_table = (struct table){0};
    const size_t corner = viewer->corner_table.cursor;
    const struct area line = area_take_top(&area, 1);
    if (viewer->reference_corners)
        draw_format(line, 0, 1, STYLE_STRONG, "%s in %s",
                    corners[corner].time_ms > viewer->reference_corners[corner].time_ms ? "Lost"
                                                                                        : "Gained",
                    corner_verdict(text, sizeof text, run->track, corner, corners,
                                   viewer->reference_corners, units));
    if (run->corner_best_ms > 0)
        draw_format(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT,
                    "The best of each corner make %s. Brake is metres before the apex.",
                    format_duration(time, run->corner_best_ms * US_PER_MS, 3));
    table_draw_text(&viewer->corner_table,
                    area_take_left(&area, area.width >= WIDE_SCREEN_COLUMNS ? WIDE_TABLE_COLUMNS
                                                                            : NARROW_TABLE_COLUMNS),
                    corners_table(run, corners, viewer->reference_corners, units));
    recording_draw_map(viewer, area);
}

void recording_view_zoom_to_corner(struct recording_viewer *viewer, size_t corner)
{
    const struct corner_figures *figures = &viewer->reference_corners[corner];
    const struct kart_trace *trace = &viewer->overlay.reference;
    const double from_m = kart_trace_distance_m(trace, figures->entered_ms);
    const double to_m =
        fmin(kart_trace_distance_m(trace, figures->entered_ms + figures->time_ms), trace->length_m);
    const double margin_m = (to_m - from_m) / 4;
    viewer->corner_table.cursor = corner;
    zoom_show(&viewer->by_distance_m, from_m - margin_m, to_m + margin_m);
    zoom_go_to(&viewer->by_distance_m, from_m);
    recording_view_follow_distance(viewer);
}

static void compare(void *state)
{
    struct recording_viewer *viewer = state;
    if (viewer->reference_corners && viewer->corner_table.cursor < corner_count(viewer))
        recording_view_zoom_to_corner(viewer, viewer->corner_table.cursor);
    viewer->page = RECORDING_PAGE_COMPARE;
}

/* Up and Down take the cursor from corner to corner, and Left and Right take the corner along. */
static bool step(void *state, enum action action)
{
    struct recording_viewer *viewer = state;
    const struct corner_figures *corners = recording_view_corners(viewer);
    if (!corners)
        return false;
    if (table_move(&viewer->corner_table, action, corner_count(viewer))) {
        const struct corner_figures *corner = &corners[viewer->corner_table.cursor];
        zoom_go_to(&viewer->by_time_s,
                   (corner->entered_ms + corner->time_ms / 2.0 - viewer->origin_ms) / 1000);
        recording_view_follow_time(viewer);
        return true;
    }
    if (!recording_view_move_cursor(viewer, action))
        return false;
    corners = recording_view_corners(viewer);
    const double time_ms = recording_view_time_ms(viewer, viewer->by_time_s.cursor);
    for (size_t i = 0; corners && i < corner_count(viewer); i++)
        if (time_ms >= corners[i].entered_ms &&
            time_ms < corners[i].entered_ms + corners[i].time_ms)
            viewer->corner_table.cursor = i;
    return true;
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use uses[] = {
        {ACTION_OPEN, "compare", "lay this corner over the reference's", compare},
        {ACTION_EDIT, "edit", "name, merge or split corners, or move the start line",
         recording_view_ask_corner_edit},
        {ACTION_LATER, "lap", "the next lap", NULL},
        {ACTION_RIGHT, "cursor", "move the cursor along the lap", NULL},
        {0},
    };
    if (corner_count(state) > 0)
        key_list_add(list, uses);
}

const struct page recording_corners_page = {"Corners", draw, add_keys, step};
