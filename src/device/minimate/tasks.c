#include "src/device/minimate/tasks.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/contact.h"
#include "src/device/minimate/setup.h"
#include "src/device/minimate/walk.h"

static void read_identity(struct minimate_client *client)
{
    client_perform(client, SCRIPT_IDENTIFY);
}

static void read_info(struct minimate_client *client)
{
    task_doing(&client->task, "reading the setup");
    client_perform(client, SCRIPT_INFO);
}

static void take_dialling(struct minimate_client *client)
{
    const struct minimate_block *body = client_slot(client, SLOT_DIALLING);
    client->unit.has_dialling =
        minimate_dialling_read(&client->unit.dialling, body->bytes, body->size);
    client_next(client);
}

static void after_switching(struct minimate_client *client)
{
    if (!client_went_well(client))
        return;
    client_take_status(client);
    client_next(client);
}

static void switch_monitoring(struct minimate_client *client)
{
    bool on = client->task.kind == MINIMATE_START;
    /* A unit that seems idle may be in its sensor check, so the stop is always sent. */
    if (on && client->unit.status.is_monitoring) {
        client_next(client);
        return;
    }
    task_doing(&client->task, on ? "starting; the sensor check takes 40 s" : "stopping");
    minimate_set_monitoring(&client->session, on, monotonic_us());
    client_await(client, after_switching);
}

static void report_status(struct minimate_client *client)
{
    client_end(client, true, "%s is %s", client->unit.serial,
               client->unit.status.is_monitoring ? "monitoring" : "not monitoring");
}

static void report_test(struct minimate_client *client)
{
    client->unit.test = client->session.runner.test;
    client->unit.has_test = true;
    if (client_went_well(client))
        client_end(client, true, "%s answered on all %d channels, and to the trigger test",
                   client->unit.serial, MINIMATE_TEST_CHANNELS);
}

static void test_channels(struct minimate_client *client)
{
    task_doing(&client->task, "testing the channels");
    minimate_perform(&client->session, SCRIPT_TEST, monotonic_us());
    client_await(client, report_test);
}

static const char *gap_advice(const struct minimate_unit *unit)
{
    return unit->status.is_monitoring
               ? "; it may be recording a histogram, so stop it and try again"
               : "";
}

static void report_list(struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    size_t new_count = client_new_count(client);
    if (*unit->gap)
        client_end(client, false, "the list of %s is not whole: %s%s", unit->serial, unit->gap,
                   gap_advice(unit));
    else
        client_end(client, true, "%s holds %zu record%s, %zu new", unit->serial, unit->record_count,
                   plural(unit->record_count), new_count);
}

static void report_download(struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    const struct minimate_record *failed = NULL;
    struct download_counts counts = download_counts(client);
    for (size_t i = unit->record_count; i-- > 0;)
        failed = unit->records[i].problem ? &unit->records[i] : failed;
    char stored[96] = "Nothing new";
    if (counts.events + counts.intervals > 0)
        text_format(stored, sizeof stored, "Stored %zu event%s and %zu log entr%s", counts.events,
                    plural(counts.events), counts.intervals, counts.intervals == 1 ? "y" : "ies");
    if (*unit->gap)
        client_end(client, false, "the list of %s is not whole: %s%s. %s", unit->serial, unit->gap,
                   gap_advice(unit),
                   counts.events + counts.intervals > 0 ? stored : "Nothing was stored");
    else if (failed)
        client_end(client, false,
                   "%zu event%s of %s could not be read whole (%08x: %s); download again. %s",
                   client_new_count(client), plural(client_new_count(client)), unit->serial,
                   (unsigned)failed->key, failed->problem,
                   counts.events + counts.intervals > 0 ? stored : "Nothing else is new");
    else
        client_end(client, true, "%s from %s", stored, unit->serial);
}

static void read_setup(struct minimate_client *client)
{
    task_doing(&client->task, "reading the setup");
    client_perform(client, SCRIPT_READ_SETUP);
}

static void report_backup(struct minimate_client *client)
{
    client_end(client, true, "The setup of %s is saved in %s", client->unit.serial,
               client->unit.backup_path);
}

#define STAGES(...)               \
    (minimate_stage *const[])     \
    {                             \
        client_greet, __VA_ARGS__ \
    }
#define INFO read_info, client_take_identity, take_dialling, client_take_info

static minimate_stage *const *const tasks[] = {
    [MINIMATE_STATUS] = STAGES(report_status),
    [MINIMATE_INFO] = STAGES(INFO, report_status),
    [MINIMATE_LIST] = STAGES(client_list, report_list),
    [MINIMATE_REFRESH] = STAGES(INFO, client_list, report_list),
    [MINIMATE_IDENTIFY] = STAGES(client_identify, report_list),
    [MINIMATE_DOWNLOAD] =
        STAGES(read_identity, client_take_identity, client_download, report_download),
    [MINIMATE_START] = STAGES(switch_monitoring, report_status),
    [MINIMATE_STOP] = STAGES(switch_monitoring, report_status),
    [MINIMATE_TEST] = STAGES(test_channels),
    [MINIMATE_BACK_UP] = STAGES(read_setup, client_take_info, client_back_up, report_backup),
};

void client_begin(struct minimate_client *client, enum minimate_task task)
{
    client_open_task(client, task);
    client_walk_reset(client, task == MINIMATE_DOWNLOAD);
    client_run(client, tasks[task]);
}

void client_abandon(struct minimate_client *client, const char *reason)
{
    client_cut_off(client, reason);
    client_walk_free(client);
    client_setup_free(client);
    client->unit = (struct minimate_unit){0};
}

void client_free(struct minimate_client *client)
{
    client_abandon(client, "pitwall is closing");
    minimate_capture_end(&client->capture, client->host.device);
    task_free(&client->task);
    free(client->data_folder);
    free(client);
}
