/* `pitwall site`: which limits judge an event, the reports, and the estimate of a charge. */
#include "src/base/text.h"
#include "tests/support/blast_events.h"
#include "tests/support/program.h"

#include <string.h>

#define DO(...) assert_succeeds(ARGUMENTS(__VA_ARGS__), NULL)

/* Such as "Quarry:l -:w": each event's site, and the first letter of its verdict. */
static void assert_verdicts(const char *const *arguments, const char *expected)
{
    char text[256] = "";
    json_t *list = run_for_json(arguments);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *site = json_string_value(json_object_get(json_array_get(list, i), "site"));
        text_append(text, sizeof text, "%s%s:%c", i > 0 ? " " : "", site ? site : "-",
                    *json_string_value(json_object_get(json_array_get(list, i), "verdict")));
    }
    json_decref(list);
    assert_string_equal(text, expected);
}

#define EVENTS(...) ARGUMENTS("history", "events", "--json", __VA_ARGS__)
#define ALL_EVENTS ARGUMENTS("history", "events", "--json")

static void an_event_is_judged_by_where_its_unit_stood(void **state)
{
    (void)state;
    for (int day = 0; day < 4; day++)
        store_blast("BE11529", day, 0.3);
    DO("site", "add", "Church", "--standard", "site", "--site-limit", "5mm/s");
    DO("site", "add", "Quarry", "--warning-level", "5mm/s");
    assert_refused(ARGUMENTS("site", "add", "quarry"), 1, "already");
    assert_refused(ARGUMENTS("site", "deploy", "Church", "BE11529"), 1, "since when");
    assert_refused(ARGUMENTS("site", "deploy", "Chapel", "BE11529", "--since", "2026"), 1,
                   "no site called Chapel");
    DO("site", "deploy", "Church", "be11529", "--since", "2026-04-04");
    assert_verdicts(ALL_EVENTS, "-:w Church:l Church:l Church:l");
    DO("site", "deploy", "Quarry", "11529", "--since", "2026-04-05", "--until", "2026-04-05");
    assert_verdicts(ALL_EVENTS, "-:w Church:l Quarry:w Church:l");
    assert_verdicts(EVENTS("--site", "quarry"), "Quarry:w");
    assert_verdicts(EVENTS("--standard", "usbm"), "-:w Church:w Quarry:w Church:w");
    assert_verdicts(EVENTS("--air-limit", "170"), "-:w Church:l Quarry:w Church:l");
    assert_prints(ARGUMENTS("history", "events"), "within, WARNING  Quarry");
    assert_prints(ARGUMENTS("history", "events", "2"), "LIMIT EXCEEDED");

    json_t *list = run_for_json(ALL_EVENTS);
    assert_prints(
        ARGUMENTS("show", json_string_value(json_object_get(json_array_get(list, 1), "file"))),
        "LIMIT EXCEEDED");
    json_decref(list);

    DO("site", "set", "Church", "--site-limit", "9mm/s");
    DO("site", "withdraw", "BE11529", "--since", "2026-04-06");
    DO("site", "remove", "Quarry");
    assert_verdicts(ALL_EVENTS, "-:w Church:w -:w -:w");
}

static void an_event_from_a_lost_clock_cannot_pass_for_a_deployed_unit(void **state)
{
    (void)state;
    store_blast("BE11529", -11400, 0.3);
    assert_verdicts(ALL_EVENTS, "-:w");
    DO("site", "add", "Church");
    DO("site", "deploy", "Church", "BE11529", "--since", "2026");
    assert_verdicts(ALL_EVENTS, "-:u");
    assert_prints(ARGUMENTS("site", "report", "Church"), "UNDECIDED");
}

static void log_interval(int64_t start_s, int64_t stop_s)
{
    char folder[PATH_SIZE];
    struct store *store = store_open(scratch_path(folder, ".local/share/pitwall"), NULL);
    struct stored_interval interval = {
        .serial = "BE11529", .key = (uint32_t)start_s, .start_s = start_s, .stop_s = stop_s};
    assert_true(intervals_insert(store, &interval, (struct event_bytes){0}, NULL));
    store_close(store);
}

