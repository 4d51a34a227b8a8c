#include <math.h>

#include "src/base/json.h"
#include "src/feed/gspro_message.h"
#include "tests/support/golf_shots.h"

static const struct gspro_options plain = {.axis_scale = 1};

static json_t *sent(const struct golf_shot *shot, const struct gspro_options *options)
{
    struct buffer out = {0};
    gspro_write_shot(&out, shot, 1, options);
    json_t *message = json_loads(buffer_text(&out), 0, NULL);
    buffer_free(&out);
    assert_non_null(message);
    return message;
}

static double field(const json_t *message, const char *group, const char *key)
{
    const json_t *value = json_object_get(json_object_get(message, group), key);
    assert_true(json_is_number(value) || json_is_boolean(value));
    return json_is_boolean(value) ? json_is_true(value) : json_number_value(value);
}

static void a_fade_is_sent_in_gspro_units(void **state)
{
    (void)state;
    const struct golf_shot shot = captured_shot(IRON_FADE_A);
    json_t *message = sent(&shot, &plain);
    assert_string_equal(json_string_value(json_object_get(message, "APIversion")), "1");
    assert_close(field(message, "BallData", "Speed"), 71.57, 0);
    assert_close(field(message, "BallData", "SpinAxis"), 11, 0.02);
    assert_close(field(message, "BallData", "TotalSpin"), 3910, 1);
    assert_close(field(message, "BallData", "SideSpin"), 745, 0);
    assert_close(field(message, "BallData", "HLA"), 0.95, 0);
    assert_close(field(message, "BallData", "VLA"), 23.15, 0);
    assert_close(field(message, "BallData", "CarryDistance"), 81.92, 0);
    assert_close(field(message, "ClubData", "Speed"), 57.49, 0);
    assert_close(field(message, "ClubData", "Path"), -3.77, 0);
    assert_close(field(message, "ClubData", "SpeedAtImpact"), 40.58, 0);
    assert_close(field(message, "ShotDataOptions", "ContainsClubData"), true, 0);
    json_decref(message);
}

static void the_mishit_is_sent_to_the_left(void **state)
{
    (void)state;
    const struct golf_shot shot = captured_shot(SHORT_MISHIT);
    json_t *message = sent(&shot, &plain);
    assert_close(field(message, "BallData", "HLA"), -0.81, 0);
    assert_close(field(message, "BallData", "SpinAxis"), -19.1, 0.05);
    assert_close(field(message, "ClubData", "AngleOfAttack"), -6.06, 0);
    json_decref(message);
}

static void mirroring_and_scaling_are_options(void **state)
{
    (void)state;
    struct golf_shot shot = blank_shot("I7");
    shot.hand = GOLF_LEFT_HANDED;
    shot.figures[FIGURE_DIRECTION] = 2;
    shot.figures[FIGURE_SPIN] = 4000;
    shot.figures[FIGURE_SPIN_AXIS] = 60;
    json_t *message = sent(&shot, &plain);
    assert_close(field(message, "BallData", "HLA"), 2, 0);
    json_decref(message);
    message = sent(&shot, &(struct gspro_options){.axis_scale = 0.5, .mirror_left_handed = true});
    assert_close(field(message, "BallData", "HLA"), -2, 0);
    assert_close(field(message, "BallData", "SpinAxis"), -30, 0);
    assert_close(field(message, "BallData", "SideSpin"), -2000, 0);
    json_decref(message);
}

static size_t read_all(struct gspro_reader *reader, const char *text, struct gspro_reply *replies)
{
    size_t count = 0;
    for (; *text; text++)
        count += gspro_read(reader, (uint8_t)*text, &replies[count]);
    return count;
}

static void replies_are_split_by_their_braces(void **state)
{
    (void)state;
    struct gspro_reader reader = {0};
    struct gspro_reply replies[4];
    assert_int_equal(
        read_all(&reader,
                 " }{\"Code\":200,\"Message\":\"a \\\"}\\u001b\",\"Player\":null}\r\n{oops}"
                 "{\"Code\":201,\"Player\":{\"Handed\":\"LH\",\"Cl",
                 replies),
        1);
    assert_int_equal(replies[0].code, 200);
    assert_string_equal(replies[0].message, "a \"}?");
    assert_false(replies[0].has_club);
    assert_false(replies[0].has_hand);
    assert_int_equal(read_all(&reader, "ub\":\"PT\",\"DistanceToTarget\":10}}", replies), 1);
    assert_club(replies[0].club, "PT");
    assert_int_equal(replies[0].hand, GOLF_LEFT_HANDED);
    assert_close(replies[0].to_target_m, 9.144, 1e-9);
    assert_int_equal(read_all(&reader,
                              "{\"Code\":201,\"Player\":{\"Club\":\"P\",\"DistanceToTarget\":0}}",
                              replies),
                     1);
    assert_club(replies[0].club, "PT");
    assert_true(isnan(replies[0].to_target_m));
    buffer_free(&reader.pending);
}

static void an_endless_reply_is_dropped(void **state)
{
    (void)state;
    struct gspro_reader reader = {0};
    struct gspro_reply replies[2];
    assert_int_equal(read_all(&reader, "{\"", replies), 0);
    for (int i = 0; i < GSPRO_REPLY_LIMIT; i++)
        assert_int_equal(read_all(&reader, "x", replies), 0);
    assert_int_equal(read_all(&reader, "{\"Code\":501}", replies), 1);
    buffer_free(&reader.pending);
}

static void a_shot_without_spin_is_given_some_or_held_back(void **state)
{
    (void)state;
    struct golf_shot shot = blank_shot("SW");
    shot.figures[FIGURE_BALL_SPEED] = 20 / MPH_PER_MPS;
    shot.figures[FIGURE_LAUNCH] = 28;
    json_t *message = sent(&shot, &plain);
    assert_null(gspro_objection(&shot, &plain));
    assert_close(field(message, "BallData", "TotalSpin"), 2000, 0);
    json_decref(message);

    shot.mode = MODE_PUTTING;
    assert_true(isnan(gspro_assumed_spin_rpm(&shot)));
    assert_null(gspro_objection(&shot, &plain));
    shot.mode = MODE_NET;
    shot.figures[FIGURE_BALL_SPEED] = 60;
    assert_contains(gspro_objection(&shot, &plain), "spin was not measured");
    shot.mode = MODE_CHIPPING;
    shot.figures[FIGURE_LAUNCH] = 0.5;
    assert_contains(gspro_objection(&shot, &plain), "known misreading");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fade_is_sent_in_gspro_units),
        cmocka_unit_test(the_mishit_is_sent_to_the_left),
        cmocka_unit_test(mirroring_and_scaling_are_options),
        cmocka_unit_test(replies_are_split_by_their_braces),
        cmocka_unit_test(an_endless_reply_is_dropped),
        cmocka_unit_test(a_shot_without_spin_is_given_some_or_held_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
