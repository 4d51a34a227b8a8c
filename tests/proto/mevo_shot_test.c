/* Mevo+ results against the values published with them, and shots put together from them. */
#include "proto/mevo/catalogue.h"
#include "proto/mevo/shot.h"
#include "tests/support/mevo_rig.h"

#include <math.h>

struct decoded {
    struct mevo_splitter splitter;
    struct mevo_frame frame;
    struct mevo_message message;
};

static void decode_next(struct decoded *decoded, struct wire_reader *input)
{
    assert_int_equal(mevo_split(&decoded->splitter, input, &decoded->frame), MEVO_SPLIT_FRAME);
    assert_true(mevo_decode(&decoded->frame, &decoded->message));
}

/* The decoded value of the field that lies at this offset. */
static double value_at(const struct decoded *decoded, size_t offset)
{
    const struct mevo_layout *layout = mevo_look_up(&decoded->frame)->layout;
    struct mevo_profile_head head;
    const char *values = (const char *)&decoded->message.flight;
    if (decoded->frame.type == MEVO_PROFILE) {
        assert_true(mevo_read_profile_head(mevo_payload(&decoded->frame), &head));
        if (offset >= layout->size)
            return decoded->message.profile.speed_mps[(offset - layout->size) / 2];
        values = (const char *)&head;
    }
    double value = NAN;
    for (size_t i = 0; i < layout->field_count; i++) {
        const struct mevo_field *field = &layout->fields[i];
        for (size_t n = 0; n < field->count; n++)
            if (field->offset + n * mevo_format_size(field->format) == offset)
                memcpy(&value, values + field->member + n * sizeof value, sizeof value);
    }
    return value;
}

static void assert_near(double value, double expected, double tolerance)
{
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.9g is not %.9g", value, expected);
}

static size_t check_table(const char *name)
{
    char *text = capture_text(name);
    char *rest = text;
    char *cells[6];
    size_t count = 0;
    strsep(&rest, "\n");
    for (; split_cells(strsep(&rest, "\n"), "\t", cells, 6) == 6; count++) {
        struct buffer wire = {0};
        struct decoded decoded = {0};
        mevo_append_captured(&wire, cells[0], (uint8_t)strtol(cells[1], NULL, 16));
        struct wire_reader input = wire_reader(wire.bytes, wire.size);
        decode_next(&decoded, &input);
        double expected = strtod(cells[5], NULL);
        if (strcmp(cells[2], "payload_length") == 0)
            assert_int_equal(decoded.frame.size, expected);
        else if (strcmp(cells[2], "sample_count") == 0)
            assert_int_equal(decoded.message.profile.count, expected);
        else
            assert_near(value_at(&decoded, strtoul(cells[3], NULL, 10)), expected,
                        fabs(expected) * 1e-7);
        buffer_free(&wire);
    }
    free(text);
    return count;
}

static void every_expected_value_matches(void **state)
{
    (void)state;
    assert_int_equal(check_table("mevo/real/xi_payloads.expected.tsv"), 314);
    assert_int_equal(check_table("mevo/rebuilt/mevoplus_payloads.expected.tsv"), 511);
}

static void check_point(const struct mevo_ball_point *point, char *line)
{
    const double values[] = {point->index,
                             point->buffer_index,
                             point->flags,
                             point->ticks,
                             point->time_s,
                             point->azimuth_deg,
                             point->elevation_deg,
                             point->speed_mps,
                             point->distance_m,
                             point->sync_index,
                             point->sync_buffer,
                             point->snr,
                             point->peak,
                             point->azimuths_deg[0],
                             point->azimuths_deg[1],
                             point->azimuths_deg[2],
                             point->elevations_deg[0],
                             point->elevations_deg[1],
                             point->peaks[0],
                             point->peaks[1],
                             point->peaks[2],
                             point->peaks[3],
                             point->peaks[4],
                             point->peaks[5]};
    char *cells[COUNT_OF(values)];
    size_t count = split_cells(line, ",", cells, COUNT_OF(cells));
    assert_int_equal(count, COUNT_OF(cells));
    for (size_t i = 0; i < count; i++)
        assert_near(values[i], strtod(cells[i], NULL), 1e-6);
}

