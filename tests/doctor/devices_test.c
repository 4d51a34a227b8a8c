/* The doctor against every simulator, and against each of their quirks. The exams of a test run at
 * once. */
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/doctor/exam.h"
#include "src/sim/minimate_unit.h"
#include "src/sim/mychron_logger.h"
#include "src/sim/simulators.h"
#include "tests/support/rig.h"
#include "tests/support/support.h"

#include <string.h>

struct trial {
    const char *quirk, *option, *value;
    const char *check, *words; /* that shows the quirk */
    enum check_result result;
    struct sim *sim;
    struct exam *exam;
};

static struct exam *examine(struct rig *rig, const char *device, const char *link, int64_t step_us)
{
    struct exam *exam = exam_start(&rig->hub.app, examiner_of(driver_named(device)),
                                   &(struct exam_options){.link = link, .step_us = step_us}, NULL);
    assert_non_null(exam);
    return exam;
}

static void assert_check(const struct exam *exam, const char *name, enum check_result result,
                         const char *words)
{
    struct checks checks = exam_checks(exam);
    size_t at = 0;
    while (at < checks.count && strcmp(checks.items[at].name, name) != 0)
        at++;
    if (at == checks.count)
        fail_msg("there is no check \"%s\"", name);
    else if (checks.items[at].result != result || !strstr(checks.items[at].detail, words))
        fail_msg("%s %s: %s", name, check_result_name(checks.items[at].result),
                 checks.items[at].detail);
    checks_free(&checks);
}

static void assert_nothing_differs(const struct exam *exam, size_t fewest_held)
{
    struct checks checks = exam_checks(exam);
    for (size_t i = 0; i < checks.count; i++)
        if (checks.items[i].result == CHECK_DIFFERS)
            fail_msg("%s: %s", checks.items[i].name, checks.items[i].detail);
    assert_true(checks_count(&checks, CHECK_HELD) >= fewest_held);
    checks_free(&checks);
}

static void run_trials(struct rig *rig, const char *device, struct trial *trials, size_t count)
{
    for (struct trial *trial = trials; trial < trials + count; trial++) {
        rig_set(rig, "quirk", trial->quirk);
        if (trial->option)
            rig_set(rig, trial->option, trial->value);
        trial->sim = sim_start(rig->hub.app.loop, simulator_named(device), rig->hub.app.settings,
                               "127.0.0.1:0", NULL);
        assert_non_null(trial->sim);
        if (trial->option)
            rig_set(rig, trial->option, NULL);
    }
    for (struct trial *trial = trials; trial < trials + count; trial++)
        trial->exam = examine(rig, device, sim_link(trial->sim), TIMEOUT_S * US_PER_S);
    for (struct trial *trial = trials; trial < trials + count; trial++) {
        rig_run_until(rig, !exam_step(trial->exam));
        assert_check(trial->exam, trial->check, trial->result, trial->words);
    }
}

static void end_trials(struct trial *trials, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        exam_free(trials[i].exam);
        sim_stop(trials[i].sim);
    }
}

static void assert_every_quirk_is_tried(const char *const *names, const struct trial *trials,
                                        size_t count)
{
    for (; *names; names++) {
        size_t at = 0;
        while (at < count && !strstr(trials[at].quirk, *names))
            at++;
        if (at == count)
            fail_msg("no trial has the quirk %s", *names);
    }
}

#define DIFFERS(name, in, with)                                                  \
    {                                                                            \
        .quirk = (name), .check = (in), .words = (with), .result = CHECK_DIFFERS \
    }
#define UNTESTED(name, in)                                                                \
    {                                                                                     \
        .quirk = (name), .check = (in), .words = "never erases", .result = CHECK_UNTESTED \
    }

