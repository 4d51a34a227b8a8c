/* The Race pane: its pages, and the keys that work on all of them. */
#include "ui/race/view.h"

#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"
#include "ui/connect.h"
#include "ui/widgets/views.h"

static const char *const counters[] = {"scx", "trackmate", NULL};

static const struct race_page *const pages[PAGE_COUNT] = {
    [PAGE_RACE] = &race_live_page,       [PAGE_CHART] = &race_chart_page,
    [PAGE_MEETING] = &race_meeting_page, [PAGE_OVERALL] = &race_overall_page,
    [PAGE_ROSTER] = &race_roster_page,   [PAGE_RESULTS] = &race_results_page,
    [PAGE_RECORDS] = &race_records_page,
};

struct device *race_device(const struct race_view *view, const struct timing *timing)
{
    return shell_device(view->shell,
                        timing->counter == COUNTER_SCX ? &scx_driver : &trackmate_driver);
}

static struct timing *other_timing(const struct race_view *view)
{
    return timing_of(shell_device(
        view->shell, view->timing->counter == COUNTER_SCX ? &trackmate_driver : &scx_driver));
}

static bool is_in_use(const struct timing *timing)
{
    return *timing->link || timing->stored.race || heats_called(timing);
}

void race_open_past(struct race_view *view, int64_t race_id)
{
    view->past_race =
        race_id == view->timing->stored.id && !heats_called(view->timing) ? 0 : race_id;
    view->opened_from = view->page;
    view->page = PAGE_RACE;
    view->shows_laps = view->follows_car = false;
    view->filter[0] = '\0';
}

static void show(struct race_view *view, struct timing *timing)
{
    view->timing = timing;
    view->past_race = 0;
    view->shows_laps = view->follows_car = false;
}

void race_turn_to(struct race_view *view, enum race_page_id page)
{
    if (page != view->opened_from || !view->past_race)
        view->list = (struct table){0};
    if (page > PAGE_CHART)
        view->past_race = 0;
    if (page >= PAGE_RESULTS)
        race_load_history(view);
    view->page = page;
    view->is_big = view->shows_laps = false;
}

struct stored_race *race_shown(const struct race_view *view)
{
    if (view->past_race)
        return control_race(view->control, view->past_race, NULL);
    return view->timing->stored.race ? &view->timing->stored : NULL;
}

const struct heat *race_grid(const struct race_view *view)
{
    return view->past_race ? NULL : heats_called(view->timing);
}

unsigned race_on_track(const struct timing *timing)
{
    return timing_is_running(timing) && !rules_are_practice(&timing->stored.race->rules)
               ? timing->starts + 1
               : 0;
}

const char *race_car_label(const struct race_view *view, const struct car *car)
{
    return counter_named(race_shown(view)->device) == COUNTER_SCX ? car->id : car_number(car);
}

bool race_entrant_matches(const struct entrant *driver, const char *car, const char *filter)
{
    char words[2 * FIELD_SIZE];
    return !*filter || text_matches(text_format(words, sizeof words, "%s %s %s %s", car,
                                                driver->number, driver->name, driver->class_name),
                                    filter);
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
    race_history_free(&((struct race_view *)state)->history);
}

static void draw_views(const struct race_view *view, struct area *area)
{
    const char *names[PAGE_COUNT];
    char note[48] = "";
    for (enum race_page_id page = 0; page < PAGE_COUNT; page++)
        names[page] = pages[page]->name;
    if (is_in_use(other_timing(view)))
        text_format(note, sizeof note, "%s shows %s", action_key_name(ACTION_MODE),
                    race_device(view, other_timing(view))->driver->title);
    views_draw(area, &(struct views){names, PAGE_COUNT, (int)view->page, note, STYLE_FAINT});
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

static void ask_for_counter(struct race_view *view)
{
    const char *const titles[] = {scx_driver.title, trackmate_driver.title, NULL};
    struct dialog *dialog = dialog_new("Connect", "Which lap counter?", accept_counter, view);
    dialog_add_choice(dialog, "", titles, race_device(view, view->timing)->driver->title)->listed =
        true;
    shell_open_dialog(view->shell, dialog);
}

static void go_back(struct race_view *view)
{
    if (view->shows_laps || view->is_big)
        view->shows_laps = view->is_big = false;
    else if (*view->filter)
        view->filter[0] = '\0';
    else
        race_turn_to(view, view->past_race ? view->opened_from : PAGE_RACE);
}

static bool handle(void *state, enum action action)
{
    struct race_view *view = state;
    if (pages[view->page]->handle(view, action))
        return true;
    if (action == ACTION_NEXT_VIEW || action == ACTION_PREVIOUS_VIEW) {
        race_turn_to(view, views_step((int)view->page, PAGE_COUNT, action));
    } else if (action == ACTION_NEXT_HEAT) {
        race_call_heat(view, NULL);
    } else if ((action == ACTION_START_PAUSE || action == ACTION_YELLOW) &&
               race_on_track(view->timing)) {
        /* A crash does not wait until the director is on the right page. */
        show(view, view->timing);
        race_turn_to(view, PAGE_RACE);
        race_handle_flags(view, action);
    } else if (action == ACTION_CONNECT) {
        ask_for_counter(view);
    } else if (action == ACTION_DISCONNECT) {
        disconnect_open_dialog(view->shell, race_device(view, view->timing));
    } else if (action == ACTION_FILTER) {
        shell_open_dialog(view->shell,
                          filter_dialog(view->filter, "A car, number, driver or class."));
    } else if (action == ACTION_MODE && is_in_use(other_timing(view))) {
        show(view, other_timing(view));
    } else {
        /* Esc also goes to the shell, to clear its notice. */
        if (action == ACTION_BACK)
            go_back(view);
        return false;
    }
    return true;
}

static const struct key_use *keys(void *state)
{
    static const struct key_use in_meeting[] = {
        {ACTION_NEXT_HEAT, "next heat", "call the event's next heat to the grid"}, {0}};
    static const struct key_use on_track[] = {
        {ACTION_START_PAUSE, NULL, "pause the race on the track, or resume it"},
        {ACTION_YELLOW, NULL, "yellow flag on or off; laps still count"},
        {0},
    };
    static const struct key_use always[] = {
        {ACTION_FILTER, "filter", "show only some cars, drivers or classes"},
        {ACTION_MODE, NULL, "switch between SCX and TrackMate, if both are in use"},
        {0},
    };
    struct race_view *view = state;
    struct key_list *list = &view->keys;
    key_list_start(list, views_keys);
    if (!*view->timing->link && view->page == PAGE_RACE && !view->past_race)
        key_list_add(list, connect_keys);
    if (view->control->meeting && !meeting_is_over(view->control->meeting) &&
        !race_on_track(view->timing) && !heats_called(view->timing) && view->page <= PAGE_OVERALL &&
        !view->shows_laps)
        key_list_add(list, in_meeting);
    pages[view->page]->add_keys(view, list);
    if (race_on_track(view->timing))
        key_list_add(list, on_track);
    key_list_add_without_hints(list, in_meeting);
    key_list_add(list, always);
    key_list_add_without_hints(list, connect_keys);
    return list->uses;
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
    .handle = handle,
    .keys = keys,
};