static void the_radar_points_match(void **state)
{
    (void)state;
    char *text = capture_text("mevo/rebuilt/mevoplus_ec_points.expected.csv");
    char *rest = text;
    struct buffer wire = {0};
    struct decoded decoded = {0};
    size_t count = 0;
    mevo_append_captured(&wire, "iron_fade_a", 0);
    strsep(&rest, "\n");
    for (struct wire_reader input = wire_reader(wire.bytes, wire.size); input.left > 0;) {
        decode_next(&decoded, &input);
        for (size_t i = 0; i < decoded.message.point_count; i++, count++)
            check_point(&decoded.message.ball_points[i], strsep(&rest, "\n"));
    }
    assert_int_equal(count, 8);
    buffer_free(&wire);
    free(text);
}

static struct mevo_shot captured_shot(const char *name)
{
    struct buffer wire = {0};
    struct mevo_shot shot;
    mevo_append_captured(&wire, name, 0);
    assert_true(mevo_shot_from_raw(&shot, wire.bytes, wire.size));
    buffer_free(&wire);
    return shot;
}

static void a_fade_bends_right_unscaled(void **state)
{
    (void)state;
    struct mevo_shot shot = captured_shot("iron_fade_a");
    assert_int_equal(shot.read, MEVO_READ_FULL);
    assert_near(shot.spin_axis_deg, 11.0, 0.05);
    assert_near(shot.spin_rpm, 3910, 1);
    assert_near(shot.launch_direction_deg, 0.948, 1e-9);
    assert_near(shot.lateral_m, 4.32, 1e-9);
    assert_near(shot.club_path_deg, -3.77, 1e-9);
    assert_near(shot.face_angle_deg, 2.83, 1e-9);
    assert_near(mevo_shot_position_m(&shot, MEVO_RIGHT, shot.flight_time_s), 4.32, 0.02);
    assert_near(mevo_shot_position_m(&shot, MEVO_UP, shot.flight_time_s), 0, 0.02);
    assert_int_equal(shot.profile.impact_index, 46);
    assert_true(isnan(shot.profile.speed_mps[45]));

    struct mevo_shot again = shot;
    assert_true(mevo_shot_from_raw(&again, again.raw, again.raw_size));
    assert_int_equal(again.raw_size, shot.raw_size);
    assert_near(again.carry_m, 74.912, 1e-9);
}

static void a_mishit_goes_left_and_keeps_its_attack_angle(void **state)
{
    (void)state;
    struct mevo_shot shot = captured_shot("short_mishit");
    assert_near(shot.launch_direction_deg, -0.81, 1e-9);
    assert_near(shot.spin_axis_deg, -19.1, 0.05);
    assert_near(shot.attack_angle_deg, -6.06, 1e-9);
}

static void what_was_not_measured_is_blank(void **state)
{
    (void)state;
    struct mevo_shot pitch = captured_shot("pitch_no_club");
    assert_int_equal(pitch.read, MEVO_READ_FULL);
    assert_true(!pitch.has_club && isnan(pitch.club_speed_mps) && isnan(pitch.attack_angle_deg));
    assert_true(pitch.spin_axis_deg == 0 && !signbit(pitch.spin_axis_deg));
    assert_int_equal(pitch.profile.count, 0);

    struct mevo_shot chip = captured_shot("chip");
    assert_int_equal(chip.read, MEVO_READ_ESTIMATE);
    assert_near(chip.carry_m, 28.164, 1e-9);
    assert_near(chip.club_speed_mps, 13.9, 1e-9);
    assert_near(chip.face_angle_deg, -5.92, 1e-9);
    assert_true(isnan(chip.club_path_deg) && isnan(chip.attack_angle_deg));

    struct mevo_shot nothing = captured_shot("noread");
    assert_int_equal(nothing.read, MEVO_READ_NONE);
    assert_true(isnan(nothing.ball_speed_mps));
}

