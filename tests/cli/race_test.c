/* The real binary, headless, against real captures and other timing systems' results. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "tests/support/cable.h"
#include "tests/support/program.h"

#include <string.h>

static char *as_link(char out[static PATH_SIZE], const char *path)
{
    return text_format(out, PATH_SIZE, "file:%s", path);
}

static struct buffer read_table(const char *race, const char *table)
{
    char name[PATH_SIZE];
    char path[PATH_SIZE];
    struct buffer text = {0};
    assert_true(file_read_text(
        capture_path(path, text_format(name, sizeof name, "races/%s.%s.csv", race, table)),
        SIZE_MAX, &text, NULL));
    buffer_consume(&text, strcspn(buffer_text(&text), "\n") + 1);
    return text;
}

static char *passings_as_link(char out[static PATH_SIZE], const char *race)
{
    struct buffer table = read_table(race, "passings");
    struct buffer lines = {0};
    char line[PATH_SIZE];
    char *rest = (char *)table.bytes;
    for (int sequence = 1; rest && *rest; sequence++) {
        const char *transponder = strsep(&rest, ",");
        buffer_printf(&lines, "%s", passing_line(line, sequence, transponder, strsep(&rest, "\n")));
    }
    as_link(out, scratch_write(line, "passings", lines.bytes, lines.size));
    buffer_free(&table);
    buffer_free(&lines);
    return out;
}

static int figure(const json_t *standing, const char *key)
{
    return (int)json_integer_value(json_object_get(standing, key));
}

static const char *id_of(const json_t *standing)
{
    return json_string_value(json_object_get(standing, "id"));
}

/* Writes the standings as the timing system's table, and releases them. */
static void tabulate(struct buffer *out, json_t *result, bool by_best_lap)
{
    size_t index;
    json_t *row;
    json_array_foreach(json_object_get(result, "standings"), index, row)
    {
        buffer_printf(out, "%d,%s,%d,", figure(row, "position"), id_of(row),
                      figure(row, by_best_lap ? "best_lap" : "laps"));
        if (!by_best_lap)
            buffer_printf(out, "%.3f,", figure(row, "total_ms") / 1000.0);
        buffer_printf(out, "%.3f\n", figure(row, "best_ms") / 1000.0);
    }
    json_decref(result);
}

static void assert_table(json_t *result, bool by_best_lap, const char *expected)
{
    struct buffer ours = {0};
    tabulate(&ours, result, by_best_lap);
    assert_string_equal(buffer_text(&ours), expected);
    buffer_free(&ours);
}

static void assert_matches_both_orders(const char *race, const char *start, const char *dead_time,
                                       const char *limit)
{
    char link[PATH_SIZE];
    passings_as_link(link, race);
    for (int by_best_lap = 0; by_best_lap <= 1; by_best_lap++) {
        struct buffer theirs = read_table(race, by_best_lap ? "bestlap" : "result");
        assert_table(run_for_json(ARGUMENTS("race", "--json", "--trackmate", link, "--min-lap=5",
                                            start, dead_time, limit,
                                            by_best_lap ? "--rank=best-lap" : "--rank=laps")),
                     by_best_lap, buffer_text(&theirs));
        buffer_free(&theirs);
    }
}

static void a_skating_final_and_a_timed_race_match_to_the_millisecond(void **state)
{
    (void)state;
    assert_matches_both_orders("skate-2018-50laps", "--start=past-line", "--dead-time=5",
                               "--laps=50");
    assert_matches_both_orders("orbits-sim-5min", "--start=before-line", "--dead-time=0",
                               "--time=300");
}

static void sebring_matches_once_the_withdrawn_lap_time_is_struck(void **state)
{
    (void)state;
    char link[PATH_SIZE];
    passings_as_link(link, "sebring-2009-session5");
    for (int by_best_lap = 0; by_best_lap <= 1; by_best_lap++) {
        struct buffer theirs =
            read_table("sebring-2009-session5", by_best_lap ? "bestlap" : "result");
        json_decref(run_for_json(ARGUMENTS("race", "--json", "--min-lap", "5", "--trackmate", link,
                                           by_best_lap ? "--rank=best-lap" : "--rank=laps")));
        assert_table(run_for_json(ARGUMENTS("correct", by_best_lap ? "2" : "1", "strike", "7347646",
                                            "16", "--json")),
                     by_best_lap, buffer_text(&theirs));
        buffer_free(&theirs);
    }
}

