/* The Blast pane of the real binary, on a simulated MiniMate. */
#include "src/base/text.h"
#include "src/store/seismographs.h"
#include "tests/support/blast_events.h"
#include "tests/support/screen.h"

#include <glob.h>

#define SIMULATOR(...) \
    server_start(ARGUMENTS("sim", "minimate", "--listen", "127.0.0.1:0", __VA_ARGS__))

/* The banner, with no task under way. */
#define AT_REST "BE18003 +IDLE +6.80 V .* s( +as of [0-9:]+)? *$"

/* Escape and the key after it would read as one, so this waits for what it closes. */
static void escape_from(struct screen *screen, const char *pattern)
{
    screen_expect(screen, pattern);
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, pattern);
}

static size_t count_files(const char *pattern)
{
    char path[PATH_SIZE];
    glob_t found;
    const size_t count =
        glob(scratch_path(path, pattern), 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static void download_open_and_erase_from_the_keyboard(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    const struct server unit = SIMULATOR("--speed", "0");
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--data", scratch_path(data, "data")));
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE);
    screen_expect(screen, "Press c to connect a MiniMate Plus");
    screen_type(screen, PRESS_CONNECT);
    screen_type(screen, unit.link);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "4 Blast \\(7 new\\)");
    screen_expect(screen, AT_REST);
    screen_expect(screen, " 27.94 .* NEW");
    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "Nothing was erased");

    screen_type(screen, PRESS_DOWNLOAD);
    screen_expect(screen, " 27.94 .* 147% +stored +EXCEEDED");
    screen_expect_gone(screen, "NEW|A cancel|new\\)");
    screen_type(screen, PRESS_NEXT_ROW PRESS_ENTER);
    screen_expect(screen, "LIMIT EXCEEDED: USBM RI 8507, drywall");
    screen_expect(screen, "^ Peak .* 27.94 mm/s +[0-9.]+ dB\\(L\\)");
    screen_expect(screen, "Client +Example Aggregates");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "MicL +pressure \\(Pa\\)");
    screen_expect(screen, "Long +velocity \\(mm/s\\) +-?27.94 mm/s at 0\\.[0-9]+ s");
    screen_type(screen, PRESS_FIRST);
    screen_expect(screen, "Tran +velocity \\(mm/s\\) by time \\(s\\) .* at -0.250 s");
    screen_type(screen, TIMES(8, PRESS_ZOOM_IN) PRESS_CURSOR_RIGHT);
    screen_expect(screen, "at -0.249 s");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "Tran [0-9.]+ Hz +FFT \\(mm/s\\) by frequency \\(Hz\\)");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "^ +1 +2 +5 +10 +20 +50 +100");
    escape_from(screen, "by ZC frequency");

    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "Type BE18003");
    screen_type(screen, "yes" PRESS_ENTER);
    screen_expect(screen, "Type BE18003 to go on");
    screen_type(screen, PRESS_CLEAR_FIELD "BE18003" PRESS_ENTER);
    screen_expect(screen, "The unit's memory is empty");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "BE18003 +27.94 .* EXCEEDED +North quarr");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "BE18003 .* 1.270 mm/s");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "BE18003 .* idle +6.80 V");
    screen_quit(screen);
    server_stop(&unit);
    assert_int_equal(count_files("data/events/*.event"), 6);
}

static void a_download_shows_progress_and_can_be_cancelled(void **state)
{
    (void)state;
    const struct server unit = SIMULATOR("--rate", "6000");
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--minimate", unit.link));
    screen_expect(screen, "7 new");
    screen_expect(screen, AT_REST);
    screen_type(screen, PRESS_DOWNLOAD);
    screen_expect(screen, "[0-9]+%.*A cancel");
    screen_type(screen, PRESS_ABORT);
    screen_expect_gone(screen, "A cancel");
    screen_expect(screen, "[Cc]ancelled");
    screen_expect(screen, "NEW");
    screen_quit(screen);
    server_stop(&unit);
}

