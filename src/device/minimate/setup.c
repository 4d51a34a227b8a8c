#include "src/device/minimate/setup.h"

#include "proto/blast/event.h"
#include "src/base/clock.h"
#include "src/base/quantity.h"
#include "src/base/text.h"
#include "src/device/minimate/contact.h"

#include <strings.h>

struct setup_change {
    char serial[MINIMATE_SERIAL_SIZE]; /* of the unit that the user agreed to change */
    char *values[MINIMATE_FIELDS];
    bool is_push;
    struct setup_backup outgoing, backup;
    struct copy saved;
};

void client_setup_free(struct minimate_client *client)
{
    for (size_t i = 0; client->setup && i < MINIMATE_FIELDS; i++)
        free(client->setup->values[i]);
    if (client->setup)
        free(client->setup->saved.path);
    free(client->setup);
    client->setup = NULL;
    client->unit.backup_path = NULL;
}

static bool cut_unit(char *text, const char *unit)
{
    size_t length = strlen(text);
    if (length < strlen(unit) || strcasecmp(text + length - strlen(unit), unit) != 0)
        return false;
    text[length - strlen(unit)] = '\0';
    return true;
}

static const char *put_value(struct minimate_block *setup, enum minimate_field field,
                             const char *value)
{
    if (field < MINIMATE_TRIGGER_LEVEL)
        return minimate_setup_put_note(setup->bytes, setup->size, field, value);
    char copy[64];
    char *text = text_trim(text_copy(copy, sizeof copy, value));
    bool is_level = field == MINIMATE_TRIGGER_LEVEL || field == MINIMATE_ALARM_LEVEL;
    bool is_metric = is_level && cut_unit(text, "mm/s");
    if (!is_metric)
        cut_unit(text, is_level ? "in/s" : field == MINIMATE_RECORD_TIME ? "s" : "sps");
    double number;
    if (!quantity_parse(text, UNIT_NONE, &number))
        return "that is not a number";
    return minimate_setup_put_number(setup->bytes, setup->size, field,
                                     is_metric ? number / MM_PER_INCH : number);
}

static bool apply(struct minimate_block *setup, const char *const *values, struct error *error)
{
    for (enum minimate_field field = 0; field < MINIMATE_FIELDS; field++) {
        const char *why = values[field] ? put_value(setup, field, values[field]) : NULL;
        if (why)
            return fail_with(error, "%s: %s", minimate_field_names[field], why);
    }
    return true;
}

static void append_value(struct buffer *out, const struct minimate_setup *setup,
                         enum minimate_field field)
{
    char note[2 * MINIMATE_NOTE_SIZE];
    double level_in_s = field == MINIMATE_TRIGGER_LEVEL ? setup->geophones[0].trigger_in_s
                                                        : setup->geophones[0].alarm_in_s;
    if (field < MINIMATE_TRIGGER_LEVEL)
        buffer_printf(out, "\"%s\"",
                      text_clean(note, sizeof note, setup->notes[field], MINIMATE_NOTE_SIZE));
    else if (field == MINIMATE_SAMPLE_RATE)
        buffer_printf(out, "%d sps", setup->sample_rate_hz);
    else if (field == MINIMATE_RECORD_TIME)
        buffer_printf(out, "%g s", setup->record_time_s);
    else
        buffer_printf(out, "%.3f in/s (%.2f mm/s)", level_in_s, level_in_s * MM_PER_INCH);
}

bool client_preview_change(const struct minimate_client *client,
                           const struct minimate_change *change, struct buffer *lines,
                           struct error *error)
{
    struct minimate_block block = client->setup_seen;
    if (!client->unit.has_info || block.size == 0)
        return fail_with(error, "the unit's setup has not been read");
    if (!apply(&block, change->values, error))
        return false;
    struct minimate_setup changed = minimate_setup_read(block.bytes, block.size);
    for (enum minimate_field field = 0; field < MINIMATE_FIELDS; field++) {
        if (!change->values[field])
            continue;
        buffer_printf(lines, "%s: ", minimate_field_names[field]);
        append_value(lines, &client->unit.setup, field);
        buffer_printf(lines, " -> ");
        append_value(lines, &changed, field);
        buffer_printf(lines, "\n");
    }
    return true;
}

static void write_backup(struct minimate_client *client)
{
    char *folder = xasprintf("%sminimate/setups", client->data_folder);
    client->job_failed = !setup_backup_write(folder, &client->setup->backup, &client->setup->saved,
                                             &client->job_error);
    free(folder);
}

