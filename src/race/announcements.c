#include "src/race/announcements.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/marks.h"
#include "src/race/standings.h"

#include <string.h>

#define STAGGER_US (2 * US_PER_S)

/* Later than this, as after a crash, a call of the time left would mislead. */
#define STALE_US (2 * US_PER_S)

enum {
    CALL_SIZE = 160,
    GRID_CALL_SIZE = 600
};

static const int seconds_called[] = {3600, 1800, 600, 300, 120, 60, 30, 10};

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

void announcements_crossing(const struct announcements *announcements, const struct race *race,
                            const struct car *car)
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
    if (car->finished && !crossing->restored &&
        !(car == standings_leader(race) && has_won(race, car)))
        announcements->say(announcements->context,
                           text_format(text, sizeof text, "%s has finished", name), false);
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

static bool is_sent_off_in_turn(const struct race *race)
{
    return race->kind == RACE_HEAT && race->rules.start == START_STAGGERED;
}

/* In the order of the grid, which is that of the seats. NULL past the last. */
static const struct car *car_on_grid(const struct race *race, size_t place)
{
    for (size_t i = 0; i < race->seat_count; i++) {
        const int64_t driver = race->seats[i].driver.id;
        size_t first = 0;
        while (race->seats[first].driver.id != driver)
            first++;
        if (driver != 0 && first == i && place-- == 0)
            return race_car_of(race, driver);
    }
    return NULL;
}

static void send_off(struct announcements *announcements, const struct race *race, int64_t clock_us)
{
    char text[CALL_SIZE];
    const struct car *car;
    while ((int64_t)announcements->cars_sent * STAGGER_US <= clock_us &&
           (car = car_on_grid(race, announcements->cars_sent))) {
        announcements->cars_sent++;
        if (car->counted_us == NO_TIME && !race_is_over(race))
            announcements->say(announcements->context,
                               text_format(text, sizeof text, "%s, go", car->driver.name), false);
    }
}

/* On their own clocks no two cars have the same time left. Nothing is called in the first half. */
static bool is_called(const struct race *race, int seconds)
{
    return race->rules.start != START_STAGGERED && seconds * US_PER_S <= race->rules.time_us / 2 &&
           race->chequered_us == NO_TIME && !race_is_over(race);
}

static void tell_time_left(struct announcements *announcements, const struct race *race,
                           int64_t clock_us)
{
    const int64_t left_us = race->rules.time_us - clock_us;
    for (size_t i = 0; i < COUNT_OF(seconds_called); i++) {
        const int seconds = seconds_called[i];
        const int64_t called_us = seconds * US_PER_S;
        if (!is_called(race, seconds) || left_us > called_us || left_us <= called_us - STALE_US ||
            announcements->time_left_us == called_us)
            continue;
        char text[CALL_SIZE];
        const int figure = seconds < 60 ? seconds : seconds / 60;
        announcements->time_left_us = called_us;
        announcements->say(announcements->context,
                           text_format(text, sizeof text, "%d %s%s left", figure,
                                       seconds < 60 ? "second" : "minute", plural((size_t)figure)),
                           false);
    }
}

int64_t announcements_due_us(const struct race *race, int64_t clock_us)
{
    const int64_t next_place = clock_us / STAGGER_US + 1;
    if (is_sent_off_in_turn(race) && clock_us >= 0 && next_place < HEAT_SEAT_LIMIT &&
        car_on_grid(race, (size_t)next_place))
        return next_place * STAGGER_US;
    for (size_t i = 0; i < COUNT_OF(seconds_called); i++) {
        const int64_t due_us = race->rules.time_us - seconds_called[i] * US_PER_S;
        if (is_called(race, seconds_called[i]) && due_us > clock_us)
            return due_us;
    }
    return NO_TIME;
}

void announcements_next_heat(const struct announcements *announcements,
                             const struct meeting *meeting, const struct heat *heat)
{
    char title[HEAT_TITLE_SIZE], text[GRID_CALL_SIZE];
    const char *before = ". On the grid: ";
    text_format(text, sizeof text, "Next is %s", heat_title(title, meeting, heat));
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        if (heat_driver(meeting, heat, seat)) {
            text_append(text, sizeof text, "%s%s", before, heat_driver(meeting, heat, seat)->name);
            before = ", ";
        }
    announcements->say(announcements->context, text, false);
}

void announcements_update(struct announcements *announcements, const struct race *race,
                          int64_t at_us)
{
    say_once(announcements, &announcements->abort, race->ending == ENDING_ABORTED, "Race aborted");
    if (race->ending == ENDING_ABORTED || at_us < 0)
        return;
    if (is_sent_off_in_turn(race))
        send_off(announcements, race, race_clock_us(race, at_us));
    else if (race->kind != RACE_JOINED && !rules_are_practice(&race->rules))
        say_once(announcements, &announcements->start, true, "Go");
    tell_time_left(announcements, race, race_clock_us(race, at_us));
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
