/* The Race pane: its layout, and what each key does. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/scx.h"
#include "src/device/trackmate.h"
#include "ui/connect.h"

/* With this many rows to spare, the selected car's laps show under the standings. */
enum {
    ROWS_FOR_LAPS = 8
};

static const char *const counters[] = {"scx", "trackmate", NULL};

static struct timing *other_timing(const struct race_view *view)
{
    const struct device *device = view->timing->device;
    return timing_of(
        hub_device(device->hub, device->driver == &scx_driver ? &trackmate_driver : &scx_driver));
}

static bool is_in_use(const struct timing *timing)
{
    return timing->device->link || timing->stored.race;
}

static void show(struct race_view *view, struct timing *timing)
{
    *view = (struct race_view){.shell = view->shell, .timing = timing};
}

static void start(void *state, struct shell *shell)
{
    struct race_view *view = state;
    view->shell = shell;
    view->timing = timing_of(hub_device(shell_hub(shell), &scx_driver));
    struct timing *other = other_timing(view);
    const struct settings *settings = shell_hub(shell)->settings;
    int named = (settings_source(settings, "trackmate") == SOURCE_USER) -
                (settings_source(settings, "scx") == SOURCE_USER);
    if (named > 0 || (named == 0 && other->stored.id > view->timing->stored.id))
        show(view, other);
}

static const struct car *selected_car(const struct race_view *view)
{
    return view->timing->stored.race ? race_find_car(view->timing->stored.race, view->car) : NULL;
}

static void draw_without_race(const struct race_view *view, struct area area)
{
    const struct device *device = view->timing->device;
    char rules[RULE_TEXT_SIZE];
    char text[2 * ERROR_SIZE];
    struct error trouble;
    if (!device->link)
        text_copy(text, sizeof text,
                  "No lap counter is connected.\n\nPress c to connect an SCX Digital track reader "
                  "or a TrackMate decoder. "
                  "To look around without one, run pitwall --demo.");
    else if (device_trouble(device, &trouble))
        text_format(text, sizeof text, "%s\n\nPress c to choose another link.", trouble.text);
    else
        text_format(text, sizeof text,
                    "%s is %s. %s\n\nRules: %s. Press r to change them, and Space to start with a "
                    "countdown.",
                    device->driver->title, device_state_name(device),
                    device->driver == &scx_driver ? "Start a race on the control unit."
                                                  : "Practice begins with the first crossing.",
                    rules_describe(rules, &view->timing->next_rules));
    draw_wrapped(area_centred(area, 8, 64), STYLE_PLAIN, text);
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    if (!is_in_use(view->timing) && is_in_use(other_timing(view)))
        show(view, other_timing(view));
    const struct race *race = view->timing->stored.race;
    if (!race) {
        draw_without_race(view, area);
        return;
    }
    race_draw_banner(view, area_take_top(&area, 1));
    view->shows_laps &= selected_car(view) != NULL;
    if (*view->filter)
        draw_format(area_take_bottom(&area, 1), 0, 1, STYLE_CAUTION, "Only: %s (Esc shows all)",
                    view->filter);
    if (!view->shows_laps) {
        int rows = (int)race->car_count + 2;
        bool has_room = race->car_count > 0 && area.height - rows >= ROWS_FOR_LAPS;
        race_draw_standings(view, area_take_top(&area, has_room ? rows : area.height));
        view->laps = (struct table){0};
    }
    if (area.height > 0 && selected_car(view))
        race_draw_laps(view, selected_car(view), area);
}

static void start_race(struct timing *timing)
{
    timing_start(timing, &timing->next_rules, RACE_PLAIN,
                 settings_integer(timing->device->hub->settings, "countdown") * US_PER_S);
}

/* Whether finishing means the chequered flag, as opposed to stopping at once. */
static bool waits_for_cars(const struct race *race)
{
    return !rules_are_practice(&race->rules) && race->started_count > 0 &&
           race->chequered_us == NO_TIME && !race_is_paused(race);
}

static void start_or_pause(struct race_view *view)
{
    struct timing *timing = view->timing;
    if (!timing_is_running(timing) && !timing->device->link)
        hub_notice(timing->device->hub, NOTICE_WARNING, "Connect a lap counter first: press c.");
    else if (!timing_is_running(timing) || timing_is_warming_up(timing))
        start_race(timing);
    else if (timing_elapsed_us(timing) >= 0)
        timing_mark(timing, race_is_paused(timing->stored.race) ? ENTRY_RESUME : ENTRY_PAUSE);
}

static bool accept_finish(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    struct timing *timing = context;

    if (timing_is_running(timing))
        timing_mark(timing, waits_for_cars(timing->stored.race) ? ENTRY_CHEQUERED : ENTRY_END);
    return true;
}

