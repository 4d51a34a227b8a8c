/* An opened recording: what the keys do. */
#include "ui/karts/recording_view.h"

#include "ui/widgets/views.h"

struct recording_viewer *recording_viewer_new(struct shell *shell, unsigned topic)
{
    struct recording_viewer *viewer = xcalloc(1, sizeof *viewer);
    viewer->shell = shell;
    viewer->app = shell_app(shell);
    viewer->topic = topic;
    return viewer;
}

void recording_viewer_free(struct recording_viewer *viewer)
{
    if (!viewer)
        return;
    recording_view_end_export(viewer);
    recording_view_unload(viewer);
    free(viewer);
}

bool recording_viewer_is_open(const struct recording_viewer *viewer)
{
    return viewer->is_open;
}

static bool is_readable(const struct recording_viewer *viewer)
{
    return viewer->shown && !*viewer->shown->problem.text;
}

static void toggle_reference(struct recording_viewer *viewer)
{
    const struct xrk_lap *lap = recording_view_lap(viewer);
    if (!lap)
        return;
    /* By number and file, as the recording may have been closed and opened again. */
    const bool is_kept = viewer->kept.lap && viewer->kept.lap->number == lap->number &&
                         strcmp(viewer->kept.opened->path, viewer->shown->path) == 0;
    const struct chosen_lap selected = {viewer->shown, lap}, none = {0};
    recording_view_keep(viewer, is_kept ? none : selected);
    recording_view_select(viewer);
    if (is_kept)
        app_notice(viewer->app, NOTICE_INFO, "Laps are compared with the best again.");
    else
        app_notice(viewer->app, NOTICE_INFO,
                   "Lap %d is now the reference, for other recordings too.", lap->number);
}

static bool move_among_laps(struct recording_viewer *viewer, enum action action)
{
    if (!table_move(&viewer->lap_table, action, viewer->shown->laps.count))
        return false;
    recording_view_select(viewer);
    return true;
}

static void toggle_whole(struct recording_viewer *viewer)
{
    const double time_ms = recording_view_time_ms(viewer, viewer->by_time_s.cursor);
    viewer->whole = !viewer->whole;
    viewer->by_time_s = (struct zoom){0};
    if (viewer->page != RECORDING_PAGE_MAP)
        viewer->page = RECORDING_PAGE_PLOT;
    recording_view_select(viewer);
    zoom_go_to(&viewer->by_time_s, (time_ms - viewer->origin_ms) / 1000);
    recording_view_follow_time(viewer);
}

static void go_to_worst_stretch(struct recording_viewer *viewer)
{
    const struct kart_stretch *worst = &viewer->overlay.worst;
    const double margin_m = (worst->to_m - worst->from_m) / 4;
    if (!viewer->has_overlay || worst->lost_s == 0)
        return;
    zoom_show(&viewer->by_distance_m, worst->from_m - margin_m, worst->to_m + margin_m);
    zoom_go_to(&viewer->by_distance_m, worst->from_m);
    recording_view_follow_distance(viewer);
}

static void open_selected(struct recording_viewer *viewer)
{
    if (viewer->page == RECORDING_PAGE_LAPS)
        viewer->page = viewer->has_overlay ? RECORDING_PAGE_COMPARE : RECORDING_PAGE_PLOT;
    else if (viewer->page == RECORDING_PAGE_COMPARE)
        go_to_worst_stretch(viewer);
    else if (viewer->page == RECORDING_PAGE_CHANNELS)
        viewer->page = RECORDING_PAGE_PLOT;
}

static bool move_cursor(struct recording_viewer *viewer, enum action action)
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

static bool move(struct recording_viewer *viewer, enum action action)
{
    const size_t channel_count = viewer->shown->recording.channel_count;
    switch (viewer->page) {
    case RECORDING_PAGE_LAPS:
        return move_among_laps(viewer, action) || move_cursor(viewer, action);
    case RECORDING_PAGE_CHANNELS:
        return table_move(&viewer->channel_table, action, channel_count);
    case RECORDING_PAGE_DETAILS:
        return table_move(&viewer->detail_table, action, KART_LINE_LIMIT);
    default:
        return move_cursor(viewer, action) ||
               table_move(&viewer->channel_table, action, channel_count);
    }
}