static void each_quirk_of_a_minimate_shows_and_nothing_is_changed(void **state)
{
    struct trial trials[] = {
        {.quirk = "none", .check = "SUB 06 addresses", .words = "01110000 and 0111"},
        {.quirk = "range-is-end", .check = "SUB 06 addresses", .words = "the next free address"},
        {"key-when-empty", "blasts", "0", .check = "empty unit", .words = "a key",
         .result = CHECK_DIFFERS},
        DIFFERS("terse", "echo", "0 of"),
        DIFFERS("low-byte-lengths", "probe lengths", "1A: 42 (sent 2090"),
        DIFFERS("bare-replies", "leading byte", "Few or no"),
        DIFFERS("loose-memory", "memory in use", "allows up to 1 kB"),
        DIFFERS("no-last-size", "keys and sizes", "0 bytes"),
        DIFFERS("short-headers", "headers", "header of 48"),
        DIFFERS("long-log-header", "headers", "header of 56"),
        DIFFERS("small-pieces", "1024-byte reads", "no answer"),
        DIFFERS("large-pieces", "512-byte reads", "no answer"),
        DIFFERS("must-end-reads", "unfinished read", "no answer"),
        DIFFERS("other-codec", "waveform peaks", "Tran n/a against 5.334"),
        DIFFERS("astray-piece", "two reads", "they part at byte"),
        DIFFERS("no-end-record", "event images", "end record"),
        DIFFERS("refuses-event", "event images", "01110000: neither"),
        DIFFERS("skips-first", "memory in use", "incomplete"),
        DIFFERS("chain-loops", "list", "comes round again"),
        DIFFERS("live-histogram", "recording now", "histogram"),
        UNTESTED("erases-at-once", "erasing"),
        UNTESTED("keeps-records", "erasing"),
    };
    assert_every_quirk_is_tried(unit_quirk_names, trials, COUNT_OF(trials));
    run_trials(*state, "minimate", trials, COUNT_OF(trials));
    assert_nothing_differs(trials[0].exam, 20);
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        const struct simulated_unit *unit = sim_state(trials[i].sim);
        for (size_t command = MINIMATE_POLL + 1; command <= UINT8_MAX; command++)
            assert_int_equal(unit->requests[command], 0);
    }
    end_trials(trials, COUNT_OF(trials));
}

static void each_quirk_of_a_mychron_shows_and_nothing_is_changed(void **state)
{
    struct trial trials[] = {
        {.quirk = "none", .check = "recording", .words = "Adler-32 is right"},
        {"empty-is-error", "outings", "0", .check = "list", .words = "an error",
         .result = CHECK_DIFFERS},
        {"empty-is-blank", "outings", "0", .check = "list", .words = "0 bytes",
         .result = CHECK_DIFFERS},
        DIFFERS("busy", "conversation", "busy"),
        DIFFERS("password", "hello", "asks for a password"),
        DIFFERS("other-hello", "hello", "0x1906"),
        DIFFERS("needs-keepalive", "keepalive", "hung up"),
        DIFFERS("no-serial", "discovery", "serial number 0"),
        DIFFERS("leftover", "unread data", "earlier client"),
        DIFFERS("no-path-echo", "path echo", "did not repeat"),
        DIFFERS("wants-time", "list", "want the time"),
        DIFFERS("wants-live-end", "list", "does that by itself"),
        DIFFERS("wants-live-end,blank-refusal", "list", "gave 0 bytes"),
        DIFFERS("ignores-live-end", "ending live values", "no reply"),
        DIFFERS("old-list", "list columns", "has 24"),
        DIFFERS("commas", "list rows", "6 commas"),
        DIFFERS("stale-rows", "listed size", "goes by the file"),
        DIFFERS("fresh-reads", "read after list", "new connection"),
        DIFFERS("unasked-chunk", "first chunk", "unasked"),
        DIFFERS("pads-chunk", "last chunk", "7 bytes"),
        DIFFERS("restarts", "resuming", "again from 0"),
        DIFFERS("false-resume", "resuming", "other bytes"),
        DIFFERS("no-seek", "resuming", "did not answer"),
        DIFFERS("refuses-file", "reading a file", "a_0077.xrz"),
        UNTESTED("keeps-files", "deleting"),
        UNTESTED("locked", "deleting"),
    };
    rig_set(*state, "logger-udp-port", "0");
    rig_set(*state, "mychron-udp-port", "0");
    rig_set(*state, "deaf-for", "0");
    assert_every_quirk_is_tried(logger_quirk_names, trials, COUNT_OF(trials));
    run_trials(*state, "mychron", trials, COUNT_OF(trials));
    assert_nothing_differs(trials[0].exam, 18);
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        const struct mychron_logger *logger = sim_state(trials[i].sim);
        assert_false(logger->has_clock);
        assert_int_equal(logger->memory.count, trials[i].option ? 0 : 3);
    }
    end_trials(trials, COUNT_OF(trials));
}

static void a_radar_is_armed_heard_and_disarmed(void **state)
{
    struct trial trials[] = {
        {.check = "disarming", .words = "acknowledged"},
        {NULL, "gen2", "yes", .check = "status", .words = "Gen2"},
        {NULL, "refuse", "2", .check = "arming", .words = "Refusals: "},
    };
    rig_set(*state, "shot-gap", "0.5");
    run_trials(*state, "mevo", trials, COUNT_OF(trials));
    assert_nothing_differs(trials[0].exam, 12);
    assert_check(trials[0].exam, "signs", CHECK_UNTESTED, "on purpose");
    end_trials(trials, COUNT_OF(trials));
}

