/* `pitwall mychron` and the library's commands, against `pitwall sim mychron`. */
#include "src/base/text.h"
#include "src/sim/kart_outing.h"
#include "src/sim/mychron_answers.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#define ASK(server, ...) ARGUMENTS("mychron", (server).link, __VA_ARGS__, QUICK_CLIENT)

static json_t *member(const json_t *list, size_t index, const char *key)
{
    json_t *value = json_object_get(json_array_get(list, index), key);
    assert_non_null(value);
    return value;
}

static struct buffer write_outing(char path[static PATH_SIZE], const char *name, const char *driver)
{
    struct buffer bytes = {0};
    kart_outing_write(&bytes, &(struct kart_outing){.laps = 3,
                                                    .start = 1780000000,
                                                    .driver = driver,
                                                    .track = "Adria",
                                                    .compressed = true});
    scratch_write(path, name, bytes.bytes, bytes.size);
    return bytes;
}

static void a_recording_is_listed_downloaded_and_erased(void **state)
{
    char path[PATH_SIZE];
    struct buffer bytes = write_outing(path, "a_0001.xrz", "Zoë");
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--recordings", *state));

    json_t *list = run_for_json(ASK(sim, "list", "--json"));
    assert_int_equal(json_array_size(list), 1);
    assert_string_equal(json_string_value(member(list, 0, "name")), "a_0001.xrz");
    assert_string_equal(json_string_value(member(list, 0, "driver")), "Zoë");
    assert_string_equal(json_string_value(member(list, 0, "track")), "Adria");
    assert_contains(json_string_value(member(list, 0, "time")), "2026-05-2");
    assert_int_equal(json_integer_value(member(list, 0, "size")), bytes.size);
    assert_int_equal(json_integer_value(member(list, 0, "laps")), 3);
    assert_in_range(json_integer_value(member(list, 0, "best_ms")), 30000, 60000);
    assert_true(json_is_false(member(list, 0, "downloaded")));
    json_decref(list);

    assert_refused(ASK(sim, "erase", "a_0001.xrz", "--yes"), 1, "download it first");
    assert_refused(ASK(sim, "download", "../nothing"), 1, "no such recording");
    list = run_for_json(ASK(sim, "download", "--json"));
    assert_true(json_is_true(member(list, 0, "verified")));
    assert_file_holds(json_string_value(member(list, 0, "file")), &bytes);
    json_decref(list);

    assert_refused(ASK(sim, "erase", "a_0001.xrz"), 1, "needs a confirmation");
    assert_prints(ASK(sim, "erase", "a_0001.xrz", "--yes", "--json"), "true");
    assert_prints(ASK(sim, "list", "--json"), "[]");
    assert_prints(ARGUMENTS("history", "recordings"), "erased");
    assert_prints(ARGUMENTS("history", "erasures"), "a_0001.xrz");
    assert_file_holds(path, &bytes);
    server_stop(&sim);
    buffer_free(&bytes);
}

static void an_erase_that_takes_nothing_says_so_everywhere(void **state)
{
    (void)state;
    struct server sim = server_start(
        ARGUMENTS(SIMULATED_LOGGER, "--outings", "1", "--quirk", "commas,no-seek,keeps-files"));
    assert_prints(ASK(sim, "download", "--json"), "\"verified\": true");
    struct outcome outcome = run_program(ASK(sim, "erase", "a_0077.xrz", "--yes", "--json"));
    assert_int_equal(outcome.status, 1);
    assert_contains(buffer_text(&outcome.out), "\"erased\": false");
    assert_contains(buffer_text(&outcome.out), "\"outcome\": \"kept\"");
    outcome_free(&outcome);
    assert_prints(ARGUMENTS("export", "erasures"), ",a_0077.xrz,kept,");
    server_stop(&sim);
}

