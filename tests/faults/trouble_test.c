/* Disks, databases, ports and cables that fail under downloads, erases, calls and shots. */
#include "src/base/text.h"
#include "src/link/tcp.h"
#include "src/store/store.h"
#include "tests/faults/store_checks.h"
#include "tests/support/mychron_fixture.h"
#include "tests/support/screen.h"

#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/prctl.h>
#include <unistd.h>

enum {
    PAGE_BYTES = 4096,
    IN_A_COPY = 10000 /* bytes into a download from either device */
};

static const enum faulty_kind download_devices[] = {FAULTY_MYCHRON, FAULTY_MINIMATE};

static void spoil_page(const char *data, int64_t number)
{
    char path[2 * PATH_SIZE];
    uint8_t junk[PAGE_BYTES];
    memset(junk, 'x', sizeof junk);
    int fd = open(text_format(path, sizeof path, "%s/pitwall.db", data), O_WRONLY | O_CLOEXEC);
    assert_int_equal(pwrite(fd, junk, sizeof junk, (number - 1) * PAGE_BYTES), sizeof junk);
    close_quietly(&fd);
}

static void spoil_header(const char *data)
{
    spoil_page(data, 1);
}

#define ROOT_OF(table) "SELECT rootpage FROM sqlite_schema WHERE name = '" table "'"

static void spoil_own_pages(const char *data)
{
    const int64_t pages[] = {
        stored_figure(data, ROOT_OF("recording")), stored_figure(data, ROOT_OF("blast_event")),
        stored_figure(data, ROOT_OF("shot")), stored_figure(data, ROOT_OF("shot_by_day"))};
    for (size_t i = 0; i < COUNT_OF(pages); i++)
        spoil_page(data, pages[i]);
}

static void spoil_other_page(const char *data)
{
    spoil_page(data, stored_figure(data, ROOT_OF("race_best")));
}

static void forbid_writing(const char *data)
{
    run_shell("chmod -R a-w \"$1\"", data, NULL);
}

static const struct trouble {
    void (*cause)(const char *data);
    const char *message;
    enum mishap mishap;
    bool stops_opening, stops_only_erasing;
} troubles[] = {
    {spoil_header, .message = "not a database; move it aside", .stops_opening = true},
    {spoil_own_pages, .message = "malformed; move it aside"},
    {spoil_other_page, .message = "malformed; move it aside", .stops_only_erasing = true},
    {forbid_writing, .message = "; check its permissions", .stops_opening = true},
    {.mishap = MISHAP_FULL_DISK, .message = "the disk may be full"},
};

/* Makes `data` a troubled copy of `original`, or with NULL a troubled empty store. */
static struct fault_plan prepare(const struct trouble *trouble, enum faulty_kind kind,
                                 const char *original, char data[static PATH_SIZE])
{
    run_shell("mkdir -p \"$1\" && chmod -R u+w \"$1\" && rm -r \"$1\" &&"
              " if [ \"$2\" ]; then cp -R \"$2\" \"$1\"; fi",
              scratch_path(data, "data"), original);
    assert_int_equal(stored_figure(data, "SELECT count(*) FROM erasure"), 0);
    if (trouble->cause)
        trouble->cause(data);
    return (struct fault_plan){.kind = kind, .mishap = trouble->mishap, .at_reply = 1};
}

static void close_unerased(struct faulty_device *faulty)
{
    assert_int_equal(faulty_count_held(faulty), FAULTY_RECORDS);
    faulty_close(faulty);
}

static void commands_say_what_is_wrong_and_erase_nothing(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(download_devices); r++) {
        downloaded_folder(original, download_devices[r], r ? "blasts" : "karts");
        for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
            struct faulty_device faulty = faulty_open(prepare(t, download_devices[r], NULL, data));
            assert_ended(faulty_command(&faulty, "download", data), !t->stops_only_erasing,
                         t->stops_only_erasing ? NULL : t->message);
            close_unerased(&faulty);

            faulty = faulty_open(prepare(t, download_devices[r], original, data));
            assert_ended(faulty_command(&faulty, "erase", data), 1, t->message);
            close_unerased(&faulty);
        }
    }
}

