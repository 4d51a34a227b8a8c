/* `pitwall shots import`, `shots bag` and `history gapping`, through the real binary. */
#include "src/base/files.h"
#include "src/base/text.h"
#include "tests/support/golf_shots.h"
#include "tests/support/program.h"

#include <string.h>

#define REAL "mevo/real/fsgolf_export_8shots.csv"
#define WEB_EXPORT                                                                               \
    "\xEF\xBB\xBF"                                                                               \
    "club,Shot,Ball (mph),Club (mph),Carry\xC2\xA0(yds),Spin (rpm),Time (s),Lateral (yds),Shot " \
    "Type,Mode\r\n"                                                                              \
    "7 Iron,1,110.0,80.0,150.0,\"6,100\",5.9,4.0\xC2\xA0L,Push/Draw,Indoor\r\n"                  \
    "7 Iron,2,110.0,N/A,160.0,6100,5.9,-,,Indoor\r\n"                                            \
    "7 Iron,2,110.0,N/A,160.0,6100,5.9,-,,Indoor\r\n"                                            \
    "7 Iron,Avg,110.0,80.0,156.7,6100,5.9,4.0 L,,\r\n"                                           \
    "7 Iron,Dev,0.0,0.0,5.8,0,0.0,0.0,,\r\n"                                                     \
    "Sand Wedge,1,20.0,19.0,9.0,2000,1.0,0.0,Straight,Chipping\r\n"

static char *write_file(char path[static PATH_SIZE], const char *name, const char *text)
{
    return scratch_write(path, name, text, strlen(text));
}

static double number_at(const json_t *list, size_t row, const char *key)
{
    const json_t *value = json_object_get(json_array_get(list, row), key);
    assert_true(json_is_number(value));
    return json_number_value(value);
}

static void drop_returns(struct buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i <= text->size; i++)
        if (text->bytes[i] != '\r')
            text->bytes[kept++] = text->bytes[i];
}

static void the_real_export_comes_back_cell_for_cell(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer real = {0};
    assert_true(file_read_text(capture_path(path, REAL), 1 << 16, &real, NULL));
    assert_prints(ARGUMENTS("shots", "import", path), "8 shots added for Player 1");
    assert_prints(ARGUMENTS("shots", "import", path), "0 shots added; 8 already there");
    struct outcome outcome = run_program(ARGUMENTS("export", "shots"));
    drop_returns(&outcome.out);
    assert_string_equal(text_trim((char *)outcome.out.bytes), text_trim((char *)real.bytes));
    assert_prints(ARGUMENTS("history", "shots", "2026-06-21"), "PushDraw  (imported)");
    outcome_free(&outcome);
    buffer_free(&real);
}

static void our_own_export_comes_back_in_either_units(void **state)
{
    (void)state;
    char stream[PATH_SIZE], link[PATH_SIZE + 8], file[PATH_SIZE], other[PATH_SIZE];
    text_format(link, sizeof link, "file:%s",
                capture_path(stream, "mevo/synthetic/four_shots_stream.bin"));
    assert_succeeds(ARGUMENTS("shots", "--mevo", link, "--club", "56 3/4"), NULL);
    for (int metric = 0; metric <= 1; metric++) {
        const char *format = metric ? "csv-metric" : "csv";
        struct outcome first = run_program(ARGUMENTS("export", "shots", "--format", format));
        assert_contains(buffer_text(&first.out), metric ? "Carry [m]" : "Carry [yds]");
        assert_contains(buffer_text(&first.out), "Ball Speed [mph]");
        write_file(file, "own.csv", buffer_text(&first.out));
        assert_prints(ARGUMENTS("shots", "import", file), "0 shots added; 4 already there");
        assert_prints(ARGUMENTS("shots", "import", file, "--data", scratch_path(other, format)),
                      "4 shots added");
        assert_prints(ARGUMENTS("export", "shots", "--format", format, "--data", other),
                      buffer_text(&first.out));
        outcome_free(&first);
    }
}