static bool accept_abort(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    if (timing_is_running(context))
        timing_mark(context, ENTRY_ABORT);
    return true;
}

static void ask_to_stop(struct race_view *view, enum action action)
{
    const struct race *race = view->timing->stored.race;
    if (!race || !timing_is_running(view->timing))
        return;
    const char *question = "Show the chequered flag? Each car ends at its next crossing.";
    if (action == ACTION_ABORT)
        question = "Abort the race? Its laps are kept, and no more count.";
    else if (!waits_for_cars(race))
        question = "End it now, without waiting for the cars on the track?";
    shell_open_dialog(view->shell, dialog_new(action == ACTION_ABORT ? "Abort" : "Finish", question,
                                              action == ACTION_ABORT ? accept_abort : accept_finish,
                                              view->timing));
}

static bool accept_name(void *context, const struct dialog *dialog, struct error *error)
{
    struct race_view *view = context;
    char name[DRIVER_NAME_SIZE];
    return timing_set_name(view->timing, view->named_car,
                           text_trim(text_copy(name, sizeof name, dialog->fields[0].value)), error);
}

static void ask_for_name(struct race_view *view)
{
    if (!selected_car(view))
        return;
    char title[64];
    text_copy(view->named_car, sizeof view->named_car, view->car);
    struct dialog *dialog = dialog_new(
        text_format(title, sizeof title, "Driver of car %s", view->car), "", accept_name, view);
    dialog_add_text(dialog, "Name", timing_name(view->timing, view->car));
    shell_open_dialog(view->shell, dialog);
}

static bool accept_counter(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    struct race_view *view = context;
    struct device *device =
        hub_device(shell_hub(view->shell), driver_named(dialog->fields[0].value));
    show(view, timing_of(device));
    connect_open_dialog(view->shell, device);
    return true;
}

static void ask_for_counter(struct race_view *view)
{
    struct dialog *dialog = dialog_new("Connect", "Which lap counter?", accept_counter, view);
    dialog_add_choice(dialog, "Device", counters, view->timing->device->driver->name)->listed =
        true;
    shell_open_dialog(view->shell, dialog);
}

static bool go_back(struct race_view *view)
{
    if (view->shows_laps)
        view->shows_laps = false;
    else
        view->filter[0] = '\0';
    return false;
}

static bool handle(void *state, enum action action)
{
    struct race_view *view = state;
    if (view->shows_laps && selected_car(view)) {
        if (table_move(&view->laps, action, selected_car(view)->crossing_count))
            return true;
    } else if (view->timing->stored.race && race_move_in_standings(view, action)) {
        return true;
    }
    switch (action) {
    case ACTION_OPEN:
        view->shows_laps = view->follows_car = selected_car(view) != NULL;
        return true;
    case ACTION_BACK:
        return go_back(view);
    case ACTION_START_PAUSE:
        start_or_pause(view);
        return true;
    case ACTION_RULES:
        race_open_rules(view);
        return true;
    case ACTION_FINISH:
    case ACTION_ABORT:
        ask_to_stop(view, action);
        return true;
    case ACTION_NAME:
        ask_for_name(view);
        return true;
    case ACTION_CONNECT:
        ask_for_counter(view);
        return true;
    case ACTION_FILTER:
        shell_open_dialog(view->shell, dialog_for_filter(view->filter));
        return true;
    case ACTION_NEXT_VIEW:
        if (is_in_use(other_timing(view)))
            show(view, other_timing(view));
        return true;
    default:
        return false;
    }
}

static const struct key_use *keys(const void *state)
{
    static const struct key_use uses[] = {
        {ACTION_BACK, "back", "back to the standings"},
        {ACTION_START_PAUSE, "start/pause", "start with a countdown; pause; resume"},
        {ACTION_FINISH, "finish", "show the chequered flag; again, end at once"},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking"},
        {ACTION_NAME, "name", "name the selected car's driver"},
        {ACTION_OPEN, "laps", "a car's laps: * fastest, + personal best, ~ approximate"},
        {ACTION_NEXT_VIEW, "other track", "switch between SCX and TrackMate, if both are in use"},
        {ACTION_ABORT, "abort", "abort the race"},
        {ACTION_FILTER, "filter", "show only certain cars or drivers"},
        {ACTION_CONNECT, "connect", "connect a lap counter"},
        {0},
    };
    const struct race_view *view = state;
    if (!is_in_use(view->timing))
        return &uses[COUNT_OF(uses) - 2];
    return view->shows_laps ? uses : uses + 1;
}

const struct pane race_pane = {
    .key = '1',
    .title = "Race",
    .topics = TOPIC_RACE,
    .drivers = counters,
    .state_size = sizeof(struct race_view),
    .start = start,
    .draw = draw,
    .handle = handle,
    .keys = keys,
};
