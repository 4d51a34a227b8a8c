#include "src/cli/stored.h"

#include "src/base/text.h"

#include <string.h>
#include <wchar.h>

static const struct stored_kind *const kinds[] = {
    &stored_races,     &stored_meetings, &stored_shots, &stored_recordings, &stored_events,
    &stored_intervals, &stored_units,    &stored_calls, &stored_erasures,   NULL};

static void add_history_settings(struct settings *settings)
{
    for (size_t i = 0; kinds[i]; i++)
        if (kinds[i]->add_settings)
            kinds[i]->add_settings(settings);
}

static void add_export_settings(struct settings *settings)
{
    settings_add_group(settings, &output_settings);
    add_history_settings(settings);
}

/* Says why if there is none. */
static const struct stored_kind *kind_named(const char *name)
{
    char names[ERROR_SIZE] = "";
    for (size_t i = 0; kinds[i]; i++) {
        if (strcmp(kinds[i]->name, name) == 0)
            return kinds[i];
        text_append(names, sizeof names, " %s", kinds[i]->name);
    }
    command_unknown("kind of result", name, names);
    return NULL;
}

static enum exit_status write_out(const struct invocation *invocation,
                                  const struct stored_kind *kind)
{
    return output_write(invocation, kind->formats, kind->write,
                        invocation->operand_count > 1 ? invocation->operands[1] : NULL);
}

static enum exit_status run_history(const struct invocation *invocation)
{
    const struct stored_kind *only = NULL;
    if (invocation->operand_count > 0) {
        only = kind_named(invocation->operands[0]);
        if (!only)
            return STATUS_USAGE;
        if (invocation->operand_count > 1)
            return invocation->json ? write_out(invocation, only)
                                    : only->show(invocation->app, invocation->operands[1]);
    }
    json_t *list = invocation->json ? allocated(json_array()) : NULL;
    enum exit_status status = STATUS_OK;
    for (size_t i = 0; kinds[i] && status == STATUS_OK; i++)
        if (!only || only == kinds[i])
            status = kinds[i]->list(invocation->app, list);
    /* A stream has no orientation until something is written to it. */
    if (!list && status == STATUS_OK && fwide(stdout, 0) == 0)
        app_notice(invocation->app, NOTICE_INFO, "nothing %sis stored yet",
                   only ? "like that " : "");
    if (list && status == STATUS_OK)
        json_write_line(stdout, list);
    else
        json_decref(list);
    return status;
}

static enum exit_status run_export(const struct invocation *invocation)
{
    const struct stored_kind *kind = kind_named(invocation->operands[0]);
    return kind ? write_out(invocation, kind) : STATUS_USAGE;
}

const struct command history_command = {
    .name = "history",
    .usage = "[races|race-events|shots|recordings|events|intervals|units|calls|erasures [WHICH]]",
    .summary = "List what is stored, or show one race, day, recording or event",
    .max_operands = 2,
    .store = READS_STORE,
    .add_settings = add_history_settings,
    .run = run_history,
};

const struct command export_command = {
    .name = "export",
    .usage = "races|race-events|shots|recordings|events|intervals|units|calls|erasures [WHICH]",
    .summary = "Write stored results to a file that other programs read",
    .min_operands = 1,
    .max_operands = 2,
    .store = READS_STORE,
    .add_settings = add_export_settings,
    .run = run_export,
};