static void the_password_reaches_no_output_and_no_recording(void **state)
{
    (void)state;
    char path[PATH_SIZE], hex[2 * sizeof MYCHRON_SIM_PASSWORD];
    struct server sim =
        server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "0", "--logger-quirk", "leftover"));
    struct outcome outcome =
        run_program(ASK(sim, "info", "--json", "--record", scratch_path(path, "record")));
    assert_contains(buffer_text(&outcome.out), "35000001");
    assert_null(strstr(buffer_text(&outcome.out), MYCHRON_SIM_PASSWORD));
    outcome_free(&outcome);

    struct buffer recorded = {0};
    assert_true(file_read_text(path, SIZE_MAX, &recorded, NULL));
    assert_contains(buffer_text(&recorded), " mychron 3");
    assert_null(strstr(buffer_text(&recorded),
                       text_hex(hex, (const uint8_t *)MYCHRON_SIM_PASSWORD, sizeof hex / 2 - 1)));
    buffer_free(&recorded);
    server_stop(&sim);
}

static void a_logger_is_found_watched_recorded_and_replayed(void **state)
{
    (void)state;
    char path[PATH_SIZE], link[PATH_SIZE + 8];
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "1"));
    json_t *found = run_for_json(ARGUMENTS("mychron", "discover", sim.link, "--json"));
    assert_int_equal(json_array_size(found), 1);
    assert_string_equal(json_string_value(member(found, 0, "link")), sim.link);
    assert_string_equal(json_string_value(member(found, 0, "model")), "MyChron 6");
    json_decref(found);

    assert_prints(ASK(sim, "live", "--snapshots", "2"), "Internal Battery 3.");
    assert_prints(ASK(sim, "set-clock", "--json"), "clock_set");
    assert_prints(ASK(sim, "list", "--record", scratch_path(path, "record")), "a_0077.xrz");
    server_stop(&sim);
    assert_refused(ASK(sim, "list", "--wait", "0.3"), 1, "refused");

    text_format(link, sizeof link, "file:%s", path);
    assert_prints(ARGUMENTS("decode", "mychron", path), "a_0077.xrz");
    assert_prints(ARGUMENTS("mychron", link, "list"), "a_0077.xrz");
    assert_refused(ARGUMENTS("mychron", link, "download"), 1, "can only be listed");
}

static void files_are_imported_once_and_exported(void **state)
{
    char path[PATH_SIZE];
    struct buffer bytes = write_outing(path, "-heat 1.XRZ", "=cmd()\033[2J");
    json_t *list = run_for_json(ARGUMENTS("mychron", "import", *state, path, "--json"));
    assert_true(json_is_false(member(list, 0, "was_there")));
    assert_true(json_is_true(member(list, 1, "was_there")));
    assert_file_holds(json_string_value(member(list, 0, "file")), &bytes);
    json_decref(list);
    buffer_free(&bytes);
    assert_refused(ARGUMENTS("mychron", "import", scratch_write(path, "x.xrk", "text", 4)), 1,
                   "x.xrk");

    list = run_for_json(ARGUMENTS("history", "recordings", "--json"));
    assert_int_equal(json_array_size(list), 1);
    json_decref(list);
    assert_prints(ARGUMENTS("export", "recordings"), "'=cmd()?[2J");
    assert_prints(ARGUMENTS("history", "recordings", "1"), "Adria");
    assert_prints(ARGUMENTS("export", "recordings", "latest", "--format", "gpx"), "<trkpt");
    assert_refused(ARGUMENTS("export", "recordings", "2"), 1, "no recording is \"2\"");
}

static void wrong_usage_is_refused_before_any_connection(void **state)
{
    (void)state;
    assert_refused(ARGUMENTS("mychron", "list"), 2, "LINK list");
    assert_refused(ARGUMENTS("mychron", "file:x", "format"), 2, "choose from");
    assert_refused(ARGUMENTS("mychron", "file:x", "erase"), 2, "either NAME... or --downloaded");
    assert_refused(ARGUMENTS("mychron", "/dev/null", "list"), 2, "no serial port");
    assert_refused(ARGUMENTS(SIMULATED_LOGGER, "--quirk", "shy"), 2, "keeps-files");
    assert_refused(ARGUMENTS(SIMULATED_LOGGER, "--fault", "lose:0"), 2, "hang-up");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_recording_is_listed_downloaded_and_erased),
        scratch_test(an_erase_that_takes_nothing_says_so_everywhere),
        scratch_test(the_password_reaches_no_output_and_no_recording),
        scratch_test(a_logger_is_found_watched_recorded_and_replayed),
        scratch_test(files_are_imported_once_and_exported),
        scratch_test(wrong_usage_is_refused_before_any_connection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
