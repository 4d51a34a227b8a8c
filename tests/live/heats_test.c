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
#include "tests/support/meetings.h"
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
                               scratch_write(path, "roster", roster, strlen(roster)), NULL, NULL));
    const struct class_format format = {
        .seats = 2,
        .points = {10, 6},
        .stages = {[STAGE_HEATS] = {.rounds = 2 - finals, .laps = 1},
                   [STAGE_FINALS] = {.rounds = finals, .laps = 1}}};
    assert_true(meetings_draw(timing->control, &(struct meeting_plan){.name = "Night"}, &format,
                              NULL, NULL));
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
    size_t count;
    struct overall *rows = overall_of(meeting, 0, OVERALL_RESULT, &count);
    int points = -1;
    for (size_t i = 0; i < count; i++)
        if (strcmp(rows[i].participant->driver.name, name) == 0)
            points = rows[i].rounds.total.count;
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

static void pass(struct timing *timing, const char *transponder, int seconds)
{
    struct entry entry = {.at_us = seconds * US_PER_S};
    text_copy(entry.car, sizeof entry.car, transponder);
    timing_add(timing, &entry);
}

/* Al and Bo are on the grid; Cy and Di are in the next heat. */
static struct timing *start_on_a_trackmate(struct rig *rig, const char *roster)
{
    char path[PATH_SIZE];
    rig->hub.app.front_end = console_front_end;
    struct timing *timing = timing_of(hub_device(&rig->hub, driver_named("trackmate")));
    const struct class_format format = {
        .seats = 2, .stages[STAGE_HEATS] = {.rounds = 1, .laps = 3, .scoring = SCORE_TOTAL_LAPS}};
    assert_true(control_import(timing->control,
                               scratch_write(path, "roster", roster, strlen(roster)), NULL, NULL));
    assert_true(meetings_draw(timing->control, &(struct meeting_plan){.counter = COUNTER_TRACKMATE},
                              &format, NULL, NULL));
    for (int id = 0; id < 4; id++)
        timing->control->meeting->heats[id / 2].drivers[id % 2] = id + 1;
    assert_true(heats_call(timing->control, NULL, NULL));
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    return timing;
}

static void a_stranger_is_named_and_a_lent_transponder_is_shared(void **state)
{
    struct timing *timing =
        start_on_a_trackmate(*state, "Name,Transponder\nAl,1\nBo,\nCy,3\nDi,4\n");
    const struct race *scored = timing->stored.race;
    pass(timing, "3", 1);
    pass(timing, "4", 2);
    pass(timing, "3", 11);
    assert_string_equal(race_find_car(scored, "4")->driver.name, "Di");
    assert_string_equal(race_find_car(scored, "3")->driver.name, "Cy");
    assert_false(car_is_entered(scored, race_find_car(scored, "3")));
    assert_true(control_assign(timing->control, &timing->stored, "3", "Bo", NULL));
    assert_int_equal(race_car_of(scored, 2)->laps, 1);
    assert_true(
        member_has_car(roster_named(&timing->control->roster, "Cy"), COUNTER_TRACKMATE, "3"));
}

static void a_transponder_that_two_in_the_heat_claim_counts_for_neither(void **state)
{
    struct timing *timing =
        start_on_a_trackmate(*state, "Name,Transponder\nAl,9\nBo,9\nCy,3\nDi,4\n");
    pass(timing, "9", 1);
    assert_int_equal(race_find_car(timing->stored.race, "9")->driver.id, 0);
    assert_true(control_assign(timing->control, &timing->stored, "9", "Bo", NULL));
    assert_string_equal(race_find_car(timing->stored.race, "9")->driver.name, "Bo");
}

static void a_heat_that_was_run_is_counted_again_under_new_scoring(void **state)
{
    struct timing *timing =
        start_on_a_trackmate(*state, "Name,Transponder\nAl,1\nBo,2\nCy,3\nDi,4\n");
    race(*state, timing, "11 21 111 213 121 222 131 231.5");
    struct meeting *edited = meeting_duplicate(timing->control->meeting);
    assert_true(stage_parse_scoring(&edited->classes[0].format.stages[STAGE_HEATS],
                                    "best 2 in a row", NULL));
    assert_true(meetings_change_formats(timing->control, edited, NULL));
    meeting_free(edited);
    assert_overall(timing->control->meeting, "1 Bo 18.500;2 Al 20.000;3 Cy ;3 Di ;");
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
        rig_test(a_stranger_is_named_and_a_lent_transponder_is_shared),
        rig_test(a_transponder_that_two_in_the_heat_claim_counts_for_neither),
        rig_test(a_heat_that_was_run_is_counted_again_under_new_scoring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
