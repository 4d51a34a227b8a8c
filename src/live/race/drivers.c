#include "src/live/race/drivers.h"

#include <string.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/live/race/meetings.h"
#include "src/live/race/seating.h"
#include "src/race/teams.h"

static bool is_on_track(const struct race *race, enum counter counter, const struct roster *roster,
                        const struct member *member)
{
    if (race_car_of(race, member->entrant.id))
        return true;
    for (size_t i = 0; race->kind != RACE_HEAT && i < race->car_count; i++)
        if (roster_driving(roster, counter, race->cars[i]->id) == member)
            return true;
    return false;
}

/* In an SCX heat the draw says who has which car, and the roster only what they are called. */
static bool roster_owns_cars(const struct stored_race *stored)
{
    return stored->race->kind != RACE_HEAT || counter_named(stored->device) != COUNTER_SCX;
}

/* Empty outside an event whose classes race apart. */
static const char *class_racing(const struct race_control *control,
                                const struct stored_race *stored)
{
    const struct heat *heat = heat_of(control, stored);
    return heat ? control->meeting->classes[heat->class_index].name : "";
}

static void follow_roster(struct race_control *control, struct timing *timing)
{
    struct stored_race *stored = &timing->stored;
    struct race *race = stored->race;
    const struct roster *entrants = entrants_of_race(control, stored);
    const char *class_name = class_racing(control, stored);
    for (size_t i = 0; i < race->seat_count; i++) {
        const struct member *member = roster_with_id(entrants, race->seats[i].driver.id);
        if (member)
            race->seats[i].driver = member_in_class(member, class_name);
    }
    for (size_t i = 0; roster_owns_cars(stored) && i < entrants->count; i++)
        if (is_on_track(race, timing->counter, entrants, &entrants->members[i]))
            seat_member(control, stored, &entrants->members[i], class_name);
    control_rescore(control, stored);
}

void control_follow_roster(struct race_control *control)
{
    teams_gather(&control->teams, &control->roster);
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (control->timings[i] && timing_is_running(control->timings[i]))
            follow_roster(control, control->timings[i]);
    meetings_follow_roster(control);
    control->app->changed |= TOPIC_RACE;
}

static void roster_changed(struct race_control *control)
{
    control_follow_roster(control);
    backlog_save_roster(control);
}

bool control_put_member(struct race_control *control, struct member *member, struct error *error)
{
    if (!roster_put(&control->roster, member, error))
        return false;
    roster_changed(control);
    return true;
}

/* From all but the keeper; or, if a race is given, only from those who are in it. */
static void take_transponder(struct race_control *control, int64_t keeper, const char *transponder,
                             const struct race *race)
{
    for (size_t i = 0; i < control->roster.count; i++) {
        struct member *member = &control->roster.members[i];
        if (member->entrant.id != keeper &&
            (!race || race_car_of(race, member->entrant.id) ||
             (*member->team && race_car_of(race, team_id(member->team)))))
            member_take_car(member, COUNTER_TRACKMATE, transponder);
    }
}

void control_reserve_transponder(struct race_control *control, int64_t id, const char *transponder)
{
    take_transponder(control, id, transponder, NULL);
    roster_changed(control);
}

void control_remove_member(struct race_control *control, int64_t id)
{
    roster_remove(&control->roster, id);
    roster_changed(control);
}

bool control_import(struct race_control *control, const char *path, struct import_report *report,
                    struct error *error)
{
    struct buffer text = {0};
    struct error why;
    bool ok = file_read_text(path, ROSTER_FILE_LIMIT_BYTES, &text, error) &&
              (roster_import(&control->roster, buffer_text(&text), report, &why) ||
               fail_with(error, "%s: %s", path, why.text));
    buffer_free(&text);
    if (ok)
        roster_changed(control);
    return ok;
}

static void free_car(struct race_control *control, struct stored_race *stored, const char *car,
                     bool in_roster_too)
{
    const enum counter counter = counter_named(stored->device);
    const struct seat *seat = race_find_seat(stored->race, car);
    const int64_t id = seat ? seat->driver.id : 0;
    unseat_car(stored->race, car);
    for (size_t i = 0; in_roster_too && i < control->roster.count; i++) {
        struct member *member = &control->roster.members[i];
        if (member->entrant.id == id || (*member->team && team_id(member->team) == id))
            member_take_car(member, counter, car);
    }
    control_rescore(control, stored);
    if (in_roster_too)
        roster_changed(control);
}