static void a_clock_that_runs_fast_differs_on_both_lap_counters(void **state)
{
    struct trial decoder = {
        NULL, "speed", "10", .check = "drift", .words = "counted", .result = CHECK_DIFFERS};
    struct trial track = {
        NULL, "speed", "4", .check = "tick", .words = "takes 10.24", .result = CHECK_DIFFERS};
    run_trials(*state, "trackmate", &decoder, 1);
    assert_check(decoder.exam, "laps", CHECK_HELD, "2 laps");
    end_trials(&decoder, 1);
    run_trials(*state, "scx", &track, 1);
    assert_check(track.exam, "standings", CHECK_HELD, "agreed");
    end_trials(&track, 1);
}

static struct exam *examine_file(struct rig *rig, const char *device, const char *path)
{
    char link[PATH_SIZE + 8];
    struct exam *exam = examine(rig, device, text_format(link, sizeof link, "file:%s", path), 0);
    rig_run_until(rig, !exam_step(exam));
    return exam;
}

static void the_real_captures_hold(void **state)
{
    char path[PATH_SIZE];
    struct exam *exam = examine_file(*state, "scx", capture_path(path, "scx/race-10laps.bin"));
    assert_nothing_differs(exam, 4);
    assert_check(exam, "framing", CHECK_HELD, "1353 packets");
    assert_check(exam, "tick", CHECK_UNTESTED, "live");
    exam_free(exam);
    exam = examine_file(*state, "trackmate", capture_path(path, "trackmate/calx-pro.bin"));
    assert_nothing_differs(exam, 5);
    assert_check(exam, "lap records", CHECK_HELD,
                 "16 came in TrackMate's layout, 1 of them double");
    exam_free(exam);
}

static void an_absent_or_silent_device_never_passes(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "decoder-init", "none");
    struct sim *sim = sim_start(rig->hub.app.loop, &trackmate_simulator, rig->hub.app.settings,
                                "127.0.0.1:0", NULL);
    char link[ADDRESS_SIZE];
    struct exam *exam =
        examine(rig, "trackmate", text_copy(link, sizeof link, sim_link(sim)), US_PER_S / 10);
    rig_run_until(rig, !exam_step(exam));
    assert_check(exam, "link", CHECK_DIFFERS, "Nothing has come");
    exam_free(exam);
    sim_stop(sim);

    struct exam *exams[DEVICE_LIMIT] = {0};
    rig_set(rig, "mychron-udp-port", "0");
    for (size_t i = 0; drivers[i]; i++)
        exams[i] = examine(rig, drivers[i]->name, link, TIMEOUT_S * US_PER_S);
    for (size_t i = 0; drivers[i]; i++) {
        rig_run_until(rig, !exam_step(exams[i]));
        struct checks checks = exam_checks(exams[i]);
        assert_int_equal(checks_count(&checks, CHECK_HELD), 0);
        assert_check(exams[i], "link", CHECK_DIFFERS, "refused");
        checks_free(&checks);
        exam_free(exams[i]);
    }
}

static void a_shot_that_lacks_a_part_differs(void **state)
{
    struct trial trials[6];
    char seeds[COUNT_OF(trials)][4];
    size_t differing = 0;
    rig_set(*state, "shot-gap", "0.2");
    rig_set(*state, "oddities", "1");
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        trials[i] =
            (struct trial){NULL, "seed", text_format(seeds[i], sizeof seeds[i], "%zu", i + 1),
                           .check = "framing", .words = "right sum"};
    run_trials(*state, "mevo", trials, COUNT_OF(trials));
    for (size_t i = 0; i < COUNT_OF(trials); i++) {
        struct checks checks = exam_checks(trials[i].exam);
        for (size_t at = 0; at < checks.count; at++)
            differing += strcmp(checks.items[at].name, "results") == 0 &&
                         checks.items[at].result == CHECK_DIFFERS;
        checks_free(&checks);
    }
    assert_true(differing > 0);
    end_trials(trials, COUNT_OF(trials));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(each_quirk_of_a_minimate_shows_and_nothing_is_changed),
        rig_test(each_quirk_of_a_mychron_shows_and_nothing_is_changed),
        rig_test(a_radar_is_armed_heard_and_disarmed),
        rig_test(a_clock_that_runs_fast_differs_on_both_lap_counters),
        rig_test(the_real_captures_hold),
        rig_test(an_absent_or_silent_device_never_passes),
        rig_test(a_shot_that_lacks_a_part_differs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
