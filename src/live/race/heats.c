#include "src/live/race/heats.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/live/race/backlog.h"
#include "src/race/draw.h"
#include "src/store/meetings.h"

#include <inttypes.h>
#include <string.h>

bool heats_resume(struct club *club, struct error *error)
{
    int64_t id = INT64_MAX;
    if (!meeting_id_before(club->hub->store, &id, error))
        return false;
    club->meeting = id ? meeting_load(club->hub->store, id, error) : NULL;
    return id == 0 || club->meeting;
}

bool heats_draw(struct club *club, const struct meeting_format *format, struct error *error)
{
    if (!meeting_format_check(format, error))
        return false;
    struct meeting *meeting = draw_meeting(format, &club->roster, wall_clock_us());
    if (meeting->participant_count < 2) {
        meeting_free(meeting);
        return fail_with(error, "an event needs two drivers who are here; add them to the roster");
    }
    backlog_replace_meeting(club, meeting);
    return true;
}

static struct heat *heat_of(const struct club *club, const struct stored_race *stored)
{
    return club->meeting && stored->meeting == club->meeting->id
               ? meeting_heat(club->meeting, stored->heat)
               : NULL;
}

void heats_take_result(struct club *club, const struct stored_race *stored)
{
    struct heat *heat = heat_of(club, stored);
    /* An attempt that was aborted has been overtaken by a later race. */
    if (!heat || stored->id < heat->race_id)
        return;
    if (heat_take_result(heat, stored->race, stored->id)) {
        draw_finals(club->meeting);
        backlog_save_meeting(club);
    }
}

void heats_follow_roster(struct club *club)
{
    if (!club->meeting || meeting_is_over(club->meeting))
        return;
    struct meeting *meeting = club->meeting;
    draw_follow_roster(meeting, &club->roster);
    /* The round may have been dealt again, with the called heat in it. */
    if (meeting->called_heat && !meeting_heat(meeting, meeting->called_heat))
        meeting->called_heat = meeting_next_heat(meeting) ? meeting_next_heat(meeting)->id : 0;
    backlog_save_meeting(club);
}

const struct heat *heats_called(const struct timing *timing)
{
    const struct meeting *meeting = timing->club->meeting;
    if (!meeting || meeting->format.counter != timing->counter)
        return NULL;
    const struct heat *heat = meeting_heat(meeting, meeting->called_heat);
    return heat && heat->state == HEAT_WAITING ? heat : NULL;
}

/* Also those that a crash or a correction has left open, as the finals wait for them. */
static bool end_races(struct club *club, struct error *error)
{
    const struct entry end = {.kind = ENTRY_END};
    struct timing *timing = club->timings[club->meeting->format.counter];
    if (timing && timing_has_race(timing) && timing->stored.race->ending == ENDING_NONE)
        club_amend(club, &timing->stored, end, NULL);
    for (size_t i = 0; i < club->meeting->heat_count; i++) {
        if (club->meeting->heats[i].state != HEAT_RUNNING)
            continue;
        struct stored_race *stored = club_race(club, club->meeting->heats[i].race_id, error);
        if (!stored || !club_amend(club, stored, end, error))
            return false;
    }
    return true;
}

bool heats_call(struct club *club, const struct heat *heat, struct error *error)
{
    struct meeting *meeting = club->meeting;
    const int id = heat ? heat->id : 0;
    if (!meeting)
        return fail_with(error, "there is no event yet");
    if (!end_races(club, error))
        return false;
    struct heat *called = id ? meeting_heat(meeting, id) : meeting_next_heat(meeting);
    if (!called)
        return fail_with(error, "every heat has been run");
    if (called->state != HEAT_WAITING)
        meeting_rerun(meeting, called);
    meeting->called_heat = called->id;
    draw_finals(meeting);
    backlog_save_meeting(club);
    return true;
}

int heats_unfinished(const struct timing *timing)
{
    const struct race *race = timing->stored.race;
    const struct heat *heat =
        timing_has_race(timing) ? heat_of(timing->club, &timing->stored) : NULL;
    if (!heat || heats_called(timing))
        return 0;
    const bool is_unfinished = race->ending == ENDING_ABORTED ||
                               (race->ending == ENDING_NONE && race->finished_count == 0);
    return is_unfinished ? heat->id : 0;
}

bool heats_need_calling(const struct timing *timing)
{
    const struct meeting *meeting = timing->club->meeting;
    return meeting && timing->stored.meeting == meeting->id && !heats_called(timing) &&
           !heats_unfinished(timing) && meeting_next_heat(meeting);
}

static void seat_driver(struct timing *timing, const struct entrant *driver, int seat)
{
    const struct member *member = roster_with_id(&timing->club->roster, driver->id);
    struct race *race = timing->stored.race;
    char car[CAR_ID_SIZE];
    if (timing->counter == COUNTER_SCX)
        race_set_seat(race, text_format(car, sizeof car, "%d", seat + 1), driver);
    else if (member && member->transponder_count > 0)
        club_seat_member(race, timing->counter, member);
    else
        race_set_seat(race, text_format(car, sizeof car, "%c%d", NO_TRANSPONDER, seat + 1), driver);
}

void heats_begin(struct timing *timing, int unfinished)
{
    struct meeting *meeting = timing->club->meeting;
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