/* As after a crash, its latest commits are still in the log; and then as a clean exit leaves it. */
static void a_store_that_cannot_be_written_is_read_whole(void **state)
{
    (void)state;
    char data[PATH_SIZE], copy[PATH_SIZE];
    struct store *store = store_open(scratch_path(data, "odd ?#%41 name"), NULL);
    downloaded_folder(data, FAULTY_MINIMATE, "odd ?#%41 name");
    run_shell("cp -R \"$1\" \"$2\" && test -s \"$2/pitwall.db-wal\" && rm \"$2/pitwall.db-shm\"",
              data, scratch_path(copy, "copy"));
    store_close(store);
    const char *const folders[] = {copy, data};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        forbid_writing(folders[i]);
        assert_prints(ARGUMENTS("history", "events", "--data", folders[i]), "2026-04-04");
        assert_prints(ARGUMENTS("export", "intervals", "--data", folders[i]), "BE18003");
        assert_refused(ARGUMENTS("history", "events", "1", "--mark", "real", "--data", folders[i]),
                       1, "check its permissions");
    }
}

static void an_older_store_that_cannot_be_written_is_read_too(void **state)
{
    char sql[PATH_SIZE], path[PATH_SIZE];
    struct buffer text = {0};
    sqlite3 *db;
    assert_true(
        file_read_text(source_path(sql, "tests/store/version2.sql"), SIZE_MAX, &text, NULL));
    assert_true(folder_make(scratch_path(path, "old"), NULL));
    assert_int_equal(sqlite3_open(scratch_path(path, "old/pitwall.db"), &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, buffer_text(&text), NULL, NULL, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    buffer_free(&text);
    (void)state;
    forbid_writing(scratch_path(path, "old"));
    assert_prints(ARGUMENTS("history", "races", "--data", path), "races  2  ");
    assert_prints(ARGUMENTS("export", "race-events", "1", "--data", path), "Zoë");
}

static void shots_are_printed_though_they_cannot_be_saved(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
        struct faulty_device faulty = faulty_open(prepare(t, FAULTY_MEVO, NULL, data));
        struct outcome outcome = faulty_command(&faulty, "shots", data);
        assert_contains(buffer_text(&outcome.out), "\"ball_speed_mps\"");
        assert_ended(outcome, !t->stops_only_erasing, t->stops_only_erasing ? NULL : t->message);
        faulty_close(&faulty);
    }
}

#define TAKE_CALLS(data) \
    ARGUMENTS("minimate", "--call-home", "127.0.0.1:0", "--call-erase", "--data", data)

static struct faulty_device take_call(struct fault_plan plan, const char *data, const char *message)
{
    const struct server daemon = start_listener(TAKE_CALLS(data), "Taking calls on ");
    struct faulty_device faulty = faulty_open_calling(plan, daemon.link);
    faulty.gauges->victim = daemon.pid;
    struct buffer text = await_output(message);
    buffer_free(&text);
    assert_int_equal(kill(daemon.pid, SIGTERM), 0);
    assert_ended(program_end(daemon.pid), 0, NULL);
    return faulty;
}

static void a_caller_is_not_erased_into_a_troubled_store(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    downloaded_folder(original, FAULTY_MINIMATE, "blasts");
    for (size_t i = 0; i < 2 * COUNT_OF(troubles); i++) {
        const struct trouble *t = &troubles[i / 2];
        const struct fault_plan plan = prepare(t, FAULTY_MINIMATE, i % 2 ? original : NULL, data);
        if (t->stops_opening) {
            assert_refused(TAKE_CALLS(data), 1, t->message);
        } else {
            struct faulty_device faulty = take_call(plan, data, t->message);
            close_unerased(&faulty);
        }
    }
}

static const struct pane {
    const char *flag, *key, *listed, *word;
} panes[] = {
    [FAULTY_MYCHRON] = {"--mychron", PRESS_KARTS_PANE, "3 recordings, [03] new", "erase"},
    [FAULTY_MINIMATE] = {"--minimate", PRESS_BLAST_PANE, "BE18003 +IDLE .* s( +as of [0-9:]+)? *$",
                         "BE18003"},
    [FAULTY_MEVO] = {"--mevo", PRESS_RANGE_PANE},
};

/* The limit on file size also binds the file in memory that a frame is drawn to. So a console gets
 * room for its frames, and a write-ahead log that is already longer than that. */
static struct faulty_device open_for_console(struct fault_plan plan, const char *data)
{
    if (plan.mishap == MISHAP_FULL_DISK) {
        char path[2 * PATH_SIZE];
        sqlite3 *db;
        assert_int_equal(stored_figure(data, "SELECT count(*) FROM erasure"), 0);
        assert_int_equal(sqlite3_open(text_format(path, sizeof path, "%s/pitwall.db", data), &db),
                         SQLITE_OK);
        sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
        assert_int_equal(
            sqlite3_exec(db, "CREATE TABLE filler AS SELECT zeroblob(300000); DROP TABLE filler",
                         NULL, NULL, NULL),
            SQLITE_OK);
        assert_int_equal(sqlite3_close(db), SQLITE_OK);
        plan.room_bytes = 200000;
    }
    return faulty_open(plan);
}

static struct screen *open_pane(const struct faulty_device *faulty, const char *data)
{
    const struct pane *pane = &panes[faulty->plan.kind];
    struct screen *screen =
        screen_start(250, 30, ARGUMENTS(pane->flag, faulty->link, "--data", data, QUICK_CLIENT));
    screen_expect(screen, "5 Devices");
    faulty->gauges->victim = screen_process(screen);
    screen_type(screen, pane->key);
    return screen;
}

static void await_list(struct screen *screen, enum faulty_kind kind)
{
    screen_expect(screen, kind == FAULTY_MINIMATE ? "2026-04-04" : "2.xrz");
    screen_expect(screen, panes[kind].listed);
}

static void erase_from_the_keyboard(struct screen *screen, enum faulty_kind kind)
{
    await_list(screen, kind);
    screen_type(screen, kind == FAULTY_MYCHRON ? PRESS_MARK_ALL PRESS_ERASE : PRESS_ERASE);
    screen_expect(screen, "Type ");
    screen_type(screen, panes[kind].word);
    screen_type(screen, PRESS_ENTER);
}

static void the_console_says_what_is_wrong_and_erases_nothing(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(download_devices); r++) {
        downloaded_folder(original, download_devices[r], r ? "blasts" : "karts");
        for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
            const bool reaches_the_gate = t->mishap || t->stops_only_erasing;
            struct faulty_device faulty =
                open_for_console(prepare(t, download_devices[r], original, data), data);
            struct screen *screen = open_pane(&faulty, data);
            if (reaches_the_gate) {
                erase_from_the_keyboard(screen, download_devices[r]);
                screen_expect(screen, "Nothing was erased");
            }
            screen_expect(screen, t->message);
            screen_quit_with(screen, t->stops_opening);
            close_unerased(&faulty);
        }
    }
}

