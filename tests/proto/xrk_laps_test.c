/* Laps, GPS and the particulars of an outing, in small made-up files. */
#include "src/kart/laps.h"
#include "tests/support/xrk_files.h"

#include <math.h>

static void append_lap(struct buffer *file, int number, int32_t from_ms, int32_t to_ms, int kind)
{
    xrk_write_lap(file, (struct xrk_written_lap){0, number, to_ms - from_ms, to_ms, kind});
}

/* Such as "1:out:0+500 ~2:in:500+100", where ~ marks one that was inferred. */
static void assert_laps(struct buffer *file, const char *expected)
{
    struct xrk_recording recording = decode_and_free(file);
    struct buffer text = {0};
    for (size_t i = 0; i < recording.lap_count; i++) {
        const struct xrk_lap *lap = &recording.laps[i];
        buffer_printf(&text, "%s%s%d:%s:%d+%d", i > 0 ? " " : "", lap->inferred ? "~" : "",
                      lap->number, kart_lap_kind_name(lap), lap->start_ms, lap->duration_ms);
        for (size_t split = 0; split < lap->split_count; split++)
            buffer_printf(&text, "/%d", lap->splits_ms[split]);
    }
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
    xrk_recording_free(&recording);
}

static void each_lap_layout_is_read_at_its_own_offsets(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 0, 100);
    /* From a real logger. Where the short layout has its end, this has 53041. */
    append_hex_header(&file, "LAP",
                      "00 00 02 00 42 CF 00 00 BE 94 00 00 42 CF 00 00"
                      "31 CF 00 00 00 00 00 00 03 02 01 00 95 10 02 00");
    append_hex_header(&file, "LAP", "00 00 03 00 10 27 00 00 42 CF 00 00 00 03 00 00 A5 37 02 00");
    assert_laps(&file, "2:full:82259+53058 3:in:135317+10000");
}

static void a_lap_record_of_another_size_is_reported(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 0, 1000);
    append_hex_header(&file, "LAP", "00 00 01 00 10 27 00 00");
    xrk_write_lap(&file, (struct xrk_written_lap){0, 1, UINT32_MAX, 500, XRK_KIND_FULL});
    struct xrk_recording recording = decode_and_free(&file);
    assert_warning(&recording, "2 lap records could not be read");
    xrk_recording_free(&recording);
}

static void repeated_and_missing_laps_are_mended(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 1000, 9600);
    append_lap(&file, 2, 2000, 3000, XRK_KIND_FULL);
    append_lap(&file, 1, 1000, 2000, XRK_KIND_OUT);
    append_lap(&file, 2, 2000, 3333, XRK_KIND_FULL);
    append_lap(&file, 4, 4100, 5000, XRK_KIND_FULL);
    append_lap(&file, 8, 8000, 9000, XRK_KIND_FULL);
    assert_laps(&file, "1:out:0+1000 2:full:1000+1000 ~3:full:2000+1100 4:full:3100+900 "
                       "8:full:7000+1000 ~9:in:8000+500");
}

static void a_split_carries_the_number_of_the_lap_before(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    xrk_write_lap(&file, (struct xrk_written_lap){1, 0, 300, 300, XRK_KIND_FULL});
    append_lap(&file, 1, 0, 1000, XRK_KIND_OUT);
    xrk_write_lap(&file, (struct xrk_written_lap){2, 1, 700, 1700, XRK_KIND_FULL});
    xrk_write_lap(&file, (struct xrk_written_lap){200, 1, 800, 1800, XRK_KIND_FULL});
    append_lap(&file, 2, 1000, 2000, XRK_KIND_IN);
    assert_laps(&file, "1:out:0+1000/300 2:in:1000+1000/0/700");
}

static void without_laps_there_is_one_unfinished(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 5000, 9000);
    assert_laps(&file, "~1:out:0+3900");
}

static void append_fix(struct buffer *file, int32_t written_ms, int32_t true_ms)
{
    xrk_write_fix(file, (struct xrk_written_fix){.time_ms = written_ms,
                                                 .gps_ms = 1400000000000 + true_ms,
                                                 .latitude_deg = 45 + true_ms * 1e-7,
                                                 .longitude_deg = 10,
                                                 .north_mps = 11});
}

