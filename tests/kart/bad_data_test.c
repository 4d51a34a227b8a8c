/* No summary comes from a missed line, a cut lap, a poor fix or a dropout. */
#include "tests/support/xrk_files.h"

#include <string.h>

#include "src/kart/retime.h"

static struct xrk_recording made_up(void)
{
    struct buffer file = outing_file(1, false);
    return decode_and_free(&file);
}

static struct xrk_channel *channel_to_spoil(struct xrk_recording *recording, const char *name)
{
    return &recording->channels[channel_named(recording, name) - recording->channels];
}

static void laps_that_ran_together_are_timed_by_gps(void **state)
{
    (void)state;
    struct xrk_recording timed = made_up(), missed = made_up();
    missed.laps[1].duration_ms += missed.laps[2].duration_ms;
    memmove(&missed.laps[2], &missed.laps[3], 2 * sizeof *missed.laps);
    missed.laps[2].number = 3;
    missed.laps[3].number = 4;
    missed.lap_count--;
    kart_retime_missed(&missed);
    assert_warning(&missed, "missed the line 1 time");
    assert_int_equal(missed.lap_count, timed.lap_count);
    for (size_t i = 0; i < timed.lap_count; i++) {
        assert_int_equal(missed.laps[i].number, timed.laps[i].number);
        assert_int_equal(missed.laps[i].inferred, i == 1 || i == 2);
        assert_near(missed.laps[i].duration_ms, timed.laps[i].duration_ms,
                    missed.laps[i].inferred ? 100 : 0);
    }
    xrk_recording_free(&timed);
    xrk_recording_free(&missed);
}

static void a_lap_that_is_cut_or_left_out_is_never_the_best(void **state)
{
    (void)state;
    struct xrk_recording recording = made_up();
    struct left_out_laps left_out = {0};
    struct kart_laps laps;
    assert_int_equal(best_lap(&recording)->number, 4);
    recording.laps[1].duration_ms -= 9000;
    assert_true(left_out_toggle(&left_out, &recording.laps[3]));
    kart_laps_init(&laps, &recording, &left_out);
    assert_int_equal(laps.items[1].standing, LAP_IS_CUT);
    assert_int_equal(laps.items[3].standing, LAP_IS_LEFT_OUT);
    assert_int_equal(laps.best->lap->number, 3);
    assert_int_equal(laps.theoretical_ms, laps.best->lap->duration_ms);
    assert_true(left_out_toggle(&left_out, &recording.laps[3]));
    assert_int_equal(left_out.count, 0);
    kart_laps_free(&laps);
    xrk_recording_free(&recording);
}

static void spikes_and_dropouts_stay_in_the_channel_and_out_of_the_laps(void **state)
{
    (void)state;
    struct xrk_recording sound = made_up(), spoilt = made_up();
    struct xrk_channel *rpm = channel_to_spoil(&spoilt, "RPM"),
                       *speed = channel_to_spoil(&spoilt, "GPS Speed");
    const int32_t at_ms = spoilt.laps[2].start_ms + 2000;
    struct kart_laps expected, laps;
    for (size_t i = 0; i < 5; i++)
        xrk_set_value(rpm, xrk_channel_seek(rpm, at_ms) + i, 900);
    xrk_set_value(rpm, xrk_channel_seek(rpm, at_ms + 3000), 30000);
    xrk_set_value(speed, xrk_channel_seek(speed, at_ms), 90);
    kart_judge_fixes(&spoilt);
    kart_laps_init(&expected, &sound, NULL);
    kart_laps_init(&laps, &spoilt, NULL);
    assert_int_equal(spoilt.repairs.poor_fixes, 1);
    assert_near(kart_whole_range(rpm).max, 30000, 0);
    assert_near(laps.top_speed_kmh, expected.top_speed_kmh, 0);
    assert_near(laps.items[2].distance_m, expected.items[2].distance_m, 0.1);
    assert_near(laps.items[2].rpm.min, expected.items[2].rpm.min, 0);
    assert_near(laps.items[2].rpm.max, expected.items[2].rpm.max, 0);
    kart_laps_free(&expected);
    kart_laps_free(&laps);
    xrk_recording_free(&sound);
    xrk_recording_free(&spoilt);
}

static void a_lap_that_lost_its_gps_has_no_distance_and_no_corners(void **state)
{
    (void)state;
    struct xrk_recording recording = made_up();
    const struct xrk_channel *speed = channel_named(&recording, "GPS Speed");
    struct kart_run run;
    for (size_t i = xrk_channel_seek(speed, recording.laps[2].start_ms + 5000);
         speed->times_ms[i] < recording.laps[2].start_ms + 15000; i++)
        recording.is_poor_fix[i] = true;
    run_from(&run, recording);
    assert_true(isnan(run.laps.items[2].distance_m) && isnan(run.laps.items[2].low_speed_kmh));
    assert_null(kart_run_corners(&run, &run.laps.items[2]));
    assert_int_equal(run.laps.items[2].standing, LAP_COUNTS);
    kart_run_free(&run);
}

static void the_real_karts_low_rpm_is_its_slowest_corner(void **state)
{
    (void)state;
    struct kart_run run;
    run_from(&run, real_recording("xrk/mychron5_adria_kart.xrk"));
    for (size_t i = 1; i + 1 < run.laps.count; i++) {
        assert_in_range(run.laps.items[i].rpm.min, 5500, 7500);
        assert_in_range(run.laps.items[i].slow_corner_rpm, 5500, 8000);
    }
    /* AiM's library gives 2.402 and -0.906. */
    const int32_t from_ms = run.recording.laps[1].start_ms, to_ms = run.recording.laps[10].start_ms;
    assert_near(kart_range(channel_named(&run.recording, "GPS Sideways Accel"), from_ms, to_ms).max,
                2.402, 0.3);
    assert_near(kart_range(channel_named(&run.recording, "GPS Forward Accel"), from_ms, to_ms).min,
                -0.906, 0.12);
    kart_run_free(&run);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(laps_that_ran_together_are_timed_by_gps),
        cmocka_unit_test(a_lap_that_is_cut_or_left_out_is_never_the_best),
        cmocka_unit_test(spikes_and_dropouts_stay_in_the_channel_and_out_of_the_laps),
        cmocka_unit_test(a_lap_that_lost_its_gps_has_no_distance_and_no_corners),
        cmocka_unit_test(the_real_karts_low_rpm_is_its_slowest_corner),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
