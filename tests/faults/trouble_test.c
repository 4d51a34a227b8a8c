/* Disks, databases, ports and cables that fail under downloads, erases, calls and shots. */
#include "src/base/text.h"
#include "src/link/tcp.h"
#include "src/store/store.h"
#include "tests/faults/inquest.h"
#include "tests/support/mychron_rig.h"
#include "tests/support/screen.h"

#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/prctl.h>
#include <unistd.h>

enum {
    PAGE_BYTES = 4096,
    IN_A_COPY = 10000 /* bytes into a download from either recorder */
};

static const enum station_kind recorders[] = {STATION_MYCHRON, STATION_MINIMATE};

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
static struct station_plan prepare(const struct trouble *trouble, enum station_kind kind,
                                   const char *original, char data[static PATH_SIZE])
{
    run_shell("mkdir -p \"$1\" && chmod -R u+w \"$1\" && rm -r \"$1\" &&"
              " if [ \"$2\" ]; then cp -R \"$2\" \"$1\"; fi",
              scratch_path(data, "data"), original);
    assert_int_equal(stored_figure(data, "SELECT count(*) FROM erasure"), 0);
    if (trouble->cause)
        trouble->cause(data);
    return (struct station_plan){.kind = kind, .mishap = trouble->mishap, .at_reply = 1};
}

static void close_unerased(struct station *station)
{
    assert_int_equal(station_count_held(station), STATION_RECORDS);
    station_close(station);
}

static void commands_say_what_is_wrong_and_erase_nothing(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(recorders); r++) {
        downloaded_folder(original, recorders[r], r ? "blasts" : "karts");
        for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
            struct station station = station_open(prepare(t, recorders[r], NULL, data));
            assert_ended(station_command(&station, "download", data), !t->stops_only_erasing,
                         t->stops_only_erasing ? "" : t->message);
            close_unerased(&station);

            station = station_open(prepare(t, recorders[r], original, data));
            assert_ended(station_command(&station, "erase", data), 1, t->message);
            close_unerased(&station);
        }
    }
}

/* As after a crash, its latest commits are still in the log; and then as a clean exit leaves it. */
static void a_store_that_cannot_be_written_is_read_whole(void **state)
{
    (void)state;
    char data[PATH_SIZE], copy[PATH_SIZE];
    struct store *store = store_open(scratch_path(data, "odd ?#%41 name"), NULL);
    downloaded_folder(data, STATION_MINIMATE, "odd ?#%41 name");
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
        struct station station = station_open(prepare(t, STATION_MEVO, NULL, data));
        struct outcome outcome = station_command(&station, "shots", data);
        assert_contains(buffer_text(&outcome.out), "\"ball_speed_mps\"");
        assert_ended(outcome, !t->stops_only_erasing, t->stops_only_erasing ? "" : t->message);
        station_close(&station);
    }
}

#define TAKE_CALLS(data) \
    ARGUMENTS("minimate", "--call-home", "127.0.0.1:0", "--call-erase", "--data", data)

static struct station take_call(struct station_plan plan, const char *data, const char *message)
{
    const struct server daemon = start_listener(TAKE_CALLS(data), "Taking calls on ");
    struct station station = station_open_calling(plan, daemon.link);
    station.gauges->victim = daemon.pid;
    struct buffer text = await_output(message);
    buffer_free(&text);
    assert_int_equal(kill(daemon.pid, SIGTERM), 0);
    assert_ended(program_end(daemon.pid), 0, "");
    return station;
}

static void a_caller_is_not_erased_into_a_troubled_store(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    downloaded_folder(original, STATION_MINIMATE, "blasts");
    for (size_t i = 0; i < 2 * COUNT_OF(troubles); i++) {
        const struct trouble *t = &troubles[i / 2];
        const struct station_plan plan =
            prepare(t, STATION_MINIMATE, i % 2 ? original : NULL, data);
        if (t->stops_opening) {
            assert_refused(TAKE_CALLS(data), 1, t->message);
        } else {
            struct station station = take_call(plan, data, t->message);
            close_unerased(&station);
        }
    }
}

static const struct pane {
    const char *flag, *key, *listed, *word;
} panes[] = {
    [STATION_MYCHRON] = {"--mychron", "3", "3 recordings, [03] new", "erase"},
    [STATION_MINIMATE] = {"--minimate", "4", "BE18003 +IDLE .* s( +as of [0-9:]+)? *$", "BE18003"},
    [STATION_MEVO] = {"--mevo", "2"},
};

/* The limit on file size also binds the file in memory that a frame is drawn to. So a console gets
 * room for its frames, and a write-ahead log that is already longer than that. */
static struct station open_for_console(struct station_plan plan, const char *data)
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
    return station_open(plan);
}

static struct screen *open_pane(const struct station *station, const char *data)
{
    const struct pane *pane = &panes[station->plan.kind];
    struct screen *screen =
        screen_start(250, 30, ARGUMENTS(pane->flag, station->link, "--data", data, QUICK_CLIENT));
    screen_expect(screen, "5 Devices");
    station->gauges->victim = screen_process(screen);
    screen_type(screen, pane->key);
    return screen;
}

static void await_list(struct screen *screen, enum station_kind kind)
{
    screen_expect(screen, kind == STATION_MINIMATE ? "2026-04-04" : "2.xrz");
    screen_expect(screen, panes[kind].listed);
}

