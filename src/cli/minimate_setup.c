/* pitwall minimate LINK setup: backup, set FIELD=VALUE..., or push FILE... */
#include "src/base/text.h"
#include "src/cli/confirm.h"
#include "src/cli/minimate.h"

static enum exit_status report(const struct invocation *invocation, struct device *device, bool ok)
{
    const struct minimate_unit *unit = minimate_unit(device);
    if (!ok)
        return command_task_failed(device);
    if (!invocation->json) {
        puts(device->task->outcome.text);
        return STATUS_OK;
    }
    json_t *object = json_object();
    json_put(object, "serial", json_text(unit->serial));
    json_put(object, "backup", json_text(unit->backup_path));
    json_write_line(stdout, object);
    return STATUS_OK;
}

static bool confirm(struct device *device, const char *changes, struct error *error)
{
    const struct minimate_unit *unit = minimate_unit(device);
    if (unit->status.is_monitoring)
        return fail_with(error, "%s is monitoring; stop it before changing its setup",
                         unit->serial);
    char *question = xasprintf("Change the setup of MiniMate %s?\n%sThe old setup is saved first. "
                               "Writing a setup has not been tried on a real unit.",
                               unit->serial, changes);
    bool confirmed = confirm_typed(device->app, question, unit->serial, error);
    free(question);
    return confirmed;
}

static bool take_assignment(struct minimate_change *change, const char *word)
{
    for (size_t i = 0; i < MINIMATE_FIELDS; i++) {
        size_t length = strlen(minimate_field_names[i]);
        if (strncmp(word, minimate_field_names[i], length) == 0 && word[length] == '=') {
            change->values[i] = word + length + 1;
            return true;
        }
    }
    return false;
}

static enum exit_status set(const struct invocation *invocation, struct device *device)
{
    struct minimate_change change = {0};
    for (size_t i = 1; i < invocation->operand_count; i++) {
        if (take_assignment(&change, invocation->operands[i]))
            continue;
        char names[160] = "";
        for (size_t field = 0; field < MINIMATE_FIELDS; field++)
            text_append(names, sizeof names, " %s=", minimate_field_names[field]);
        return command_unknown("FIELD=VALUE", invocation->operands[i], names);
    }
    if (!minimate_do(device, MINIMATE_INFO))
        return command_task_failed(device);
    struct buffer changes = {0};
    struct error error;
    bool begun = minimate_preview_change(device, &change, &changes, &error) &&
                 confirm(device, buffer_text(&changes), &error) &&
                 minimate_change_setup(device, &change, &error);
    buffer_free(&changes);
    return begun ? report(invocation, device, command_await_task(device))
                 : command_fail(STATUS_FAILED, "%s", error.text);
}

static bool read_blocks(const struct invocation *invocation, struct setup_backup *blocks,
                        struct error *error)
{
    if (invocation->operand_count == 2)
        return setup_backup_read(invocation->operands[1], blocks, error);
    for (enum minimate_part part = 0; part < MINIMATE_PARTS; part++)
        if (!setup_part_read(invocation->operands[1 + part], part, blocks, error))
            return false;
    return true;
}

static enum exit_status push(const struct invocation *invocation, struct device *device)
{
    struct setup_backup blocks = {0};
    struct error error;
    if (!read_blocks(invocation, &blocks, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (!minimate_do(device, MINIMATE_STATUS))
        return command_task_failed(device);
    char changes[128];
    text_format(changes, sizeof changes, "All of it is replaced by blocks from %s.\n",
                *blocks.serial ? blocks.serial : "an unknown unit");
    if (!confirm(device, changes, &error) || !minimate_push_setup(device, &blocks, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    return report(invocation, device, command_await_task(device));
}

enum exit_status minimate_setup_verb(const struct invocation *invocation, struct device *device)
{
    size_t count = invocation->operand_count;
    const char *action = count > 0 ? invocation->operands[0] : "";
    if (strcmp(action, "backup") == 0 && count == 1)
        return report(invocation, device, minimate_do(device, MINIMATE_BACK_UP));
    if (strcmp(action, "set") == 0 && count > 1)
        return set(invocation, device);
    if (strcmp(action, "push") == 0 && (count == 2 || count == 1 + MINIMATE_PARTS))
        return push(invocation, device);
    return command_fail(STATUS_USAGE,
                        "usage: pitwall minimate LINK setup backup | set FIELD=VALUE... | "
                        "push BACKUP | push SETTINGS SETUP TRIGGER WAVEFORM");
}