static void the_console_s_download_stops_at_a_full_disk(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(download_devices); r++) {
        scratch_path(data, r ? "blasts" : "karts");
        struct faulty_device faulty = open_for_console(
            (struct fault_plan){
                .kind = download_devices[r], .mishap = MISHAP_FULL_DISK, .at_byte = IN_A_COPY},
            data);
        struct screen *screen = open_pane(&faulty, data);
        await_list(screen, download_devices[r]);
        screen_type(screen, PRESS_DOWNLOAD);
        screen_expect(screen, "the disk may be full");
        screen_type(screen, PRESS_MARK_ALL PRESS_ERASE);
        screen_expect(screen, "Nothing was erased");
        screen_quit(screen);
        assert_int_equal(check_store(&faulty, data).drafts, 0);
        close_unerased(&faulty);
    }
}

static void the_console_shows_shots_that_it_cannot_save(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
        if (t->stops_only_erasing)
            continue;
        struct faulty_device faulty = open_for_console(prepare(t, FAULTY_MEVO, NULL, data), data);
        struct screen *screen = open_pane(&faulty, data);
        screen_expect(screen, t->message);
        screen_expect(screen, "Shot [1-9]");
        screen_expect(screen, "[1-9] NOT SAVED");
        screen_quit_and_lose(screen);
        faulty_close(&faulty);
    }
}

static struct fault_plan pulled(enum faulty_kind kind, bool at_erase)
{
    return (struct fault_plan){.kind = kind,
                               .mishap = MISHAP_PULLED_CABLE,
                               .at_byte = at_erase ? 0 : IN_A_COPY,
                               .at_erase = at_erase};
}