static void erase_from_the_keyboard(struct screen *screen, enum station_kind kind)
{
    await_list(screen, kind);
    screen_type(screen, kind == STATION_MYCHRON ? "TE" : "E");
    screen_expect(screen, "Type ");
    screen_type(screen, panes[kind].word);
    screen_type(screen, PRESS_ENTER);
}

static void the_console_says_what_is_wrong_and_erases_nothing(void **state)
{
    (void)state;
    char original[PATH_SIZE], data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(recorders); r++) {
        downloaded_folder(original, recorders[r], r ? "blasts" : "karts");
        for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
            const bool reaches_the_gate = t->mishap || t->stops_only_erasing;
            struct station station =
                open_for_console(prepare(t, recorders[r], original, data), data);
            struct screen *screen = open_pane(&station, data);
            if (reaches_the_gate) {
                erase_from_the_keyboard(screen, recorders[r]);
                screen_expect(screen, "Nothing was erased");
            }
            screen_expect(screen, t->message);
            screen_quit_with(screen, t->stops_opening);
            close_unerased(&station);
        }
    }
}

static void the_console_s_download_stops_at_a_full_disk(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(recorders); r++) {
        scratch_path(data, r ? "blasts" : "karts");
        struct station station = open_for_console((struct station_plan){.kind = recorders[r],
                                                                        .mishap = MISHAP_FULL_DISK,
                                                                        .at_byte = IN_A_COPY},
                                                  data);
        struct screen *screen = open_pane(&station, data);
        await_list(screen, recorders[r]);
        screen_type(screen, "D");
        screen_expect(screen, "the disk may be full");
        screen_type(screen, "TE");
        screen_expect(screen, "Nothing was erased");
        screen_quit(screen);
        assert_int_equal(inquest(&station, data).drafts, 0);
        close_unerased(&station);
    }
}

static void the_console_shows_shots_that_it_cannot_save(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (const struct trouble *t = troubles; t < troubles + COUNT_OF(troubles); t++) {
        if (t->stops_only_erasing)
            continue;
        struct station station = open_for_console(prepare(t, STATION_MEVO, NULL, data), data);
        struct screen *screen = open_pane(&station, data);
        screen_expect(screen, t->message);
        screen_expect(screen, "Shot [1-9]");
        screen_expect(screen, "[1-9] NOT SAVED");
        screen_quit_and_lose(screen);
        station_close(&station);
    }
}

static struct station_plan pulled(enum station_kind kind, bool at_erase)
{
    return (struct station_plan){.kind = kind,
                                 .mishap = MISHAP_PULLED_CABLE,
                                 .at_byte = at_erase ? 0 : IN_A_COPY,
                                 .at_erase = at_erase};
}

static void a_command_whose_cable_is_pulled_is_finished_by_the_next(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t r = 0; r < COUNT_OF(recorders); r++) {
        struct station station = station_open(pulled(recorders[r], false));
        scratch_path(data, r ? "blasts" : "karts");
        assert_ended(station_command(&station, "download", data), 1, station.link);
        assert_int_equal(inquest(&station, data).drafts, 0);
        station_plug(&station);
        assert_ended(station_command(&station, "download", data), 0, "");
        close_unerased(&station);

        station = station_open(pulled(recorders[r], true));
        assert_ended(station_command(&station, "erase", data), 1, "could not be confirmed");
        assert_int_equal(inquest(&station, data).unconfirmed, STATION_RECORDS);
        station_plug(&station);
        assert_ended(station_command(&station, "erase", data), 0, "");
        assert_int_equal(station_count_held(&station), 0);
        assert_all_copied(&station, data);
        station_close(&station);
    }

    struct station radar = station_open(
        (struct station_plan){.kind = STATION_MEVO, .mishap = MISHAP_PULLED_CABLE, .at_reply = 60});
    assert_ended(station_command(&radar, "shots", data), 1, "lost the radar");
    station_close(&radar);
}

static void the_console_finishes_once_its_cable_is_back(void **state)
{
    (void)state;
    char data[PATH_SIZE];
    for (size_t i = 0; i < 2 * COUNT_OF(recorders); i++) {
        const enum station_kind kind = recorders[i / 2];
        const bool erases = i % 2;
        struct station station = station_open(pulled(kind, erases));
        struct screen *screen = open_pane(&station, scratch_path(data, i / 2 ? "blasts" : "karts"));
        if (erases) {
            erase_from_the_keyboard(screen, kind);
        } else {
            await_list(screen, kind);
            screen_type(screen, "D");
        }
        screen_expect(screen, "connection refused");
        station_plug(&station);
        if (erases)
            screen_expect(screen, "Erased [13] ");
        else
            screen_expect_gone(screen, " [1-3] new|NEW|A cancel");
        screen_quit(screen);
        assert_all_copied(&station, data);
        station_close(&station);
    }
}

static void a_call_that_is_cut_off_loses_nothing(void **state)
{
    struct station station = take_call(pulled(STATION_MINIMATE, false), *state, "hung up");
    assert_int_equal(inquest(&station, *state).erasures, 0);
    close_unerased(&station);
    station = take_call(pulled(STATION_MINIMATE, true), *state, "could not be confirmed");
    assert_all_copied(&station, *state);
    station_close(&station);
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
    assert_refused(ARGUMENTS("race", "--trackmate", "file:/dev/null", "--rmonitor", port), 0,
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