static void the_published_summary_matches(void **state)
{
    (void)state;
    static const char *const names[8] = {
        [1] = "short_mishit", [4] = "iron_fade_a", [5] = "iron_fade_b"};
    char *text = capture_text("mevo/real/mevoplus_7shots_summary.tsv");
    char *cells[11];
    char *rest = text;
    size_t row = 0;
    for (; row < COUNT_OF(names) && split_cells(strsep(&rest, "\n"), "\t", cells, 11) == 11;
         row++) {
        if (!names[row])
            continue;
        struct mevo_shot shot = captured_shot(names[row]);
        const double values[] = {
            shot.ball_speed_mps,   shot.club_speed_mps, shot.ball_speed_mps / shot.club_speed_mps,
            shot.launch_angle_deg, shot.carry_m,        shot.height_m,
            -shot.lateral_m,       shot.backspin_rpm,   -shot.sidespin_rpm};
        for (size_t i = 0; i < COUNT_OF(values); i++)
            assert_near(values[i], strtod(cells[i + 1], NULL), 0.002);
    }
    assert_int_equal(row, COUNT_OF(names));
    free(text);
}

static void an_estimate_takes_the_final_spin_if_it_came(void **state)
{
    (void)state;
    struct buffer wire = {0};
    struct mevo_shot shot;
    mevo_append_captured(&wire, "iron_fade_b", MEVO_EARLY);
    mevo_append_captured(&wire, "iron_fade_b", MEVO_SPIN);
    assert_true(mevo_shot_from_raw(&shot, wire.bytes, wire.size));
    buffer_free(&wire);
    assert_int_equal(shot.read, MEVO_READ_ESTIMATE);
    assert_near(shot.spin_rpm, 5287, 1);
    assert_near(shot.spin_axis_deg, 11, 1e-6);
}

static struct mevo_shot shot_of(const struct mevo_flight *flight)
{
    const struct mevo_early early = {.ball_speed_mps = 20, .elevation_deg = 25};
    uint8_t payload[2 * MEVO_PAYLOAD_MAX];
    struct wire_writer writer = wire_writer(payload, sizeof payload);
    struct buffer wire = {0};
    struct mevo_shot shot;
    mevo_layout_write(&mevo_flight_layout, flight, &writer);
    mevo_layout_write(&mevo_early_layout, &early, &writer);
    mevo_append(&wire, MEVO_AVR, MEVO_FLIGHT, payload, 157);
    mevo_append(&wire, MEVO_AVR, MEVO_EARLY, payload + 157, 94);
    assert_true(mevo_shot_from_raw(&shot, wire.bytes, wire.size));
    buffer_free(&wire);
    return shot;
}

static void a_poor_flight_result_is_used_as_far_as_it_goes(void **state)
{
    (void)state;
    assert_int_equal(shot_of(&(struct mevo_flight){0}).read, MEVO_READ_ESTIMATE);
    assert_int_equal(shot_of(&(struct mevo_flight){.ball_speed_mps = 5000}).read,
                     MEVO_READ_ESTIMATE);
    assert_true(
        isnan(shot_of(&(struct mevo_flight){.ball_speed_mps = 30, .carry_m = 7000}).carry_m));
    struct mevo_shot launch =
        shot_of(&(struct mevo_flight){.ball_speed_mps = 30, .elevation_deg = 12});
    assert_int_equal(launch.read, MEVO_READ_LAUNCH);
    assert_true(launch.ball_speed_mps == 30 && !launch.has_flight);
    assert_true(isnan(launch.carry_m) && isnan(launch.spin_rpm) && isnan(launch.height_m));
}

static void an_impossible_landing_is_not_measured(void **state)
{
    (void)state;
    struct mevo_flight flight = {.ball_speed_mps = 60, .carry_m = 180};
    flight.landing_velocity_mps[1] = -17;
    assert_near(shot_of(&flight).landing_velocity_mps[MEVO_UP], -17, 1e-9);
    flight.landing_spin_rpm[2] = 500000;
    assert_true(isnan(shot_of(&flight).landing_backspin_rpm));
    flight.landing_spin_rpm[2] = 3000;
    flight.landing_velocity_mps[0] = 4000;
    assert_true(isnan(shot_of(&flight).landing_velocity_mps[MEVO_UP]));
    assert_near(shot_of(&flight).carry_m, 180, 1e-9);
    flight.landing_m[2] = 7000;
    assert_true(isnan(shot_of(&flight).lateral_m));
}

