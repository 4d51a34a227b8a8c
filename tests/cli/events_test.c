/* Seismograph events through `show`, `history` and `export` of the real binary. */
#include "src/base/text.h"
#include "tests/support/blast_events.h"
#include "tests/support/program.h"

#include <math.h>

#define HOSTILE "=cmd()\033[2J,@x;<script>"

/* 1 is small, 2 is over the limit with a hostile project, and 3 is a histogram. */
static char *fill_store(char data[static PATH_SIZE])
{
    const struct blast_recipe recipes[] = {
        {.ppv_in_s = 0.1, .record_s = 1},
        {.ppv_in_s = 2.5, .record_s = 1, .time_s = APRIL_3_S + DAY_S},
        {.ppv_in_s = 1.5, .kind = BLAST_HISTOGRAM, .time_s = APRIL_3_S + 2 * DAY_S}};
    struct store *store = store_open(scratch_path(data, "data"), NULL);
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        struct made_event made;
        made_event_open(&made, "BE11529", recipes[i]);
        if (i == 1)
            strcpy(made.summary.project, HOSTILE);
        made_event_update(&made);
        made_event_store(&made, store);
        made_event_close(&made);
    }
    struct stored_interval interval = {0, "BE11529", 7, APRIL_3_S, APRIL_3_S + 3661, 1.27};
    assert_true(intervals_insert(store, &interval, (struct event_bytes){0}, NULL));
    store_close(store);
    return data;
}

static void assert_prints_without(const char *const *arguments, const char *part,
                                  const char *absent)
{
    struct outcome outcome = run_program(arguments);
    assert_int_equal(outcome.status, 0);
    assert_contains(buffer_text(&outcome.out), part);
    assert_null(strstr(buffer_text(&outcome.out), absent));
    outcome_free(&outcome);
}

static double figure(json_t *event, size_t channel, const char *key)
{
    return json_number_value(
        json_object_get(json_array_get(json_object_get(event, "channels"), channel), key));
}

static void show_gives_the_contracts_keys_in_metric(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    scratch_write(path, "blast.TXT", imperial_export, strlen(imperial_export));
    json_t *event = run_for_json(ARGUMENTS("show", path, "--json", "--blast-units", "imperial"));
    assert_near(figure(event, BLAST_VERT, "count"), 8, 0);
    assert_near(figure(event, BLAST_VERT, "ppv_mm_s"), 98.298, 1e-4);
    assert_near(figure(event, BLAST_VERT, "zc_hz"), 128, 0);
    assert_near(figure(event, BLAST_MIC, "peak_db"), 120, 0);
    assert_near(json_number_value(json_object_get(event, "pvs_mm_s")),
                25.4 * sqrt(0.42 * 0.42 + 3.87 * 3.87 + 0.2 * 0.2), 1e-3);
    json_decref(event);
    assert_prints_without(ARGUMENTS("show", path, "--blast-units", "imperial"),
                          "Vert at 3.870 in/s and >100 Hz is 193% of the 2.000 in/s", "WITHIN");
    assert_prints_without(ARGUMENTS("show", path, "--standard", "site", "--site-limit", "4in/s"),
                          "WITHIN LIMITS", "USBM");
    assert_prints_without(ARGUMENTS("show", path, "--format", "csv"), "mic_pa\n-0.001953,0.0000,",
                          "nan");
    assert_refused(ARGUMENTS("show", path, "--standard", "site"), 2, "no site-limit");
    assert_refused(ARGUMENTS("show", path, "--site-limit", "5"), 2, "with its unit");
}

static void a_stored_file_shows_without_its_store(void **state)
{
    (void)state;
    char data[PATH_SIZE], path[PATH_SIZE];
    struct file_contents file;
    json_t *list =
        run_for_json(ARGUMENTS("history", "events", "--json", "--data", fill_store(data)));
    assert_int_equal(json_array_size(list), 3);
    assert_true(file_read(json_string_value(json_object_get(json_array_get(list, 2), "file")),
                          1 << 20, &file, NULL));
    assert_true(folder_remove(data));
    json_t *event = run_for_json(
        ARGUMENTS("show", "--json", scratch_write(path, "alone", file.bytes, file.size)));
    assert_near(figure(event, BLAST_TRAN, "count"), 120, 0);
    assert_near(figure(event, BLAST_TRAN, "ppv_mm_s"), 38.1, 1e-4);
    assert_true(json_is_true(json_object_get(event, "waveform_verified")));
    assert_refused(ARGUMENTS("show", scratch_write(path, "cut", file.bytes, file.size - 1)), 1,
                   "cut short");
    json_decref(event);
    json_decref(list);
    free(file.bytes);
}

