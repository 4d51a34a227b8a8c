#include "src/cli/stored.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/export_file.h"

#include <string.h>
#include <strings.h>

static const struct stored_kind *const kinds[] = {&stored_shots, NULL};

static const struct setting_group export_settings = {
    .title = "Export",
    .settings =
        (const struct setting[]){
            {.name = "format",
             .type = SETTING_CHOICE,
             .help = "csv, unless --json or the file's name says otherwise",
             .choices = (const char *const[]){"csv", "json", NULL}},
            {.name = "output",
             .value_name = "FILE",
             .help = "write a new file, not standard output"},
            {0},
        },
};

static void add_history_settings(struct settings *settings)
{
    for (size_t i = 0; kinds[i]; i++)
        kinds[i]->add_settings(settings);
}

static void add_export_settings(struct settings *settings)
{
    settings_add_group(settings, &export_settings);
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
    command_fail(STATUS_USAGE, "\"%s\" is not a kind of result; choose from:%s", name, names);
    return NULL;
}

static enum exit_status write_out(const struct invocation *invocation,
                                  const struct stored_kind *kind, enum export_format format,
                                  const char *output)
{
    const char *which = invocation->operand_count > 1 ? invocation->operands[1] : NULL;
    struct buffer out = {0};
    struct error error;
    enum exit_status status = kind->write(invocation->hub, which, format, &out);
    if (status == STATUS_OK && (!output || strcmp(output, "-") == 0)) {
        fputs(buffer_text(&out), stdout);
    } else if (status == STATUS_OK) {
        char *path = path_expand(output);
        if (!export_file_create(path, &out, &error))
            status = command_fail(STATUS_FAILED, "%s", error.text);
        free(path);
    }
    buffer_free(&out);
    return status;
}

static enum exit_status run_history(const struct invocation *invocation)
{
    const struct stored_kind *only = NULL;
    if (invocation->operand_count > 0) {
        only = kind_named(invocation->operands[0]);
        if (!only)
            return STATUS_USAGE;
        if (invocation->operand_count > 1)
            return invocation->json ? write_out(invocation, only, EXPORT_JSON, NULL)
                                    : only->show(invocation->hub, invocation->operands[1]);
    }
    json_t *list = invocation->json ? allocated(json_array()) : NULL;
    enum exit_status status = STATUS_OK;
    for (size_t i = 0; kinds[i] && status == STATUS_OK; i++)
        if (!only || only == kinds[i])
            status = kinds[i]->list(invocation->hub, list);
    if (list && status == STATUS_OK)
        json_write_line(stdout, list);
    else
        json_decref(list);
    return status;
}

static enum exit_status run_export(const struct invocation *invocation)
{
    const struct settings *settings = invocation->hub->settings;
    const struct stored_kind *kind = kind_named(invocation->operands[0]);
    const char *output = settings_text(settings, "output");
    const char *extension = output ? strrchr(output, '.') : NULL;
    enum export_format format = EXPORT_CSV;
    if (settings_text(settings, "format"))
        format = settings_choice(settings, "format");
    else if (invocation->json || (extension && strcasecmp(extension, ".json") == 0))
        format = EXPORT_JSON;
    return kind ? write_out(invocation, kind, format, output) : STATUS_USAGE;
}

const struct command history_command = {
    .name = "history",
    .usage = "[shots [DAY]]",
    .summary = "List what is stored, or one day's shots and clubs",
    .max_operands = 2,
    .needs_store = true,
    .add_settings = add_history_settings,
    .run = run_history,
};

const struct command export_command = {
    .name = "export",
    .usage = "shots [DAY] [--output FILE]",
    .summary = "Write stored results as CSV or JSON",
    .min_operands = 1,
    .max_operands = 2,
    .needs_store = true,
    .add_settings = add_export_settings,
    .run = run_export,
};