/* A sample and a fix every second. */
static void append_block(struct buffer *file, int32_t from_ms, int32_t to_ms, int32_t error_ms)
{
    for (int32_t time_ms = from_ms; time_ms < to_ms; time_ms += 1000) {
        append_rpm(file, time_ms, time_ms + 1);
        append_fix(file, time_ms + error_ms, time_ms);
    }
}

static void assert_fix_every_second(const struct xrk_recording *recording, size_t count)
{
    const struct xrk_channel *speed = channel_named(recording, "GPS Speed");
    assert_int_equal(speed->count, count);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(speed->times_ms[i], 1000 * i);
}

static void blocks_written_twice_or_out_of_order_leave_16_minutes_as_16(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    for (int32_t time_ms = 0; time_ms < 960000; time_ms += 4000) {
        append_block(&file, time_ms, time_ms + 4000, 0);
        append_block(&file, time_ms + 1000, time_ms + 3000, 0);
    }
    append_block(&file, 100000, 300000, 0);
    append_block(&file, 959000, 961000, 0);
    append_fix(&file, 500000, 500000);
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(recording.duration_ms, 960000);
    assert_int_equal(channel_named(&recording, "RPM")->count, 961);
    assert_fix_every_second(&recording, 961);
    assert_warning(&recording, "");
    xrk_recording_free(&recording);
}

static void gps_times_with_damaged_upper_bits_are_repaired(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_block(&file, 0, 10000, 65536);
    append_block(&file, 10000, 100000, 0);
    append_block(&file, 100000, 110000, -65536);
    append_block(&file, 110000, 120000, 30000 * 65536);
    struct xrk_recording recording = decode_and_free(&file);
    assert_fix_every_second(&recording, 120);
    assert_warning(&recording, "30 GPS times repaired");
    xrk_recording_free(&recording);
}

static void gps_keeps_time_when_the_data_stops_or_strays(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_block(&file, 0, 20000, 0);
    append_rpm(&file, 9000000, 9000001);
    for (int32_t time_ms = 20000; time_ms < 200000; time_ms += 1000)
        append_fix(&file, time_ms + (time_ms > 150000 ? 65536 : 0), time_ms);
    struct xrk_recording recording = decode_and_free(&file);
    assert_fix_every_second(&recording, 200);
    xrk_recording_free(&recording);
}

static void a_fix_timed_by_damaged_messages_does_not_shut_out_the_rest(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_fix(&file, 65536, -1000);
    append_block(&file, 0, 20000, 0);
    append_rpm(&file, 9000000, 9000300);
    append_fix(&file, 19500, 19500);
    append_rpm(&file, 19600, 20000);
    append_block(&file, 20000, 40000, 0);
    struct xrk_recording recording = decode_and_free(&file);
    assert_fix_every_second(&recording, 40);
    assert_int_equal(recording.duration_ms, 39000);
    xrk_recording_free(&recording);
}

static void a_real_fix_gives_its_position_and_empty_ones_are_left_out(void **state)
{
    (void)state;
    static const struct {
        uint8_t type;
        int32_t position_cm[3];
    } fixes[] = {
        {0, {441289005, 95005295, 449100172}}, {3, {0}}, {3, {441289005, 95005295, 449100172}}};
    static const int32_t velocity_cmps[] = {-2269, 152, 2168};
    struct buffer file = rpm_file();
    for (size_t i = 0; i < COUNT_OF(fixes); i++) {
        struct buffer payload = {0};
        xrk_write_le(&payload, 82327 + i, 8);
        xrk_write_le(&payload, (uint64_t)fixes[i].type << 48, 8);
        for (size_t axis = 0; axis < 3; axis++)
            xrk_write_le(&payload, (uint32_t)fixes[i].position_cm[axis], axis < 2 ? 4 : 8);
        for (size_t axis = 0; axis < 3; axis++)
            xrk_write_le(&payload, (uint32_t)velocity_cmps[axis], 4);
        append_hex(&payload, "00 00 00 00 00 00 00 0C 00 00 00 00");
        xrk_write_header(&file, "GPS1", payload.bytes, payload.size);
        buffer_free(&payload);
    }
    struct xrk_recording recording = decode_and_free(&file);
    assert_near(xrk_value(channel_named(&recording, "GPS Latitude"), 0), 45.04609040, 1e-8);
    assert_near(xrk_value(channel_named(&recording, "GPS Longitude"), 0), 12.14978384, 1e-8);
    assert_near(xrk_value(channel_named(&recording, "GPS Altitude"), 0), 46.457, 1e-3);
    assert_near(xrk_value(channel_named(&recording, "GPS Speed"), 0), 31.419, 1e-3);
    assert_near(xrk_value(channel_named(&recording, "GPS Heading"), 0), 11.495, 1e-3);
    assert_samples(&recording, "GPS_Satellites", "0=12");
    xrk_recording_free(&recording);
}

