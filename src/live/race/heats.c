#include "src/live/race/heats.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/race/heat_draw.h"

#include <inttypes.h>
#include <string.h>

bool heats_draw(struct race_control *control, const struct meeting_format *format,
                struct error *error)
{
    if (!meeting_format_check(format, error))
        return false;
    struct meeting *meeting = draw_meeting(format, &control->roster, wall_clock_us());
    if (meeting->participant_count < 2) {
        meeting_free(meeting);
        return fail_with(error, "an event needs two drivers who are here; add them to the roster");
    }
    backlog_replace_meeting(control, meeting);
    return true;
}

void heats_follow_roster(struct race_control *control)
{
    if (!control->meeting || meeting_is_over(control->meeting))
        return;
    struct meeting *meeting = control->meeting;
    draw_follow_roster(meeting, &control->roster);
    /* The round may have been dealt again, with the called heat in it. */
    if (meeting->called_heat && !meeting_heat(meeting, meeting->called_heat))
        meeting->called_heat = meeting_next_heat(meeting) ? meeting_next_heat(meeting)->id : 0;
    backlog_save_meeting(control);
}

const struct heat *heats_called(const struct timing *timing)
{
    const struct meeting *meeting = timing->control->meeting;
    if (!meeting || meeting->format.counter != timing->counter)
        return NULL;
    const struct heat *heat = meeting_heat(meeting, meeting->called_heat);
    return heat && heat->state == HEAT_WAITING ? heat : NULL;
}

/* Also those that a crash or a correction has left open, as the finals wait for them. */
static bool end_races(struct race_control *control, struct error *error)
{
    const struct entry end = {.kind = ENTRY_END};
    struct timing *timing = control->timings[control->meeting->format.counter];
    if (timing && timing_has_race(timing) && timing->stored.race->ending == ENDING_NONE)
        control_amend(control, &timing->stored, end, NULL);
    for (size_t i = 0; i < control->meeting->heat_count; i++) {
        if (control->meeting->heats[i].state != HEAT_RUNNING)
            continue;
        struct stored_race *stored =
            control_race(control, control->meeting->heats[i].race_id, error);
        if (!stored || !control_amend(control, stored, end, error))
            return false;
    }
    return true;
}

bool heats_call(struct race_control *control, const struct heat *heat, struct error *error)
{
    struct meeting *meeting = control->meeting;
    const int id = heat ? heat->id : 0;
    if (!meeting)
        return fail_with(error, "there is no event yet");
    if (!end_races(control, error))
        return false;
    struct heat *called = id ? meeting_heat(meeting, id) : meeting_next_heat(meeting);
    if (!called)
        return fail_with(error, "every heat has been run");
    if (called->state != HEAT_WAITING)
        meeting_rerun(meeting, called);
    meeting->called_heat = called->id;
    draw_finals(meeting);
    backlog_save_meeting(control);
    return true;
}

int heats_unfinished(const struct timing *timing)
{
    const struct race *race = timing->stored.race;
    const struct heat *heat =
        timing_has_race(timing) ? heat_of(timing->control, &timing->stored) : NULL;
    if (!heat || heats_called(timing))
        return 0;
    const bool is_unfinished = race->ending == ENDING_ABORTED ||
                               (race->ending == ENDING_NONE && race->finished_count == 0);
    return is_unfinished ? heat->id : 0;
}

bool heats_need_calling(const struct timing *timing)
{
    const struct meeting *meeting = timing->control->meeting;
    return meeting && timing->stored.meeting == meeting->id && !heats_called(timing) &&
           !heats_unfinished(timing) && meeting_next_heat(meeting);
}

static void seat_driver(struct timing *timing, const struct entrant *driver, int seat)
{
    const struct member *member = roster_with_id(&timing->control->roster, driver->id);
    struct race *race = timing->stored.race;
    char car[CAR_ID_SIZE];
    if (timing->counter == COUNTER_SCX)
        race_set_seat(race, text_format(car, sizeof car, "%d", seat + 1), driver);
    else if (member && member->transponder_count > 0)
        race_seat_member(race, timing->counter, member);
    else
        race_set_seat(race, text_format(car, sizeof car, "%c%d", NO_TRANSPONDER, seat + 1), driver);
}

void heats_begin(struct timing *timing, int unfinished)
{
    struct meeting *meeting = timing->control->meeting;
    const struct heat *heat = unfinished ? meeting_heat(meeting, unfinished) : heats_called(timing);
    if (!heat)
        return;
    struct stored_race *stored = &timing->stored;
    stored->meeting = meeting->id;
    stored->heat = heat->id;
    heat_title(stored->title, meeting, heat);
    stored->race->kind = RACE_HEAT;
    stored->race->rules = heat_rules(meeting, heat, &timing->next_rules);
    for (int seat = 0; seat < meeting->format.seats; seat++)
        if (heat->drivers[seat])
            seat_driver(timing, &meeting_participant(meeting, heat->drivers[seat])->driver, seat);
    race_rescore(stored->race);
    meeting->called_heat = 0;
}
