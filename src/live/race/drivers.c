#include "src/live/race/drivers.h"

#include <string.h>

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/live/race/amend.h"
#include "src/live/race/backlog.h"
#include "src/live/race/heats.h"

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

static void follow_roster(struct race_control *control, struct timing *timing)
{
    struct race *race = timing->stored.race;
    for (size_t i = 0; i < race->seat_count; i++) {
        const struct member *member = roster_with_id(&control->roster, race->seats[i].driver.id);
        if (member)
            race->seats[i].driver = member->entrant;
    }
    for (size_t i = 0; roster_owns_cars(&timing->stored) && i < control->roster.count; i++)
        if (is_on_track(race, timing->counter, &control->roster, &control->roster.members[i]))
            race_seat_member(race, timing->counter, &control->roster.members[i]);
    control_rescore(control, &timing->stored);
}

void control_follow_roster(struct race_control *control)
{
    for (size_t i = 0; i < COUNTER_COUNT; i++)
        if (control->timings[i] && timing_is_running(control->timings[i]))
            follow_roster(control, control->timings[i]);
    heats_follow_roster(control);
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

void control_remove_member(struct race_control *control, int64_t id)
{
    roster_remove(&control->roster, id);
    roster_changed(control);
}

bool control_import(struct race_control *control, const char *path, struct import_counts *counts,
                    struct error *error)
{
    struct buffer text = {0};
    struct error why;
    bool ok = file_read_text(path, ROSTER_FILE_LIMIT_BYTES, &text, error) &&
              (roster_import(&control->roster, buffer_text(&text), counts, &why) ||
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
    const struct member *owner = roster_driving(&control->roster, counter, car);
    race_set_seat(stored->race, car, NULL);
    if (owner && in_roster_too) {
        struct member member = *owner;
        member_take_car(&member, counter, car);
        control_put_member(control, &member, NULL);
    }
    control_rescore(control, stored);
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
    struct member member = {0};
    if (!entrant_set(&member.entrant, name, "", "", error))
        return false;
    const struct member *known = roster_named(&control->roster, member.entrant.name);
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
        !roster_put(&control->roster, &member, error))
        return false;
    race_set_seat(stored->race, car, &member.entrant);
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

void control_meet_car(struct race_control *control, struct timing *timing, const char *car)
{
    struct stored_race *stored = &timing->stored;
    const struct car *known = race_find_car(stored->race, car);
    if (control->awaited_driver && !(known && known->driver.id) &&
        !roster_driving(&control->roster, timing->counter, car))
        give_to_awaited(control, timing->counter, car);
    if (known || stored->race->kind == RACE_HEAT || stored->race->car_count == CAR_LIMIT)
        return;
    const struct member *member = roster_driving(&control->roster, timing->counter, car);
    if (member) {
        race_seat_member(stored->race, timing->counter, member);
        control_rescore(control, stored);
    }
}
