/* Lap figures, resampling and the overlay, on recordings whose answers can be worked out by hand.
 */
#include "src/kart/overlay.h"
#include "tests/support/xrk_files.h"

#include <math.h>

static struct xrk_channel channel_of(const double (*samples)[2], size_t count, bool continuous)
{
    struct xrk_channel channel = {.role = XRK_ROLE_GPS_SPEED, .continuous = continuous};
    assert_true(xrk_channel_reserve(&channel, count));
    for (size_t i = 0; i < count; i++)
        xrk_channel_push(&channel, (int32_t)samples[i][0], samples[i][1]);
    return channel;
}

static void values_are_interpolated_or_held_and_never_invented(void **state)
{
    (void)state;
    static const double samples[][2] = {{100, 10}, {200, 20}, {300, NAN}, {400, 40}, {9000, 50}};
    struct xrk_channel channel = channel_of(samples, COUNT_OF(samples), true);
    static const double unmeasured_ms[] = {99, 250, 5000, 9001};
    assert_near(kart_value_at(&channel, 125.5), 12.55, 1e-9);
    assert_near(kart_value_at(&channel, 200), 20, 0);
    for (size_t i = 0; i < COUNT_OF(unmeasured_ms); i++)
        assert_true(isnan(kart_value_at(&channel, unmeasured_ms[i])));
    channel.continuous = false;
    assert_near(kart_value_at(&channel, 199), 10, 0);
    assert_near(kart_value_at(&channel, 9001), 50, 0);

    const struct kart_range range = kart_range(&channel, 200, 9000);
    assert_int_equal(range.count, 3);
    assert_int_equal(range.no_value_count, 1);
    assert_near(range.mean, 30, 0);
    xrk_channel_free(&channel);
}

static void an_outline_keeps_every_peak(void **state)
{
    (void)state;
    struct xrk_channel channel = {0}, outline;
    assert_true(xrk_channel_reserve(&channel, 10000));
    for (int i = 0; i < 10000; i++)
        xrk_channel_push(&channel, i, i == 777 ? 9 : i == 9999 ? -9 : i % 256 == 0 ? NAN : 1.0);
    assert_true(kart_outline(&outline, &channel));
    assert_in_range(outline.count, 40, 80);
    assert_near(kart_value_at(&outline, 777), 9, 0);
    assert_near(kart_value_at(&outline, 9999), -9, 0);
    xrk_channel_free(&outline);
    xrk_channel_free(&channel);
}

static void the_theoretical_best_sums_the_best_sectors_of_full_laps(void **state)
{
    (void)state;
    struct xrk_lap records[] = {
        {1, XRK_LAP_FULL, false, 0, 9000, 2, {1000, 2000}},
        {2, XRK_LAP_FULL, false, 9000, 30000, 2, {9000, 20000}},
        {3, XRK_LAP_FULL, false, 39000, 29500, 2, {10000, 20000}},
        {4, XRK_LAP_FULL, false, 68500, 31000, 2, {0, 22000}},
        {5, XRK_LAP_IN, false, 99500, 12000, 1, {8000}},
    };
    const struct xrk_recording recording = {.laps = records, .lap_count = COUNT_OF(records)};
    struct kart_laps laps;
    kart_laps_init(&laps, &recording, NULL);
    assert_int_equal(laps.best->lap->number, 3);
    assert_int_equal(laps.theoretical_ms, 9000 + 10000 + 9000);
    assert_memory_equal(laps.items[3].sectors_ms, ((int32_t[]){0, 0, 9000}), 3 * sizeof(int32_t));
    assert_memory_equal(laps.items[4].sectors_ms, ((int32_t[]){8000, 0, 0}), 3 * sizeof(int32_t));
    assert_true(isnan(laps.items[1].top_speed_kmh));
    kart_laps_free(&laps);
}

/* Two laps of 200 m, each with two corners. The second is slower only in its last. */
static void the_overlay_finds_the_corner_where_time_was_lost(void **state)
{
    (void)state;
    static const double samples[][2] = {{0, 30},     {2000, 20},  {4000, 30},
                                        {6000, 20},  {8000, 30},  {10000, 20},
                                        {12000, 30}, {14500, 10}, {17000, 30}};
    const struct xrk_lap fast = {.duration_ms = 8000},
                         slow = {.start_ms = 8000, .duration_ms = 9000};
    struct xrk_channel speed = channel_of(samples, COUNT_OF(samples), true);
    struct kart_overlay overlay;
    assert_true(kart_overlay_init(&overlay, &speed, &slow, &speed, &fast));
    assert_near(overlay.lap.length_m, 200, 1e-6);
    assert_near(kart_overlay_gap_s(&overlay, 100), 0, 1e-6);
    assert_near(kart_overlay_gap_s(&overlay, 150), 0.5, 1e-6);
    assert_near(kart_overlay_gap_s(&overlay, overlay.reference.length_m), 1, 1e-6);
    assert_near(overlay.worst.from_m, 100, 1e-6);
    assert_near(overlay.worst.lost_s, 1, 1e-6);
    assert_near(kart_overlay_distance_m(&overlay, 14500), 150, 1e-6);
    kart_overlay_free(&overlay);

    const struct xrk_lap out = {.kind = XRK_LAP_OUT, .start_ms = 12000, .duration_ms = 5000};
    assert_true(kart_overlay_init(&overlay, &speed, &out, &speed, &fast));
    assert_false(overlay.same_length);
    assert_true(isnan(kart_overlay_gap_s(&overlay, 50)));
    assert_near(kart_overlay_gap_s(&overlay, 150), 0.5, 1e-6);
    kart_overlay_free(&overlay);

    assert_false(kart_overlay_init(&overlay, NULL, &slow, &speed, &fast));
    xrk_channel_free(&speed);
}

static void laps_of_two_outings_meet_at_the_splits_and_the_finish(void **state)
{
    (void)state;
    struct buffer one_file = outing_file(1, true), other_file = outing_file(2, false);
    struct xrk_recording one = decode_and_free(&one_file), other = decode_and_free(&other_file);
    const struct xrk_lap *lap = &one.laps[1], *reference = best_lap(&other);
    struct kart_overlay overlay;
    assert_warning(&one, "");
    assert_int_equal(one.lap_count, 5);
    assert_in_range(reference->duration_ms, 35000, 55000);
    assert_true(kart_overlay_init(&overlay, kart_channel_for(&one, XRK_ROLE_GPS_SPEED), lap,
                                  kart_channel_for(&other, XRK_ROLE_GPS_SPEED), reference));
    const double split_m =
        kart_trace_distance_m(&overlay.reference, reference->start_ms + reference->splits_ms[1]);
    assert_near(kart_overlay_gap_s(&overlay, split_m),
                (lap->splits_ms[1] - reference->splits_ms[1]) / 1000.0, 1e-6);
    assert_near(kart_overlay_gap_s(&overlay, overlay.reference.length_m),
                (lap->duration_ms - reference->duration_ms) / 1000.0, 1e-6);
    kart_overlay_free(&overlay);
    xrk_recording_free(&one);
    xrk_recording_free(&other);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_interpolated_or_held_and_never_invented),
        cmocka_unit_test(an_outline_keeps_every_peak),
        cmocka_unit_test(the_theoretical_best_sums_the_best_sectors_of_full_laps),
        cmocka_unit_test(the_overlay_finds_the_corner_where_time_was_lost),
        cmocka_unit_test(laps_of_two_outings_meet_at_the_splits_and_the_finish),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