static void the_web_export_is_dated_and_its_summaries_skipped(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    write_file(path, "web.csv", WEB_EXPORT);
    assert_prints(
        ARGUMENTS("shots", "import", path, "--date", "2026-05-02", "--player", "Ann"),
        "4 shots added for Ann; 4 without a date put on 2026-05-02; 2 summary rows skipped");
    assert_prints(ARGUMENTS("shots", "import", path), "0 shots added");
    json_t *list = run_for_json(ARGUMENTS("export", "shots", "2026-05-02", "--json"));
    assert_close(number_at(list, 0, "lateral_m"), -4 * M_PER_YARD, 0.001);
    assert_close(number_at(list, 0, "spin_rpm"), 6100, 0);
    assert_close(number_at(list, 0, "flight_time_s"), 5.9, 0);
    assert_true(json_is_null(json_object_get(json_array_get(list, 1), "club_speed_mps")));
    json_decref(list);

    list =
        run_for_json(ARGUMENTS("history", "gapping", "--player", "Ann", "--since", "2026-05",
                               "--range-altitude", "0", "--course-altitude", "1000ft", "--json"));
    assert_int_equal(json_array_size(list), 1);
    assert_string_equal(json_string_value(json_object_get(json_array_get(list, 0), "club")), "I7");
    assert_close(number_at(list, 0, "count"), 3, 0);
    assert_close(number_at(list, 0, "median_carry_m"), 160 * M_PER_YARD, 0.001);
    assert_close(number_at(list, 0, "course_carry_estimate_m"), 160 * M_PER_YARD * 1.011, 0.001);
    json_decref(list);
    assert_prints(ARGUMENTS("history", "gapping", "--since", "2026-05-03", "--json"), "[]");
    assert_prints(ARGUMENTS("history", "gapping"), "chips only");
    assert_prints(ARGUMENTS("export", "gapping", "--format", "html"),
                  "<td>7 Iron</td><td class=\"n\">160?</td>");
}

static void a_file_that_cannot_be_trusted_adds_nothing(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Club,Carry [yds]\n7i,150\n7i,far\n", "line 3: \"far\" cannot be read as \"Carry [yds]\""},
        {"Club,Carry\n7i,150\n", "has no unit"},
        {"Club,Carry [m]\n7i,150,5\n", "more cells than the heading"},
        {"Club,Carry [m],Spin [rpm]\n7i,150,6000\n7i,15", "line 3 is cut short"},
        {"Time,Carry [m]\n3/4/26,150\n", "write it as 2026-06-21"},
        {"Name,Number\nAnn,7\n", "no export from FS Golf"},
    };
    char path[PATH_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(ARGUMENTS("shots", "import", write_file(path, "bad.csv", cases[i][0])), 1,
                       cases[i][1]);
    assert_prints(ARGUMENTS("export", "shots", "--json"), "[\n]");
    assert_refused(ARGUMENTS("shots", "import", path, "--date", "May"), 2, "is not a day");
}

static void each_player_has_a_bag(void **state)
{
    (void)state;
    assert_prints(ARGUMENTS("shots", "bag", "--player", "Ann", "dr", "8i-pw", "56 3/4"),
                  "Ann: DR, I8, I9, PW, 56 3/4");
    assert_prints(ARGUMENTS("shots", "bag", "--player", "Ann"), "56 3/4");
    assert_prints(ARGUMENTS("shots", "bag"), "Player 1: DR, W3, W5");
    assert_refused(ARGUMENTS("shots", "bag", "spoon"), 2, "is not a club");
}

static void a_test_ends_by_itself_and_is_kept(void **state)
{
    (void)state;
    char stream[PATH_SIZE], link[PATH_SIZE + 8], spoken[PATH_SIZE], command[2 * PATH_SIZE];
    struct buffer said = {0};
    text_format(link, sizeof link, "file:%s",
                capture_path(stream, "mevo/synthetic/four_shots_stream.bin"));
    text_format(command, sizeof command, "sh -c 'echo \"$1\" >> \"$0\"' '%s'",
                scratch_path(spoken, "said"));
    assert_succeeds(ARGUMENTS("shots", "--mevo", link, "--test", "20,80", "--test-balls", "1",
                              "--big-figures", "carry", "--announce", command),
                    "The test is over");
    assert_true(file_read_text(spoken, 1 << 16, &said, NULL));
    assert_contains(buffer_text(&said), "Target 80 yards\nCarry 82, Score 75\nThe test is over");
    buffer_free(&said);
    json_t *list = run_for_json(ARGUMENTS("history", "drills", "--json"));
    assert_int_equal(json_array_size(list), 1);
    assert_close(number_at(list, 0, "balls"), 2, 0);
    json_decref(list);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_real_export_comes_back_cell_for_cell),
        scratch_test(our_own_export_comes_back_in_either_units),
        scratch_test(the_web_export_is_dated_and_its_summaries_skipped),
        scratch_test(a_file_that_cannot_be_trusted_adds_nothing),
        scratch_test(each_player_has_a_bag),
        scratch_test(a_test_ends_by_itself_and_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