static void history_filters_and_flags(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    fill_store(data);
    assert_prints_without(ARGUMENTS("history", "events", "--above", "2in/s", "--data", data),
                          "63.50 mm/s", "histogram");
    assert_prints_without(
        ARGUMENTS("history", "events", "2", "--mark", "false-trigger", "--data", data),
        "FALSE TRIGGER", "\033");
    assert_prints_without(ARGUMENTS("history", "events", "--triggers", "false", "--data", data),
                          "EXCEEDED, false trigger", "within");
    assert_prints_without(ARGUMENTS("history", "events", "2", "--mark", "real", "--data", data),
                          "LIMIT EXCEEDED", "FALSE");
    assert_prints_without(ARGUMENTS("history", "events", "3", "--data", data),
                          "Date of peak          2026-04-05", "FFT");
    assert_prints_without(ARGUMENTS("history", "intervals", "BE11529", "--data", data), "1:01:01",
                          "events");
    assert_refused(ARGUMENTS("history", "events", "9", "--data", data), 1, "no event 9");
    assert_refused(ARGUMENTS("history", "events", "--mark", "real", "--data", data), 2,
                   "needs one event");
    assert_refused(ARGUMENTS("history", "events", "--since", "4/3/26", "--data", data), 2,
                   "not a date");
}

static void exports_keep_text_as_text_and_replace_nothing(void **state)
{
    (void)state;
    char data[PATH_SIZE], path[PATH_SIZE];
    struct file_contents file;
    fill_store(data);
    assert_prints_without(ARGUMENTS("export", "events", "--data", data),
                          ",\"'=cmd()?[2J,@x;<script>\",63.5,", "\033");
    assert_prints_without(ARGUMENTS("export", "events", "2", "--format", "ascii", "--data", data),
                          "\"Project: : =cmd()?[2J,'@x;<script>\"", "\033");
    assert_prints_without(ARGUMENTS("export", "events", "3", "--data", data),
                          "\n2026-04-05 15:21:17,60,", "nan");
    json_t *list = run_for_json(
        ARGUMENTS("export", "events", "--json", "--until", "2026-04-04", "--data", data));
    assert_int_equal(json_array_size(list), 2);
    json_decref(list);

    const char *const *to_pdf = ARGUMENTS("export", "events", "1", "--output",
                                          scratch_path(path, "report.pdf"), "--data", data);
    assert_prints_without(to_pdf, "", "PDF");
    assert_true(file_read(path, 1 << 20, &file, NULL));
    assert_memory_equal(file.bytes, "%PDF-", 5);
    free(file.bytes);
    assert_refused(to_pdf, 1, "already exists");
    assert_refused(ARGUMENTS("export", "events", "--format", "ascii", "--data", data), 2,
                   "holds one event");
}

static void lists_are_judged_again_after_an_upgrade(void **state)
{
    (void)state;
    char data[PATH_SIZE], path[PATH_SIZE];
    struct store *store = store_open(fill_store(data), NULL);
    store_make_outdated(store);
    store_close(store);
    assert_int_equal(remove(scratch_path(path, "data/events/BE11529-20260403-152017.event")), 0);
    assert_prints_without(ARGUMENTS("history", "events", "--above", "2in/s", "--data", data),
                          "EXCEEDED", "histogram");
    assert_prints_without(ARGUMENTS("history", "events", "--data", data), "OUTDATED", "within");
}

static void a_contradicted_copy_does_not_pass_and_a_twin_is_named(void **state)
{
    (void)state;
    char data[PATH_SIZE], path[PATH_SIZE];
    struct store *store = store_open(scratch_path(data, "data"), NULL);
    made_twins_store(store, 0.1);
    made_twins_store(store, 3);
    store_close(store);
    static const char *const remarks[] = {"UNDECIDED, contradicted", "within, twin of 1",
                                          "EXCEEDED, contradicted", "EXCEEDED, twin of 3"};
    for (size_t i = 0; i < COUNT_OF(remarks); i++)
        assert_prints_without(ARGUMENTS("history", "events", "--data", data), remarks[i], "unver");
    assert_prints_without(ARGUMENTS("history", "events", "1", "--data", data), "CONTRADICTED",
                          "WITHIN");
    assert_prints_without(ARGUMENTS("history", "events", "2", "--data", data), "twin of event 1",
                          "UNDECIDED");
    json_t *list = run_for_json(ARGUMENTS("history", "events", "--json", "--data", data));
    assert_true(json_is_true(json_object_get(json_array_get(list, 0), "contradicted")));
    assert_int_equal(json_integer_value(json_object_get(json_array_get(list, 1), "twin_of")), 1);
    json_decref(list);
    assert_prints_without(ARGUMENTS("export", "events", "1", "--format", "ascii", "--output",
                                    scratch_path(path, "copy.txt"), "--data", data),
                          "", "Tran");
    assert_prints_without(ARGUMENTS("show", path), "later reads contradicted", "WITHIN");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(show_gives_the_contracts_keys_in_metric),
        scratch_test(a_stored_file_shows_without_its_store),
        scratch_test(history_filters_and_flags),
        scratch_test(lists_are_judged_again_after_an_upgrade),
        scratch_test(a_contradicted_copy_does_not_pass_and_a_twin_is_named),
        scratch_test(exports_keep_text_as_text_and_replace_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