static void note_backup(struct minimate_client *client)
{
    client->unit.backup_path = client->setup->saved.path;
}

void client_back_up(struct minimate_client *client)
{
    static const struct minimate_job steps = {write_backup, note_backup, client_next, false};
    if (!client->setup)
        client->setup = xcalloc(1, sizeof *client->setup);
    struct setup_change *setup = client->setup;
    client->unit.backup_path = NULL;
    free(setup->saved.path);
    setup->saved.path = NULL;
    text_copy(setup->backup.serial, sizeof setup->backup.serial, client->unit.serial);
    setup->backup.parts[PART_SETTINGS] = *client_slot(client, SLOT_SETTINGS);
    setup->backup.parts[PART_SETUP] = *client_slot(client, SLOT_SETUP);
    task_doing(&client->task, "saving the setup");
    client_run_job(client, &steps);
}

static void check_unit(struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    if (strcmp(unit->serial, client->setup->serial) != 0)
        client_end(client, false, "the unit is now %s, not %s; nothing was changed", unit->serial,
                   client->setup->serial);
    else if (unit->status.is_monitoring)
        client_end(client, false, "%s is monitoring; stop it before changing its setup",
                   unit->serial);
    else
        client_perform(client, SCRIPT_READ_SETUP);
}

static bool prepare_parts(struct minimate_client *client, struct error *error)
{
    struct setup_change *setup = client->setup;
    struct minimate_block *parts = setup->outgoing.parts;
    for (enum minimate_part part = PART_SETTINGS; part <= PART_SETUP; part++) {
        const struct minimate_block *own = &setup->backup.parts[part];
        if (own->size != setup_part_size(part))
            return fail_with(error, "this unit's %s block has %zu bytes, not the known %zu",
                             setup_part_names[part], own->size, setup_part_size(part));
        if (!setup->is_push || parts[part].size == 0)
            parts[part] = *own;
    }
    if (!apply(&parts[PART_SETUP], (const char *const *)setup->values, error))
        return false;
    for (enum minimate_part part = 0; part < MINIMATE_PARTS; part++) {
        if (parts[part].size == setup_part_size(part)) {
            memset(parts[part].bytes + parts[part].size, 0, MINIMATE_PART_TAIL);
            parts[part].size += MINIMATE_PART_TAIL;
        }
    }
    return true;
}

static void after_writing(struct minimate_client *client)
{
    if (client->session.state == SESSION_DONE)
        client_next(client);
    else
        client_end(client, false, "the setup may be half written (%s); restore it from %s",
                   client->session.problem, client->unit.backup_path);
}

static void write_parts(struct minimate_client *client)
{
    struct error why;
    if (!prepare_parts(client, &why)) {
        client_end(client, false, "%s; nothing was changed", why.text);
        return;
    }
    client->is_committed = true;
    client->session.runner.parts = client->setup->outgoing.parts;
    task_doing(&client->task, "writing the setup");
    minimate_perform(&client->session, SCRIPT_WRITE_SETUP, monotonic_us());
    client_await(client, after_writing);
}

static void compare(struct minimate_client *client)
{
    const struct minimate_block *read = client_slot(client, SLOT_SETUP);
    const struct minimate_block *written = &client->setup->outgoing.parts[PART_SETUP];
    if (read->size == MINIMATE_SETUP_SIZE && memcmp(read->bytes, written->bytes, read->size) == 0)
        client_end(client, true, "The setup of %s was written and read back; the old one is in %s",
                   client->unit.serial, client->unit.backup_path);
    else
        client_end(client, false,
                   "the setup read back from %s is not the one written; check the unit, and "
                   "restore %s if need be",
                   client->unit.serial, client->unit.backup_path);
}

void client_change_setup(struct minimate_client *client, const struct minimate_change *change,
                         const struct setup_backup *blocks)
{
    static minimate_stage *const stages[] = {client_greet, check_unit,       client_back_up,
                                             write_parts,  client_take_info, compare};
    client_setup_free(client);
    struct setup_change *setup = client->setup = xcalloc(1, sizeof *setup);
    text_copy(setup->serial, sizeof setup->serial, client->unit.serial);
    for (size_t i = 0; change && i < MINIMATE_FIELDS; i++)
        setup->values[i] = change->values[i] ? xstrdup(change->values[i]) : NULL;
    setup->is_push = blocks != NULL;
    if (blocks)
        setup->outgoing = *blocks;
    client_open_task(client, MINIMATE_CHANGE_SETUP);
    client_run(client, stages);
}
