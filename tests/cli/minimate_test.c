/* `pitwall minimate` and `pitwall decode minimate`, through the real binary and its simulator. */
#include "src/base/text.h"
#include "tests/support/program.h"

#include <string.h>
#include <unistd.h>

#define SIMULATE(...) server_start(ARGUMENTS("sim", "minimate", "--sensor-check", "0", __VA_ARGS__))
#define ASK(sim, ...) run_for_json(ARGUMENTS("minimate", (sim).link, "--json", __VA_ARGS__))

static void assert_has(json_t *value, size_t count, const char *part)
{
    char *text = json_dumps(value, 0);
    assert_int_equal(json_array_size(value), count);
    assert_contains(text, part);
    free(text);
    json_decref(value);
}

static void a_unit_is_listed_downloaded_and_erased(void **state)
{
    (void)state;
    struct server sim = SIMULATE("--listen", "127.0.0.1:0", "--blasts", "2", "--split");
    json_t *list = ASK(sim, "list");
    static const char *const kinds[] = {"histogram", "waveform", "waveform", "log"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const char *key;
        const char *kind;
        const char *time;
        int downloaded;
        assert_int_equal(json_unpack(json_array_get(list, i), "{sssssssb}", "key", &key, "kind",
                                     &kind, "time", &time, "downloaded", &downloaded),
                         0);
        assert_int_equal(strlen(key), 8);
        assert_string_equal(kind, kinds[i]);
        assert_int_equal(time[10], 'T');
        assert_false(downloaded);
    }
    assert_has(list, 4, "\"key\": \"01110000\"");
    assert_has(ASK(sim, "list", "--quick"), 4, "\"kind\": \"unknown\"");
    assert_refused(ARGUMENTS("minimate", sim.link, "erase", "--yes"), 1, "download it first");

    json_t *files = ASK(sim, "download");
    const char *file = json_string_value(json_object_get(json_array_get(files, 1), "file"));
    assert_has(run_for_json(ARGUMENTS("show", file, "--json")), 0, "\"count\": 3328");
    assert_has(files, 3, "\"verified\": true");
    assert_has(ASK(sim, "download"), 0, "[]");
    assert_refused(ARGUMENTS("minimate", sim.link, "erase"), 1, "give --yes");
    assert_has(ASK(sim, "erase", "--yes"), 0, "\"erased\": 4");
    assert_has(ASK(sim, "list"), 0, "[]");
    server_stop(&sim);
}

static void a_unit_on_a_cable_is_read_started_and_stopped(void **state)
{
    (void)state;
    struct server sim = SIMULATE("--pty", "--terse", "--blasts", "1");
    assert_has(ASK(sim, "info"), 0, "\"firmware\": \"S338.17\"");
    assert_has(ASK(sim, "test"), 0, "\"trigger_answered\": true");
    assert_has(ASK(sim, "start"), 0, "\"monitoring\": true");
    assert_refused(ARGUMENTS("minimate", sim.link, "setup", "set", "user=x", "--yes"), 1,
                   "is monitoring");
    assert_has(ASK(sim, "download"), 1, "\"verified\": true");
    assert_has(ASK(sim, "stop"), 0, "\"monitoring\": false");
    server_stop(&sim);
}

static void a_sleeper_is_explained_and_yes_does_not_hide_the_warning(void **state)
{
    (void)state;
    struct server sim =
        SIMULATE("--listen", "127.0.0.1:0", "--blasts", "1", "--monitoring", "--asleep", "2");
    struct outcome outcome = run_program(ARGUMENTS("minimate", sim.link, "download"));
    assert_contains(buffer_text(&outcome.err), "waiting for the unit");
    outcome_free(&outcome);
    outcome = run_program(ARGUMENTS("minimate", sim.link, "erase", "--yes", "--json"));
    assert_contains(buffer_text(&outcome.err), "The unit is monitoring");
    assert_contains(buffer_text(&outcome.out), "\"erased\": 1, \"monitoring\": true");
    outcome_free(&outcome);
    server_stop(&sim);
}

static void a_shortfall_fails_the_download_and_only_the_override_erases(void **state)
{
    (void)state;
    struct server sim =
        SIMULATE("--listen", "127.0.0.1:0", "--blasts", "2", "--quirk", "range-is-end,skips-first");
    assert_refused(ARGUMENTS("minimate", sim.link, "download"), 1, "but its list adds up to");
    assert_refused(ARGUMENTS("minimate", sim.link, "erase", "--yes"), 1, "--destroy-unreadable");
    assert_has(ASK(sim, "erase", "--yes", "--destroy-unreadable"), 0, "\"erased\": 4");
    assert_has(run_for_json(ARGUMENTS("history", "erasures", "BE18003", "--json")), 4,
               "adds up to");
    server_stop(&sim);
}

static void an_erase_that_takes_nothing_says_so_everywhere(void **state)
{
    (void)state;
    struct server sim = SIMULATE("--listen", "127.0.0.1:0", "--blasts", "2", "--quirk",
                                 "keeps-records", "--fault", "repeat:9");
    assert_has(ASK(sim, "download"), 3, "\"samples_match\": true");
    struct outcome outcome =
        run_program(ARGUMENTS("minimate", sim.link, "erase", "--yes", "--json"));
    assert_int_equal(outcome.status, 1);
    assert_contains(buffer_text(&outcome.out),
                    "\"erased\": 0, \"monitoring\": false, \"kept\": 4, \"unconfirmed\": 0");
    outcome_free(&outcome);
    assert_has(run_for_json(ARGUMENTS("history", "erasures", "BE18003", "--json")), 4, "\"kept\"");
    server_stop(&sim);
}