static void a_race_is_named_corrected_and_exported_headless(void **state)
{
    (void)state;
    static const char roster[] = "Name,Number,Transponder\n@Al,5,7\n";
    char path[PATH_SIZE], link[PATH_SIZE], lines[3 * PATH_SIZE] = "";
    for (int i = 0; i < 3; i++)
        text_append(lines, sizeof lines, "%s",
                    passing_line(path, i, "7", (const char *[]){"1", "11", "17"}[i]));
    assert_prints(ARGUMENTS("roster", "import", scratch_write(path, "r", roster, strlen(roster))),
                  "@Al");
    assert_prints(ARGUMENTS("roster", "--format", "csv"), "'@Al,5,,7,");
    as_link(link, scratch_write(path, "lines", lines, strlen(lines)));
    assert_prints(ARGUMENTS("race", "--trackmate", link), "  1    5  @Al        2  17.000");
    assert_prints(ARGUMENTS("correct", "1", "delete", "@Al", "17"), "1  11.000");
    assert_prints(ARGUMENTS("export", "races"), "1,5,'@Al,,,1,11.000,10.000,,7,");
    assert_prints(ARGUMENTS("export", "races", "1", "--format", "laps"), ",17.000,deleted");
    assert_prints(ARGUMENTS("export", "races", "--format", "html"),
                  "deleted the crossing at 17.000");
    assert_prints(ARGUMENTS("history", "races"), "trackmate  Practice  1 car  @Al");
    assert_refused(ARGUMENTS("correct", "1", "delete", "7", "18"), 1, "no crossing at 18");
    assert_refused(ARGUMENTS("correct", "1", "laps", "7", "1.5"), 1, "whole laps");
    assert_refused(ARGUMENTS("correct", "9", "undo"), 1, "there is no race 9");
    assert_refused(ARGUMENTS("correct", "1", "fix"), 2, "choose from: delete");
    assert_refused(ARGUMENTS("export", "races", "--format", "pdf"), 2,
                   "choose from: csv json html");
    assert_refused(ARGUMENTS("export", "race-events"), 1, "no race event is stored");
}

static void a_lost_lap_is_marked_in_every_output(void **state)
{
    (void)state;
    static const char *const passings[][2] = {{"7", "1"},  {"8", "10.5"}, {"7", "11"},
                                              {"8", "20"}, {"7", "21"},   {"8", "29.5"}};
    char path[PATH_SIZE], link[PATH_SIZE], lines[COUNT_OF(passings) * PATH_SIZE] = "";
    for (size_t i = 0; i < COUNT_OF(passings); i++)
        text_append(lines, sizeof lines, "%s",
                    passing_line(path, (int)i, passings[i][0], passings[i][1]));
    as_link(link, scratch_write(path, "lines", lines, strlen(lines)));
    assert_prints(ARGUMENTS("race", "--trackmate", link, "--time", "20.5"),
                  "29.500   9.500  +8.500  MISS: probably unread at the start");
    assert_prints(ARGUMENTS("export", "races", "--format", "csv"),
                  "at the start,0,8.500,unread_start\n");
    assert_prints(ARGUMENTS("export", "races", "--format", "html"), "provisional, see the notes");
    json_t *result =
        run_for_json(ARGUMENTS("race", "--json", "--trackmate", link, "--time", "20.5"));
    const json_t *second = json_array_get(json_object_get(result, "standings"), 1);
    assert_true(json_is_true(json_object_get(result, "provisional")));
    assert_string_equal(json_string_value(json_object_get(second, "mark")), "unread_start");
    assert_int_equal(figure(second, "gap_ms"), 8500);
    json_decref(result);
    assert_prints(ARGUMENTS("history", "races"), "(provisional)");
    assert_refused(ARGUMENTS("correct", "2", "credit", "7"), 1, "car 7 has no mark");
    static const char *const settlings[][2] = {{"clear", "7"}, {"credit", "8"}};
    for (size_t i = 0; i < COUNT_OF(settlings); i++) {
        result = run_for_json(ARGUMENTS("correct", "2", settlings[i][0], "8", "--json"));
        assert_true(json_is_false(json_object_get(result, "provisional")));
        assert_string_equal(id_of(json_array_get(json_object_get(result, "standings"), 0)),
                            settlings[i][1]);
        json_decref(result);
        assert_succeeds(ARGUMENTS("correct", "2", "undo"), NULL);
    }
    result = run_for_json(ARGUMENTS("correct", "2", "add", "8", "1", "--json"));
    assert_true(json_is_false(json_object_get(result, "provisional")));
    assert_string_equal(id_of(json_array_get(json_object_get(result, "standings"), 0)), "8");
    json_decref(result);
}