static bool handle_readable(struct recording_viewer *viewer, enum action action)
{
    switch (action) {
    case ACTION_NEXT_VIEW:
    case ACTION_PREVIOUS_VIEW:
        viewer->page = views_step((int)viewer->page, RECORDING_PAGE_COUNT, action);
        return true;
    case ACTION_OPEN:
        open_selected(viewer);
        return true;
    case ACTION_EARLIER:
    case ACTION_LATER:
        return move_among_laps(viewer, action == ACTION_EARLIER ? ACTION_UP : ACTION_DOWN);
    case ACTION_COMPARE:
        toggle_reference(viewer);
        return true;
    case ACTION_MODE:
        toggle_whole(viewer);
        return true;
    case ACTION_MARK:
        if (viewer->shown->recording.channel_count > 0)
            viewer->shown->channels[viewer->channel_table.cursor].pinned ^= true;
        return true;
    case ACTION_RULES:
        recording_view_ask_units(viewer);
        return true;
    case ACTION_EXPORT:
        recording_viewer_ask_export(viewer, viewer->shown->path, viewer->shown->name);
        return true;
    default:
        return move(viewer, action);
    }
}

bool recording_viewer_handle(struct recording_viewer *viewer, enum action action)
{
    if (action != ACTION_BACK)
        return is_readable(viewer) && handle_readable(viewer, action);
    if (is_readable(viewer) && viewer->page != RECORDING_PAGE_LAPS)
        viewer->page = RECORDING_PAGE_LAPS;
    else
        recording_view_close(viewer);
    return false; /* the shell clears its message too */
}

void recording_viewer_list_keys(const struct recording_viewer *viewer, struct key_list *list)
{
    static const struct key_use waiting[] = {{ACTION_BACK, "back", "back to the list"}, {0}};
    static const struct key_use of_page[RECORDING_PAGE_COUNT][3] = {
        [RECORDING_PAGE_LAPS] = {{ACTION_OPEN, "compare", "lay the lap over the reference"},
                                 {ACTION_COMPARE, "reference",
                                  "make the lap the reference, or no longer"}},
        [RECORDING_PAGE_COMPARE] = {{ACTION_OPEN, "worst", "zoom to where the most time was lost"}},
        [RECORDING_PAGE_CHANNELS] = {{ACTION_OPEN, "plot", "plot the channel"},
                                     {ACTION_MARK, "pin",
                                      "keep the channel among the plots, or no longer"}},
    };
    static const struct key_use plots[] = {
        {ACTION_LATER, "lap", "the next lap"},
        {ACTION_DOWN, "channel", "the next channel"},
        {0},
    };
    static const struct key_use always[] = {
        {ACTION_EXPORT, "export", "write the recording as .xrk, CSV or GPX"},
        {ACTION_BACK, "back", "back to the laps, and from there to the list"},
        {ACTION_MODE, "whole", "plot the whole recording, or one lap again"},
        {ACTION_RULES, "units", "km/h and Celsius, or mph and Fahrenheit"},
        {ACTION_COMPARE, "reference", "make the lap the reference, or no longer"},
        {ACTION_MARK, NULL, "keep the channel among the plots, or no longer"},
        {ACTION_LATER, NULL, "the next lap"},
        {ACTION_EARLIER, NULL, "the lap before"},
        {0},
    };
    key_list_start(list, is_readable(viewer) ? views_keys : waiting);
    if (!is_readable(viewer))
        return;
    key_list_add(list, of_page[viewer->page]);
    if (viewer->page == RECORDING_PAGE_LAPS) {
        key_list_add_without_hints(list, zoom_keys);
    } else if (viewer->page <= RECORDING_PAGE_MAP) {
        key_list_add(list, zoom_keys);
        key_list_add(list, plots);
    }
    key_list_add(list, always);
}