static void a_command_whose_cable_is_pulled_is_finished_by_the_next(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(download_devices); r++) {
        struct faulty_device faulty = faulty_open(pulled(download_devices[r], false));
        scratch_path(data, r ? "blasts" : "karts");
        assert_ended(faulty_command(&faulty, "download", data), 1, faulty.link);
        assert_int_equal(check_store(&faulty, data).drafts, 0);
        faulty_plug(&faulty);
        assert_ended(faulty_command(&faulty, "download", data), 0, NULL);
        close_unerased(&faulty);

        faulty = faulty_open(pulled(download_devices[r], true));
        assert_ended(faulty_command(&faulty, "erase", data), 1, "could not be confirmed");
        assert_int_equal(check_store(&faulty, data).unconfirmed, FAULTY_RECORDS);
        faulty_plug(&faulty);
        assert_ended(faulty_command(&faulty, "erase", data), 0, NULL);
        assert_int_equal(faulty_count_held(&faulty), 0);
        assert_all_copied(&faulty, data);
        faulty_close(&faulty);
    }

    struct faulty_device radar = faulty_open(
        (struct fault_plan){.kind = FAULTY_MEVO, .mishap = MISHAP_PULLED_CABLE, .at_reply = 60});
    assert_ended(faulty_command(&radar, "shots", data), 1, "lost the radar");
    faulty_close(&radar);
}

static void the_console_finishes_once_its_cable_is_back(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t i = 0; i < 2 * COUNT_OF(download_devices); i++) {
        const enum faulty_kind kind = download_devices[i / 2];
        const bool erases = i % 2;
        struct faulty_device faulty = faulty_open(pulled(kind, erases));
        struct screen *screen = open_pane(&faulty, scratch_path(data, i / 2 ? "blasts" : "karts"));
        if (erases) {
            erase_from_the_keyboard(screen, kind);
        } else {
            await_list(screen, kind);
            screen_type(screen, PRESS_DOWNLOAD);
        }
        screen_expect(screen, "connection refused");
        faulty_plug(&faulty);
        if (erases)
            screen_expect(screen, "Erased [13] ");
        else
            screen_expect_gone(screen, " [1-3] new|NEW|A cancel");
        screen_quit(screen);
        assert_all_copied(&faulty, data);
        faulty_close(&faulty);
    }
}

static void a_call_that_is_cut_off_loses_nothing(void **state)
{
    struct faulty_device faulty = take_call(pulled(FAULTY_MINIMATE, false), *state, "hung up");
    assert_int_equal(check_store(&faulty, *state).erasures, 0);
    close_unerased(&faulty);
    faulty = take_call(pulled(FAULTY_MINIMATE, true), *state, "could not be confirmed");
    assert_all_copied(&faulty, *state);
    faulty_close(&faulty);
}

static void a_port_in_use_is_named_and_the_rest_goes_on(void **state)
{
    (void)state;
    struct address address;
    char port[ADDRESS_SIZE];
    int fd = tcp_listen_on("127.0.0.1:0", &address, NULL);
    assert_true(fd >= 0);
    address_format(port, &address);
    assert_refused(ARGUMENTS("minimate", "--call-home", port), 1, "address already in use");
    assert_succeeds(ARGUMENTS("race", "--trackmate", "file:/dev/null", "--rmonitor", port),
                    "address already in use");
    static const char *const flags[] = {"--call-home", "--rmonitor"};
    for (size_t i = 0; i < COUNT_OF(flags); i++) {
        struct screen *screen = screen_start(120, 24, ARGUMENTS(flags[i], port));
        screen_expect(screen, "address already in use; is another pitwall running");
        screen_quit(screen);
    }
    close_quietly(&fd);
}

static int make_writable_and_remove(void **state)
{
    run_shell("chmod -R u+w \"$1\"", *state, NULL);
    return scratch_teardown(state);
}

#define troubled_test(test) \
    cmocka_unit_test_setup_teardown(test, scratch_setup, make_writable_and_remove)

int main(void)
{
    const struct CMUnitTest tests[] = {
        troubled_test(commands_say_what_is_wrong_and_erase_nothing),
        troubled_test(a_store_that_cannot_be_written_is_read_whole),
        troubled_test(an_older_store_that_cannot_be_written_is_read_too),
        troubled_test(shots_are_printed_though_they_cannot_be_saved),
        troubled_test(a_caller_is_not_erased_into_a_troubled_store),
        troubled_test(the_console_says_what_is_wrong_and_erases_nothing),
        troubled_test(the_console_shows_shots_that_it_cannot_save),
        scratch_test(the_console_s_download_stops_at_a_full_disk),
        scratch_test(a_command_whose_cable_is_pulled_is_finished_by_the_next),
        scratch_test(the_console_finishes_once_its_cable_is_back),
        scratch_test(a_call_that_is_cut_off_loses_nothing),
        scratch_test(a_port_in_use_is_named_and_the_rest_goes_on),
    };
    /* So that permissions bind what the test starts, even under root. */
    prctl(PR_CAPBSET_DROP, CAP_DAC_OVERRIDE);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