static void a_setup_is_changed_and_pushed_back(void **state)
{
    (void)state;
    static const uint8_t blank[202];
    char paths[4][PATH_SIZE];
    struct server sim = SIMULATE("--listen", "127.0.0.1:0", "--blasts", "0");
    assert_refused(ARGUMENTS("minimate", sim.link, "setup", "set", "alarm=2"), 1, "give --yes");
    assert_refused(ARGUMENTS("minimate", sim.link, "setup", "set", "alarm=11", "--yes"), 1,
                   "alarm: a level is");
    json_t *result = ASK(sim, "setup", "set", "project=Pit 7", "record-time=5", "--yes");
    assert_has(ASK(sim, "info"), 0, "\"record_time_s\": 5.0");
    const char *backup = json_string_value(json_object_get(result, "backup"));
    assert_has(ASK(sim, "setup", "push", backup, "--yes"), 0, "BE18003");
    assert_has(ASK(sim, "info"), 0, "North quarry");
    json_decref(result);

    scratch_write(paths[0], "settings", blank, 90);
    scratch_write(paths[1], "setup", (uint8_t[2090]){0}, 2090);
    scratch_write(paths[2], "trigger", blank, 28);
    scratch_write(paths[3], "waveform", blank, 202);
    assert_refused(ARGUMENTS("minimate", sim.link, "setup", "push", paths[0], "--yes"), 1,
                   "not a setup backup");
    assert_refused(ARGUMENTS("minimate", sim.link, "setup", "push", paths[0], paths[1], paths[3],
                             paths[2], "--yes"),
                   1, "the trigger block has 202 bytes");
    assert_has(ASK(sim, "setup", "push", paths[0], paths[1], paths[2], paths[3], "--yes"), 0,
               "backup");
    assert_has(ASK(sim, "info"), 0, "\"sample_rate_hz\": null");
    server_stop(&sim);
}

static void the_daemon_prints_each_call(void **state)
{
    (void)state;
    char line[PATH_SIZE];
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    struct server daemon = {.pid = start_program(ARGUMENTS("minimate", "--call-home", "127.0.0.1:0",
                                                           "--json", "--call-erase"),
                                                 ends[1])};
    close_quietly(&ends[1]);
    FILE *lines = fdopen(ends[0], "r");
    assert_non_null(fgets(line, sizeof line, lines));
    json_t *first = json_loads(line, 0, NULL);
    struct server sim = SIMULATE("--listen", "127.0.0.1:0", "--dial",
                                 json_string_value(json_object_get(first, "listening")));
    assert_non_null(fgets(line, sizeof line, lines));
    assert_contains(line, "\"events\": 6, \"intervals\": 1,");
    assert_contains(line, "\"erased\": true");
    assert_contains(line, "\"time\": \"20");
    json_decref(first);
    server_stop(&sim);
    server_stop(&daemon);
    assert_int_equal(fclose(lines), 0);
}

static void wrong_usage_and_absent_units_are_named(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    assert_refused(ARGUMENTS("minimate"), 2, "give a LINK");
    assert_refused(ARGUMENTS("minimate", "list"), 2, "usage: pitwall minimate LINK list");
    scratch_path(path, "no-such-port");
    assert_refused(ARGUMENTS("minimate", path, "wipe"), 2, "choose from: status info");
    assert_refused(ARGUMENTS("minimate", path, "erase", "01110000"), 2, "the whole unit");
    assert_refused(ARGUMENTS("minimate", path, "setup", "set", "colour=red"), 2, "sample-rate=");
    assert_refused(ARGUMENTS("minimate", "file:x", "list"), 2, "decode minimate");
    assert_refused(ARGUMENTS("minimate", path, "list", "--wait", "0"), 1, "no-such-port");
    assert_refused(ARGUMENTS("sim", "minimate", "--pty", "--quirk", "terse,shy"), 2, "skips-first");
    assert_refused(ARGUMENTS("sim", "minimate", "--pty", "--fault", "lose"), 2, "hang-up");
}

static void a_capture_is_decoded(void **state)
{
    (void)state;
    uint8_t wire[128];
    char path[PATH_SIZE];
    size_t size =
        from_hex(wire, sizeof wire,
                 "0d 0a 41 03 41 02 10 10 00 96 00 00 00 00 00 00 00 00 00 00 00 00 00 a6 03"
                 " 41 10 02 00 10 10 e0 00 00 08 00 00 00 00 00 00 00 00 00 00"
                 " 01 11 24 5a 00 00 1e 36 dc 03 10 02 00 10 10 e0 03");
    struct outcome outcome =
        run_program(ARGUMENTS("decode", "minimate", scratch_write(path, "capture", wire, size)));
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.out), "\"name\": \"start monitoring\"");
    assert_contains(buffer_text(&outcome.out), "\"key\": \"0111245a\", \"size\": 7734");
    assert_contains(buffer_text(&outcome.out), "\"type\": \"damaged\"");
    outcome_free(&outcome);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_unit_is_listed_downloaded_and_erased),
        scratch_test(a_unit_on_a_cable_is_read_started_and_stopped),
        scratch_test(a_sleeper_is_explained_and_yes_does_not_hide_the_warning),
        scratch_test(a_shortfall_fails_the_download_and_only_the_override_erases),
        scratch_test(an_erase_that_takes_nothing_says_so_everywhere),
        scratch_test(a_setup_is_changed_and_pushed_back),
        scratch_test(the_daemon_prints_each_call),
        scratch_test(wrong_usage_and_absent_units_are_named),
        scratch_test(a_capture_is_decoded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
