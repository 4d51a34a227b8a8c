/* Two real recordings, against the figures of AiM's own library and of libxrk. */
#include "src/base/text.h"
#include "src/kart/overlay.h"
#include "tests/support/xrk_files.h"

#include <jansson.h>
#include <math.h>

#define KART "xrk/mychron5_adria_kart"
#define CAR "xrk/audi_tt_red_bull_ring"

static json_int_t integer(const json_t *object, const char *key)
{
    assert_true(json_is_integer(json_object_get(object, key)));
    return json_integer_value(json_object_get(object, key));
}

static const char *text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void assert_value(const struct xrk_channel *channel, double value, const json_t *expected)
{
    const bool is_position =
        channel->role == XRK_ROLE_LATITUDE || channel->role == XRK_ROLE_LONGITUDE;
    const double number = json_number_value(expected);
    assert_non_null(expected);
    if (json_is_null(expected))
        assert_true(isnan(value));
    else
        assert_near(value, number, is_position ? 1e-8 : 1e-6 * fabs(number));
}

static void assert_by_lap(const struct xrk_recording *recording, const struct xrk_channel *channel,
                          const json_t *expected)
{
    const struct xrk_lap *lap = &recording->laps[integer(expected, "lap") - 1];
    const struct kart_range range =
        kart_range(channel, lap->start_ms, lap->start_ms + lap->duration_ms);
    assert_int_equal(range.count, integer(expected, "count"));
    assert_value(channel, range.min, json_object_get(expected, "min"));
    assert_value(channel, range.max, json_object_get(expected, "max"));
}

static void assert_channel(const struct xrk_recording *recording, const json_t *expected)
{
    const struct xrk_channel *channel = channel_named(recording, text(expected, "name"));
    const struct kart_range range = kart_whole_range(channel);
    const json_t *times = json_object_get(expected, "first_times_ms");
    const json_t *laps = json_object_get(expected, "per_lap");
    /* libxrk knows no unit for code 28. */
    const bool is_code_28 = json_integer_value(json_object_get(expected, "unit_code")) % 128 == 28;
    assert_string_equal(channel->unit, is_code_28 ? "%" : text(expected, "unit"));
    assert_int_equal(range.count, integer(expected, "count"));
    assert_int_equal(range.no_value_count, integer(expected, "no_value_count"));
    assert_value(channel, range.min, json_object_get(expected, "min"));
    assert_value(channel, range.max, json_object_get(expected, "max"));
    assert_value(channel, range.mean, json_object_get(expected, "mean"));
    for (size_t i = 0; i < json_array_size(times); i++) {
        assert_int_equal(channel->times_ms[i], json_integer_value(json_array_get(times, i)));
        assert_value(channel, xrk_value(channel, i),
                     json_array_get(json_object_get(expected, "first_values"), i));
    }
    assert_int_equal(channel->times_ms[range.count - 1], integer(expected, "last_time_ms"));
    assert_value(channel, xrk_value(channel, range.count - 1),
                 json_object_get(expected, "last_value"));
    for (size_t i = 0; i < json_array_size(laps); i++)
        assert_by_lap(recording, channel, json_array_get(laps, i));
}

static void assert_matches(const struct xrk_recording *recording, const char *expected_name)
{
    char path[PATH_SIZE];
    json_t *expected = json_load_file(capture_path(path, expected_name), 0, NULL);
    const json_t *laps = json_object_get(expected, "laps");
    const json_t *channels = json_object_get(expected, "channels");
    const json_t *gps = json_object_get(expected, "gps_channels");
    assert_warning(recording, "");
    assert_int_equal(recording->origin_ms, integer(expected, "time_origin_raw_ms"));
    assert_int_equal(recording->lap_count, json_array_size(laps));
    for (size_t i = 0; i < recording->lap_count; i++) {
        const struct xrk_lap *lap = &recording->laps[i];
        const json_t *wanted = json_array_get(laps, i);
        assert_int_equal(lap->number, integer(wanted, "number"));
        assert_int_equal(lap->start_ms, integer(wanted, "start_ms"));
        assert_int_equal(lap->duration_ms, integer(wanted, "duration_ms"));
        assert_string_equal(kart_lap_kind_name(lap), text(wanted, "kind"));
    }
    size_t logged = 0;
    for (size_t i = 0; i < recording->channel_count; i++)
        logged += recording->channels[i].index >= 0;
    assert_int_equal(logged, json_array_size(channels));
    for (size_t i = 0; i < logged; i++)
        assert_channel(recording, json_array_get(channels, i));
    for (size_t i = 0; i < json_array_size(gps); i++)
        assert_channel(recording, json_array_get(gps, i));
    json_decref(expected);
}