static void the_setup_and_monitoring_change_only_when_confirmed(void **state)
{
    (void)state;
    const struct server unit = SIMULATOR("--speed", "0", "--blasts", "0", "--sensor-check", "0");
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--minimate", unit.link));
    screen_expect(screen, "memory is empty");
    screen_type(screen, PRESS_PREVIOUS_VIEW PRESS_EDIT PRESS_DOWN "New client");
    screen_type(screen, TIMES(3, PRESS_DOWN) "2" PRESS_ENTER);
    screen_expect(screen, "Give the level with its unit");
    screen_type(screen, ".54mm/s" PRESS_ENTER);
    screen_expect(screen, "Write this to BE18003");
    screen_type(screen, PRESS_YES);
    screen_expect(screen, "^ Client +New client");
    screen_expect(screen, "Vert +trigger 2.540 mm/s");
    screen_expect(screen, "Latest backup");
    screen_expect(screen, AT_REST);
    screen_type(screen, PRESS_MORE PRESS_ENTER);
    screen_expect(screen, "8 of 8 channels answered");
    screen_expect(screen, AT_REST);
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "Start monitoring on BE18003");
    screen_type(screen, PRESS_YES);
    screen_expect(screen, "BE18003 +MONITORING");
    screen_type(screen, PRESS_EDIT);
    screen_expect(screen, "cannot change while the unit is monitoring");
    screen_quit(screen);
    server_stop(&unit);
}

static void store_one(const char *data, struct blast_recipe recipe)
{
    struct store *store = store_open(data, NULL);
    struct made_event made;
    made_event_open(&made, "BE11529", recipe);
    made_event_store(&made, store);
    made_event_close(&made);
    store_close(store);
}

static void stored_events_are_filtered_judged_flagged_and_exported(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    store_one(scratch_path(data, "data"), (struct blast_recipe){.ppv_in_s = 0.5, .ground_hz = 30});
    struct screen *screen = screen_start(200, 60, ARGUMENTS("--data", data));
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE);
    screen_expect(screen, "12.70 .* within");
    screen_expect(screen, "MicL +pressure .* Compliance");
    screen_type(screen, PRESS_LIMITS TIMES(2, PRESS_RIGHT) PRESS_UP PRESS_RIGHT PRESS_ENTER);
    screen_expect(screen, " 0.500 .* EXCEEDED");
    screen_expect(screen, "LIMIT EXCEEDED: DIN 4150-3, dwelling");
    screen_type(screen, PRESS_FALSE_TRIGGER);
    screen_expect(screen, "EXCEEDED, false trigger");
    screen_type(screen, PRESS_EXPORT PRESS_ENTER);
    screen_expect(screen, "Wrote .*BE11529-20260403-152017.pdf");
    screen_type(screen, PRESS_EXPORT TIMES(3, PRESS_LEFT) PRESS_ENTER);
    screen_expect(screen, "Wrote .*events.csv");

    /* As a daemon that shares the store would. */
    store_one(data,
              (struct blast_recipe){.ppv_in_s = 2, .is_sensitive = true, .time_s = APRIL_3_S + 1});
    screen_expect(screen, ">1.250 .* OVER RANGE");
    screen_type(screen, PRESS_FILTER TIMES(2, PRESS_UP) "3" PRESS_ENTER);
    screen_expect(screen, "1 found, at least 3.000 in/s");
    screen_expect(screen, ">1.250 .* OVER RANGE");
    escape_from(screen, "1 found");
    screen_expect(screen, " 0.500 ");
    screen_quit(screen);
}

static void the_call_log_leads_to_a_units_events(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    struct stored_call call = {.serial = "BE11529",
                               .peer = "192.0.2.7:51920",
                               .started_us = 1,
                               .ended_us = 2,
                               .events = 1,
                               .succeeded = true,
                               .outcome = "it is \033[2Jnot monitoring"};
    store_one(scratch_path(data, "data"), (struct blast_recipe){0});
    struct store *store = store_open(data, NULL);
    assert_true(calls_save(store, &call, NULL));
    store_close(store);
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--data", data));
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE TIMES(3, PRESS_NEXT_VIEW));
    screen_expect(screen, "BE11529 .* 1 +ok: it is \\?\\[2Jnot");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "1 found, unit BE11529");
    screen_quit(screen);
}

static void an_export_opens_at_any_size(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE);
    /* With no unit and no event, these have nothing to work on. */
    screen_type(screen, PRESS_FALSE_TRIGGER PRESS_EXPORT PRESS_DOWNLOAD PRESS_ERASE);
    screen_type(screen, PRESS_EDIT PRESS_START_PAUSE PRESS_NEXT_ROW PRESS_ENTER);
    screen_type(screen, TIMES(6, PRESS_NEXT_VIEW)); /* round all the empty views */
    screen_type(screen, PRESS_IMPORT);
    screen_type(screen, scratch_write(path, "blast.txt", imperial_export, strlen(imperial_export)));
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Project +Café pit");
    screen_resize(screen, 40, 10);
    for (int page = 0; page < 4; page++) {
        static const char *const names[] = {"\\[Traces", "\\[Spectrum", "\\[Compliance",
                                            "\\[Summary"};
        screen_type(screen, PRESS_NEXT_VIEW PRESS_ZOOM_IN PRESS_CURSOR_RIGHT);
        screen_type(screen, PRESS_EARLIER PRESS_LATER);
        screen_expect(screen, names[page]);
    }
    screen_quit(screen);
}

