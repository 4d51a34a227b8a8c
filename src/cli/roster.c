/* pitwall roster: lists, imports and exports the club's drivers. */
#include "src/cli/output.h"

#include "src/base/text.h"
#include "src/cli/commands.h"
#include "src/export/race/results.h"
#include "src/live/race/control.h"

#include <string.h>

static json_t *member_json(const struct member *member)
{
    const struct entrant *driver = &member->entrant;
    json_t *transponders = allocated(json_array());
    for (size_t i = 0; i < member->transponder_count; i++)
        json_push(transponders, json_text(member->transponders[i]));
    json_t *json = allocated(json_object());
    json_put(json, "name", json_text(driver->name));
    json_put(json, "number", json_text(*driver->number ? driver->number : NULL));
    json_put(json, "class", json_text(*driver->class_name ? driver->class_name : NULL));
    json_t *classes = allocated(json_array());
    for (size_t i = 0; *driver->class_name && member_class_at(member, i); i++)
        json_push(classes, json_text(member_class_at(member, i)));
    json_put(json, "classes", classes);
    json_put(json, "team", json_text(*member->team ? member->team : NULL));
    json_put(json, "transponders", transponders);
    json_put(json, "scx_car", member->scx_car ? json_integer(member->scx_car) : json_null());
    json_put(json, "away", json_boolean(member->is_away));
    return json;
}

static enum exit_status write_roster(const struct app *app, const char *which,
                                     enum export_format format, struct buffer *out)
{
    (void)which;
    const struct roster *roster = &app->race_control->roster;
    if (format == EXPORT_CSV) {
        text_table_write_csv(out, roster_table(roster));
        return STATUS_OK;
    }
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < roster->count; i++)
        json_push(list, member_json(&roster->members[i]));
    json_append_line(out, list);
    return STATUS_OK;
}

static enum exit_status list(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const struct race_control *control = race_control_of(app);
    if (invocation->json || output_is_asked_for(app))
        return output_write(invocation, 1U << EXPORT_CSV | 1U << EXPORT_JSON, write_roster, NULL);
    text_table_print(roster_table(&control->roster));
    return STATUS_OK;
}

static enum exit_status import(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct import_report report;
    struct error error;
    /* A console would write its own roster over this one. */
    if (!store_claim_for_console(app->store, &error) ||
        !control_import(race_control_of(app), invocation->operands[0], &report, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    const bool is_saved = saver_finish(app, NULL);
    for (const char *line = buffer_text(&report.notes); is_saved && *line;
         line += strcspn(line, "\n") + 1)
        app_notice(app, NOTICE_INFO, "%.*s", (int)strcspn(line, "\n"), line);
    buffer_free(&report.notes);
    if (!is_saved)
        return STATUS_FAILED;
    app_notice(app, NOTICE_INFO, "%zu driver%s added, %zu updated", report.added,
               plural(report.added), report.updated);
    return list(invocation);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &output_settings);
}

static const struct verb verbs[] = {
    {.name = "", .run = list},
    {.name = "import",
     .usage = "FILE",
     .summary =
         "add and update drivers from a CSV file whose heading has Name; close the console first",
     .fewest = 1,
     .most = 1,
     .run = import},
    {0},
};

const struct command roster_command = {
    .name = "roster",
    .usage = "[import FILE] [--output FILE]",
    .summary = "List the club's drivers, or import them from CSV",
    .remarks = "The list can be written as csv or json.",
    .examples = "roster import drivers.csv\nroster --output roster.csv",
    .store = READS_STORE,
    .add_settings = add_settings,
    .verbs = verbs,
};
