/* `pitwall shots` and `pitwall decode mevo`, through the real binary. */
#include "src/base/text.h"
#include "tests/support/mevo_rig.h"
#include "tests/support/program.h"

#define STREAM "mevo/synthetic/four_shots_stream.bin"

static json_t *run_for_lines(const char *const *arguments)
{
    struct outcome outcome = run_program(arguments);
    json_t *lines = json_array();
    assert_int_equal(outcome.status, 0);
    for (char *rest = (char *)outcome.out.bytes; rest && *rest;)
        assert_int_equal(json_array_append_new(lines, json_loads(strsep(&rest, "\n"), 0, NULL)), 0);
    outcome_free(&outcome);
    return lines;
}

static json_t *cell(const json_t *lines, size_t line, const char *key)
{
    return json_object_get(json_array_get(lines, line), key);
}

static void assert_figure(const json_t *lines, size_t line, const char *key, double expected)
{
    assert_true(json_is_number(cell(lines, line, key)));
    assert_float_equal(json_number_value(cell(lines, line, key)), expected, 0.05);
}

static void a_replay_prints_each_shot_with_display_signs(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    text_format(link, sizeof link, "file:%s", capture_path(path, STREAM));
    json_t *lines = run_for_lines(ARGUMENTS("shots", "--mevo", link, "--json"));
    assert_int_equal(json_array_size(lines), 4);
    assert_figure(lines, 0, "launch_direction_deg", -0.81);
    assert_figure(lines, 0, "spin_axis_deg", -19.1);
    assert_figure(lines, 0, "attack_angle_deg", -6.06);
    assert_figure(lines, 1, "spin_axis_deg", 11);
    assert_figure(lines, 3, "number", 4);
    assert_figure(lines, 3, "carry_m", 21.003);
    assert_true(json_is_null(cell(lines, 3, "club_speed_mps")));
    json_decref(lines);

    lines = run_for_lines(ARGUMENTS("shots", "--mevo", link, "--json", "--count", "2"));
    assert_int_equal(json_array_size(lines), 2);
    json_decref(lines);
}

static void a_no_read_is_not_a_shot(void **state)
{
    (void)state;
    struct buffer wire = {0};
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    mevo_append_captured(&wire, "noread", 0);
    mevo_append_captured(&wire, "chip", 0);
    text_format(link, sizeof link, "file:%s", scratch_write(path, "raw", wire.bytes, wire.size));
    buffer_free(&wire);
    json_t *lines = run_for_lines(ARGUMENTS("shots", "--mevo", link, "--json"));
    assert_int_equal(json_array_size(lines), 1);
    assert_figure(lines, 0, "number", 1);
    assert_true(json_is_true(cell(lines, 0, "estimate")));
    json_decref(lines);
}

static void decode_names_every_frame(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    json_t *lines = run_for_lines(ARGUMENTS("decode", "mevo", capture_path(path, STREAM)));
    assert_int_equal(json_array_size(lines), 236);
    size_t points = 0;
    for (size_t i = 0; i < json_array_size(lines); i++) {
        assert_string_not_equal(json_string_value(cell(lines, i, "type")), "unknown");
        assert_null(cell(lines, i, "error"));
        points += json_array_size(cell(lines, i, "points"));
    }
    assert_int_equal(points, 160 * 4);
    json_decref(lines);

    capture_path(path, "mevo/real/mevoplus_app_connect.bin");
    lines = run_for_lines(ARGUMENTS("decode", "mevo", path));
    assert_int_equal(json_array_size(lines), 74);
    assert_figure(lines, 18, "unix_time_s", 1782008762);
    assert_figure(lines, 39, "value", 18);
    assert_figure(lines, 43, "tee_distance_mm", 3000);
    json_decref(lines);
}

static void wrong_usage_is_explained(void **state)
{
    (void)state;
    assert_refused(ARGUMENTS("shots"), 2, "--mevo LINK");
    assert_refused(ARGUMENTS("shots", "--mevo", "/dev/null"), 2, "no serial port");
    assert_refused(ARGUMENTS("shots", "--count", "0"), 2, "--count");
    assert_refused(ARGUMENTS("shots", "--mevo", "file:missing"), 1, "missing");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_replay_prints_each_shot_with_display_signs),
        scratch_test(a_no_read_is_not_a_shot),
        scratch_test(decode_names_every_frame),
        scratch_test(wrong_usage_is_explained),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
