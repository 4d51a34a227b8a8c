/* An event on the SCX counter, where the control unit starts each heat. */
#include "proto/scx/packet.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/device/scx/driver.h"
#include "src/live/race/control.h"
#include "src/race/overall.h"
#include "src/store/race_history.h"
#include "tests/support/race_script.h"
#include "tests/support/rig.h"
#include "ui/shell.h"

#include <string.h>

static struct timing *open_track(struct rig *rig)
{
    rig->hub.app.front_end = console_front_end;
    return timing_of(hub_device(&rig->hub, driver_named("scx")));
}

static struct timing *draw_event_for(struct rig *rig, const char *roster, int finals)
{
    char path[PATH_SIZE];
    struct timing *timing = open_track(rig);
    assert_true(control_import(timing->control,
                               scratch_write(path, "roster", roster, strlen(roster)),
                               &(struct import_counts){0}, NULL));
    struct meeting_format format = {
        .name = "Night",
        .seats = 2,
        .stages = {[STAGE_HEATS] = {2 - finals, 1, 0}, [STAGE_FINALS] = {finals, 1, 0}}};
    assert_true(meeting_parse_points(&format, "10 6", NULL));
    assert_true(heats_draw(timing->control, &format, NULL));
    return timing;
}

static struct timing *draw_event(struct rig *rig)
{
    return draw_event_for(rig, "Name,Class\nAl,GT\nBo,GT\n", 0);
}

static void race(struct rig *rig, struct timing *timing, const char *script)
{
    script_add(timing->stored.race, script);
    timing->has_news = true;
    rig_run_until(rig, !timing->has_news);
}

static void start_on_the_unit(struct timing *timing)
{
    timing_start(timing, &(struct race_rules){.laps = 25}, RACE_PLAIN, 0);
}

static int points_of(const struct meeting *meeting, const char *name)
{
    struct overall *rows = overall_of(meeting, OVERALL_RESULT);
    int points = -1;
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (strcmp(rows[i].participant->driver.name, name) == 0)
            points = rows[i].points;
    free(rows);
    return points;
}

static void controllers_rotate_and_a_restart_is_the_same_heat(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event(rig);
    char first[DRIVER_NAME_SIZE];
    assert_true(heats_call(timing->control, NULL, NULL));
    start_on_the_unit(timing);
    race(rig, timing, "11 21");
    start_on_the_unit(timing); /* a false start */
    assert_string_equal(timing->stored.title, "Round 1");
    assert_int_equal(timing->stored.race->rules.laps, 1);
    car_name(first, race_find_car(timing->stored.race, "1"));
    race(rig, timing, "11 21 15 26");
    const int64_t first_race = timing->stored.id;

    assert_true(heats_call(timing->control, NULL, NULL));
    start_on_the_unit(timing);
    assert_string_equal(race_find_car(timing->stored.race, "2")->driver.name, first);
    race(rig, timing, "11 21 24 16");
    assert_true(meeting_is_over(timing->control->meeting));
    assert_int_equal(points_of(timing->control->meeting, first), 20);

    /* A penalty in a past heat reaches the points, also after a restart. */
    assert_true(control_amend(timing->control, control_race(timing->control, first_race, NULL),
                              (struct entry){.kind = ENTRY_DISQUALIFY, .car = "1"}, NULL));
    assert_int_equal(points_of(timing->control->meeting, first), 10);
    hub_close_devices(&rig->hub);
    assert_int_equal(points_of(open_track(rig)->control->meeting, first), 10);

    struct race_history history = {0};
    assert_true(race_history_load(rig->hub.app.store, &history, NULL));
    assert_int_equal(history.race_count, 3);
    assert_true(history.races[2].was_aborted);
    assert_int_equal(history.record_count, 1);
    assert_int_equal(history.records[0].lap_us, 3 * US_PER_S);
    assert_string_equal(history.records[0].driver, first);
    race_history_free(&history);
}

static void a_stand_in_takes_a_controller_for_one_heat(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event(rig);
    struct race_control *control = timing->control;
    struct error error;
    assert_true(heats_call(control, NULL, NULL));
    start_on_the_unit(timing);
    race(rig, timing, "11 21");
    assert_false(control_assign(control, &timing->stored, "1",
                                race_find_car(timing->stored.race, "2")->driver.name, &error));
    assert_contains(error.text, "is driving car 2");
    assert_true(control_assign(control, &timing->stored, "1", "Cy", NULL));
    race(rig, timing, "15 26");
    assert_int_equal(points_of(control->meeting, "Cy"), 10);
    assert_int_equal(roster_named(&control->roster, "Cy")->scx_car, 0);
}

