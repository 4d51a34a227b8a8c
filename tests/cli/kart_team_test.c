/* A team's karts in the commands: notes, who has been fetched, and Race Studio's files. */
#include "src/base/text.h"
#include "src/sim/kart_outing.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/program.h"

#include <sys/stat.h>

enum {
    HEAT = 1780000000
};

static char *write_run(char path[static PATH_SIZE], const char *name, struct kart_outing outing)
{
    struct buffer bytes = {0};
    outing.laps = 5;
    kart_outing_write(&bytes, &outing);
    scratch_write(path, name, bytes.bytes, bytes.size);
    buffer_free(&bytes);
    return path;
}

static size_t count_recordings(void)
{
    json_t *list = run_for_json(ARGUMENTS("history", "recordings", "--json"));
    const size_t count = json_array_size(list);
    json_decref(list);
    return count;
}

static void notes_go_everywhere_and_leave_the_file_alone(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    write_run(path, "a.xrk", (struct kart_outing){.start = HEAT, .device = "Kart 7"});
    assert_prints(ARGUMENTS("mychron", "import", path), "Kart 7");
    assert_refused(ARGUMENTS("mychron", "note", "latest", "sprockets=many"), 2, "11/80");
    assert_succeeds(
        ARGUMENTS("mychron", "note", "latest", "driver=Zoë", "kart=Red", "sprockets=11/80"), NULL);
    assert_prints(ARGUMENTS("history", "recordings"), "Red");
    assert_prints(ARGUMENTS("export", "recordings"), ",Red,11/80,");
    /* The run is known by its bytes, wherever they are. */
    assert_prints(ARGUMENTS("show", path, "--json"), "\"driver\": \"Zoë\"");
    assert_prints(ARGUMENTS("show", path), "Rear +1");
    assert_prints(ARGUMENTS("history", "recordings", "--json"), "\"status\": \"imported\"");
}

static void a_kart_that_missed_the_last_heat_is_named(void **state)
{
    char path[PATH_SIZE];
    write_run(path, "a.xrk",
              (struct kart_outing){.start = HEAT - 3600, .device = "Red", .serial = 1});
    write_run(path, "b.xrk",
              (struct kart_outing){.start = HEAT - 3600, .device = "Blue", .serial = 2});
    write_run(path, "c.xrk",
              (struct kart_outing){.seed = 1, .start = HEAT, .device = "Red", .serial = 1});
    assert_succeeds(ARGUMENTS("mychron", "import", *state), NULL);
    assert_prints(ARGUMENTS("export", "karts"), "Blue,NOT FETCHED,");
    assert_prints(ARGUMENTS("export", "karts"), "Red,fetched,");
}

static void a_run_is_listed_once_in_all_its_forms(void **state)
{
    char path[PATH_SIZE], csv[PATH_SIZE];
    assert_int_equal(mkdir(scratch_path(path, "day"), 0700), 0);
    write_run(path, "day/a_1.xrz", (struct kart_outing){.start = HEAT, .compressed = true});
    write_run(path, "day/a_1.xrk", (struct kart_outing){.start = HEAT, .driver = "Ann"});
    assert_succeeds(
        ARGUMENTS("show", path, "--format", "aim-csv", "--output", scratch_path(csv, "1.csv")),
        NULL);
    scratch_write(path, "day/tyres.csv", "a,b\n", 4);
    assert_succeeds(ARGUMENTS("mychron", "import", *state), NULL);
    assert_int_equal(count_recordings(), 1);
    assert_prints(ARGUMENTS("history", "recordings"), "Ann");
}

static void our_csv_reads_back_with_the_same_laps_and_corners(void **state)
{
    (void)state;
    char path[PATH_SIZE], csv[PATH_SIZE];
    write_run(path, "a.xrk", (struct kart_outing){.start = HEAT, .driver = "Ann", .track = "Here"});
    assert_prints(ARGUMENTS("show", path, "--format", "aim-csv"), "AiM CSV File");
    assert_succeeds(
        ARGUMENTS("show", path, "--format", "aim-csv", "--output", scratch_path(csv, "1.csv")),
        NULL);
    json_t *logged = run_for_json(ARGUMENTS("show", path, "--json")),
           *read = run_for_json(ARGUMENTS("show", csv, "--json"));
    assert_true(json_array_size(json_object_get(logged, "corners")) > 3);
    for (const char *const *key = NAMES("driver", "track", "best_lap", "best_ms", "corners"); *key;
         key++)
        assert_true(json_equal(json_object_get(logged, *key), json_object_get(read, *key)));
    json_decref(logged);
    json_decref(read);
}

static void several_runs_export_into_a_folder(void **state)
{
    char path[PATH_SIZE];
    write_run(path, "a.xrk", (struct kart_outing){.start = HEAT});
    write_run(path, "b.xrk", (struct kart_outing){.seed = 1, .start = HEAT + 3600});
    assert_succeeds(ARGUMENTS("mychron", "import", *state), NULL);
    assert_refused(ARGUMENTS("export", "recordings", "1", "2"), 2, "--output FOLDER");
    struct outcome outcome = run_program(ARGUMENTS("export", "recordings", "1", "2", "--format",
                                                   "laps", "--output", scratch_path(path, "out")));
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.out), "_a-laps.csv");
    assert_contains(buffer_text(&outcome.out), "_b-laps.csv");
    outcome_free(&outcome);
}

static void erasing_the_downloaded_leaves_the_rest(void **state)
{
    (void)state;
    struct server sim = server_start(ARGUMENTS(SIMULATED_LOGGER, "--outings", "2"));
    assert_succeeds(ARGUMENTS("mychron", sim.link, "download", "a_0077.xrz", QUICK_CLIENT), NULL);
    assert_refused(ARGUMENTS("mychron", sim.link, "erase", "--downloaded", QUICK_CLIENT), 1,
                   "needs a confirmation");
    assert_succeeds(ARGUMENTS("mychron", sim.link, "erase", "--downloaded", "--yes", QUICK_CLIENT),
                    NULL);
    json_t *list = run_for_json(ARGUMENTS("mychron", sim.link, "list", "--json", QUICK_CLIENT));
    assert_int_equal(json_array_size(list), 1);
    assert_string_equal(json_string_value(json_object_get(json_array_get(list, 0), "name")),
                        "a_0078.xrz");
    json_decref(list);
    server_stop(&sim);
}

static void an_unset_clock_is_told(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    assert_succeeds(ARGUMENTS("mychron", "import",
                              write_run(path, "unset.xrk",
                                        (struct kart_outing){.seed = 1, .start = 1448798400})),
                    NULL);
    assert_prints(ARGUMENTS("history", "recordings", "--json"), "\"clock_unset\": true");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(notes_go_everywhere_and_leave_the_file_alone),
        scratch_test(a_kart_that_missed_the_last_heat_is_named),
        scratch_test(a_run_is_listed_once_in_all_its_forms),
        scratch_test(our_csv_reads_back_with_the_same_laps_and_corners),
        scratch_test(several_runs_export_into_a_folder),
        scratch_test(erasing_the_downloaded_leaves_the_rest),
        scratch_test(an_unset_clock_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
