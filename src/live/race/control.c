#include "src/live/race/control.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/live/race/backlog.h"
#include "src/live/race/heats.h"

#include <string.h>

/* The simulators' cars, so that an event can be tried at once. */
static const char demo_roster[] = "Name,Number,Class,Transponder,SCX car\n"
                                  "Team Amber,7,GT,1001,1\nTeam Cobalt,12,GT,1002,2\n"
                                  "Team Crimson,3,GT,1003,3\nTeam Indigo,21,Saloon,1004,4\n"
                                  "Team Jade,44,Saloon,1005,5\nTeam Ochre,9,Saloon,1006,6\n"
                                  "Team Silver,18,GT,1007\nTeam Violet,5,Saloon,1008\n";

struct club *club_of(struct hub *hub)
{
    if (hub->club)
        return hub->club;
    struct club *club = hub->club = xcalloc(1, sizeof *club);
    club->hub = hub;
    struct error why;
    backlog_open(club);
    if (hub->is_console && !heats_resume(club, &why))
        hub_notice(hub, NOTICE_WARNING, "%s", why.text);
    if (hub->is_demo)
        roster_import(&club->roster, demo_roster, &(struct import_counts){0}, NULL);
    return club;
}

void club_settle(struct club *club)
{
    for (size_t i = 0; club && i < COUNTER_COUNT; i++)
        if (club->timings[i])
            timing_settle(club->timings[i]);
}

void club_close(struct club *club)
{
    if (!club)
        return;
    room_close(&club->room);
    roster_free(&club->roster);
    meeting_free(club->meeting);
    backlog_close(club);
    free(club);
}

enum counter counter_named(const char *device)
{
    return strcmp(device, "scx") == 0 ? COUNTER_SCX : COUNTER_TRACKMATE;
}

void club_add_counter(struct club *club, struct timing *timing)
{
    club->timings[timing->counter] = timing;
    if (!club->room.hub)
        room_open(&club->room, club->hub);
}

static struct timing *timing_with(const struct club *club, const struct stored_race *stored)
{
    struct timing *timing = club->timings[counter_named(stored->device)];
    return timing && stored == &timing->stored ? timing : NULL;
}

struct stored_race *club_race(struct club *club, int64_t id, struct error *error)
{
    struct stored_race *stored = backlog_find_race(club, id);
    struct stored_race loaded;
    if (!stored)
        return races_load(club->hub->store, backlog_current_id(club, id), &loaded, error)
                   ? backlog_open_race(club, &loaded)
                   : NULL;
    /* Saving it must not take it from under the caller. */
    if (!timing_with(club, stored))
        club->backlog.opened = stored;
    return stored;
}

/* A live race saves itself before the loop waits. */
static void keep_change(struct club *club, struct stored_race *stored)
{
    struct timing *timing = timing_with(club, stored);
    club->hub->changed |= TOPIC_RACE;
    if (timing)
        timing->has_news = true;
    else
        backlog_save_races(club);
    heats_take_result(club, stored);
}

bool club_amend(struct club *club, struct stored_race *stored, struct entry entry,
                struct error *error)
{
    const struct timing *timing = timing_with(club, stored);
    if (!races_claim(club->hub->store, stored, error))
        return false;
    entry.at_us = timing ? timing_elapsed_us(timing) : stored->race->latest_at_us;
    race_add(stored->race, &entry);
    keep_change(club, stored);
    return true;
}

static void reseat(struct club *club, struct stored_race *stored)
{
    race_rescore(stored->race);
    stored->heading_is_saved = false;
    keep_change(club, stored);
}

void club_seat_member(struct race *race, enum counter counter, const struct member *member)
{
    char car[CAR_ID_SIZE];
    if (counter == COUNTER_SCX && member->scx_car)
        race_set_seat(race, text_format(car, sizeof car, "%d", member->scx_car), &member->entrant);
    for (size_t i = 0; counter == COUNTER_TRACKMATE && i < member->transponder_count; i++)
        race_set_seat(race, member->transponders[i], &member->entrant);
}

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

static void follow_roster(struct club *club, struct timing *timing)
{
    struct race *race = timing->stored.race;
    for (size_t i = 0; i < race->seat_count; i++) {
        const struct member *member = roster_with_id(&club->roster, race->seats[i].driver.id);
        if (member)
            race->seats[i].driver = member->entrant;
    }
    for (size_t i = 0; roster_owns_cars(&timing->stored) && i < club->roster.count; i++)
        if (is_on_track(race, timing->counter, &club->roster, &club->roster.members[i]))
            club_seat_member(race, timing->counter, &club->roster.members[i]);
    reseat(club, &timing->stored);
}

