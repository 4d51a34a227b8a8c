/* Simulated MiniMates, and others, calling the listener on loopback. */
#include "src/base/text.h"
#include "src/device/minimate/call_home.h"
#include "src/device/minimate/driver.h"
#include "src/sim/minimate_unit.h"
#include "src/store/erasures.h"
#include "src/store/event_filter.h"
#include "src/store/events.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"

#include <arpa/inet.h>
#include <unistd.h>

enum {
    FLEET = 50
};

struct office {
    struct rig *rig;
    struct call_home *home;
    unsigned changes;
    size_t calls, most_at_once;
    struct stored_call last;
    struct sim *fleet[FLEET];
    size_t units;
};

static void on_logged(void *context, const struct stored_call *call)
{
    struct office *office = context;
    office->calls++;
    office->last = *call;
}

static int office_setup(void **state)
{
    struct office *office = xcalloc(1, sizeof *office);
    void *rig;
    *state = office;
    if (rig_setup(&rig) != 0)
        return -1;
    office->rig = rig;
    rig_set(rig, "call-home", "127.0.0.1:0");
    office->home =
        call_home_start(hub_device(&office->rig->hub, &minimate_driver),
                        &(struct call_home_options){
                            &office->changes, on_logged, office,
                            minimate_alerts(hub_device(&office->rig->hub, &minimate_driver))},
                        NULL);
    rig_set(rig, "dial", call_home_address(office->home));
    rig_set(rig, "blasts", "2");
    rig_set(rig, "sensor-check", "0");
    return 0;
}

static int office_teardown(void **state)
{
    struct office *office = *state;
    void *rig = office->rig;
    call_home_stop(office->home);
    while (office->units > 0)
        sim_stop(office->fleet[--office->units]);
    free(office);
    return rig_teardown(&rig);
}

#define office_test(test) cmocka_unit_test_setup_teardown(test, office_setup, office_teardown)

/* The units are BE1000 and on. */
static struct simulated_unit *add_unit(struct office *office)
{
    struct hub *hub = &office->rig->hub;
    char text[16];
    rig_set(office->rig, "unit-serial",
            text_format(text, sizeof text, "BE%zu", 1000 + office->units));
    rig_set(office->rig, "seed", text + 2);
    struct sim *sim =
        sim_start(hub->app.loop, &minimate_simulator, hub->app.settings, "127.0.0.1:0", NULL);
    assert_non_null(sim);
    office->fleet[office->units++] = sim;
    return sim_state(sim);
}

static void await_calls(struct office *office, size_t calls)
{
    while (office->calls < calls) {
        rig_turn(office->rig);
        if (call_home_count(office->home) > office->most_at_once)
            office->most_at_once = call_home_count(office->home);
    }
}

static struct id_list events_of(struct office *office, const char *serial)
{
    struct event_filter filter = {0};
    struct id_list list = {0};
    text_copy(filter.serial, sizeof filter.serial, serial);
    assert_true(
        events_select(office->rig->hub.app.store, &filter, EVENTS_OLDEST_FIRST, &list, NULL));
    return list;
}

static void assert_stored(struct office *office, size_t units, size_t calls, size_t events)
{
    struct unit_list unit_list = {0};
    struct call_list call_list = {0};
    struct id_list event_list = events_of(office, "");
    assert_true(units_load(office->rig->hub.app.store, &unit_list, NULL));
    assert_true(calls_load(office->rig->hub.app.store, "", 1000, &call_list, NULL));
    assert_int_equal(unit_list.count, units);
    assert_int_equal(call_list.count, calls);
    assert_int_equal(event_list.count, events);
    free(unit_list.units);
    free(call_list.calls);
    free(event_list.ids);
}

/* An erase leaves the simulated memory's bytes where they were, to be compared. */
static void assert_all_on_disk(struct office *office, const struct simulated_memory *memory)
{
    struct store *store = office->rig->hub.app.store;
    struct id_list list = events_of(office, memory->serial);
    assert_int_equal(list.count, 3);
    for (size_t i = 0; i < list.count; i++) {
        const struct simulated_record *record = &memory->records[i];
        struct stored_event event;
        struct file_contents file;
        assert_true(events_get(store, list.ids[i], &event, NULL));
        struct copy copy = events_copy(store, &event);
        assert_true(file_read(copy.path, SIZE_MAX, &file, NULL));
        assert_memory_equal(file.bytes + file.size - record->size,
                            memory->bytes.bytes + (record->key - MINIMATE_FIRST_KEY), record->size);
        free(file.bytes);
        free(copy.path);
    }
    free(list.ids);
}

