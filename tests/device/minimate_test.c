/* The MiniMate driver, the store and the erase gate, against the simulated unit on loopback. */
#include "src/base/text.h"
#include "src/device/minimate/driver.h"
#include "src/sim/minimate_unit.h"
#include "src/store/event_filter.h"
#include "src/store/events.h"
#include "tests/support/rig.h"
#include "ui/shell.h"

#include <unistd.h>

#define NOON 1775217600

static struct simulated_unit *unit_of(const struct rig *rig)
{
    return sim_state(rig->sim);
}

static struct device *device_of(struct rig *rig)
{
    return hub_device(&rig->hub, &minimate_driver);
}

static uint32_t add_blast(struct simulated_unit *unit, int64_t time_s)
{
    return memory_add_event(&unit->memory,
                            (struct blast_recipe){.seed = (uint64_t)time_s, .time_s = time_s})
        ->key;
}

static struct simulated_unit *simulate(struct rig *rig, int blasts)
{
    rig_set(rig, "blasts", "0");
    rig_set(rig, "sensor-check", "0");
    rig_simulate(rig, "minimate");
    for (int i = 0; i < blasts; i++)
        add_blast(unit_of(rig), NOON + i);
    return unit_of(rig);
}

static void assert_outcome(struct rig *rig, bool succeeded, const char *outcome)
{
    const struct task *task = device_of(rig)->task;
    rig_run_until(rig, task->kind == MINIMATE_IDLE);
    assert_contains(task->outcome.text, outcome);
    assert_int_equal(task->succeeded, succeeded);
}

static void assert_task(struct rig *rig, enum minimate_task task, bool succeeded,
                        const char *outcome)
{
    assert_true(minimate_begin(device_of(rig), task, NULL));
    assert_outcome(rig, succeeded, outcome);
}

static void assert_erase(struct rig *rig, bool overrides, bool succeeded, const char *outcome)
{
    struct erase_plan plan;
    assert_true(minimate_erase_plan(device_of(rig), &plan, NULL));
    plan.override = overrides ? OVERRIDE_ANY : OVERRIDE_NONE;
    assert_true(minimate_erase(device_of(rig), &plan, NULL));
    assert_outcome(rig, succeeded, outcome);
}

static const struct minimate_record *record_at(struct rig *rig, size_t index)
{
    assert_true(index < minimate_unit(device_of(rig))->record_count);
    return &minimate_unit(device_of(rig))->records[index];
}

static size_t stored_events(struct rig *rig)
{
    struct id_list list = {0};
    assert_true(events_select(rig->hub.app.store, &(struct event_filter){0}, EVENTS_OLDEST_FIRST,
                              &list, NULL));
    free(list.ids);
    return list.count;
}

static void assert_files_end_with_images(struct rig *rig)
{
    const struct simulated_memory *memory = &unit_of(rig)->memory;
    for (size_t i = 0; i < memory->count; i++) {
        const struct simulated_record *record = &memory->records[i];
        struct file_contents file;
        assert_true(file_read(record_at(rig, i)->copy.path, SIZE_MAX, &file, NULL));
        assert_memory_equal(file.bytes + file.size - record->size,
                            memory->bytes.bytes + (record->key - MINIMATE_FIRST_KEY), record->size);
        free(file.bytes);
    }
}

static void dates_made_of_escaped_bytes_come_through(void **state)
{
    struct rig *rig = *state;
    static const struct minimate_time times[] = {
        {2026, 2, 2, 2, 2, 2},     {2026, 3, 3, 3, 3, 3},   {2026, 4, 4, 4, 4, 4},
        {2026, 5, 16, 16, 16, 16}, {2026, 12, 31, 0, 2, 0},
    };
    struct simulated_unit *unit = simulate(rig, 0);
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        add_blast(unit, minimate_time_seconds(times[i]));
        memory_add_log_entry(&unit->memory, minimate_time_seconds(times[i]),
                             minimate_time_seconds(times[i]) + 60);
    }
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 5 events and 5 log entries from BE18003");
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        struct stored_event event;
        struct stored_interval interval;
        assert_true(events_get(rig->hub.app.store, record_at(rig, 2 * i)->stored_id, &event, NULL));
        assert_true(intervals_get(rig->hub.app.store, record_at(rig, 2 * i + 1)->stored_id,
                                  &interval, NULL));
        assert_int_equal(event.time_s, minimate_time_seconds(times[i]));
        assert_int_equal(interval.start_s, event.time_s);
        assert_int_equal(interval.stop_s, event.time_s + 60);
    }
}