static void the_kart_matches_aims_library(void **state)
{
    (void)state;
    struct xrk_recording recording = real_recording(KART ".xrk");
    struct kart_laps laps;
    assert_matches(&recording, KART ".expected.json");
    kart_laps_init(&laps, &recording, NULL);
    assert_string_equal(recording.start, "2016-01-23T12:09:04");
    assert_string_equal(recording.texts[XRK_DRIVER], "A.GIARDELLI");
    assert_string_equal(recording.texts[XRK_TRACK], "Adria Kart");
    assert_int_equal(laps.best->lap->number, 9);
    assert_int_equal(laps.best->lap->duration_ms, 49765);
    assert_near(laps.top_speed_kmh, 32.9849435 * 3.6, 1e-4);
    kart_laps_free(&laps);
    assert_int_equal(recording.logger.product, 430);
    /* An hour behind Italy, and the first of the logger's four times was 12:08:51. */
    assert_near((double)recording.utc_ms / 1000, 1453547331, 15);
    assert_near(kart_value_at(channel_named(&recording, "GPS Heading"), 82327 - 11), 11.495, 1e-3);
    xrk_recording_free(&recording);
}

static void the_car_matches_libxrk(void **state)
{
    (void)state;
    struct xrk_recording recording = real_recording(CAR ".xrz");
    assert_matches(&recording, CAR ".expected.json");
    assert_string_equal(recording.start, "2015-08-21T14:48:20");
    assert_string_equal(recording.texts[XRK_VEHICLE], "TT-13");
    assert_string_equal(recording.texts[XRK_CHAMPIONSHIP], "Audi Sport TT Cup");
    assert_string_equal(recording.texts[XRK_RUN_TYPE], "Test 5");
    assert_string_equal(recording.texts[XRK_ECU], "AUDI TT_CUP");
    /* The first lap is marked as full and is the shorter, but is only part of one. */
    assert_int_equal(best_lap(&recording)->duration_ms, 101716);
    xrk_recording_free(&recording);
}

static void the_karts_laps_can_be_found_by_gps_alone(void **state)
{
    (void)state;
    struct file_contents file = capture_read(KART ".xrk");
    struct xrk_recording timed = real_recording(KART ".xrk"), found;
    for (uint8_t *tag = file.bytes; (tag = memmem(tag, file.bytes + file.size - tag, "LAP", 4));)
        *tag = 'A';
    /* That spoils the sums of the configuration too, whose other channels must survive it. */
    assert_true(recording_decode(&found, "kart", file.bytes, file.size, NULL));
    assert_warning(&found, "from GPS");
    assert_int_equal(found.channel_count, timed.channel_count);
    /* The out-lap passes the line once before the logger has recognised the track. */
    assert_int_equal(found.lap_count, timed.lap_count + 1);
    for (size_t i = 1; i + 1 < timed.lap_count; i++)
        assert_near(found.laps[i + 1].duration_ms, timed.laps[i].duration_ms, 100);
    xrk_recording_free(&found);
    xrk_recording_free(&timed);
    free(file.bytes);
}

/* The logger's splits are the independent measure of where the time went. */
static void the_overlay_agrees_with_splits_that_it_was_not_given(void **state)
{
    (void)state;
    struct xrk_recording recording = real_recording(KART ".xrk");
    const struct xrk_channel *speed = kart_channel_for(&recording, XRK_ROLE_GPS_SPEED);
    const struct xrk_lap *best = best_lap(&recording);
    for (size_t i = 1; i + 1 < recording.lap_count; i++) {
        struct xrk_lap lap = recording.laps[i];
        struct kart_overlay overlay;
        lap.split_count = 0;
        assert_true(kart_overlay_init(&overlay, speed, &lap, speed, best));
        for (size_t split = 0; split < best->split_count; split++) {
            const double distance_m =
                kart_trace_distance_m(&overlay.reference, best->start_ms + best->splits_ms[split]);
            assert_near(kart_overlay_gap_s(&overlay, distance_m),
                        (lap.splits_ms[split] - best->splits_ms[split]) / 1000.0, 0.15);
        }
        kart_overlay_free(&overlay);
    }
    xrk_recording_free(&recording);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kart_matches_aims_library),
        cmocka_unit_test(the_car_matches_libxrk),
        cmocka_unit_test(the_karts_laps_can_be_found_by_gps_alone),
        cmocka_unit_test(the_overlay_agrees_with_splits_that_it_was_not_given),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
