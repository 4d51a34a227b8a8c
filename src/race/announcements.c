#include "src/race/announcements.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/marks.h"
#include "src/race/standings.h"

#include <string.h>

enum {
    CALL_SIZE = 160
};

static void say_nothing(void *context, const char *text, bool is_routine)
{
    (void)context, (void)text, (void)is_routine;
}

void announcements_begin(struct announcements *announcements, const struct race *race,
                         int64_t at_us)
{
    struct announcements quiet = {.say = say_nothing};
    if (race->started_count > 0 || race->ending != ENDING_NONE)
        announcements_update(&quiet, race, at_us);
    quiet.say = announcements->say;
    quiet.context = announcements->context;
    *announcements = quiet;
}

void announcements_crossing(const struct announcements *announcements, const struct car *car)
{
    const struct crossing *crossing = &car->crossings[car->crossing_count - 1];
    if (crossing->verdict != VERDICT_LAP)
        return;
    char name[DRIVER_NAME_SIZE];
    char time[TIME_TEXT_SIZE];
    char text[CALL_SIZE];
    text_format(text, sizeof text, "%s, lap %d", car_name(name, car), car_laps(car));
    if (crossing->lap_us != NO_TIME)
        text_append(text, sizeof text, ", %s", format_duration(time, crossing->lap_us, 2));
    announcements->say(announcements->context, text, true);
}

static void say_once(struct announcements *announcements, bool *said, bool is_so, const char *text)
{
    if (is_so && !*said)
        announcements->say(announcements->context, text, false);
    *said = is_so;
}

static void say_of(struct announcements *announcements, char said[static CAR_ID_SIZE],
                   const struct car *car, const char *deed)
{
    char name[DRIVER_NAME_SIZE];
    char text[CALL_SIZE];
    if (strcmp(said, car->id) == 0)
        return;
    text_copy(said, CAR_ID_SIZE, car->id);
    announcements->say(announcements->context,
                       text_format(text, sizeof text, "%s %s", car_name(name, car), deed), false);
}

/* On the road the first to finish has won, unless someone else's own clock may yet beat them. */
static bool has_won(const struct race *race, const struct car *leader)
{
    /* After an outage, another car's laps may be yet to come. */
    if (rules_are_practice(&race->rules) || (race_is_in_outage(race) && !race_is_over(race)))
        return false;
    return race_is_over(race) ||
           (leader->finished && race->chequered_us != NO_TIME && race->rules.ranking == RANK_LAPS &&
            race->rules.start != START_STAGGERED && leader->penalty_us == 0);
}

void announcements_update(struct announcements *announcements, const struct race *race,
                          int64_t at_us)
{
    say_once(announcements, &announcements->abort, race->ending == ENDING_ABORTED, "Race aborted");
    if (race->ending == ENDING_ABORTED || at_us < 0)
        return;
    if (race->kind != RACE_JOINED && !rules_are_practice(&race->rules))
        say_once(announcements, &announcements->start, true, "Go");
    const struct car *leader = standings_leader(race);
    if (leader && leader->laps > 0) {
        if (!has_won(race, leader))
            say_of(announcements, announcements->leader, leader, "leads");
        else if (strcmp(announcements->winner, leader->id) != 0)
            say_of(announcements, announcements->winner, leader,
                   race_has_marks(race) ? "wins, subject to a check" : "wins");
    }
    say_once(announcements, &announcements->last_lap, race_is_on_last_lap(race, at_us), "Last lap");
}
