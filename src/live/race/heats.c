#include "src/live/race/heats.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/live/race/seating.h"
#include "src/race/finals.h"

#include <inttypes.h>
#include <string.h>

const struct heat *heats_called(const struct timing *timing)
{
    const struct meeting *meeting = timing->control->meeting;
    if (!meeting || meeting->plan.counter != timing->counter)
        return NULL;
    const struct heat *heat = meeting_heat(meeting, meeting->called_heat);
    return heat && heat->state == HEAT_WAITING ? heat : NULL;
}

/* Also those that a crash or a correction has left open, as the finals wait for them. */
static bool end_races(struct race_control *control, struct error *error)
{
    const struct entry end = {.kind = ENTRY_END};
    struct timing *timing = control->timings[control->meeting->plan.counter];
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
    if (heat_has_begun(called))
        meeting_rerun(meeting, called);
    called->state = HEAT_WAITING;
    meeting->called_heat = called->id;
    finals_draw(meeting);
    backlog_save_meeting(control);
    return true;
}

int heats_unfinished(const struct timing *timing)
{
    const struct race *race = timing->stored.race;
    const struct heat *heat =
        timing_has_race(timing) ? heat_of(timing->control, &timing->stored) : NULL;
    if (!heat || heat->state == HEAT_SKIPPED || heats_called(timing))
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

static void seat_driver(const struct race_control *control, struct stored_race *stored,
                        const struct heat *heat, int seat)
{
    const struct entrant *driver = heat_driver(control->meeting, heat, seat);
    const struct member *member = roster_with_id(entrants_of_race(control, stored), driver->id);
    char car[CAR_ID_SIZE];
    if (control->meeting->plan.counter == COUNTER_SCX)
        seat_in_car(control, stored->race, text_format(car, sizeof car, "%d", seat + 1), driver);
    else if (!member || !seat_member(control, stored, member, driver->class_name))
        seat_in_car(control, stored->race,
                    text_format(car, sizeof car, "%c%d", NO_TRANSPONDER, seat + 1), driver);
}

void heats_line_up(const struct timing *timing, const struct heat *heat, struct stored_race *stored)
{
    const struct meeting *meeting = timing->control->meeting;
    stored->meeting = meeting->id;
    stored->heat = heat->id;
    heat_title(stored->title, meeting, heat);
    stored->race->kind = RACE_HEAT;
    stored->race->rules = heat_rules(meeting, heat, &timing->next_rules);
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        if (heat_driver(meeting, heat, seat))
            seat_driver(timing->control, stored, heat, seat);
    race_rescore(stored->race);
}

void heats_begin(struct timing *timing, int unfinished)
{
    struct meeting *meeting = timing->control->meeting;
    const struct heat *heat = unfinished ? meeting_heat(meeting, unfinished) : heats_called(timing);
    if (!heat)
        return;
    heats_line_up(timing, heat, &timing->stored);
    meeting->called_heat = 0;
}
