/* A loop that waits for no disk and no lock, and work that waits for the store. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/device/mevo/driver.h"
#include "src/device/minimate/driver.h"
#include "src/live/golf/range.h"
#include "src/live/race/control.h"
#include "src/sim/minimate_unit.h"
#include "src/store/meetings.h"
#include "tests/faults/store_checks.h"
#include "tests/support/race_script.h"
#include "tests/support/rig.h"
#include "ui/shell.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

/* The C library's functions that these stand in for have no context. */
static struct {
    atomic_uint loop_flushes;
    atomic_bool is_stalled, is_failing;
} disk;

int fsync(int fd)
{
    disk.loop_flushes += gettid() == getpid();
    return fd < 0 ? -1 : 0;
}

/* The database is flushed by this one, and copies by the other. */
int fdatasync(int fildes)
{
    while (disk.is_stalled && gettid() != getpid())
        poll(NULL, 0, 1);
    errno = EIO;
    return disk.is_failing ? -1 : fsync(fildes);
}

static struct timing *start_loop(struct rig *rig)
{
    rig->hub.app.front_end = console_front_end;
    saver_start(&rig->hub.app);
    disk.loop_flushes = 0;
    return timing_of(hub_device(&rig->hub, driver_named("scx")));
}

static void run_race(struct timing *timing, const char *script)
{
    timing_start(timing, &(struct race_rules){.laps = 1}, RACE_PLAIN, 0);
    script_add(timing->stored.race, script);
    timing_settle(timing);
}

static bool shows(const struct rig *rig, const char *banner)
{
    const char *shown = saver_banner(&rig->hub.app);
    return strcmp(shown ? shown : "", banner) == 0;
}

static int64_t figure(const struct rig *rig, const char *sql)
{
    int64_t value = 0;
    assert_true(store_integer(rig->hub.app.store, sql, NULL, &value, NULL));
    return value;
}

static void cross(struct timing *timing, int64_t at_s)
{
    timing_add(timing,
               &(struct entry){.kind = ENTRY_CROSSING, .at_us = at_s * US_PER_S, .car = "1"});
}

static void the_loop_never_flushes_though_the_log_starts_afresh(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = start_loop(rig);
    timing_start_practice(timing, &(struct race_rules){0});
    int restarts = 0;
    int64_t crossings = 0;
    for (int pages = 0; restarts < 2;) {
        cross(timing, ++crossings);
        rig_turn(rig);
        restarts += store_mark(rig->hub.app.store).log_pages < pages;
        pages = store_mark(rig->hub.app.store).log_pages;
        if (pages >= 1000)
            rig_turn(rig);
    }
    assert_int_equal(disk.loop_flushes, 0);
    rig_run_until(rig, races_is_saved(&timing->stored));
    assert_int_equal(stored_figure(rig->scratch, "SELECT count(*) FROM race_entry"), crossings);
}

static void a_stalled_disk_is_told_and_holds_up_no_commit(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = start_loop(rig);
    disk.is_stalled = true;
    run_race(timing, "11");
    rig_run_until(rig, shows(rig, "DISK BEHIND"));
    assert_contains(buffer_text(&rig->notices), "over a second behind");
    cross(timing, 5);
    rig_turn(rig);
    assert_int_equal(figure(rig, "SELECT count(*) FROM race_entry"), 2);
    disk.is_stalled = false;
    rig_run_until(rig, shows(rig, ""));
}

static void a_flush_that_fails_is_told_and_made_good(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = start_loop(rig);
    struct error loss;
    disk.is_failing = true;
    run_race(timing, "11");
    rig_run_until(rig, shows(rig, "NOT SAVED"));
    assert_contains(buffer_text(&rig->notices), "not on the disk");
    disk.is_failing = false;
    rig_run_until(rig, shows(rig, ""));

    disk.is_failing = true;
    cross(timing, 5);
    assert_false(hub_finish(&rig->hub, &loss));
    assert_contains(loss.text, "may not be on the disk");
    disk.is_failing = false;
}

static bool is_idle(const struct device *unit)
{
    return unit->task->kind == MINIMATE_IDLE;
}

static void a_download_waits_out_a_lock_and_an_erase_waits_for_its_log(void **state)
{
    struct rig *rig = *state;
    struct erase_plan plan;
    saver_start(&rig->hub.app);
    rig_set(rig, "blasts", "1");
    struct device *device = rig_simulate(rig, "minimate");
    const struct simulated_unit *unit = sim_state(rig->sim);
    sqlite3 *lock = take_write_lock();
    assert_true(minimate_begin(device, MINIMATE_DOWNLOAD, NULL));
    rig_run_until(rig, unit->bytes_read >= unit->memory.used &&
                           strstr(buffer_text(&rig->notices), "another program is writing"));
    assert_false(is_idle(device));
    assert_int_equal(sqlite3_close(lock), SQLITE_OK);
    rig_run_until(rig, is_idle(device) && shows(rig, ""));
    assert_true(device->task->succeeded);
    assert_int_equal(figure(rig, "SELECT count(*) FROM unit"), 1);

    disk.is_stalled = true;
    assert_true(minimate_erase_plan(device, &plan, NULL) && minimate_erase(device, &plan, NULL));
    rig_run_until(rig,
                  figure(rig, "SELECT count(*) FROM erasure") == 1 && shows(rig, "DISK BEHIND"));
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    disk.is_stalled = false;
    rig_run_until(rig, is_idle(device));
    assert_int_equal(unit->memory.count, 0);
}