/* The command writes to `path`. */
static size_t count_in_pdf(const char *const *arguments, const char *path, const char *part)
{
    struct file_contents file;
    size_t count = 0;
    assert_succeeds(arguments, NULL);
    assert_true(file_read(path, 1 << 24, &file, NULL));
    const uint8_t *end = file.bytes + file.size;
    for (const uint8_t *at = file.bytes; (at = memmem(at, (size_t)(end - at), part, strlen(part)));
         at++)
        count++;
    free(file.bytes);
    return count;
}

static void a_report_claims_no_more_than_was_measured(void **state)
{
    (void)state;
#define APRIL "site", "report", "Łódź", "--since", "2026-04", "--until", "2026-04"
    DO("site", "add", "Łódź");
    DO("site", "deploy", "Łódź", "BE11529", "--since", "2026-03");
    assert_prints(ARGUMENTS(APRIL), "NOTHING WAS MEASURED");
    log_interval(APRIL_3_S, APRIL_3_S + 10 * DAY_S);
    log_interval(APRIL_3_S + 5 * DAY_S, APRIL_3_S + 15 * DAY_S);
    store_blast("BE11529", 1, 0.1);
    assert_prints(ARGUMENTS(APRIL), "WITHIN LIMITS WHILE MONITORING");
    assert_prints(ARGUMENTS(APRIL), "cover 50.0% of the period");
    store_blast("BE11529", 2, 3);
    store_blast("BE11529", 40, 3);
    assert_prints(ARGUMENTS(APRIL, "--json"), "\"exceedances\": 1,");
    DO("history", "events", "2", "--mark", "false-trigger");
    assert_prints(ARGUMENTS(APRIL), "limit exceeded, but a false trigger");
    char path[PATH_SIZE];
    assert_true(count_in_pdf(ARGUMENTS(APRIL, "--output", scratch_path(path, "april.pdf")), path,
                             "DejaVuSans") > 0);
    assert_int_equal(count_in_pdf(ARGUMENTS("export", "events", "--until", "2026-04", "--output",
                                            scratch_path(path, "all.pdf")),
                                  path, "/MediaBox"),
                     2);
}

static void a_plan_leaves_out_false_triggers_and_refuses_over_range(void **state)
{
    (void)state;
    DO("site", "add", "Quarry");
    DO("site", "deploy", "Quarry", "BE11529", "--since", "2026");
    for (int i = 1; i <= 11; i++) {
        char id[8], distance[16];
        store_blast("BE11529", i, i < 11 ? 2.0 / i : 12);
        DO("history", "events", text_format(id, sizeof id, "%d", i), "--distance",
           text_format(distance, sizeof distance, "%dm", 50 * i), "--charge", "25kg");
        if (i == 9)
            assert_refused(ARGUMENTS("site", "plan", "Quarry"), 1, "needs 10 events");
    }
    assert_refused(ARGUMENTS("history", "events", "1", "--distance", "250"), 1, "with its unit");
    assert_prints(ARGUMENTS("history", "events", "1"), "10.0 m/kg^0.5 (50 m, 25 kg)");
    assert_refused(ARGUMENTS("site", "plan", "Quarry"), 1, "event 11 is over range");
    DO("history", "events", "11", "--mark", "false-trigger");
    /* PPV = 508 mm/s / SD, so 12.7 mm/s is at 40, which at 200 m is 25 kg. */
    json_t *plan = run_for_json(
        ARGUMENTS("site", "plan", "Quarry", "--distance", "200m", "--ppv", "0.5in/s", "--json"));
    assert_near(json_number_value(json_object_get(plan, "charge_kg")), 24.6, 0.4);
    json_decref(plan);
    assert_prints(ARGUMENTS("site", "plan", "Quarry"), "no blast design");
    assert_refused(ARGUMENTS("site", "plan", "Quarry", "--distance", "200m", "--ppv", "1mm/s"), 1,
                   "than any that was measured");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(an_event_is_judged_by_where_its_unit_stood),
        scratch_test(an_event_from_a_lost_clock_cannot_pass_for_a_deployed_unit),
        scratch_test(a_report_claims_no_more_than_was_measured),
        scratch_test(a_plan_leaves_out_false_triggers_and_refuses_over_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