static void outdated_and_contradicted_events_are_judged_as_they_are(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    struct store *store = store_open(scratch_path(data, "data"), NULL);
    made_twins_store(store, 0.1);
    store_make_outdated(store);
    store_close(store);
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--data", data));
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE);
    screen_expect(screen, " 2.540 .* within, twin of 1");
    screen_expect(screen, " 2.540 .* UNDECIDED, contradicted");
    screen_type(screen, PRESS_NEXT_ROW PRESS_ENTER); /* open the earlier one */
    screen_expect(screen, "UNDECIDED: USBM .* CONTRADICTED");
    screen_expect(screen, "Sensor check +not read +not read +not read +not read");
    screen_quit(screen);
}

static void a_second_geophone_has_its_own_figures_and_traces(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char *text = made_export("", "Tran\tVert\tLong\tTran2\tVert2\tLong2", "1\t1\t1\t1\t3\t1");
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "4 Blast");
    screen_type(screen, PRESS_BLAST_PANE PRESS_IMPORT); /* open a file */
    screen_type(screen, scratch_write(path, "eight.txt", text, strlen(text)));
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Ground: Vert2 at 76.20 mm/s");
    screen_expect(screen, "^ +Tran2 +Vert2 +Long2");
    screen_type(screen, PRESS_NEXT_VIEW); /* the traces, of the stronger geophone */
    screen_expect(screen, "Vert2 +velocity \\(mm/s\\) +76.20 mm/s");
    screen_type(screen, PRESS_NEXT_ROW); /* the other */
    screen_expect(screen, "Vert +velocity \\(mm/s\\) +25.40 mm/s");
    screen_quit(screen);
    free(text);
}

static void a_site_is_added_and_judges_an_imported_folder(void **state)
{
    char path[PATH_SIZE];
    struct made_event made;
    made_event_open(
        &made, "BE11529",
        (struct blast_recipe){.seed = 1, .ppv_in_s = 0.3, .ground_hz = 20, .record_s = 1});
    made_event_write_binary(path, "M529LIY6.N00", &made);
    made_event_close(&made);
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_type(screen, PRESS_BLAST_PANE PRESS_IMPORT);
    screen_type(screen, *state);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Imported 1 event");
    screen_expect(screen, "BE11529 .* 7.620 .* within");
    screen_type(screen, TIMES(3, PRESS_PREVIOUS_VIEW) PRESS_NAME
                "Church" TIMES(3, PRESS_DOWN) "5mm/s" PRESS_ENTER);
    screen_expect(screen, "at most 5.000 mm/s");
    screen_type(screen, PRESS_MARK "BE11529" PRESS_DOWN "2026" PRESS_ENTER);
    screen_expect(screen, "BE11529 since 2026-01-01");
    screen_type(screen,
                PRESS_EXPORT TIMES(2, PRESS_DOWN) "2026-04" PRESS_DOWN "2026-04" PRESS_ENTER);
    screen_expect(screen, "Wrote .*Church-2026-04-01.pdf");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "BE11529 .* 7.620 .* EXCEEDED.* Church");
    screen_type(screen, PRESS_EDIT "200m" PRESS_DOWN "25kg" PRESS_ENTER PRESS_ENTER);
    screen_expect(screen, "LIMIT EXCEEDED");
    screen_quit(screen);
    assert_prints(ARGUMENTS("history", "events", "1"), "40.0 m/kg^0.5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(download_open_and_erase_from_the_keyboard),
        scratch_test(a_download_shows_progress_and_can_be_cancelled),
        scratch_test(the_setup_and_monitoring_change_only_when_confirmed),
        scratch_test(stored_events_are_filtered_judged_flagged_and_exported),
        scratch_test(the_call_log_leads_to_a_units_events),
        scratch_test(an_export_opens_at_any_size),
        scratch_test(outdated_and_contradicted_events_are_judged_as_they_are),
        scratch_test(a_second_geophone_has_its_own_figures_and_traces),
        scratch_test(a_site_is_added_and_judges_an_imported_folder),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
