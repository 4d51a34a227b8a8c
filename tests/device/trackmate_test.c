/* The TrackMate driver over links that fail, and on a store that fails. */
#include "proto/trackmate/line.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/live/race/timing.h"
#include "tests/support/cable.h"
#include "tests/support/rig.h"
#include "ui/shell.h"

static struct device *replay_passings(struct rig *rig, const char *const *seconds)
{
    struct buffer lines = {0};
    char line[PATH_SIZE];
    for (int i = 0; seconds[i]; i++)
        buffer_printf(&lines, "%s", passing_line(line, i + 1, "7", seconds[i]));
    struct device *device = rig_replay(rig, "trackmate", lines.bytes, lines.size);
    buffer_free(&lines);
    return device;
}

static void a_reset_keeps_every_lap_and_sets_no_best(void **state)
{
    struct rig *rig = *state;
    struct device *device =
        replay_passings(rig, (const char *const[]){"1", "11", "21", "2", "9999999", "12.5", NULL});
    const struct car *car = race_find_car(timing_of(device)->stored.race, "7");
    assert_int_equal(car->laps, 4);
    assert_int_equal(car->best_us, 10 * US_PER_S);
    assert_int_equal(car->last_us, 10500000);
    assert_true(car->crossings[3].approximate);
    assert_int_equal(device->rejected, 1);
    assert_contains(buffer_text(&rig->notices), "clock was reset");
}

static void tcp_reconnects_and_carries_the_race_on(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "speed", "100");
    rig_set(rig, "cars", "1");
    struct device *device = rig_simulate(rig, "trackmate");
    const struct timing *timing = timing_of(device);
    rig_run_until(rig, timing->stored.race && timing->stored.race->leader_laps >= 2);
    uint64_t sent = link_status(device->link)->bytes_out;
    sim_hang_up(rig->sim);
    rig_run_until(rig, link_status(device->link)->opens == 2);
    int32_t laps = timing->stored.race->leader_laps;
    rig_run_until(rig, timing->stored.race->leader_laps >= laps + 2);
    assert_int_equal(link_status(device->link)->bytes_out, sent);
    assert_int_equal(timing->starts, 1);
    assert_in_range(timing->stored.race->fastest_us, 4 * US_PER_S, 10 * US_PER_S);
}

static void the_simulated_decoder_starts_on_franklin_s_commands_too(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "decoder-init", "franklin");
    const struct device *device = rig_simulate(rig, "trackmate");
    rig_run_until(rig, device->messages > 0);
    assert_int_equal(link_status(device->link)->bytes_out, strlen(FRANKLIN_WAKE FRANKLIN_INIT));
}

static void timing_outlasts_a_store_that_cannot_be_written(void **state)
{
    struct rig *rig = *state;
    assert_true(store_run(rig->hub.app.store, "PRAGMA query_only = ON", NULL, NULL));
    struct timing *timing =
        timing_of(replay_passings(rig, (const char *const[]){"1", "11", "21", NULL}));
    timing_settle(timing);
    assert_false(races_is_saved(&timing->stored));
    assert_contains(buffer_text(&rig->notices), "Timing goes on, but is not being saved");
    assert_true(store_run(rig->hub.app.store, "PRAGMA query_only = OFF", NULL, NULL));
    rig_run_until(rig, races_is_saved(&timing->stored));

    struct stored_race loaded = {0};
    assert_true(races_load(rig->hub.app.store, timing->stored.id, &loaded, NULL));
    assert_int_equal(loaded.race ? loaded.race->leader_laps : 0, 2);
    race_free(loaded.race);
}

static void a_recording_replays_with_its_arrival_times(void **state)
{
    struct rig *rig = *state;
    static const char recording[] =
        CAPTURE_HEADING "\r\n0.5 scx 55\r\n1.25 trackmate 0123093230\r\n"
                        "90.75 trackmate 3209310d0a\r\n";
    int64_t before_us = monotonic_us();
    struct device *device = rig_replay(rig, "trackmate", recording, sizeof recording - 1);
    assert_int_equal(device->messages, 1);
    assert_int_equal(link_status(device->link)->bytes_in, 10);
    assert_in_range(device_now_us(device) - 90750000, before_us, monotonic_us());
}

static void a_recording_that_an_editor_saved_plays_or_says_why_not(void **state)
{
    struct rig *rig = *state;
    static const char old_mac[] = CAPTURE_HEADING "\r1 trackmate 01230932303209310d0a\r";
    static const char wide[] = "\xFF\xFEp\0i\0t\0w\0";
    assert_int_equal(rig_replay(rig, "trackmate", old_mac, sizeof old_mac - 1)->messages, 1);
    const struct device *device = rig_replay(rig, "trackmate", wide, sizeof wide - 1);
    assert_contains(link_status(device->link)->problem.text, "save it as UTF-8");
}

static void a_step_of_the_system_clock_moves_no_lap(void **state)
{
    struct rig *rig = *state;
    rig->hub.app.front_end = console_front_end;
    struct timing *timing = timing_of(hub_device(&rig->hub, driver_named("trackmate")));
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    timing_add(timing, &(struct entry){.car = "7", .at_us = US_PER_S});
    rig_run_until(rig, races_is_saved(&timing->stored));

    /* As if the clock had been an hour slow until now. */
    const int64_t hour_us = 3600 * US_PER_S;
    timing->clock.offset_us -= hour_us;
    timing->stored.started_wall_us -= hour_us;
    const int64_t slow_us = timing->stored.started_wall_us;
    rig_run_until(rig, timing->stored.started_wall_us != slow_us);
    struct stored_race saved;
    assert_true(races_load(rig->hub.app.store, timing->stored.id, &saved, NULL));
    assert_in_range(saved.started_wall_us - slow_us, hour_us - US_PER_S, hour_us + US_PER_S);
    assert_int_equal(car_total_us(saved.race->cars[0]), US_PER_S);
    race_free(saved.race);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(a_reset_keeps_every_lap_and_sets_no_best),
        rig_test(tcp_reconnects_and_carries_the_race_on),
        rig_test(the_simulated_decoder_starts_on_franklin_s_commands_too),
        rig_test(a_step_of_the_system_clock_moves_no_lap),
        rig_test(timing_outlasts_a_store_that_cannot_be_written),
        rig_test(a_recording_replays_with_its_arrival_times),
        rig_test(a_recording_that_an_editor_saved_plays_or_says_why_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
