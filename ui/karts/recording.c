/* An opened recording: what the keys do. */
#include "ui/karts/recording_view.h"

#include "ui/karts/recording.h"
#include "ui/widgets/views.h"

struct recording_viewer *recording_viewer_new(struct shell *shell, void (*stored)(void *context),
                                              void *context)
{
    struct recording_viewer *viewer = xcalloc(1, sizeof *viewer);
    viewer->shell = shell;
    viewer->app = shell_app(shell);
    viewer->stored = stored;
    viewer->context = context;
    viewer->has_read_reference = !stored;
    return viewer;
}

void recording_viewer_free(struct recording_viewer *viewer)
{
    if (!viewer)
        return;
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

static void toggle_whole(void *state)
{
    struct recording_viewer *viewer = state;
    const double time_ms = recording_view_time_ms(viewer, viewer->by_time_s.cursor);
    viewer->whole = !viewer->whole;
    viewer->by_time_s = (struct zoom){0};
    if (viewer->page != RECORDING_PAGE_MAP)
        viewer->page = RECORDING_PAGE_PLOT;
    recording_view_select(viewer);
    zoom_go_to(&viewer->by_time_s, (time_ms - viewer->origin_ms) / 1000);
    recording_view_follow_time(viewer);
}

static void go_to_worst_stretch(void *state)
{
    struct recording_viewer *viewer = state;
    const struct kart_stretch *worst = &viewer->overlay.worst;
    const double margin_m = (worst->to_m - worst->from_m) / 4;
    const size_t corner = recording_view_telling_corner(viewer, 1);
    if (corner < TRACK_CORNER_LIMIT)
        recording_view_zoom_to_corner(viewer, corner);
    if (corner < TRACK_CORNER_LIMIT || !viewer->has_overlay || worst->lost_s == 0)
        return;
    zoom_show(&viewer->by_distance_m, worst->from_m - margin_m, worst->to_m + margin_m);
    zoom_go_to(&viewer->by_distance_m, worst->from_m);
    recording_view_follow_distance(viewer);
}

static void open_lap(void *state)
{
    struct recording_viewer *viewer = state;
    viewer->page = viewer->has_overlay ? RECORDING_PAGE_COMPARE : RECORDING_PAGE_PLOT;
}

static void plot_channel(void *state)
{
    ((struct recording_viewer *)state)->page = RECORDING_PAGE_PLOT;
}

static void toggle_pin(void *state)
{
    struct recording_viewer *viewer = state;
    if (viewer->shown->run.recording.channel_count > 0)
        viewer->shown->channels[viewer->channel_table.cursor].pinned ^= true;
}

static void ask_export(void *state)
{
    struct recording_viewer *viewer = state;
    recording_viewer_ask_export(viewer,
                                &(struct named_file){viewer->shown->path, viewer->shown->name}, 1);
}

static void go_back(void *state)
{
    struct recording_viewer *viewer = state;
    if (is_readable(viewer) && viewer->page != RECORDING_PAGE_LAPS)
        viewer->page = RECORDING_PAGE_LAPS;
    else
        recording_view_close(viewer);
}

static bool step(void *state, enum action action)
{
    struct recording_viewer *viewer = state;
    if (!is_readable(viewer))
        return false;
    if (action == ACTION_EARLIER || action == ACTION_LATER)
        return recording_view_move_among_laps(viewer,
                                              action == ACTION_EARLIER ? ACTION_UP : ACTION_DOWN);
    if (!views_is_step(action))
        return page_step(recording_pages[viewer->page], viewer, action);
    viewer->page = views_step((int)viewer->page, RECORDING_PAGE_COUNT, action);
    return true;
}

static void add_keys(void *state, struct key_list *list)
{
    const struct recording_viewer *viewer = state;
    static const struct key_use waiting[] = {{ACTION_BACK, "back", "back to the list", go_back},
                                             {0}};
    static const struct key_use of_page[RECORDING_PAGE_COUNT][4] = {
        [RECORDING_PAGE_LAPS] =
            {{ACTION_OPEN, "compare", "lay the lap over the reference", open_lap},
             {ACTION_COMPARE, "reference", "make the lap the reference, or no longer",
              recording_view_toggle_reference},
             {ACTION_LEAVE_OUT, "leave out", "leave the lap out of the bests, or put it back",
              recording_view_toggle_left_out}},
        [RECORDING_PAGE_COMPARE] = {{ACTION_OPEN, "worst", "zoom to where the most time was lost",
                                     go_to_worst_stretch}},
        [RECORDING_PAGE_GEARING] = {{ACTION_EDIT, "sprockets",
                                     "note the sprockets, driver, kart and pressures",
                                     recording_view_ask_notes}},
        [RECORDING_PAGE_CHANNELS] = {{ACTION_OPEN, "plot", "plot the channel", plot_channel},
                                     {ACTION_MARK, "pin",
                                      "keep the channel among the plots, or no longer",
                                      toggle_pin}},
    };
    static const struct key_use plots[] = {
        {ACTION_LATER, "lap", "the next lap", NULL},
        {ACTION_DOWN, "channel", "the next channel", NULL},
        {0},
    };
    static const struct key_use always[] = {
        {ACTION_EXPORT, "export", "write the recording as .xrk, CSV or GPX", ask_export},
        {ACTION_BACK, "back", "back to the laps, and from there to the list", go_back},
        {ACTION_MODE, "whole", "plot the whole recording, or one lap again", toggle_whole},
        {ACTION_RULES, "units", "km/h and Celsius, or mph and Fahrenheit",
         recording_view_ask_units},
        {ACTION_COMPARE, "reference", "make the lap the reference, or no longer",
         recording_view_toggle_reference},
        {ACTION_EDIT, "notes", "note the driver, kart, sprockets and pressures",
         recording_view_ask_notes},
        {ACTION_LEAVE_OUT, NULL, "leave the lap out of the bests, or put it back",
         recording_view_toggle_left_out},
        {ACTION_MARK, NULL, "keep the channel among the plots, or no longer", toggle_pin},
        {ACTION_LATER, NULL, "the next lap", NULL},
        {ACTION_EARLIER, NULL, "the lap before", NULL},
        {0},
    };
    key_list_add(list, is_readable(viewer) ? views_keys : waiting);
    if (!is_readable(viewer))
        return;
    key_list_add(list, of_page[viewer->page]);
    page_add_keys(recording_pages[viewer->page], state, list);
    if (viewer->page == RECORDING_PAGE_LAPS) {
        key_list_add_without_hints(list, zoom_keys);
    } else if (viewer->page <= RECORDING_PAGE_MAP) {
        key_list_add(list, zoom_keys);
        key_list_add(list, plots);
    }
    key_list_add(list, always);
}

const struct page recording_viewer_page = {"Recording", recording_viewer_draw, add_keys, step};