static void a_kart_capture_scores_the_same_from_its_recording(void **state)
{
    (void)state;
    static const char expected[] =
        "1,1837094,2,203.210,56.986\n2,396149,2,203.306,56.345\n3,727855,2,204.687,57.278\n"
        "4,2888472,2,216.448,59.874\n5,1246485,2,232.889,59.186\n";
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    as_link(link, capture_path(path, "trackmate/calx-pro.bin"));
    scratch_path(path, "recording");
    assert_table(run_for_json(ARGUMENTS("--json", "--trackmate", link, "race", "--record", path)),
                 false, expected);
    assert_refused(ARGUMENTS("race", "--trackmate", link, "--record", path), 1,
                   "nothing is overwritten");
    assert_table(run_for_json(ARGUMENTS("race", "--json", "--trackmate", as_link(link, path))),
                 false, expected);
}

static void the_scx_capture_is_won_by_car_2(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    json_t *result = run_for_json(ARGUMENTS(
        "race", "--json", "--scx", as_link(link, capture_path(path, "scx/race-10laps.bin"))));
    const json_t *winner = json_array_get(json_object_get(result, "standings"), 0);
    const json_t *second = json_array_get(json_object_get(result, "standings"), 1);
    assert_string_equal(id_of(winner), "2");
    assert_int_equal(figure(winner, "laps"), 10);
    assert_int_equal(figure(second, "laps"), 10);
    assert_int_equal(figure(winner, "best_ms"), 1393);
    assert_int_equal(figure(second, "best_ms"), 1475);
    assert_true(json_is_false(json_object_get(result, "provisional")));
    assert_true(figure(winner, "total_ms") < figure(second, "total_ms"));
    json_decref(result);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    assert_refused(ARGUMENTS("race"), 2, "--scx LINK or --trackmate LINK");
    assert_refused(ARGUMENTS("rase"), 2, "unknown command \"rase\"");
    assert_refused(ARGUMENTS("race", "--lapz", "3"), 2, "--lapz");
    assert_refused(ARGUMENTS("race", "--laps", "-3"), 2, "--laps: \"-3\"");
    assert_refused(ARGUMENTS("race", "--rank", "consecutive:0"), 2, "--rank");
    assert_refused(ARGUMENTS("race", "--time"), 2, "--time needs a value");
    assert_refused(ARGUMENTS("ports", "--laps", "3"), 2, "not an option of ports");
    assert_refused(ARGUMENTS("race", "--scx", "127.0.0.1:99999"), 2, "not a port number");
    assert_refused(ARGUMENTS("--demo"), 1, "needs a terminal");
    assert_refused(ARGUMENTS("race", "--scx", scratch_path(path, "absent"), "--wait", "0"), 1,
                   "no such port");
    assert_refused(ARGUMENTS("race", "--scx", as_link(link, path)), 1, "no such file");
    scratch_write(path, "junk", "not a packet", 12);
    assert_refused(ARGUMENTS("race", "--scx", as_link(link, path)), 1,
                   "baud rate and the device type");
    assert_refused(ARGUMENTS("decode", "trackmate", path), 1, "baud rate and the device type");
    assert_refused(ARGUMENTS("ports", "--config", path), 2, "junk: line 1");
    static const char recording[] = "pitwall-recording 1\n0.5 trackmate 0a\n";
    scratch_write(path, "recording", recording, strlen(recording));
    assert_refused(ARGUMENTS("race", "--scx", as_link(link, path)), 1, "has no scx lines");
    assert_refused(ARGUMENTS("decode", "scx", path), 1, "has no scx lines");
}

static void decode_prints_a_line_for_each_message(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char line[PATH_SIZE];
    passing_line(line, 7, "12", "5.07");
    json_t *message = run_for_json(
        ARGUMENTS("decode", "trackmate", scratch_write(path, "line", line, strlen(line))));
    assert_int_equal(figure(message, "time_ms"), 5070);
    json_decref(message);
    json_t *ports = run_for_json(ARGUMENTS("ports", "--json"));
    assert_true(json_is_array(ports));
    json_decref(ports);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_skating_final_and_a_timed_race_match_to_the_millisecond),
        scratch_test(sebring_matches_once_the_withdrawn_lap_time_is_struck),
        scratch_test(a_race_is_named_corrected_and_exported_headless),
        scratch_test(a_lost_lap_is_marked_in_every_output),
        scratch_test(a_kart_capture_scores_the_same_from_its_recording),
        scratch_test(the_scx_capture_is_won_by_car_2),
        scratch_test(mistakes_are_named),
        scratch_test(decode_prints_a_line_for_each_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
