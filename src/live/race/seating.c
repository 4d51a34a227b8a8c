#include "src/live/race/seating.h"

#include <string.h>

#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

const struct roster *entrants_of_meeting(const struct race_control *control,
                                         const struct meeting_plan *plan)
{
    return plan->has_teams ? &control->teams : &control->roster;
}

const struct roster *entrants_of_race(const struct race_control *control,
                                      const struct stored_race *stored)
{
    if (heat_of(control, stored))
        return entrants_of_meeting(control, &control->meeting->plan);
    const struct timing *timing = timing_with(control, stored);
    return (timing && timing->has_teams) || race_has_teams(stored->race) ? &control->teams
                                                                         : &control->roster;
}

const struct member *rival_in_heat(const struct roster *entrants, const struct heat *heat,
                                   const struct member *member, const char *transponder)
{
    for (const struct member *other = NULL; (other = roster_holder(entrants, transponder, other));)
        if (other != member && heat_seat_of(heat, other->entrant.id) >= 0 &&
            (other->transponder_count == 1 || member->transponder_count > 1))
            return other;
    return NULL;
}

/* A shared one stays with whoever has it in this race already. */
static bool is_theirs(const struct race_control *control, const struct stored_race *stored,
                      const struct member *member, const char *transponder)
{
    const struct roster *entrants = entrants_of_race(control, stored);
    if (!roster_holder(entrants, transponder, roster_holder(entrants, transponder, NULL)))
        return true;
    const struct seat *seat = race_find_seat(stored->race, transponder);
    if (seat && seat->driver.id != 0)
        return seat->driver.id == member->entrant.id;
    const struct heat *heat = heat_of(control, stored);
    return heat ? !rival_in_heat(entrants, heat, member, transponder)
                : roster_driving(entrants, COUNTER_TRACKMATE, transponder) == member;
}

static bool is_in_team(const struct member *member, int64_t id)
{
    return *member->team && team_id(member->team) == id;
}

/* A team's only transponder, or one that several of it have, is the car's. */
static const char *person_with(const struct race_control *control, int64_t id,
                               const char *transponder)
{
    const struct member *team = roster_with_id(&control->teams, id), *person = NULL;
    size_t count = 0;
    for (const struct member *holder = NULL;
         (holder = roster_holder(&control->roster, transponder, holder));)
        if (is_in_team(holder, id)) {
            person = holder;
            count++;
        }
    return team && team->transponder_count > 1 && count == 1 ? person->entrant.name : "";
}

static void seat_crew(const struct race_control *control, struct race *race,
                      const struct entrant *team)
{
    for (size_t i = 0; i < control->roster.count; i++) {
        const struct member *person = &control->roster.members[i];
        char seat[CAR_ID_SIZE];
        if (!is_in_team(person, team->id))
            continue;
        race_set_seat(race, crew_seat_name(seat, person->entrant.id), team);
        race_set_person(race, seat, person->entrant.name);
    }
}

static bool has_car(const struct race *race, int64_t driver)
{
    for (size_t i = 0; i < race->seat_count; i++)
        if (race->seats[i].driver.id == driver && !is_crew_seat(&race->seats[i]))
            return true;
    return false;
}

static void unseat_idle_crews(struct race *race)
{
    for (size_t i = race->seat_count; i-- > 0;)
        if (is_crew_seat(&race->seats[i]) && !has_car(race, race->seats[i].driver.id))
            race_set_seat(race, race->seats[i].transponder, NULL);
}

void seat_in_car(const struct race_control *control, struct race *race, const char *car,
                 const struct entrant *driver)
{
    race_set_seat(race, car, driver);
    unseat_idle_crews(race);
    if (!is_team_id(driver->id))
        return;
    if (*person_with(control, driver->id, car))
        race_set_person(race, car, person_with(control, driver->id, car));
    seat_crew(control, race, driver);
}

void unseat_car(struct race *race, const char *car)
{
    race_set_seat(race, car, NULL);
    unseat_idle_crews(race);
}

bool seat_member(const struct race_control *control, struct stored_race *stored,
                 const struct member *member, const char *class_name)
{
    const struct entrant driver = member_in_class(member, class_name);
    char car[CAR_ID_SIZE];
    if (counter_named(stored->device) == COUNTER_SCX) {
        if (member->scx_car)
            seat_in_car(control, stored->race, text_format(car, sizeof car, "%d", member->scx_car),
                        &driver);
        return member->scx_car;
    }
    bool is_seated = false;
    for (size_t i = 0; i < member->transponder_count; i++)
        if (is_theirs(control, stored, member, member->transponders[i])) {
            seat_in_car(control, stored->race, member->transponders[i], &driver);
            is_seated = true;
        }
    return is_seated;
}
