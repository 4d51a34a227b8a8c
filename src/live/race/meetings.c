#include "src/live/race/meetings.h"

#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/live/race/seating.h"
#include "src/race/finals.h"
#include "src/race/heat_draw.h"
#include "src/store/meetings.h"

static struct meeting *draw(const struct race_control *control, const struct meeting_plan *plan,
                            const struct class_format *format, const struct meeting *earlier,
                            int64_t wall_us, struct error *error)
{
    bool ok = format_check(format, plan->counter, error);
    for (size_t i = 0; ok && earlier && i < earlier->class_count; i++)
        ok = format_check(&earlier->classes[i].format, plan->counter, error);
    if (!ok)
        return NULL;
    struct meeting *meeting =
        draw_meeting(plan, format, earlier, entrants_of_meeting(control, plan), wall_us);
    if (meeting_driver_count(meeting) >= 2)
        return meeting;
    meeting_free(meeting);
    error_set(error, "an event needs two %s who are here; add them to the roster",
              plan->has_teams ? "teams" : "drivers");
    return NULL;
}

bool meetings_draw(struct race_control *control, const struct meeting_plan *plan,
                   const struct class_format *format, const struct meeting *earlier,
                   struct error *error)
{
    struct meeting *meeting = draw(control, plan, format, earlier, wall_clock_us(), error);
    if (meeting)
        backlog_replace_meeting(control, meeting);
    return meeting;
}

bool meetings_draw_again(struct race_control *control, const struct meeting_plan *plan,
                         const struct class_format *format, const struct meeting *earlier,
                         struct error *error)
{
    struct meeting *old = control->meeting;
    if (meeting_has_begun(old))
        return fail_with(error, "a heat has begun, so the heats cannot be drawn again");
    struct meeting *meeting = draw(control, plan, format, earlier, old->wall_us, error);
    if (!meeting)
        return false;
    meeting->id = old->id;
    meeting->opened_us = old->opened_us;
    control->meeting = meeting;
    meeting_free(old);
    backlog_save_meeting(control);
    return true;
}

/* Its round may have been dealt again, or cut, with the called heat in it. */
static void keep_a_heat_called(struct meeting *meeting)
{
    if (meeting->called_heat && !meeting_heat(meeting, meeting->called_heat))
        meeting->called_heat = meeting_next_heat(meeting) ? meeting_next_heat(meeting)->id : 0;
}

/* A result holds a best run only of the length that counted when it was taken. */
static void take_runs_again(struct race_control *control, size_t class_index, enum stage stage)
{
    struct meeting *meeting = control->meeting;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        struct error why;
        if (heat->class_index != class_index || heat->stage != stage || heat->state != HEAT_DONE)
            continue;
        const struct stored_race *stored = control_race(control, heat->race_id, &why);
        if (stored)
            heat_take_result(meeting, heat, stored->race, stored->id);
        else
            app_notice(control->app, NOTICE_WARNING, "A heat could not be scored again: %s",
                       why.text);
    }
}

bool meetings_change_formats(struct race_control *control, const struct meeting *edited,
                             struct error *error)
{
    struct meeting *meeting = control->meeting;
    struct error why;
    for (size_t i = 0; i < edited->class_count; i++) {
        const char *name = meeting->classes[i].name;
        if (!draw_may_change_format(meeting, i, &edited->classes[i].format, &why))
            return fail_with(error, "%s%s%s", name, *name ? ": " : "", why.text);
    }

    meeting->plan = edited->plan;
    for (size_t i = 0; i < edited->class_count; i++) {
        const struct class_format old = meeting->classes[i].format,
                                  *format = &edited->classes[i].format;
        draw_change_format(meeting, i, format, entrants_of_meeting(control, &meeting->plan));
        for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
            if (format->stages[stage].scoring == SCORE_IN_A_ROW &&
                format->stages[stage].in_a_row != old.stages[stage].in_a_row)
                take_runs_again(control, i, stage);
    }
    finals_draw(meeting);
    keep_a_heat_called(meeting);
    backlog_save_meeting(control);
    return true;
}

bool meetings_reopen(struct race_control *control, int64_t id, struct error *error)
{
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (control->timings[i] && timing_is_running(control->timings[i]) &&
            heat_of(control, &control->timings[i]->stored))
            return fail_with(error, "A heat is on the track; finish it first.");
    if (!backlog_is_empty(control))
        return fail_with(error, "Not everything is saved yet, so no other event can be opened.");
    struct meeting *meeting = meeting_load(control->app->store, id, error);
    if (meeting)
        backlog_replace_meeting(control, meeting);
    return meeting;
}

void meetings_follow_roster(struct race_control *control)
{
    struct meeting *meeting = control->meeting;
    if (!meeting || meeting_is_over(meeting))
        return;
    draw_follow_roster(meeting, entrants_of_meeting(control, &meeting->plan));
    keep_a_heat_called(meeting);
    backlog_save_meeting(control);
}