void club_follow_roster(struct club *club)
{
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (club->timings[i] && timing_is_running(club->timings[i]))
            follow_roster(club, club->timings[i]);
    heats_follow_roster(club);
    club->hub->changed |= TOPIC_RACE;
}

static void roster_changed(struct club *club)
{
    club_follow_roster(club);
    backlog_save_roster(club);
}

bool club_put_member(struct club *club, struct member *member, struct error *error)
{
    if (!roster_put(&club->roster, member, error))
        return false;
    roster_changed(club);
    return true;
}

void club_remove_member(struct club *club, int64_t id)
{
    roster_remove(&club->roster, id);
    roster_changed(club);
}

bool club_import(struct club *club, const char *path, struct import_counts *counts,
                 struct error *error)
{
    struct buffer text = {0};
    struct error why;
    bool ok = file_read_text(path, ROSTER_FILE_LIMIT_BYTES, &text, error) &&
              (roster_import(&club->roster, buffer_text(&text), counts, &why) ||
               fail_with(error, "%s: %s", path, why.text));
    buffer_free(&text);
    if (ok)
        roster_changed(club);
    return ok;
}

static void free_car(struct club *club, struct stored_race *stored, const char *car,
                     bool in_roster_too)
{
    const enum counter counter = counter_named(stored->device);
    const struct member *owner = roster_driving(&club->roster, counter, car);
    race_set_seat(stored->race, car, NULL);
    if (owner && in_roster_too) {
        struct member member = *owner;
        member_take_car(&member, counter, car);
        club_put_member(club, &member, NULL);
    }
    reseat(club, stored);
}

bool club_assign(struct club *club, struct stored_race *stored, const char *car, const char *name,
                 struct error *error)
{
    const enum counter counter = counter_named(stored->device);
    const bool lasts =
        timing_with(club, stored) && roster_owns_cars(stored) && *car != NO_TRANSPONDER;
    if (!races_claim(club->hub->store, stored, error))
        return false;
    if (!*name) {
        free_car(club, stored, car, lasts);
        return true;
    }
    struct member member = {0};
    if (!entrant_set(&member.entrant, name, "", "", error))
        return false;
    const struct member *known = roster_named(&club->roster, member.entrant.name);
    if (known)
        member = *known;
    const struct car *other = known ? race_car_of(stored->race, member.entrant.id) : NULL;
    if (counter == COUNTER_SCX && other && strcmp(other->id, car) != 0) {
        if (other->crossing_count > 0)
            return fail_with(error, "%s is driving car %s; give that another name first",
                             member.entrant.name, other->id);
        race_set_seat(stored->race, other->id, NULL);
    }
    if ((lasts && !member_give_car(&member, counter, car, error)) ||
        !roster_put(&club->roster, &member, error))
        return false;
    race_set_seat(stored->race, car, &member.entrant);
    reseat(club, stored);
    roster_changed(club);
    return true;
}

static void give_to_awaited(struct club *club, enum counter counter, const char *car)
{
    const struct member *awaited = roster_with_id(&club->roster, club->awaited_driver);
    club->awaited_driver = 0;
    if (!awaited)
        return;
    struct member member = *awaited;
    struct error why;
    if (member_give_car(&member, counter, car, &why) && club_put_member(club, &member, &why))
        hub_notice(club->hub, NOTICE_INFO, "%s now has %s %s", member.entrant.name,
                   counter == COUNTER_SCX ? "car" : "transponder", car);
    else
        hub_notice(club->hub, NOTICE_WARNING, "%s", why.text);
}

void club_meet_car(struct club *club, struct timing *timing, const char *car)
{
    struct stored_race *stored = &timing->stored;
    const struct car *known = race_find_car(stored->race, car);
    if (club->awaited_driver && !(known && known->driver.id) &&
        !roster_driving(&club->roster, timing->counter, car))
        give_to_awaited(club, timing->counter, car);
    if (known || stored->race->kind == RACE_HEAT || stored->race->car_count == CAR_LIMIT)
        return;
    const struct member *member = roster_driving(&club->roster, timing->counter, car);
    if (member) {
        club_seat_member(stored->race, timing->counter, member);
        reseat(club, stored);
    }
}