static void hear_start(struct timing *timing)
{
    uint8_t bytes[2 * SCX_PACKET_SIZE];
    const size_t size =
        from_hex(bytes, sizeof bytes, "55 D0 FF 0A 05 AA AA AA AD 55 DD 00 AA AA AA AA AA 42");
    scx_driver.received(timing, bytes, size);
}

static const struct car *hear_lap(struct timing *timing, uint16_t crossing, uint16_t ticks)
{
    uint8_t bytes[SCX_PACKET_SIZE];
    scx_encode_lap(bytes, (struct scx_lap){0, crossing, ticks});
    scx_driver.received(timing, bytes, sizeof bytes);
    return race_find_car(timing->stored.race, "1");
}

static void the_unit_s_two_start_packets_begin_one_heat(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event(rig);
    assert_true(heats_call(timing->control, NULL, NULL));
    hear_start(timing);
    timing->start_us -= 3 * US_PER_S;
    assert_true(hear_lap(timing, 1, 0)->counted_us >= 3 * US_PER_S);
    assert_int_equal(hear_lap(timing, 2, 200)->last_us, 200 * SCX_TICK_US);
    rig_run_until(rig, !timing->has_news);
    assert_int_equal(timing->stored.id, 1);
    assert_int_equal(timing->control->meeting->heats[0].state, HEAT_DONE);

    hear_start(timing);
    assert_int_equal(timing->stored.meeting, 0);
    assert_contains(buffer_text(&rig->notices), "no part of the event");
}

static void a_heat_outlives_a_crash_before_its_first_crossing(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event(rig);
    assert_true(heats_call(timing->control, NULL, NULL));
    hear_start(timing);
    text_copy(timing->stored.link, sizeof timing->stored.link, "/no/such/port");
    hub_close_devices(&rig->hub);
    timing = open_track(rig);
    assert_true(scx_driver.resume(timing, NULL));
    timing->start_us -= 3 * US_PER_S;
    assert_int_equal(hear_lap(timing, 2, 200)->laps, 1);
    assert_string_equal(timing->stored.title, "Round 1");
}

static void a_heat_begun_with_space_ignores_the_unit_s_old_count(void **state)
{
    struct timing *timing = draw_event(*state);
    assert_true(heats_call(timing->control, NULL, NULL));
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    assert_int_equal(hear_lap(timing, 57, 300)->laps, 0);
    assert_int_equal(hear_lap(timing, 58, 200)->last_us, 200 * SCX_TICK_US);
    assert_string_equal(timing->stored.title, "Round 1");
}

static void a_start_after_an_abort_is_the_same_heat(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event(rig);
    assert_true(heats_call(timing->control, NULL, NULL));
    start_on_the_unit(timing);
    race(rig, timing, "11 21 15 a6");
    start_on_the_unit(timing);
    assert_string_equal(timing->stored.title, "Round 1");

    /* Its length is changed for it alone. */
    struct race_rules rules = *timing_rules(timing);
    rules.laps = 5;
    rules.min_lap_us = 1;
    timing_set_rules(timing, &rules);
    assert_int_equal(timing->next_rules.laps, 0);
    assert_int_equal(timing->next_rules.min_lap_us, 1);
}

static void every_correction_to_a_past_heat_reaches_the_finals(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event_for(rig, "Name\nAl\nBo\n", 1);
    struct race_control *control = timing->control;
    assert_true(heats_call(control, NULL, NULL));
    start_on_the_unit(timing);
    race(rig, timing, "11 21 15 26 x15");
    const int64_t second = control->meeting->heats[1].drivers[1];
    start_on_the_unit(timing);
    assert_true(control_amend(control, control_race(control, 1, NULL),
                              (struct entry){.kind = ENTRY_DISQUALIFY, .car = "1"}, NULL));
    assert_int_equal(control->meeting->heats[1].drivers[0], second);
}

static void a_newcomer_named_at_the_line_races_once_in_the_round(void **state)
{
    struct rig *rig = *state;
    struct timing *timing = draw_event_for(rig, "Name\nAl\nBo\nCy\nDi\n", 1);
    assert_true(heats_call(timing->control, NULL, NULL));
    start_on_the_unit(timing);
    race(rig, timing, "11 21");
    assert_true(control_assign(timing->control, &timing->stored, "1", "Ed", NULL));
    assert_int_equal(timing->control->meeting->heat_count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(controllers_rotate_and_a_restart_is_the_same_heat),
        rig_test(a_stand_in_takes_a_controller_for_one_heat),
        rig_test(the_unit_s_two_start_packets_begin_one_heat),
        rig_test(a_heat_outlives_a_crash_before_its_first_crossing),
        rig_test(a_heat_begun_with_space_ignores_the_unit_s_old_count),
        rig_test(a_start_after_an_abort_is_the_same_heat),
        rig_test(every_correction_to_a_past_heat_reaches_the_finals),
        rig_test(a_newcomer_named_at_the_line_races_once_in_the_round),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
