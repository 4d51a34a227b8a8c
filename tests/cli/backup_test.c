/* `pitwall backup`, of a store that is in use, damaged or absent. */
#include "src/base/text.h"
#include "src/store/store.h"
#include "src/store/transaction.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void fill_store(void)
{
    struct server unit =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--blasts", "2"));
    assert_succeeds(ARGUMENTS("minimate", unit.link, "download"), NULL);
    server_stop(&unit);
    struct server logger = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "1"));
    assert_succeeds(ARGUMENTS("mychron", logger.link, "download", QUICK_CLIENT), NULL);
    server_stop(&logger);
}

static char *data_path(char out[static PATH_SIZE], const char *name)
{
    char *folder = path_from_xdg("XDG_DATA_HOME", ".local/share", "pitwall");
    text_format(out, PATH_SIZE, "%s%s", folder, name);
    free(folder);
    return out;
}

/* The doctor also judges the machine and its user, so it can fail beside a sound store. */
static void assert_store_finding(const char *data_folder, const char *result, const char *words)
{
    struct outcome outcome = run_program(ARGUMENTS("--data", data_folder, "doctor", "--json"));
    json_t *report = json_loads(buffer_text(&outcome.out), 0, NULL), *check, *found = NULL;
    size_t at;
    json_array_foreach(json_object_get(report, "checks"), at,
                       check) if (strcmp(json_string_value(json_object_get(check, "name")),
                                         "store") == 0) found = check;
    assert_non_null(found);
    assert_string_equal(json_string_value(json_object_get(found, "result")), result);
    assert_contains(json_string_value(json_object_get(found, "detail")), words);
    assert_true(outcome.status == 1 || (outcome.status == 0 && strcmp(result, "held") == 0));
    json_decref(report);
    outcome_free(&outcome);
}

static void a_store_in_use_is_copied_whole_and_stands_by_itself(void **state)
{
    (void)state;
    char data[PATH_SIZE], copy[PATH_SIZE], elsewhere[PATH_SIZE], path[PATH_SIZE];
    /* While this is open, what the others commit stays in the log. */
    struct store *writer = store_open(data_path(data, ""), NULL);
    fill_store();
    assert_true(store_begin(writer, NULL));
    assert_int_equal(rename(data_path(path, "/recordings"), scratch_path(elsewhere, "disk")), 0);
    assert_int_equal(symlink(elsewhere, path), 0);

    json_t *result =
        run_for_json(ARGUMENTS("backup", scratch_path(copy, "a stick/today"), "--json"));
    assert_true(json_is_true(json_object_get(result, "verified")));
    assert_int_equal(json_integer_value(json_object_get(result, "files")), 6);
    json_decref(result);
    store_close(writer);
    assert_true(folder_remove(data) && folder_remove(elsewhere));
    assert_prints(ARGUMENTS("--data", copy, "export", "events", "2", "--format", "ascii"),
                  "BE18003");
    assert_prints(ARGUMENTS("--data", copy, "export", "recordings", "latest", "--json"), "laps");
    assert_store_finding(copy, "held", "its 4 files");
}

static void a_missing_or_altered_file_is_named_and_the_rest_is_kept(void **state)
{
    (void)state;
    char copy[PATH_SIZE], pattern[PATH_SIZE];
    glob_t events;
    fill_store();
    assert_int_equal(glob(data_path(pattern, "/events/*"), 0, NULL, &events), 0);
    assert_int_equal(unlink(events.gl_pathv[0]), 0);
    assert_int_equal(truncate(events.gl_pathv[1], 100), 0);

    struct outcome outcome = run_program(ARGUMENTS("backup", scratch_path(copy, "copy"), "--json"));
    assert_int_equal(outcome.status, 1);
    assert_contains(buffer_text(&outcome.out), "\"verified\": false");
    for (size_t i = 0; i < 2; i++)
        assert_contains(buffer_text(&outcome.err), strrchr(events.gl_pathv[i], '/'));
    outcome_free(&outcome);
    globfree(&events);
    assert_prints(ARGUMENTS("--data", copy, "history", "recordings"), "a_0077");
    assert_store_finding(data_path(pattern, ""), "differs", "2 of its 4 files are missing");
}

static void nothing_is_replaced_and_no_store_is_made_up(void **state)
{
    char copy[PATH_SIZE], path[PATH_SIZE];
    assert_refused(ARGUMENTS("backup", scratch_path(copy, "copy")), 1, "there is no store");
    assert_int_equal(access(copy, F_OK), -1);
    assert_succeeds(ARGUMENTS("history", "races"), NULL);
    assert_refused(ARGUMENTS("backup", *state), 1, "is not empty");
    assert_refused(ARGUMENTS("backup", data_path(path, "/inside")), 1, "is in the data folder");
    assert_int_equal(access(path, F_OK), -1);
    assert_refused(ARGUMENTS("backup"), 2, "usage: pitwall backup DIR");
    assert_prints(ARGUMENTS("backup", copy), "Copied and verified 1 file,");
    assert_refused(ARGUMENTS("backup", copy), 1, "is not empty");
    assert_prints(ARGUMENTS("--version"), "(store format 4)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_store_in_use_is_copied_whole_and_stands_by_itself),
        scratch_test(a_missing_or_altered_file_is_named_and_the_rest_is_kept),
        scratch_test(nothing_is_replaced_and_no_store_is_made_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