static void feed(struct mevo_rig *rig)
{
    mevo_session_receive(&rig->session, rig->to_session.bytes, rig->to_session.size, rig->now_us);
    buffer_clear(&rig->to_session);
}

static void every_order_of_the_frames_gives_one_whole_shot(void **state)
{
    static const uint8_t types[] = {MEVO_EARLY, MEVO_FLIGHT, MEVO_CLUB, MEVO_PROFILE, MEVO_SPIN};
    struct mevo_rig *rig = *state;
    struct buffer frames[COUNT_OF(types) + 1] = {{0}};
    for (size_t i = 0; i < COUNT_OF(types); i++)
        mevo_append_captured(&frames[i], "iron_fade_a", types[i]);
    mevo_append_text(&frames[COUNT_OF(types)], MEVO_SHOT_TEXT, "PROCESSED");
    mevo_session_listen(&rig->session);

    for (size_t order = 0; order < 720; order++) {
        size_t left[] = {0, 1, 2, 3, 4, 5};
        mevo_append_text(&rig->to_session, MEVO_SHOT_TEXT, "BALL TRIGGER: 3 ms back");
        for (size_t code = order, count = COUNT_OF(left); count > 0; code /= count--) {
            const struct buffer *frame = &frames[left[code % count]];
            buffer_append(&rig->to_session, frame->bytes, frame->size);
            left[code % count] = left[count - 1];
        }
        feed(rig);
        assert_int_equal(rig->shots, order + 1);
        assert_true(rig->latest.read == MEVO_READ_FULL && rig->latest.profile.count == 80);
        assert_near(rig->latest.club_path_deg, -3.77, 1e-9);

        mevo_append_text(&rig->to_session, MEVO_SHOT_TEXT, "IDLE");
        buffer_append(&rig->to_session, frames[2].bytes, frames[2].size);
        mevo_append_text(&rig->to_session, MEVO_TEXT, "ARMED DetectionMode=9");
        feed(rig);
        assert_int_equal(rig->shots, order + 1);
    }
    for (size_t i = 0; i < COUNT_OF(frames); i++)
        buffer_free(&frames[i]);
}

static void results_with_no_texts_count_once_even_over_a_reconnect(void **state)
{
    struct mevo_rig *rig = *state;
    mevo_append_captured(&rig->to_session, "iron_fade_a", 0);
    mevo_append_captured(&rig->to_session, "iron_fade_b", 0);
    feed(rig);
    mevo_session_disconnect(&rig->session);
    assert_int_equal(rig->shots, 2);
    mevo_append_captured(&rig->to_session, "iron_fade_b", 0);
    feed(rig);
    mevo_session_disconnect(&rig->session);
    assert_int_equal(rig->shots, 2);
}

static void a_lost_club_result_is_covered_by_the_flight_result(void **state)
{
    struct mevo_rig *rig = *state;
    mevo_append_captured(&rig->to_session, "iron_fade_a", MEVO_FLIGHT);
    mevo_append_text(&rig->to_session, MEVO_SHOT_TEXT, "PROCESSED");
    mevo_rig_until(rig, rig->shots == 1);
    assert_near(rig->latest.club_speed_mps, 25.702, 1e-9);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_expected_value_matches),
        cmocka_unit_test(the_radar_points_match),
        cmocka_unit_test(a_fade_bends_right_unscaled),
        cmocka_unit_test(a_mishit_goes_left_and_keeps_its_attack_angle),
        cmocka_unit_test(what_was_not_measured_is_blank),
        cmocka_unit_test(the_published_summary_matches),
        cmocka_unit_test(an_estimate_takes_the_final_spin_if_it_came),
        cmocka_unit_test(a_poor_flight_result_is_used_as_far_as_it_goes),
        cmocka_unit_test(an_impossible_landing_is_not_measured),
        mevo_rig_test(every_order_of_the_frames_gives_one_whole_shot),
        mevo_rig_test(results_with_no_texts_count_once_even_over_a_reconnect),
        mevo_rig_test(a_lost_club_result_is_covered_by_the_flight_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