static void only_what_is_missing_is_fetched(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 3);
    assert_task(rig, MINIMATE_LIST, true, "holds 3 records, 3 new");
    assert_int_equal(unit->bytes_read, 0);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 3 events");
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Nothing new");
    assert_task(rig, MINIMATE_IDENTIFY, true, "0 new");
    assert_int_equal(unit->bytes_read, unit->memory.used);

    assert_int_equal(truncate(record_at(rig, 1)->copy.path, 100), 0);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event ");
    assert_int_equal(unit->bytes_read, unit->memory.used + record_at(rig, 1)->size);
    assert_int_equal(stored_events(rig), 3);
    assert_int_equal(unit->ignored, 0);
    assert_files_end_with_images(rig);
}

static void a_key_that_comes_round_again_is_a_new_event(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 1);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event");
    memory_erase(&unit->memory);
    assert_int_equal(add_blast(unit, NOON + 100), MINIMATE_FIRST_KEY);
    assert_erase(rig, false, false, "Nothing was erased");
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event");
    assert_erase(rig, false, true, "Erased 1 record from MiniMate BE18003");
    assert_int_equal(minimate_unit(device_of(rig))->record_count, 0);
    assert_int_equal(add_blast(unit, NOON + 200), MINIMATE_FIRST_KEY);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event");
    assert_int_equal(stored_events(rig), 3);
}

static bool blast_at_the_last_moment(struct simulated_unit *unit,
                                     const struct minimate_frame *request)
{
    /* Only the erase itself asks for the status without the serial number. */
    if (request->command == MINIMATE_READ_STATUS &&
        unit->requests[MINIMATE_READ_STATUS] > unit->requests[MINIMATE_READ_SERIAL]) {
        add_blast(unit, NOON + 200);
        unit->meddle = NULL;
    }
    return false;
}

static void an_event_between_download_and_erase_stops_the_erase(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 1);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event");
    add_blast(unit, NOON + 100);
    assert_erase(rig, true, false, "a new record has arrived");
    assert_erase(rig, true, false, "has no verified copy");
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 1 event");
    unit->meddle = blast_at_the_last_moment;
    assert_erase(rig, true, false, "that was not in its list");
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    assert_int_equal(unit->memory.count, 3);
}

static void a_spoilt_copy_of_any_record_stops_the_erase(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 1);
    memory_add_log_entry(&unit->memory, NOON, NOON + 5);
    for (size_t i = 0; i < 2; i++) {
        assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored");
        assert_int_equal(truncate(record_at(rig, i)->copy.path, 10), 0);
        assert_erase(rig, true, false, "is not sound");
    }
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "1 log entry");
    assert_erase(rig, false, true, "Erased 2 records");
}

static bool hang_up_in_the_second_event(struct simulated_unit *unit,
                                        const struct minimate_frame *request)
{
    bool fails = request->command == MINIMATE_READ_MEMORY &&
                 request->address == unit->memory.records[1].key + 0x200;
    if (fails)
        sim_hang_up(unit->context);
    return fails;
}

static void an_event_that_the_link_spoils_holds_back_the_erase_even_with_the_override(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 3);
    unit->meddle = hang_up_in_the_second_event;
    assert_task(rig, MINIMATE_DOWNLOAD, false, "1 event of BE18003 could not be read whole");
    assert_int_equal(stored_events(rig), 2);
    assert_erase(rig, true, false, "has no verified copy");
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
}

static bool hang_up_in_the_third_too(struct simulated_unit *unit,
                                     const struct minimate_frame *request)
{
    if (request->command != MINIMATE_READ_MEMORY || request->address != unit->memory.records[2].key)
        return hang_up_in_the_second_event(unit, request);
    unit->meddle = NULL;
    sim_hang_up(unit->context);
    return true;
}

static void one_hang_up_does_not_condemn_an_event_to_the_override(void **state)
{
    struct rig *rig = *state;
    settings_add_group(rig->hub.app.settings, &erase_settings);
    rig_set(rig, "destroy-unreadable", "yes");
    simulate(rig, 3)->meddle = hang_up_in_the_third_too;
    assert_task(rig, MINIMATE_DOWNLOAD, false, "1 event of BE18003 could not be read whole");
    assert_int_equal(stored_events(rig), 2);
}

static bool miss_one_read(struct simulated_unit *unit, const struct minimate_frame *request)
{
    return request->command == MINIMATE_READ_MEMORY && unit->requests[MINIMATE_READ_MEMORY] == 3;
}

static void a_failed_read_is_made_good_on_a_new_connection(void **state)
{
    struct rig *rig = *state;
    simulate(rig, 2)->meddle = miss_one_read;
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 2 events");
    assert_int_equal(link_status(device_of(rig)->link)->opens, 2);
    assert_files_end_with_images(rig);
}