static void fifty_units_at_once_lose_nothing(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    rig_set(office->rig, "call-restart", "yes");
    for (size_t i = 0; i < FLEET; i++)
        add_unit(office)->quirks = i % 2 ? QUIRK(UNIT_TERSE) : 0;
    await_calls(office, FLEET);
    assert_int_equal(office->most_at_once, FLEET);
    assert_stored(office, FLEET, FLEET, 3 * FLEET);
    for (size_t i = 0; i < FLEET; i++) {
        const struct simulated_unit *unit = sim_state(office->fleet[i]);
        assert_all_on_disk(office, &unit->memory);
        assert_int_equal(unit->memory.count, 0);
        assert_true(unit->is_monitoring);
    }
    assert_true(office->last.succeeded && office->last.erased && office->last.restarted);
}

static void a_unit_that_keeps_redialling_is_stored_once_and_left_alone(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "redial", "30");
    rig_set(office->rig, "speed", "1000");
    const struct simulated_unit *unit = add_unit(office);
    await_calls(office, 5);
    assert_stored(office, 1, 5, 3);
    assert_int_equal(unit->bytes_read, unit->memory.used - 0x46);
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    assert_int_equal(unit->requests[MINIMATE_START_MONITORING], 0);
    assert_int_equal(office->last.events, 0);
    assert_contains(office->last.outcome, "not monitoring");
}

static void a_flawed_event_is_not_fetched_on_every_call(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    rig_set(office->rig, "redial", "0.05");
    struct simulated_unit *unit = add_unit(office);
    unit->memory.bytes.bytes[unit->memory.records[0].size - 26] = 0;
    await_calls(office, 3);
    /* The first call reads it twice, to tell the unit's flaw from the link's. */
    assert_int_equal(unit->bytes_read, unit->memory.used - 0x46 + unit->memory.records[0].size);
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
    assert_contains(office->last.outcome, "came flawed before");
}

static bool hang_up_once(struct simulated_unit *unit, const struct minimate_frame *request)
{
    bool fails = request->command == MINIMATE_READ_MEMORY && unit->bytes_read > 8000;
    if (fails) {
        sim_hang_up(unit->context);
        unit->meddle = NULL;
    }
    return fails;
}

static void a_dropped_call_erases_nothing_and_the_next_one_finishes(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    rig_set(office->rig, "redial", "0.05");
    struct simulated_unit *unit = add_unit(office);
    unit->meddle = hang_up_once;
    await_calls(office, 1);
    assert_false(office->last.succeeded);
    assert_int_equal(office->last.events, 1);
    assert_int_equal(unit->memory.count, 4);
    await_calls(office, 2);
    assert_true(office->last.erased);
    assert_all_on_disk(office, &unit->memory);
}

static void a_list_that_falls_short_is_stored_and_not_erased(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    rig_set(office->rig, "quirk", "skips-first");
    const struct simulated_unit *unit = add_unit(office);
    await_calls(office, 1);
    assert_false(office->last.succeeded);
    assert_int_equal(office->last.events, 2);
    assert_contains(office->last.outcome, "its list adds up to");
    assert_int_equal(unit->requests[MINIMATE_BEGIN_ERASE], 0);
}

static bool hang_up_once_empty(struct simulated_unit *unit, const struct minimate_frame *request)
{
    (void)request;
    if (unit->memory.count > 0)
        return false;
    sim_hang_up(unit->context);
    unit->meddle = NULL;
    return true;
}

static int64_t count_logged(const struct office *office, enum erasure_outcome outcome)
{
    int64_t count;
    assert_true(store_integer(office->rig->hub.app.store,
                              "SELECT count(*) FROM erasure WHERE outcome = ?",
                              SQL_VALUES(SQL_INT(outcome)), &count, NULL));
    return count;
}

static void the_next_call_settles_an_erase_that_was_cut_off(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    rig_set(office->rig, "redial", "0.05");
    add_unit(office)->meddle = hang_up_once_empty;
    await_calls(office, 1);
    assert_false(office->last.erased);
    assert_int_equal(count_logged(office, ERASURE_UNCONFIRMED), 4);
    await_calls(office, 2);
    assert_int_equal(count_logged(office, ERASURE_DONE), 4);
}

