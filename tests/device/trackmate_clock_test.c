/* A TrackMate's clock against ours, and its start commands, on a made-up clock. */
#include "tests/support/track.h"

#define S US_PER_S

static void assert_result(const struct track *track, const char *expected)
{
    char result[PATH_SIZE];
    assert_string_equal(track_result(result, track), expected);
}

static void race_three_laps(struct track *track)
{
    timing_start(track_timing(track), &(struct race_rules){.laps = 3}, RACE_PLAIN, S);
    track_play(track, "1.1:1 1.9:2 6.1:1 6.9:2 11.1:1 11.9:2 16.1:1 16.9:2");
    assert_result(track, "1:3 2:3");
    assert_in_range(car_total_us(track_timing(track)->stored.race->cars[0]), 15080000, 15120000);
}

static void hours_of_drift_cost_no_lap_at_the_start(void **state)
{
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        struct track *track = track_open("trackmate", 1);
        track->drift_ppm = trial % 2 ? 100 : -100;
        track_play(track, trial < 2 ? "1:1 2:2" : "1:1 2:2 9990:1 9995:1");
        track_run_to(track, 10000 * S);
        race_three_laps(track);
        track_close(track);
    }
}

static void nor_does_a_lag_that_only_the_first_car_shows(void **state)
{
    (void)state;
    struct track *track = track_open("trackmate", 1);
    track_play(track, "1:1 2:2 6:1 7:2");
    track->zero_us += 600 * US_PER_MS;
    race_three_laps(track);
    track_close(track);
}

static void nor_does_a_start_command_between_races(void **state)
{
    (void)state;
    struct track *track = track_open("trackmate", 1);
    track_play(track, "1:1");
    /* The lost heartbeat brings the command, and the clock then runs past its old reading. */
    track->noise = 1;
    track_wait(track, 100);
    track->noise = 0;
    track_wait(track, 300);
    race_three_laps(track);
    track_close(track);
}

static void a_pause_late_in_a_long_race_refuses_no_lap_after_it(void **state)
{
    (void)state;
    struct track *track = track_open("trackmate", 1);
    track->drift_ppm = -100;
    timing_start(track_timing(track), &(struct race_rules){.time_us = 20000 * S}, RACE_PLAIN, 0);
    track_play(track, "1:1");
    for (int lap = 0; lap < 500; lap++)
        track_play(track, "20:1");
    track_wait(track, 19.8);
    timing_mark(track_timing(track), ENTRY_PAUSE);
    track_wait(track, 30);
    timing_mark(track_timing(track), ENTRY_RESUME);
    track_play(track, "0.2:1");
    assert_result(track, "1:501");
    track_close(track);
}

static void laps_lost_in_a_crash_are_marked(void **state)
{
    (void)state;
    struct track *track = track_open("trackmate", 1);
    timing_start(track_timing(track), &(struct race_rules){.laps = 8}, RACE_PLAIN, 0);
    track_play(track, "1:1 2:2 6:1 7:2 11:1 12:2 13:k 16:1 17:2 21:1 22:2 26:1 27:2 31:1 32:2 33:r "
                      "36:1");
    assert_result(track, "1:3 MISS 2:2 LOST");
    track_close(track);
}

static void franklin_s_start_is_an_empty_line_a_wait_and_four_commands(void **state)
{
    (void)state;
    struct track *track = track_open("trackmate", 1);
    assert_string_equal(buffer_text(&track->commands), "\001?,202,0,11,\r\n");
    track_kill_console(track);
    buffer_clear(&track->commands);
    assert_true(settings_set(track->world->hub.app.settings, "decoder-init", "franklin",
                             SOURCE_USER, NULL));
    track_restart_console(track);
    track_wait(track, 0.09);
    assert_string_equal(buffer_text(&track->commands), "\r\n");
    track_wait(track, 0.02);
    assert_string_equal(buffer_text(&track->commands),
                        "\r\n\001?,232,0,14,0,1,\r\n\001?,232,0,24,0,\r\n\001?,232,0,9,0,\r\n"
                        "\001?,232,0,14,1,0\r\n");
    track_close(track);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hours_of_drift_cost_no_lap_at_the_start),
        cmocka_unit_test(nor_does_a_lag_that_only_the_first_car_shows),
        cmocka_unit_test(nor_does_a_start_command_between_races),
        cmocka_unit_test(a_pause_late_in_a_long_race_refuses_no_lap_after_it),
        cmocka_unit_test(laps_lost_in_a_crash_are_marked),
        cmocka_unit_test(franklin_s_start_is_an_empty_line_a_wait_and_four_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
