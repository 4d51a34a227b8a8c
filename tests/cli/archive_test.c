/* `pitwall minimate import` of Blastware folders. */
#include "proto/blast/file_name.h"
#include "src/base/text.h"
#include "tests/support/blast_events.h"
#include "tests/support/program.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The export is made by `show`, of an event with another PPV if the two are to differ. */
static void write_pair(const char *binary, const char *export, int days, double exported_in_s)
{
    char path[PATH_SIZE], output[PATH_SIZE];
    for (int is_binary = !export; is_binary <= 1; is_binary++) {
        struct made_event made;
        made_event_open(&made, "BE11529",
                        (struct blast_recipe){.seed = 1,
                                              .record_s = 1,
                                              .time_s = APRIL_3_S + days * DAY_S,
                                              .ppv_in_s = is_binary ? 0.3 : exported_in_s});
        made_event_write_binary(path, binary, &made);
        made_event_close(&made);
        if (!is_binary)
            assert_succeeds(ARGUMENTS("show", path, "--format", "ascii", "--output",
                                      scratch_path(output, export)),
                            NULL);
    }
}

static void a_folder_is_imported_once_and_our_decoding_is_checked(void **state)
{
    (void)state;
    char folder[PATH_SIZE], path[PATH_SIZE];
    assert_int_equal(mkdir(scratch_path(folder, "old"), 0700), 0);
    assert_int_equal(mkdir(scratch_path(path, "old/copy"), 0700), 0);
    assert_int_equal(symlink("..", scratch_path(path, "old/copy/round")), 0);
    write_pair("old/M529LIY6.N00W", "old/M529LIY6_N00W_ASCII.TXT", 0, 0.3);
    write_pair("old/M529LIY7.N00", "old/M529LIY7.N00.TXT", 1, 3);
    write_pair("old/M529LIY8.N00", NULL, 2, 0);
    write_pair("old/copy/M529LIY8.N00", NULL, 2, 0);
    write_pair("old/copy/M529LIY6.N00W", NULL, 0, 0);
    scratch_write(path, "old/notes.TXT", "Call the quarry\n", 16);
    scratch_write(path, "old/BE11529.MLG",
                  "\x10\x00\x01\x80\x00\x00Instantel\x00\x07\x2c\x22\x01\x0e\xa0", 22);

    assert_prints(ARGUMENTS("minimate", "import", folder),
                  "Imported 3 events; 2 stored already; 2 other files skipped; 1 of 2 agree");
    assert_succeeds(ARGUMENTS("minimate", "import", folder),
                    "M529LIY7.N00.TXT: our decoding differs: sample");
    assert_prints(ARGUMENTS("minimate", "import", folder, "--json"),
                  "\"imported\": 0, \"known\": 5");
    assert_prints(
        ARGUMENTS("minimate", "import", scratch_path(path, "old/M529LIY6_N00W_ASCII.TXT")),
        "Imported 0 events");
    assert_refused(ARGUMENTS("minimate", "import", scratch_path(path, "gone")), 1,
                   "gone: no such file");

    /* The store needs the folder no more, and goes by the export where the two differ. */
    assert_true(folder_remove(folder));
    assert_prints(ARGUMENTS("history", "events", "--since", "2026-04-04", "--until", "2026-04-04"),
                  "76.20 mm/s");
    assert_prints(ARGUMENTS("history", "events", "--since", "2026-04-05"), "BE11529");
    for (const char *const *id = (const char *const[]){"1", "2", "3", NULL}; *id; id++)
        assert_prints(ARGUMENTS("history", "events", *id), "BE11529 waveform");
}

static void a_downloaded_event_is_not_imported_again(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct made_event made;
    store_blast("BE11529", 0, 0.3);
    made_event_open(
        &made, "BE11529",
        (struct blast_recipe){.seed = 1, .ppv_in_s = 0.3, .ground_hz = 20, .record_s = 1});
    assert_prints(
        ARGUMENTS("minimate", "import", made_event_write_binary(path, "M529LIY6.N00", &made)),
        "0 events; 1 stored already");
    made_event_close(&made);
}

static void a_download_takes_the_place_of_its_import(void **state)
{
    char folder[PATH_SIZE], events[PATH_SIZE];
    struct server sim =
        server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", "--blasts", "1"));
    assert_succeeds(
        ARGUMENTS("minimate", sim.link, "download", "--data", scratch_path(folder, "other")), NULL);
    assert_prints(
        ARGUMENTS("minimate", "import", scratch_path(events, "other/events"), "--data", *state),
        "Imported 1 event");
    assert_succeeds(ARGUMENTS("history", "events", "1", "--charge", "5kg", "--data", *state), NULL);
    assert_refused(ARGUMENTS("minimate", sim.link, "erase", "--yes", "--data", *state), 1,
                   "Nothing was erased");
    assert_succeeds(ARGUMENTS("minimate", sim.link, "download", "--data", *state), NULL);
    json_t *list = run_for_json(ARGUMENTS("history", "events", "--json", "--data", *state));
    assert_int_equal(json_array_size(list), 1);
    assert_true(json_is_false(json_object_get(json_array_get(list, 0), "imported")));
    assert_near(json_number_value(json_object_get(json_array_get(list, 0), "charge_kg")), 5, 0);
    json_decref(list);
    server_stop(&sim);
}

static void a_histograms_header_gives_its_start_and_interval(void **state)
{
    (void)state;
    static const char text[] = "\"Event Type : Full Histogram\"\n\"Serial Number : "
                               "BE12345\"\n\"Histogram Start Time : 22:30:38\"\n"
                               "\"Histogram Start Date : 2026-05-16\"\n\"Interval Size : 5 "
                               "minutes\"\n\"Tran PPV : 0.050 in/s\"\n";
    char path[PATH_SIZE];
    scratch_write(path, "h.TXT", text, sizeof text - 1);
    assert_prints(ARGUMENTS("show", path), "histogram, 2026-05-16 22:30:38");
    assert_prints(ARGUMENTS("show", path, "--json"), "\"interval_s\": 300");
}

/* The fact sheet's worked example. */
static void a_files_name_gives_its_unit_and_its_time(void **state)
{
    (void)state;
    struct blast_event event;
    blast_event_init(&event);
    event_take_file_name(&event, "notes.TXT");
    assert_string_equal(event.serial, "");
    event_take_file_name(&event, "M529LIY6.N00");
    assert_string_equal(event.serial, "BE11529");
    assert_int_equal(event.time_s, civil_time_of("2026-04-01T00:28:12"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_folder_is_imported_once_and_our_decoding_is_checked),
        scratch_test(a_downloaded_event_is_not_imported_again),
        scratch_test(a_download_takes_the_place_of_its_import),
        scratch_test(a_histograms_header_gives_its_start_and_interval),
        scratch_test(a_files_name_gives_its_unit_and_its_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