static void a_right_turn_through_north_pulls_steadily(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    for (int i = 0; i < 20; i++) {
        const double heading_rad = -3.5 + 0.25 * i, speed_mps = 20 + 0.981 * i;
        xrk_write_fix(&file, (struct xrk_written_fix){.time_ms = 250 * i,
                                                      .gps_ms = 250 * i,
                                                      .latitude_deg = -33,
                                                      .longitude_deg = -70,
                                                      .east_mps = speed_mps * sin(heading_rad),
                                                      .north_mps = speed_mps * cos(heading_rad)});
    }
    struct xrk_recording recording = decode_and_free(&file);
    for (size_t i = 1; i < 20; i++) {
        assert_near(xrk_value(channel_named(&recording, "GPS Forward Accel"), i), 0.4, 0.01);
        assert_near(xrk_value(channel_named(&recording, "GPS Sideways Accel"), i),
                    (20 + 0.981 * i) / 9.81, 0.02);
    }
    xrk_recording_free(&recording);
}

static void the_last_particulars_win_except_at_midnight(void **state)
{
    (void)state;
    static const char *const texts[][2] = {
        {"CMP", "First"},      {"CMP ", "Second  "}, {"RCR", "Ren\xe9"},    {"NTE", "a\033[2Jb"},
        {"TMD", "01/02/2026"}, {"TMT", "16:58:00"},  {"TMD", "01/02/2026"}, {"TMT", "16:58:13"},
        {"TMD", "01/03/2026"}, {"TMT", "00:00:01"},
    };
    const uint8_t odometer[64] = {'S', 'y', 's', [16] = 60, [20] = 0xE8, 0x03};
    struct buffer file = rpm_file();
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        xrk_write_text(&file, texts[i][0], texts[i][1]);
    xrk_write_header(&file, "VEH", "No NUL", 6);
    xrk_write_header(&file, "NDV", "", 0);
    xrk_write_header(&file, "ODO", odometer, sizeof odometer);
    xrk_write_identity(&file, "iSLV", 66, 1234);
    xrk_write_identity(&file, "iSLV", 66, 1234);
    struct xrk_recording recording = decode_and_free(&file);
    assert_string_equal(recording.start, "2026-01-02T16:58:13");
    assert_string_equal(recording.texts[XRK_CHAMPIONSHIP], "Second");
    assert_string_equal(recording.texts[XRK_DRIVER], "René");
    assert_string_equal(recording.texts[XRK_COMMENT], "a?[2Jb");
    assert_string_equal(recording.texts[XRK_VEHICLE], "No NUL");
    assert_int_equal(recording.odometers[0].distance_m, 1000);
    assert_int_equal(recording.module_count, 1);
    assert_int_equal(recording.modules[0].serial, 1234);
    xrk_recording_free(&recording);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_lap_layout_is_read_at_its_own_offsets),
        cmocka_unit_test(a_lap_record_of_another_size_is_reported),
        cmocka_unit_test(repeated_and_missing_laps_are_mended),
        cmocka_unit_test(a_split_carries_the_number_of_the_lap_before),
        cmocka_unit_test(without_laps_there_is_one_unfinished),
        cmocka_unit_test(blocks_written_twice_or_out_of_order_leave_16_minutes_as_16),
        cmocka_unit_test(gps_times_with_damaged_upper_bits_are_repaired),
        cmocka_unit_test(gps_keeps_time_when_the_data_stops_or_strays),
        cmocka_unit_test(a_fix_timed_by_damaged_messages_does_not_shut_out_the_rest),
        cmocka_unit_test(a_real_fix_gives_its_position_and_empty_ones_are_left_out),
        cmocka_unit_test(a_right_turn_through_north_pulls_steadily),
        cmocka_unit_test(the_last_particulars_win_except_at_midnight),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