/* One of the roster, or a newcomer to it. In a race of teams, a team stands for the first of it. */
static bool find_person(const struct race_control *control, bool has_teams, const char *name,
                        struct member *member, struct error *error)
{
    *member = (struct member){0};
    if (!entrant_set(&member->entrant, name, "", "", error))
        return false;
    const struct member *known = roster_named(&control->roster, member->entrant.name);
    for (size_t i = 0; has_teams && !known && i < control->roster.count; i++)
        if (names_compare(control->roster.members[i].team, member->entrant.name) == 0)
            known = &control->roster.members[i];
    if (known)
        *member = *known;
    return true;
}

static bool remember_car(struct race_control *control, const struct stored_race *stored,
                         struct member *member, const char *car, struct error *error)
{
    const enum counter counter = counter_named(stored->device);
    if (member_has_car(member, counter, car))
        return true;
    if (!member_give_car(member, counter, car, error))
        return false;
    if (counter == COUNTER_TRACKMATE)
        take_transponder(control, member->entrant.id, car,
                         stored->race->kind == RACE_HEAT ? stored->race : NULL);
    return true;
}

bool control_assign(struct race_control *control, struct stored_race *stored, const char *car,
                    const char *name, struct error *error)
{
    const enum counter counter = counter_named(stored->device);
    const bool lasts =
        timing_with(control, stored) && roster_owns_cars(stored) && *car != NO_TRANSPONDER;
    if (!races_claim(control->app->store, stored, error))
        return false;
    if (!*name) {
        free_car(control, stored, car, lasts);
        return true;
    }
    const bool has_teams = entrants_of_race(control, stored) == &control->teams;
    struct member member;
    if (!find_person(control, has_teams, name, &member, error))
        return false;
    const bool is_crew = has_teams && *member.team;
    const int64_t known_id = is_crew ? team_id(member.team) : member.entrant.id;
    const struct car *other = known_id ? race_car_of(stored->race, known_id) : NULL;
    if (counter == COUNTER_SCX && other && strcmp(other->id, car) != 0) {
        if (other->crossing_count > 0)
            return fail_with(error, "%s is driving car %s; give that another name first",
                             other->driver.name, other->id);
        unseat_car(stored->race, other->id);
    }
    if (member.entrant.id == 0)
        member_add_classes(&member, class_racing(control, stored), NULL);
    if ((lasts && !remember_car(control, stored, &member, car, error)) ||
        !roster_put(&control->roster, &member, error))
        return false;

    teams_gather(&control->teams, &control->roster);
    const struct member *team = is_crew ? roster_with_id(&control->teams, known_id) : NULL;
    const struct entrant driver =
        member_in_class(team ? team : &member, class_racing(control, stored));
    seat_in_car(control, stored->race, car, &driver);
    control_rescore(control, stored);
    roster_changed(control);
    return true;
}

static void give_to_awaited(struct race_control *control, enum counter counter, const char *car)
{
    const struct member *awaited = roster_with_id(&control->roster, control->awaited_driver);
    control->awaited_driver = 0;
    if (!awaited)
        return;
    struct member member = *awaited;
    struct error why;
    if (member_give_car(&member, counter, car, &why) && control_put_member(control, &member, &why))
        app_notice(control->app, NOTICE_INFO, "%s now has %s %s", member.entrant.name,
                   counter == COUNTER_SCX ? "car" : "transponder", car);
    else
        app_notice(control->app, NOTICE_WARNING, "%s", why.text);
}

/* A stranger in a heat is not scored, but the director should see who it is. */
static void name_stranger(struct race_control *control, struct stored_race *stored,
                          const struct member *member, const char *car)
{
    struct entrant stranger = {0};
    if (counter_named(stored->device) == COUNTER_SCX || race_is_over(stored->race))
        return;
    text_copy(stranger.name, sizeof stranger.name, member->entrant.name);
    race_set_seat(stored->race, car, &stranger);
    control_rescore(control, stored);
}

static bool is_in_roster(const struct roster *roster, enum counter counter, const char *car)
{
    return counter == COUNTER_SCX ? roster_driving(roster, counter, car)
                                  : roster_holder(roster, car, NULL);
}

void control_meet_car(struct race_control *control, struct timing *timing, const char *car)
{
    struct stored_race *stored = &timing->stored;
    const struct car *known = race_find_car(stored->race, car);
    const bool is_known = known;
    if (control->awaited_driver && !(known && known->driver.id) &&
        !is_in_roster(&control->roster, timing->counter, car))
        give_to_awaited(control, timing->counter, car);
    if (is_known || race_find_car(stored->race, car) || stored->race->car_count == CAR_LIMIT)
        return;

    const struct member *member =
        roster_driving(entrants_of_race(control, stored), timing->counter, car);
    if (member && stored->race->kind == RACE_HEAT) {
        name_stranger(control, stored, member, car);
    } else if (member) {
        seat_member(control, stored, member, "");
        control_rescore(control, stored);
    }
}
