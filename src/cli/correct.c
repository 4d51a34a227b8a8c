/* pitwall correct: puts a stored race right, and prints the new result. */
#include "src/cli/command.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/cli/output.h"
#include "src/export/race/results.h"
#include "src/live/race/control.h"
#include "src/race/corrections.h"

#include <math.h>
#include <string.h>

static const struct deed {
    const char *name;
    enum entry_kind kind;
    size_t operands; /* the car, then a figure */
} deeds[] = {
    {"delete", ENTRY_DELETE, 2},
    {"restore", ENTRY_RESTORE, 2},
    {"add", ENTRY_ADD, 2},
    {"strike", ENTRY_STRIKE, 2},
    {"laps", ENTRY_LAP_PENALTY, 2},
    {"time", ENTRY_TIME_PENALTY, 2},
    {"disqualify", ENTRY_DISQUALIFY, 1},
    {"credit", ENTRY_ADD, 1},
    {"clear", ENTRY_CLEAR_MARK, 1},
    {"undo", ENTRY_UNDO, 0},
};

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

static bool make_entry(struct entry *entry, const struct race *race, const struct deed *deed,
                       const char *const *operands, struct error *error)
{
    if (deed->kind == ENTRY_UNDO)
        return correction_undoing(race, entry) || fail_with(error, "there is nothing to undo");
    const struct car *car = car_called(race, operands[0]);
    double figure = 0;
    if (!car)
        return fail_with(error, "no car or driver \"%s\" was in this race", operands[0]);
    if (deed->operands > 1 && (!text_to_number(operands[1], &figure) || fabs(figure) > 1e8))
        return fail_with(error, "\"%s\" is not a number of laps or seconds", operands[1]);
    if (deed->operands == 1 && deed->kind != ENTRY_DISQUALIFY)
        return settle_mark(entry, race, car, deed->kind == ENTRY_ADD, error);
    if (deed->kind == ENTRY_ADD)
        return correction_adding(entry, race, car, seconds_to_us(figure), NO_TIME, error);
    if (deed->kind >= ENTRY_LAP_PENALTY)
        return correction_penalising(entry, deed->kind, car, figure, error);
    const struct crossing *crossing = deed->kind == ENTRY_STRIKE
                                          ? car_find_lap(car, (int32_t)figure)
                                          : crossing_at(car, seconds_to_us(figure));
    if (!crossing)
        return fail_with(error, "car %s has no %s %s; export races --format laps lists them",
                         car->id, deed->kind == ENTRY_STRIKE ? "lap" : "crossing at", operands[1]);
    *entry = correction_to(deed->kind, car, crossing);
    return true;
}

static enum exit_status correct(const struct invocation *invocation, const struct deed *deed)
{
    struct app *app = invocation->app;
    struct error error;
    int64_t id = 0;
    if (!text_to_integer(invocation->operands[0], &id) || id < 1)
        return command_fail(STATUS_USAGE, "\"%s\" is not a race's number; see history races",
                            invocation->operands[0]);
    /* A console would not see the change, in its event or its list of results. */
    struct stored_race *stored = store_claim_for_console(app->store, &error)
                                     ? control_race(race_control_of(app), id, &error)
                                     : NULL;
    struct entry entry;
    if (!stored || !make_entry(&entry, stored->race, deed, invocation->operands + 2, &error) ||
        !control_amend(race_control_of(app), stored, entry, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (!saver_finish(app, NULL))
        return STATUS_FAILED;
    char text[CORRECTION_TEXT_SIZE];
    app_notice(app, NOTICE_INFO, "%s", correction_text(text, stored->race, &entry));
    if (invocation->json)
        json_write_line(stdout, results_race_json(stored));
    else
        text_table_print(results_table(stored->race, FOR_PEOPLE));
    return STATUS_OK;
}

static enum exit_status run(const struct invocation *invocation)
{
    char names[ERROR_SIZE] = "";
    for (size_t i = 0; i < COUNT_OF(deeds); i++) {
        if (strcmp(deeds[i].name, invocation->operands[1]) == 0)
            return invocation->operand_count == 2 + deeds[i].operands
                       ? correct(invocation, &deeds[i])
                       : command_fail(STATUS_USAGE, "usage: pitwall correct %s",
                                      correct_command.usage);
        text_append(names, sizeof names, " %s", deeds[i].name);
    }
    return command_unknown("correction", invocation->operands[1], names);
}

const struct command correct_command = {
    .name = "correct",
    .usage = "RACE (delete|restore|add CAR SECONDS | strike CAR LAP |\n"
             "       laps CAR N | time CAR SECONDS | disqualify CAR |\n"
             "       credit|clear CAR | undo)",
    .summary = "Correct a stored race",
    .min_operands = 2,
    .max_operands = 4,
    .store = EDITS_STORE,
    .run = run,
};
