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

void race_start_or_pause(void *state)
{
    const struct race_view *view = state;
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
        timing_pause_or_resume(timing);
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

void race_toggle_yellow(void *state)
{
    const struct race_view *view = state;
    timing_mark(view->timing, view->timing->stored.race->is_yellow ? ENTRY_GREEN : ENTRY_YELLOW);
}

static void ask_abort(void *state)
{
    ask(state, ENTRY_ABORT, "Abort", "Abort the race? Its laps are kept, and no more count.");
}

static void ask_last_lap(void *state)
{
    ask(state, ENTRY_LAST_LAP, "Last lap", "Make this the leader's last lap?");
}

static void ask_finish(void *state)
{
    struct race_view *view = state;
    if (waits_for_cars(view->timing->stored.race))
        ask(view, ENTRY_CHEQUERED, "Finish",
            "Show the chequered flag? Each car ends at its next crossing.");
    else
        ask(view, ENTRY_END, "Finish", "End it now, without waiting for the cars on the track?");
}

void race_add_flag_keys(const struct race_view *view, struct key_list *list, bool with_hints)
{
    static const struct key_use idle[] = {
        {ACTION_START_PAUSE, "start", "start, after the lights", race_start_or_pause},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking", race_open_rules},
        {0},
    };
    static const struct key_use running[] = {
        {ACTION_START_PAUSE, "start/pause", "start, after the lights; pause; resume",
         race_start_or_pause},
        {ACTION_FINISH, "finish", "show the chequered flag; again, end at once", ask_finish},
        {ACTION_YELLOW, NULL, "yellow flag on or off; laps still count", race_toggle_yellow},
        {ACTION_LAST_LAP, NULL, "white flag: the leader is on the last lap", ask_last_lap},
        {ACTION_ABORT, NULL, "abort the race; a heat is then run again", ask_abort},
        {ACTION_RULES, "rules", "set the laps, time, start, finish and ranking", race_open_rules},
        {0},
    };
    if (!view->past_race)
        (with_hints ? key_list_add : key_list_add_without_hints)(
            list, timing_is_running(view->timing) ? running : idle);
}