static void an_image_that_is_not_whole_is_kept_apart(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 2);
    unit->memory.bytes.bytes[unit->memory.records[0].size - 26] = 0;
    assert_task(rig, MINIMATE_DOWNLOAD, false, "does not close with an end record");
    assert_contains(record_at(rig, 0)->copy.path, "/damaged/");
    assert_files_end_with_images(rig);
    assert_int_equal(stored_events(rig), 1);
    assert_erase(rig, false, false, "cannot be read");
}

static void a_corrupt_chain_gives_what_it_can(void **state)
{
    struct rig *rig = *state;
    simulate(rig, 2)->quirks = QUIRK(UNIT_CHAIN_LOOPS);
    assert_task(rig, MINIMATE_DOWNLOAD, false, "chain of records is corrupt");
    assert_int_equal(stored_events(rig), 2);
    assert_erase(rig, false, false, "erases what the list lacks");
    assert_erase(rig, true, true, "Erased");
}

static bool hang_up_on_the_erase(struct simulated_unit *unit, const struct minimate_frame *request)
{
    if (request->command == MINIMATE_COMMIT_ERASE)
        sim_hang_up(unit->context);
    return false;
}

static void an_erase_whose_answer_is_lost_is_confirmed_by_the_list(void **state)
{
    struct rig *rig = *state;
    simulate(rig, 1)->meddle = hang_up_on_the_erase;
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored");
    assert_erase(rig, false, true, "Erased 1 record");
    assert_int_equal(unit_of(rig)->requests[MINIMATE_COMMIT_ERASE], 1);
}

static void a_running_histogram_stops_the_erase_and_other_monitoring_is_warned_of(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 1);
    uint8_t *mode = (uint8_t *)memmem(unit->memory.setup, MINIMATE_SETUP_SIZE, "\xbe\x80", 2) - 7;
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored");
    unit->is_monitoring = true;
    for (*mode = 3; *mode <= 4; ++*mode)
        assert_erase(rig, true, false, "is recording a histogram");
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    *mode = 1;
    assert_erase(rig, false, true, "Erased 1 record from MiniMate BE18003; it was monitoring");
}

static bool lose_the_way(struct simulated_unit *unit, const struct minimate_frame *request)
{
    static const uint8_t nowhere[8] = {[7] = 0x46};
    bool is_lost = unit->requests[MINIMATE_BEGIN_ERASE] > 0;
    if (is_lost && request->command == MINIMATE_FIRST_RECORD)
        unit_reply(unit, request, nowhere, request->length);
    else if (request->command == MINIMATE_COMMIT_ERASE)
        unit_reply(unit, request, NULL, 0);
    else
        return false;
    return true;
}

static void a_list_that_breaks_off_does_not_confirm_an_erase(void **state)
{
    struct rig *rig = *state;
    simulate(rig, 1)->meddle = lose_the_way;
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored");
    assert_erase(rig, false, false, "could not be confirmed");
}

static void the_user_goes_before_a_listing_that_is_checking_a_copy(void **state)
{
    struct rig *rig = *state;
    simulate(rig, 2);
    struct device *device = device_of(rig);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored");
    rig->hub.app.front_end = console_front_end;
    link_drop(device->link, "to have it listed afresh");
    rig_run_until(rig, strstr(device->task->doing, "listing record"));
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Nothing new");
}

static void a_cancelled_download_keeps_what_it_has(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 3);
    const struct task *task = device_of(rig)->task;
    assert_true(minimate_begin(device_of(rig), MINIMATE_DOWNLOAD, NULL));
    rig_run_until(rig, unit->bytes_read > unit->memory.records[0].size + 0x600);
    assert_int_equal(task->progress.total_bytes, unit->memory.used);
    assert_false(minimate_begin(device_of(rig), MINIMATE_LIST, NULL));
    task_cancel(device_of(rig)->task);
    assert_outcome(rig, false, "cancelled");
    assert_int_equal(stored_events(rig), 1);
    assert_task(rig, MINIMATE_DOWNLOAD, true, "Stored 2 events");
}

static void a_disk_that_cannot_be_written_fails_the_download(void **state)
{
    struct rig *rig = *state;
    char path[PATH_SIZE];
    simulate(rig, 1);
    scratch_write(path, "events", "", 0);
    assert_task(rig, MINIMATE_DOWNLOAD, false, "events");
    assert_false(minimate_erase_plan(device_of(rig), &(struct erase_plan){0}, NULL));
    assert_task(rig, MINIMATE_LIST, true, "1 new");
    assert_erase(rig, true, false, "has no verified copy");
}

