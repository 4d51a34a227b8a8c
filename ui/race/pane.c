/* The Race pane: its pages, and the keys that work on all of them. */
#include "ui/race/view.h"

#include <stdlib.h>

#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"
#include "ui/connect.h"
#include "ui/widgets/views.h"

static const char *const counters[] = {"scx", "trackmate", NULL};

static const struct page *const pages[PAGE_COUNT] = {
    [PAGE_RACE] = &race_live_page,       [PAGE_CHART] = &race_chart_page,
    [PAGE_MEETING] = &race_meeting_page, [PAGE_OVERALL] = &race_overall_page,
    [PAGE_ROSTER] = &race_roster_page,   [PAGE_RESULTS] = &race_results_page,
    [PAGE_RECORDS] = &race_records_page, [PAGE_SEASON] = &race_season_page,
};

static struct timing *other_timing(const struct race_view *view)
{
    return timing_of(shell_device(
        view->shell, view->timing->counter == COUNTER_SCX ? &trackmate_driver : &scx_driver));
}

static bool is_in_use(const struct timing *timing)
{
    return *timing->link || timing->stored.race || heats_called(timing);
}

static void show(struct race_view *view, struct timing *timing)
{
    view->timing = timing;
    view->past_race = 0;
    view->shows_laps = view->shows_stints = view->follows_car = false;
}

static void start(void *state, struct shell *shell)
{
    struct race_view *view = state;
    view->shell = shell;
    view->app = shell_app(shell);
    view->control = race_control_of(view->app);
    view->timing = timing_of(shell_device(view->shell, &scx_driver));
    struct timing *other = other_timing(view);
    int named = (settings_source(view->app->settings, "trackmate") == SOURCE_USER) -
                (settings_source(view->app->settings, "scx") == SOURCE_USER);
    const bool is_later = heats_called(other) || (other->stored.id > view->timing->stored.id &&
                                                  !heats_called(view->timing));
    if (named > 0 || (named == 0 && is_later))
        show(view, other);
}

static void stop(void *state)
{
    struct race_view *view = state;
    race_history_free(&view->history);
    season_table_free(&view->seasons.table);
    free(view->seasons.list.seasons);
    buffer_free(&view->import_notes);
}

static int page_count(const struct race_view *view)
{
    return view->control->meeting ? PAGE_COUNT : PAGE_SEASON;
}

static void draw_views(const struct race_view *view, struct area *area)
{
    char note[48] = "";
    if (is_in_use(other_timing(view)))
        text_format(note, sizeof note, "%s for %s", action_key_name(ACTION_MODE),
                    race_device(view, other_timing(view))->driver->title);
    views_draw(area, &(struct views){pages, page_count(view), (int)view->page, note, STYLE_FAINT});
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    if (!is_in_use(view->timing) && is_in_use(other_timing(view)))
        show(view, other_timing(view));
    if (!view->is_big)
        draw_views(view, &area);
    filter_draw(&area, view->filter);
    pages[view->page]->draw(view, area);
}

static bool accept_counter(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    struct race_view *view = context;
    struct device *device = shell_device(
        view->shell, field_choice(&dialog->fields[0]) == 0 ? &scx_driver : &trackmate_driver);
    show(view, timing_of(device));
    connect_open_dialog(view->shell, device);
    return true;
}

static void ask_for_counter(void *state)
{
    struct race_view *view = state;
    const char *const titles[] = {scx_driver.title, trackmate_driver.title, NULL};
    struct dialog *dialog = dialog_new("Connect", "Which lap counter?", accept_counter, view);
    dialog_add_choice(dialog, "", titles, race_device(view, view->timing)->driver->title)->listed =
        true;
    shell_open_dialog(view->shell, dialog);
}

static void ask_to_disconnect(void *state)
{
    const struct race_view *view = state;
    disconnect_open_dialog(view->shell, race_device(view, view->timing));
}

static void call_next_heat(void *state)
{
    race_call_heat(state, NULL);
}

/* A crash does not wait until the director is on the right page. */
static struct race_view *on_live_race(struct race_view *view)
{
    show(view, view->timing);
    race_turn_to(view, PAGE_RACE);
    return view;
}

static void pause_live_race(void *state)
{
    race_start_or_pause(on_live_race(state));
}

static void toggle_live_yellow(void *state)
{
    race_toggle_yellow(on_live_race(state));
}

static void ask_filter(void *state)
{
    struct race_view *view = state;
    shell_open_dialog(view->shell, filter_dialog(view->filter, "A car, number, driver or class."));
}

static void switch_counter(void *state)
{
    struct race_view *view = state;
    if (is_in_use(other_timing(view)))
        show(view, other_timing(view));
    else
        app_notice(view->app, NOTICE_INFO, "No other lap counter is in use; c connects one.");
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    if (!views_is_step(action))
        return page_step(pages[view->page], view, action);
    race_turn_to(view, views_step((int)view->page, page_count(view), action));
    return true;
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use connect_keys[] = {CONNECT_KEYS(ask_for_counter, ask_to_disconnect),
                                                  {0}};
    static const struct key_use in_meeting[] = {
        {ACTION_NEXT_HEAT, "next heat", "call the event's next heat to the grid", call_next_heat},
        {0}};
    static const struct key_use on_track[] = {
        {ACTION_START_PAUSE, NULL, "pause the race on the track, or resume it", pause_live_race},
        {ACTION_YELLOW, NULL, "yellow flag on or off; laps still count", toggle_live_yellow},
        {0},
    };
    static const struct key_use always[] = {
        {ACTION_FILTER, "filter", "show only some cars, drivers or classes", ask_filter},
        {ACTION_MODE, NULL, "switch between SCX and TrackMate, if both are in use", switch_counter},
        {ACTION_BACK, NULL, NULL, race_go_back},
        {0},
    };
    struct race_view *view = state;
    key_list_add(list, views_keys);
    if (!*view->timing->link && view->page == PAGE_RACE && !view->past_race)
        key_list_add(list, connect_keys);
    if (view->control->meeting && !meeting_is_over(view->control->meeting) &&
        !race_on_track(view->timing) && !heats_called(view->timing) && view->page <= PAGE_OVERALL &&
        !view->shows_laps)
        key_list_add(list, in_meeting);
    page_add_keys(pages[view->page], view, list);
    if (race_on_track(view->timing))
        key_list_add(list, on_track);
    key_list_add_without_hints(list, in_meeting);
    key_list_add(list, always);
    key_list_add_without_hints(list, connect_keys);
}

const struct pane race_pane = {
    .key = '1',
    .title = "Race",
    .topics = TOPIC_RACE,
    .drivers = counters,
    .state_size = sizeof(struct race_view),
    .start = start,
    .stop = stop,
    .draw = draw,
    .add_keys = add_keys,
    .step = step,
};
