#include "src/live/race/amend.h"

#include "src/live/race/backlog.h"
#include "src/race/finals.h"

struct heat *heat_of(const struct race_control *control, const struct stored_race *stored)
{
    return control->meeting && stored->meeting == control->meeting->id
               ? meeting_heat(control->meeting, stored->heat)
               : NULL;
}

void control_take_result(struct race_control *control, const struct stored_race *stored)
{
    struct heat *heat = heat_of(control, stored);
    /* An attempt that was aborted has been overtaken by a later race. */
    if (!heat || stored->id < heat->race_id)
        return;
    if (heat_take_result(control->meeting, heat, stored->race, stored->id)) {
        finals_draw(control->meeting);
        backlog_save_meeting(control);
    }
}

struct timing *timing_with(const struct race_control *control, const struct stored_race *stored)
{
    struct timing *timing = control->timings[counter_named(stored->device)];
    return timing && stored == &timing->stored ? timing : NULL;
}

struct stored_race *control_race(struct race_control *control, int64_t id, struct error *error)
{
    struct stored_race *stored = backlog_find_race(control, id);
    struct stored_race loaded;
    if (!stored)
        return races_load(control->app->store, backlog_current_id(control, id), &loaded, error)
                   ? backlog_open_race(control, &loaded)
                   : NULL;
    /* Saving it must not take it from under the caller. */
    if (!timing_with(control, stored))
        control->backlog.opened = stored;
    return stored;
}

/* A live race saves itself before the loop waits. */
static void keep_change(struct race_control *control, struct stored_race *stored)
{
    struct timing *timing = timing_with(control, stored);
    control->app->changed |= TOPIC_RACE;
    if (timing)
        timing->has_news = true;
    else
        backlog_save_races(control);
    control_take_result(control, stored);
}

bool control_amend(struct race_control *control, struct stored_race *stored, struct entry entry,
                   struct error *error)
{
    const struct timing *timing = timing_with(control, stored);
    if (!races_claim(control->app->store, stored, error))
        return false;
    entry.at_us = timing ? timing_elapsed_us(timing) : stored->race->latest_at_us;
    race_add(stored->race, &entry);
    keep_change(control, stored);
    return true;
}

void control_rescore(struct race_control *control, struct stored_race *stored)
{
    race_rescore(stored->race);
    stored->heading_is_saved = false;
    keep_change(control, stored);
}