static void import(struct race_control *control, const char *roster)
{
    char path[PATH_SIZE];
    assert_true(
        control_import(control, scratch_write(path, "roster", roster, strlen(roster)), NULL, NULL));
}

static void draw_event(struct race_control *control, const char *name)
{
    const struct class_format format = {
        .seats = 2, .points = {10, 6}, .stages[STAGE_HEATS] = {.rounds = 3, .laps = 1}};
    struct meeting_plan plan = {.counter = COUNTER_SCX};
    text_copy(plan.name, sizeof plan.name, name);
    assert_true(meetings_draw(control, &plan, &format, NULL, NULL));
}

static void run_heat(struct timing *timing)
{
    assert_true(heats_call(timing->control, NULL, NULL));
    run_race(timing, "11 21 15 26");
}

static void assert_event(const char *data, const char *which, const char *name, size_t heats)
{
    json_t *event =
        run_for_json(ARGUMENTS("export", "race-events", which, "--json", "--data", data));
    assert_string_equal(json_string_value(json_object_get(event, "title")), name);
    assert_int_equal(json_array_size(json_object_get(event, "races")), heats);
    json_decref(event);
}

/* The folder is away at the start, as an unmounted stick is, and comes back with results of its
 * own. */
static void a_night_without_a_store_joins_what_that_holds_when_it_opens(void **state)
{
    struct rig *rig = *state;
    char data[PATH_SIZE], away[PATH_SIZE];
    store_close(rig->hub.app.store);
    rig->hub.app.store = store_open(scratch_path(away, "away"), NULL);
    struct timing *timing = start_loop(rig);
    import(timing->control, "Name,Class\nAl,GT\nCy,GT\n");
    draw_event(timing->control, "Old");
    run_heat(timing);
    hub_close_devices(&rig->hub);
    store_close(rig->hub.app.store);

    rig->hub.app.store =
        store_open_for(scratch_write(data, "data", "", 0), STORE_IF_POSSIBLE, NULL);
    timing = start_loop(rig);
    import(timing->control, "Name\nal\nBo\n");
    draw_event(timing->control, "First");
    run_heat(timing);
    draw_event(timing->control, "Second");
    run_heat(timing);
    run_heat(timing);
    const int64_t provisional = timing->control->meeting->heats[0].race_id;
    assert_true(range_add_shot(mevo_range(hub_device(&rig->hub, &mevo_driver)), NULL, 0, NULL));
    struct error loss;
    assert_true(shows(rig, "NOT SAVING") && saver_would_lose(&rig->hub.app, &loss));
    assert_contains(loss.text, "the roster and 2 events and 3 races and 1 shot could not be saved");

    assert_true(unlink(data) == 0 && rename(away, data) == 0);
    rig_run_until(rig, shows(rig, "") && !saver_would_lose(&rig->hub.app, NULL));
    assert_int_equal(control_race(timing->control, provisional, NULL)->id, 3);
    assert_int_equal(timing->control->meeting->heats[0].race_id, 3);
    assert_true(hub_finish(&rig->hub, NULL));
    assert_event(data, "1", "Old", 1);
    assert_event(data, "2", "First", 1);
    assert_event(data, "3", "Second", 2);
    assert_prints(ARGUMENTS("roster", "--format", "csv", "--data", data),
                  "Al,,GT,,\nBo,,,,\nCy,,GT,,\n");
    assert_int_equal(figure(rig, "SELECT count(*) FROM shot"), 1);
}

static void an_event_goes_to_another_folder_with_the_heats_that_were_saved(void **state)
{
    struct rig *rig = *state;
    char other[PATH_SIZE];
    struct timing *timing = start_loop(rig);
    import(timing->control, "Name\nAl\nBo\n");
    draw_event(timing->control, "Cup");
    run_heat(timing);
    sqlite3 *lock = take_write_lock();
    run_heat(timing);
    run_heat(timing);
    assert_true(saver_would_lose(&rig->hub.app, NULL));
    assert_true(hub_save_elsewhere(&rig->hub, scratch_path(other, "other"), NULL));
    assert_false(saver_would_lose(&rig->hub.app, NULL));
    assert_event(other, "1", "Cup", 3);

    cross(timing, 9);
    timing_settle(timing);
    assert_true(saver_would_lose(&rig->hub.app, NULL));
    assert_int_equal(sqlite3_close(lock), SQLITE_OK);
}

static void a_long_backlog_is_saved_over_several_turns(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = start_loop(rig);
    sqlite3 *lock = take_write_lock();
    timing_start_practice(timing, &(struct race_rules){0});
    for (int i = 1; i <= 10000; i++)
        cross(timing, i);
    timing_settle(timing);
    assert_int_equal(sqlite3_close(lock), SQLITE_OK);
    rig_run_until(rig, timing->stored.entries_saved > 0);
    assert_true(shows(rig, "NOT SAVED"));
    rig_run_until(rig, shows(rig, ""));
    assert_int_equal(figure(rig, "SELECT count(*) FROM race_entry WHERE race = 1"), 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_loop_never_flushes_though_the_log_starts_afresh),
        rig_test(a_stalled_disk_is_told_and_holds_up_no_commit),
        rig_test(a_flush_that_fails_is_told_and_made_good),
        rig_test(a_download_waits_out_a_lock_and_an_erase_waits_for_its_log),
        rig_test(a_night_without_a_store_joins_what_that_holds_when_it_opens),
        rig_test(an_event_goes_to_another_folder_with_the_heats_that_were_saved),
        rig_test(a_long_backlog_is_saved_over_several_turns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
