#include "src/base/text.h"
#include "src/export/csv.h"
#include "src/export/file.h"
#include "src/export/golf/shots.h"
#include "tests/support/golf_shots.h"

#include <string.h>

static void no_cell_becomes_a_formula(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"=1+1", "'=1+1"},
        {" @SUM(A1)", "' @SUM(A1)"},
        {"-2+3", "'-2+3"},
        {"+x", "'+x"},
        {"\t=1", "'\t'=1"},
        {"a;=1", "a;'=1"},
        {"-3.7", "-3.7"},
        {"", ""},
        {"Ann \"Ace\", Jr", "\"Ann \"\"Ace\"\", Jr\""},
        {"=a,b", "\"'=a,b\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer out = {0};
        csv_cell(&(struct csv_writer){.out = &out}, cases[i][0]);
        assert_string_equal(buffer_text(&out), cases[i][1]);
        buffer_free(&out);
    }
}

static void an_export_never_overwrites(void **state)
{
    (void)state;
    char folder[PATH_SIZE];
    struct error error;
    struct buffer contents = {0}, found = {0};
    buffer_printf(&contents, "first");
    char *first = export_file_add(scratch_path(folder, "out"), "day", "csv", &contents, &error);
    buffer_printf(&contents, " and second");
    char *second = export_file_add(folder, "day", "csv", &contents, &error);
    assert_contains(first, "/out/day.csv");
    assert_contains(second, "/out/day-2.csv");
    assert_false(export_file_create(first, &contents, &error));
    assert_contains(error.text, "already exists");
    assert_true(file_read_text(first, 100, &found, &error));
    assert_string_equal(buffer_text(&found), "first");
    assert_false(export_file_create(scratch_path(folder, "none/day.csv"), &contents, &error));
    free(first);
    free(second);
    buffer_free(&contents);
    buffer_free(&found);
}

static void the_csv_has_the_columns_of_fs_golf(void **state)
{
    (void)state;
    const struct golf_shot fade = captured_shot(IRON_FADE_A), pitch = captured_shot(PITCH_NO_CLUB);
    struct file_contents real = capture_read("mevo/real/fsgolf_export_8shots.csv");
    struct golf_shots shots = {0};
    struct buffer out = {0};
    golf_shots_add(&shots, &fade);
    golf_shots_add(&shots, &pitch);
    golf_shots_add(&shots, &fade)->left_out = true;
    assert_int_equal(shots_write_csv(&out, &shots, GOLF_IMPERIAL), 2);
    const size_t header_size = strcspn(buffer_text(&out), "\r");
    assert_memory_equal(out.bytes, real.bytes, header_size);
    assert_non_null(strchr("\r\n", real.bytes[header_size]));
    assert_contains(buffer_text(&out), ",11.0 R,3.8 L,71.6,");
    assert_contains(buffer_text(&out), ",-1.2,,6.6 R,7 Iron,,,Fade\r\n");
    assert_contains(buffer_text(&out), ",,,,7 Iron,,,");
    free(real.bytes);
    buffer_free(&out);
    golf_shots_free(&shots);
}

static void json_is_metric_with_null_for_the_unmeasured(void **state)
{
    (void)state;
    struct golf_shot shot = blank_shot("DR");
    struct golf_shots shots = {0};
    struct buffer out = {0};
    shot.figures[FIGURE_CARRY] = 201.25;
    golf_shots_add(&shots, &shot)->reading = READING_NONE;
    golf_shots_add(&shots, &shot)->left_out = true;
    golf_shots_add(&shots, &shot);
    assert_int_equal(shots_write_json(&out, &shots), 2);
    json_t *list = json_loads(buffer_text(&out), 0, NULL);
    const json_t *first = json_array_get(list, 0);
    assert_int_equal(json_array_size(list), 2);
    assert_close(json_number_value(json_object_get(first, "carry_m")), 201.25, 0);
    assert_true(json_is_null(json_object_get(first, "club_speed_mps")));
    assert_true(json_is_true(json_object_get(first, "left_out")));
    json_decref(list);
    buffer_free(&out);
    golf_shots_free(&shots);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_cell_becomes_a_formula),
        cmocka_unit_test(an_export_never_overwrites),
        cmocka_unit_test(the_csv_has_the_columns_of_fs_golf),
        cmocka_unit_test(json_is_metric_with_null_for_the_unmeasured),
    };
    return cmocka_run_group_tests(tests, scratch_setup, scratch_teardown);
}
