/* The keys that start, pause, flag and end the live race. */
#include "ui/race/view.h"

/* Whether finishing means the chequered flag, as opposed to stopping at once. */
static bool waits_for_cars(const struct race *race)
{
    return !rules_are_practice(&race->rules) && race->started_count > 0 &&
           race->chequered_us == NO_TIME && !race_is_paused(race);
}

static void start_or_pause(struct timing *timing)
{
    if (!timing_is_running(timing) && !timing->device->link)
        hub_notice(timing->device->hub, NOTICE_WARNING, "Connect a lap counter first: press c.");
    else if (!timing_is_running(timing) || timing_is_warming_up(timing) || heats_called(timing))
        timing_start_lights(timing);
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

static bool accept_last_lap(void *context, const struct dialog *dialog, struct error *error)
{
    (void)dialog, (void)error;
    if (timing_is_running(context))
        timing_mark(context, ENTRY_LAST_LAP);
    return true;
}

static struct dialog *question_for(struct timing *timing, enum action action)
{
    if (action == ACTION_ABORT)
        return dialog_new("Abort", "Abort the race? Its laps are kept, and no more count.",
                          accept_abort, timing);
    if (action == ACTION_LAST_LAP)
        return dialog_new("Last lap", "Make this the leader's last lap?", accept_last_lap, timing);
    return dialog_new("Finish",
                      waits_for_cars(timing->stored.race)
                          ? "Show the chequered flag? Each car ends at its next crossing."
                          : "End it now, without waiting for the cars on the track?",
                      accept_finish, timing);
}

bool race_handle_flags(struct race_view *view, enum action action)
{
    struct timing *timing = view->timing;
    const bool is_running = timing_is_running(timing);
    if (action == ACTION_START_PAUSE)
        start_or_pause(timing);
    else if (action == ACTION_RULES)
        race_open_rules(view);
    else if (is_running && action == ACTION_YELLOW)
        timing_mark(timing, timing->stored.race->is_yellow ? ENTRY_GREEN : ENTRY_YELLOW);
    else if (is_running &&
             (action == ACTION_FINISH || action == ACTION_ABORT || action == ACTION_LAST_LAP))
        shell_open_dialog(view->shell, question_for(timing, action));
    else
        return false;
    return true;
}
