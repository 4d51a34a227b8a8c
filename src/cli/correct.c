/* pitwall correct: puts a stored race right, and prints the new result. */
#include "src/cli/commands.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/cli/output.h"
#include "src/export/race/results.h"
#include "src/live/race/control.h"
#include "src/race/corrections.h"

#include <math.h>
#include <string.h>

static const struct car *car_called(const struct race *race, const char *text)
{
    const struct car *car = race_find_car(race, text);
    for (size_t i = 0; !car && i < race->car_count; i++)
        if (strcmp(race->cars[i]->driver.name, text) == 0)
            car = race->cars[i];
    return car;
}

static const struct crossing *crossing_at(const struct car *car, int64_t race_us)
{
    for (size_t i = 0; i < car->crossing_count; i++)
        if (us_to_ms(car->crossings[i].race_us) == us_to_ms(race_us))
            return &car->crossings[i];
    return NULL;
}

static bool settle_mark(struct entry *entry, const struct race *race, const struct car *car,
                        bool credits, struct error *error)
{
    const struct mark mark = car_mark(race, car);
    if (mark.kind == MARK_NONE)
        return fail_with(error, "car %s has no mark", car->id);
    *entry = correction_to(ENTRY_CLEAR_MARK, car, mark.crossing);
    return !credits || correction_crediting(entry, race, car, &mark) ||
           fail_with(error, "car %s has lost no lap; if its place is right, clear its mark",
                     car->id);
}

static bool make_entry(struct entry *entry, const struct race *race, const struct verb *verb,
                       const char *const *operands, struct error *error)
{
    const enum entry_kind kind = (enum entry_kind)verb->variant;
    const bool is_laps = kind == ENTRY_STRIKE || kind == ENTRY_LAP_PENALTY;
    if (kind == ENTRY_UNDO)
        return correction_undoing(race, entry) || fail_with(error, "there is nothing to undo");
    const struct car *car = car_called(race, operands[0]);
    double figure = 0;
    if (!car)
        return fail_with(error, "no car or driver \"%s\" was in this race", operands[0]);
    if (kind == ENTRY_DRIVER_CHANGE) {
        int64_t race_us = 0;
        return (parse_duration(operands[1], &race_us) ||
                fail_with(error, "\"%s\" is not a time such as 12:30", operands[1])) &&
               correction_changing_driver(entry, race, car, operands[2], race_us, error);
    }
    if (verb->most > 1 &&
        (!quantity_parse(operands[1], is_laps ? UNIT_NONE : UNIT_SECONDS, &figure) ||
         fabs(figure) > 1e8))
        return fail_with(error, "\"%s\" is not %s", operands[1],
                         is_laps ? "a number of laps" : "a time such as 8.5 or 1:02.5");
    if (verb->most == 1 && kind != ENTRY_DISQUALIFY)
        return settle_mark(entry, race, car, kind == ENTRY_ADD, error);
    if (kind == ENTRY_ADD)
        return correction_adding(entry, race, car, seconds_to_us(figure), NO_TIME, error);
    if (kind >= ENTRY_LAP_PENALTY)
        return correction_penalising(entry, kind, car, figure, error);
    const struct crossing *crossing = kind == ENTRY_STRIKE
                                          ? car_find_lap(car, (int32_t)figure)
                                          : crossing_at(car, seconds_to_us(figure));
    if (!crossing)
        return fail_with(error, "car %s has no %s %s; export races --format laps lists them",
                         car->id, kind == ENTRY_STRIKE ? "lap" : "crossing at", operands[1]);
    *entry = correction_to(kind, car, crossing);
    return true;
}

static enum exit_status correct(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct error error;
    int64_t id = 0;
    if (!invocation->subject)
        return command_misused(invocation);
    if (!text_to_integer(invocation->subject, &id) || id < 1)
        return command_fail(STATUS_USAGE, "\"%s\" is not a race's number; see history races",
                            invocation->subject);
    /* A console would not see the change, in its event or its list of results. */
    struct stored_race *stored = store_claim_for_console(app->store, &error)
                                     ? control_race(race_control_of(app), id, &error)
                                     : NULL;
    struct entry entry;
    if (!stored ||
        !make_entry(&entry, stored->race, &invocation->verb, invocation->operands, &error) ||
        !control_amend(race_control_of(app), stored, entry, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (!saver_finish(app, NULL))
        return STATUS_FAILED;
    char text[CORRECTION_TEXT_SIZE];
    app_notice(app, NOTICE_INFO, "%s", correction_text(text, stored->race, &entry));
    if (invocation->json)
        json_write_line(stdout, results_race_json(stored));
    else
        race_print(stored->race);
    return STATUS_OK;
}

static const struct verb verbs[] = {
    {.name = "delete",
     .usage = "CAR TIME",
     .summary = "stop counting the crossing at that time",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_DELETE},
    {.name = "restore",
     .usage = "CAR TIME",
     .summary = "count a crossing that was refused or deleted",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_RESTORE},
    {.name = "add",
     .usage = "CAR TIME",
     .summary = "add a crossing that was missed",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_ADD},
    {.name = "strike",
     .usage = "CAR LAP",
     .summary = "keep that lap, but withdraw its time",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_STRIKE},
    {.name = "laps",
     .usage = "CAR N",
     .summary = "take N laps away; -1 gives a lap",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_LAP_PENALTY},
    {.name = "time",
     .usage = "CAR SECONDS",
     .summary = "add a penalty to the car's total",
     .fewest = 2,
     .most = 2,
     .run = correct,
     .variant = ENTRY_TIME_PENALTY},
    {.name = "disqualify",
     .usage = "CAR",
     .summary = "take the car out of the result",
     .fewest = 1,
     .most = 1,
     .run = correct,
     .variant = ENTRY_DISQUALIFY},
    {.name = "credit",
     .usage = "CAR",
     .summary = "give a marked car the lap that it lost",
     .fewest = 1,
     .most = 1,
     .run = correct,
     .variant = ENTRY_ADD},
    {.name = "clear",
     .usage = "CAR",
     .summary = "remove a car's mark, as its result is right",
     .fewest = 1,
     .most = 1,
     .run = correct,
     .variant = ENTRY_CLEAR_MARK},
    {.name = "driver",
     .usage = "CAR TIME NAME",
     .summary = "say who of its team drove the car from that time",
     .fewest = 3,
     .most = 3,
     .run = correct,
     .variant = ENTRY_DRIVER_CHANGE},
    {.name = "undo", .summary = "undo the last correction", .run = correct, .variant = ENTRY_UNDO},
    {0},
};

const struct command correct_command = {
    .name = "correct",
    .usage = "RACE VERB [CAR [FIGURE]]",
    .summary = "Correct a stored race, and print its new result",
    .remarks = "RACE is a number from pitwall history races. CAR is a transponder, an SCX car or a "
               "driver's name. TIME is on the race clock, such as 62.5 or 1:02.5; pitwall export "
               "races RACE --format laps lists the crossings. Close the console first.",
    .examples = "correct 12 add 1007 1:02.5\ncorrect 12 undo",
    .store = EDITS_STORE,
    .subject = "RACE",
    .verbs = verbs,
};
