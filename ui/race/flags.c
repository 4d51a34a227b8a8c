/* The keys that start, pause, flag and end the live race. */
#include "ui/race/view.h"

/* Whether finishing means the chequered flag, as opposed to stopping at once. */
static bool waits_for_cars(const struct race *race)
{
    return !rules_are_practice(&race->rules) && race->started_count > 0 &&
           race->chequered_us == NO_TIME && !race_is_paused(race);
}

static bool accept_start(void *timing, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    if (!timing_is_running(timing))
        timing_start_lights(timing);
    return true;
}

static void start_or_pause(const struct race_view *view)
{
    struct timing *timing = view->timing;
    const bool is_running = timing_is_running(timing);
    if (!is_running && !*timing->link)
        app_notice(view->app, NOTICE_WARNING, "Connect a lap counter first: press c.");
    else if (!is_running && heats_need_calling(timing))
        shell_open_dialog(
            view->shell,
            dialog_new("Start",
                       "No heat is on the grid. Start a race that is no part of the event?",
                       accept_start, timing));
    else if (!is_running || timing_is_warming_up(timing) || heats_called(timing))
        timing_start_lights(timing);
    else if (timing_elapsed_us(timing) >= 0)
        timing_mark(timing, race_is_paused(timing->stored.race) ? ENTRY_RESUME : ENTRY_PAUSE);
}

/* Does what the question said, and only to the race that it was asked of. */
static bool accept_flag(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    struct race_view *view = context;
    if (timing_is_running(view->timing) && race_on_track(view->timing) == view->asked_race)
        timing_mark(view->timing, (enum entry_kind)view->asked_id);
    else
        app_notice(view->app, NOTICE_WARNING, "That race had ended already.");
    return true;
}

static void ask(struct race_view *view, enum entry_kind kind, const char *title,
                const char *question)
{
    view->asked_id = kind;
    view->asked_race = race_on_track(view->timing);
    shell_open_dialog(view->shell, dialog_new(title, question, accept_flag, view));
}

bool race_handle_flags(struct race_view *view, enum action action)
{
    struct timing *timing = view->timing;
    const bool is_running = timing_is_running(timing);
    if (action == ACTION_START_PAUSE)
        start_or_pause(view);
    else if (action == ACTION_RULES)
        race_open_rules(view);
    else if (is_running && action == ACTION_YELLOW)
        timing_mark(timing, timing->stored.race->is_yellow ? ENTRY_GREEN : ENTRY_YELLOW);
    else if (is_running && action == ACTION_ABORT)
        ask(view, ENTRY_ABORT, "Abort", "Abort the race? Its laps are kept, and no more count.");
    else if (is_running && action == ACTION_LAST_LAP)
        ask(view, ENTRY_LAST_LAP, "Last lap", "Make this the leader's last lap?");
    else if (is_running && action == ACTION_FINISH && waits_for_cars(timing->stored.race))
        ask(view, ENTRY_CHEQUERED, "Finish",
            "Show the chequered flag? Each car ends at its next crossing.");
    else if (is_running && action == ACTION_FINISH)
        ask(view, ENTRY_END, "Finish", "End it now, without waiting for the cars on the track?");
    else
        return false;
    return true;
}

void race_add_flag_keys(const struct race_view *view, struct key_list *list, bool with_hints)
{
    static const struct key_use idle[] = {
        {ACTION_START_PAUSE, "start", "start, after the lights"},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking"},
        {0},
    };
    static const struct key_use running[] = {
        {ACTION_START_PAUSE, "start/pause", "start, after the lights; pause; resume"},
        {ACTION_FINISH, "finish", "show the chequered flag; again, end at once"},
        {ACTION_YELLOW, NULL, "yellow flag on or off; laps still count"},
        {ACTION_LAST_LAP, NULL, "white flag: the leader is on the last lap"},
        {ACTION_ABORT, NULL, "abort the race; a heat is then run again"},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking"},
        {0},
    };
    if (!view->past_race)
        (with_hints ? key_list_add : key_list_add_without_hints)(
            list, timing_is_running(view->timing) ? running : idle);
}