static void a_unit_in_its_sensor_check_is_stopped_too(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 0);
    unit->is_monitoring = true;
    unit->monitoring_from_us = INT64_MAX / 2;
    assert_task(rig, MINIMATE_STOP, true, "not monitoring");
    assert_false(unit->is_monitoring);
}

static bool forget_the_setup(struct simulated_unit *unit, const struct minimate_frame *request)
{
    if (request->command == MINIMATE_COMMIT_SETUP)
        unit->staged_size = 0;
    return false;
}

static void a_setup_is_saved_changed_and_restored(void **state)
{
    struct rig *rig = *state;
    struct simulated_unit *unit = simulate(rig, 0);
    struct device *device = device_of(rig);
    const struct minimate_change change = {
        {[MINIMATE_CLIENT] = "=cmd()", [MINIMATE_TRIGGER_LEVEL] = "12.7 mm/s"}};
    struct buffer lines = {0};
    assert_task(rig, MINIMATE_INFO, true, "not monitoring");
    assert_true(minimate_preview_change(device, &change, &lines, NULL));
    assert_contains(buffer_text(&lines), "trigger: 0.050 in/s (1.27 mm/s) -> 0.500 in/s");
    buffer_free(&lines);

    assert_task(rig, MINIMATE_START, true, "is monitoring");
    assert_true(minimate_change_setup(device, &change, NULL));
    assert_outcome(rig, false, "stop it before");
    assert_int_equal(unit->requests[MINIMATE_WRITE_SETTINGS], 0);
    assert_task(rig, MINIMATE_STOP, true, "not monitoring");

    struct setup_backup backup = {0};
    assert_true(minimate_change_setup(device, &change, NULL));
    assert_outcome(rig, true, "written and read back");
    assert_string_equal(minimate_unit(device)->setup.notes[MINIMATE_CLIENT], "=cmd()");
    assert_true(setup_backup_read(minimate_unit(device)->backup_path, &backup, NULL));

    unit->meddle = forget_the_setup;
    assert_true(minimate_push_setup(device, &backup, NULL));
    assert_outcome(rig, false, "is not the one written");
    unit->meddle = NULL;
    assert_true(minimate_push_setup(device, &backup, NULL));
    assert_outcome(rig, true, "written and read back");
    assert_float_equal(minimate_unit(device)->setup.geophones[2].trigger_in_s, 0.05, 1e-6);
}

static void the_demo_downloads_by_itself(void **state)
{
    struct rig *rig = *state;
    struct unit_list units = {0};
    rig->hub.app.front_end = console_front_end;
    rig->hub.app.is_demo = true;
    struct device *device = rig_simulate(rig, "minimate");
    rig_run_until(rig, device->task->last_kind == MINIMATE_DOWNLOAD);
    assert_int_equal(stored_events(rig), 6);
    assert_true(units_load(rig->hub.app.store, &units, NULL));
    assert_int_equal(units.count, 1);
    assert_string_equal(units.units[0].identity.firmware, "S338.17");
    assert_in_range(units.units[0].drift_s, 30, 40);
    free(units.units);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(dates_made_of_escaped_bytes_come_through),
        rig_test(only_what_is_missing_is_fetched),
        rig_test(a_key_that_comes_round_again_is_a_new_event),
        rig_test(an_event_between_download_and_erase_stops_the_erase),
        rig_test(a_spoilt_copy_of_any_record_stops_the_erase),
        rig_test(an_event_that_the_link_spoils_holds_back_the_erase_even_with_the_override),
        rig_test(one_hang_up_does_not_condemn_an_event_to_the_override),
        rig_test(a_failed_read_is_made_good_on_a_new_connection),
        rig_test(an_image_that_is_not_whole_is_kept_apart),
        rig_test(a_corrupt_chain_gives_what_it_can),
        rig_test(an_erase_whose_answer_is_lost_is_confirmed_by_the_list),
        rig_test(a_running_histogram_stops_the_erase_and_other_monitoring_is_warned_of),
        rig_test(a_list_that_breaks_off_does_not_confirm_an_erase),
        rig_test(the_user_goes_before_a_listing_that_is_checking_a_copy),
        rig_test(a_cancelled_download_keeps_what_it_has),
        rig_test(a_disk_that_cannot_be_written_fails_the_download),
        rig_test(a_unit_in_its_sensor_check_is_stopped_too),
        rig_test(a_setup_is_saved_changed_and_restored),
        rig_test(the_demo_downloads_by_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