static void the_log_warns_of_an_erase_while_monitoring(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-erase", "yes");
    add_unit(office)->is_monitoring = true;
    await_calls(office, 1);
    assert_true(office->last.erased);
    assert_contains(office->last.outcome, "it was monitoring");
}

static void calls_at_once_are_recorded_frame_by_frame(void **state)
{
    struct office *office = *state;
    struct hub *hub = &office->rig->hub;
    char path[PATH_SIZE];
    hub->app.capture = capture_open(scratch_path(path, "capture"), false, NULL);
    hub_device(hub, &minimate_driver)->capture = hub->app.capture;
    rig_set(office->rig, "call-allow", "BE1001,BE1002");
    rig_set(office->rig, "split", "yes");
    for (size_t i = 0; i < 3; i++)
        add_unit(office);
    await_calls(office, 2);
    assert_true(capture_close(hub->app.capture, NULL));
    hub_device(hub, &minimate_driver)->capture = hub->app.capture = NULL;
    struct outcome outcome = run_program(ARGUMENTS("decode", "minimate", path));
    assert_contains(buffer_text(&outcome.out), "\"serial\": \"BE1001\"");
    assert_contains(buffer_text(&outcome.out), "\"serial\": \"BE1002\"");
    assert_null(strstr(buffer_text(&outcome.out), "BE1000"));
    assert_null(strstr(buffer_text(&outcome.out), "damaged"));
    outcome_free(&outcome);
}

static void calls_past_the_limit_wait_their_turn(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-limit", "2");
    for (size_t i = 0; i < 5; i++)
        add_unit(office);
    await_calls(office, 5);
    assert_int_equal(office->most_at_once, 2);
    assert_stored(office, 5, 5, 15);
}

static void only_allowed_units_are_served(void **state)
{
    struct office *office = *state;
    rig_set(office->rig, "call-allow", "BE100, be1001,BE10000");
    const struct simulated_unit *stranger = add_unit(office);
    add_unit(office);
    await_calls(office, 1);
    rig_run_until(office->rig, strstr(buffer_text(&office->rig->notices), "Refused BE1000"));
    assert_stored(office, 1, 1, 3);
    assert_int_equal(stranger->requests[MINIMATE_FIRST_RECORD], 0);
}

static void nothing_is_stored_of_a_caller_that_is_no_unit(void **state)
{
    struct office *office = *state;
    static const char request[] = "GET / HTTP/1.0\r\n\r\n";
    struct address home;
    assert_true(address_parse(&home, call_home_address(office->home), NULL));
    struct sockaddr_in to = {.sin_family = AF_INET,
                             .sin_port = htons(home.port),
                             .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    rig_set(office->rig, "call-idle", "0.2");
    int fd = socket(AF_INET, SOCK_STREAM, 0);
    assert_int_equal(connect(fd, (struct sockaddr *)&to, sizeof to), 0);
    assert_true(write_all(fd, request, strlen(request)));
    struct simulated_unit *liar = add_unit(office);
    text_copy(liar->memory.serial, sizeof liar->memory.serial, "../\x1b[2J");
    rig_run_until(office->rig,
                  liar->requests[MINIMATE_READ_SERIAL] > 0 && call_home_count(office->home) == 0);
    close_quietly(&fd);
    assert_stored(office, 0, 0, 0);
    assert_int_equal(office->changes, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        office_test(fifty_units_at_once_lose_nothing),
        office_test(a_unit_that_keeps_redialling_is_stored_once_and_left_alone),
        office_test(a_flawed_event_is_not_fetched_on_every_call),
        office_test(a_dropped_call_erases_nothing_and_the_next_one_finishes),
        office_test(a_list_that_falls_short_is_stored_and_not_erased),
        office_test(the_next_call_settles_an_erase_that_was_cut_off),
        office_test(the_log_warns_of_an_erase_while_monitoring),
        office_test(calls_at_once_are_recorded_frame_by_frame),
        office_test(calls_past_the_limit_wait_their_turn),
        office_test(only_allowed_units_are_served),
        office_test(nothing_is_stored_of_a_caller_that_is_no_unit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
