/* The table of a MiniMate's tasks, and the stages of the simple ones. */
#include "src/device/minimate/client.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/live/saver.h"

struct contact {
    char serial[MINIMATE_SERIAL_SIZE], place[ADDRESS_SIZE];
    int64_t wall_us;
    struct minimate_block status, identity;
};

static bool write_contact(struct store *store, void *values, struct error *error)
{
    const struct contact *contact = values;
    return units_note_contact(
        store,
        &(struct unit_contact){contact->serial, contact->place, contact->wall_us,
                               wire_reader(contact->status.bytes, contact->status.size),
                               wire_reader(contact->identity.bytes, contact->identity.size)},
        error);
}

static void note_contact(struct visit *visit, bool with_identity)
{
    struct contact contact = {.wall_us = visit->unit.contact_us,
                              .status = *visit_slot(visit, SLOT_STATUS)};
    text_copy(contact.serial, sizeof contact.serial, visit->unit.serial);
    address_format(contact.place, &link_status(*visit->host.link)->address);
    if (with_identity)
        contact.identity = *visit_slot(visit, SLOT_IDENTITY);
    saver_write_row(visit->host.hub, write_contact, &contact, sizeof contact,
                    "The contact with the unit was not noted");
    visit_note_stored(visit);
}

static void take_status(struct visit *visit)
{
    struct minimate_unit *unit = &visit->unit;
    unit->contact_us = wall_clock_us();
    unit->status = visit->session.status;
    unit->drift_s = unit_drift_s(unit->status.clock, unit->contact_us);
    note_contact(visit, false);
}

static void after_greeting(struct visit *visit)
{
    const struct visit_host *host = &visit->host;
    const char *serial = visit->session.serial;
    struct error why;
    if (!visit_went_well(visit))
        return;
    if (host->admit && !host->admit(host->context, serial, &why)) {
        visit_end(visit, false, "%s", why.text);
        return;
    }
    if (strcmp(serial, visit->unit.serial) != 0) {
        visit_walk_free(visit);
        visit->unit = (struct minimate_unit){0};
        text_copy(visit->unit.serial, sizeof visit->unit.serial, serial);
    }
    visit->was_awake = true;
    take_status(visit);
    visit_next(visit);
}

void visit_greet(struct visit *visit)
{
    visit_doing(visit, "waking the unit");
    minimate_greet(&visit->session, visit->was_awake, monotonic_us());
    visit_await(visit, after_greeting);
}

static void read_identity(struct visit *visit)
{
    visit_perform(visit, SCRIPT_IDENTIFY);
}

static void take_identity(struct visit *visit)
{
    const struct minimate_block *identity = visit_slot(visit, SLOT_IDENTITY);
    if (identity->size > 0) {
        visit->unit.identity = minimate_identity_read(identity->bytes, identity->size);
        note_contact(visit, true);
    }
    visit_next(visit);
}

static void read_info(struct visit *visit)
{
    visit_doing(visit, "reading the setup");
    visit_perform(visit, SCRIPT_INFO);
}

void visit_take_info(struct visit *visit)
{
    struct minimate_unit *unit = &visit->unit;
    const struct minimate_block *setup = visit_slot(visit, SLOT_SETUP);
    const struct minimate_block *settings = visit_slot(visit, SLOT_SETTINGS);
    unit->has_info = true;
    unit->setup = minimate_setup_read(setup->bytes, setup->size);
    unit->preferences = minimate_preferences_read(settings->bytes, settings->size);
    visit->setup_seen = *setup;
    visit_next(visit);
}

static void take_dialling(struct visit *visit)
{
    const struct minimate_block *body = visit_slot(visit, SLOT_DIALLING);
    visit->unit.has_dialling =
        minimate_dialling_read(&visit->unit.dialling, body->bytes, body->size);
    visit_next(visit);
}

static void after_switching(struct visit *visit)
{
    if (!visit_went_well(visit))
        return;
    take_status(visit);
    visit_next(visit);
}

static void switch_monitoring(struct visit *visit)
{
    bool on = visit->activity.task == MINIMATE_START;
    /* A unit that seems idle may be in its sensor check, so the stop is always sent. */
    if (on && visit->unit.status.is_monitoring) {
        visit_next(visit);
        return;
    }
    visit_doing(visit, on ? "starting; the sensor check takes 40 s" : "stopping");
    minimate_set_monitoring(&visit->session, on, monotonic_us());
    visit_await(visit, after_switching);
}

static void report_status(struct visit *visit)
{
    visit_end(visit, true, "%s is %s", visit->unit.serial,
              visit->unit.status.is_monitoring ? "monitoring" : "not monitoring");
}

static void report_test(struct visit *visit)
{
    visit->unit.test = visit->session.runner.test;
    visit->unit.has_test = true;
    if (visit_went_well(visit))
        visit_end(visit, true, "%s answered on all %d channels, and to the trigger test",
                  visit->unit.serial, MINIMATE_TEST_CHANNELS);
}

static void test_channels(struct visit *visit)
{
    visit_doing(visit, "testing the channels");
    minimate_perform(&visit->session, SCRIPT_TEST, monotonic_us());
    visit_await(visit, report_test);
}

static const char *gap_advice(const struct minimate_unit *unit)
{
    return unit->status.is_monitoring
               ? "; it may be recording a histogram, so stop it and try again"
               : "";
}

static void report_list(struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    size_t new_count = visit_new_count(visit);
    if (*unit->gap)
        visit_end(visit, false, "the list of %s is not whole: %s%s", unit->serial, unit->gap,
                  gap_advice(unit));
    else
        visit_end(visit, true, "%s holds %zu record%s, %zu new", unit->serial, unit->record_count,
                  plural(unit->record_count), new_count);
}

static void report_download(struct visit *visit)
{
    const struct minimate_unit *unit = &visit->unit;
    const struct minimate_record *failed = NULL;
    struct visit_haul haul = visit_haul(visit);
    for (size_t i = unit->record_count; i-- > 0;)
        failed = unit->records[i].problem ? &unit->records[i] : failed;
    char stored[96] = "Nothing new";
    if (haul.events + haul.intervals > 0)
        text_format(stored, sizeof stored, "Stored %zu event%s and %zu log entr%s", haul.events,
                    plural(haul.events), haul.intervals, haul.intervals == 1 ? "y" : "ies");
    if (*unit->gap)
        visit_end(visit, false, "the list of %s is not whole: %s%s. %s", unit->serial, unit->gap,
                  gap_advice(unit),
                  haul.events + haul.intervals > 0 ? stored : "Nothing was stored");
    else if (failed)
        visit_end(visit, false,
                  "%zu event%s of %s could not be read whole (%08x: %s); download again. %s",
                  visit_new_count(visit), plural(visit_new_count(visit)), unit->serial,
                  (unsigned)failed->key, failed->problem,
                  haul.events + haul.intervals > 0 ? stored : "Nothing else is new");
    else
        visit_end(visit, true, "%s from %s", stored, unit->serial);
}

static void read_setup(struct visit *visit)
{
    visit_doing(visit, "reading the setup");
    visit_perform(visit, SCRIPT_READ_SETUP);
}

static void report_backup(struct visit *visit)
{
    visit_end(visit, true, "The setup of %s is saved in %s", visit->unit.serial,
              visit->unit.backup_path);
}

#define STAGES(...)              \
    (visit_stage *const[])       \
    {                            \
        visit_greet, __VA_ARGS__ \
    }
#define INFO read_info, take_identity, take_dialling, visit_take_info

static visit_stage *const *const tasks[] = {
    [MINIMATE_STATUS] = STAGES(report_status),
    [MINIMATE_INFO] = STAGES(INFO, report_status),
    [MINIMATE_LIST] = STAGES(visit_list, report_list),
    [MINIMATE_REFRESH] = STAGES(INFO, visit_list, report_list),
    [MINIMATE_SURVEY] = STAGES(visit_survey, report_list),
    [MINIMATE_DOWNLOAD] = STAGES(read_identity, take_identity, visit_download, report_download),
    [MINIMATE_START] = STAGES(switch_monitoring, report_status),
    [MINIMATE_STOP] = STAGES(switch_monitoring, report_status),
    [MINIMATE_TEST] = STAGES(test_channels),
    [MINIMATE_BACK_UP] = STAGES(read_setup, visit_take_info, visit_back_up, report_backup),
};

void visit_begin(struct visit *visit, enum minimate_task task)
{
    visit_open_task(visit, task);
    visit_walk_reset(visit, task == MINIMATE_DOWNLOAD);
    visit_run(visit, tasks[task]);
}
