/* What can go wrong around a running race: the disk, the terminal and other programs. */
#include "proto/scx/packet.h"
#include "src/base/text.h"
#include "tests/faults/store_checks.h"
#include "tests/support/cable.h"
#include "tests/support/screen.h"

#include <poll.h>
#include <signal.h>
#include <sqlite3.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static struct screen *start_race(const struct cable *cable, const char *data)
{
    struct screen *screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", cable->path, "--laps", "3", "--data", data));
    screen_expect(screen, "listening");
    cable_pass(cable, 1, "7", "1.00");
    cable_pass(cable, 2, "7", "11.00");
    screen_expect(screen, "Car 7 +1 +10.000");
    return screen;
}

static int stored_laps(const char *data)
{
    json_t *race = run_for_json(ARGUMENTS("export", "races", "--json", "--data", data));
    int laps = -1;
    assert_int_equal(json_unpack(race, "{s[{si}]}", "standings", "laps", &laps), 0);
    json_decref(race);
    return laps;
}

static void a_damaged_database_is_left_alone_and_timing_goes_on(void **state)
{
    static const char junk[] = "This was a database until the card failed.";
    char path[PATH_SIZE], link[PATH_SIZE], line[PATH_SIZE];
    struct cable cable = cable_plug();
    scratch_write(path, "pitwall.db", junk, sizeof junk);
    struct screen *screen = start_race(&cable, *state);
    screen_expect(screen, "NOT SAVING");
    screen_expect(screen, "nothing is saved or erased");
    screen_quit_and_lose(screen);
    cable_unplug(&cable);

    passing_line(line, 1, "7", "1.00");
    text_format(link, sizeof link, "file:%s", scratch_write(path, "line", line, strlen(line)));
    struct outcome outcome = run_program(ARGUMENTS("race", "--trackmate", link, "--data", *state));
    assert_int_equal(outcome.status, 1);
    assert_contains(buffer_text(&outcome.out), "1.000");
    assert_contains(buffer_text(&outcome.err), "not a database; move it aside");
    outcome_free(&outcome);
    assert_refused(ARGUMENTS("history", "--data", *state), 1, "not a database; move it aside");
    struct file_contents after;
    assert_true(file_read(scratch_path(path, "pitwall.db"), SIZE_MAX, &after, NULL));
    assert_int_equal(after.size, sizeof junk);
    assert_memory_equal(after.bytes, junk, sizeof junk);
    free(after.bytes);
}

static void a_folder_that_cannot_be_written_does_not_stop_timing(void **state)
{
    (void)state;
    /* Permissions would not stop root. */
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, "/proc/self/pitwall");
    screen_expect(screen, "NOT SAVING");
    screen_quit_and_lose(screen);
    cable_unplug(&cable);
}

static void a_newer_store_is_refused_by_name(void **state)
{
    char path[PATH_SIZE];
    sqlite3 *db;
    assert_int_equal(sqlite3_open(scratch_path(path, "pitwall.db"), &db), SQLITE_OK);
    assert_int_equal(sqlite3_exec(db, "PRAGMA user_version = 999", NULL, NULL, NULL), SQLITE_OK);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    assert_refused(ARGUMENTS("race", "--scx", "file:/dev/null", "--data", *state), 1,
                   "made by a newer pitwall (store version 999");
}

static void the_demo_erases_no_real_device(void **state)
{
    (void)state;
    const struct server unit = server_start(ARGUMENTS("sim", "minimate", "--listen", "0"));
    struct screen *screen = screen_start(120, 40, ARGUMENTS("--demo", "--minimate", unit.link));
    screen_expect(screen, "log +.*stored");
    screen_expect_gone(screen, "NEW|A cancel|Blast \\(");
    screen_type(screen, PRESS_ERASE);
    screen_expect(screen, "Type BE18003");
    screen_type(screen, "BE18003" PRESS_ENTER);
    screen_expect(screen, "Nothing was erased.*demo");
    screen_quit(screen);
    server_stop(&unit);
    assert_refused(ARGUMENTS("--demo", "--call-home", "0"), 2, "the demo takes no calls");
}

static void limit_files(const struct screen *screen, rlim_t bytes)
{
    const struct rlimit limit = {bytes, RLIM_INFINITY};
    assert_int_equal(prlimit(screen_process(screen), RLIMIT_FSIZE, &limit, NULL), 0);
}

static void a_full_disk_is_told_and_the_laps_are_saved_afterwards(void **state)
{
    char path[PATH_SIZE];
    struct stat log;
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, *state);
    assert_int_equal(stat(scratch_path(path, "pitwall.db-wal"), &log), 0);
    limit_files(screen, (rlim_t)log.st_size);
    cable_pass(&cable, 3, "7", "21.00");
    screen_expect(screen, "Timing goes on, but is not being saved");
    screen_expect(screen, "NOT SAVED");
    screen_expect(screen, "Car 7 +2 ");
    limit_files(screen, RLIM_INFINITY);
    screen_expect(screen, "saved again, in full");
    screen_kill(screen, SIGKILL);
    assert_int_equal(stored_laps(*state), 2);
    cable_unplug(&cable);
}

static void finish_and_start_again(struct screen *screen, const struct cable *cable)
{
    cable_pass(cable, 3, "7", "21.00");
    cable_pass(cable, 4, "7", "31.00");
    screen_expect(screen, "FINISHED");
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "start in");
}

static void races_wait_out_another_program_s_lock_and_can_be_used_meanwhile(void **state)
{
    char path[PATH_SIZE];
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, *state);
    sqlite3 *lock = take_write_lock();
    finish_and_start_again(screen, &cable);
    screen_expect(screen, "NOT SAVED");
    screen_type(screen, TIMES(2, PRESS_PREVIOUS_VIEW));
    screen_expect(screen, "^ +- .*3 laps");
    screen_expect(screen, "^ +1 .*Car 7 +3 ");
    screen_type(screen,
                text_format(path, sizeof path,
                            PRESS_NEXT_ROW PRESS_EXPORT PRESS_RIGHT PRESS_TAB "%s" PRESS_ENTER,
                            (char *)*state));
    screen_expect(screen, "Wrote ");
    run_shell("grep -q '^1,7,.*,3,' \"$1\"/*.csv", *state, NULL);
    assert_int_equal(sqlite3_close(lock), SQLITE_OK);
    screen_expect_gone(screen, "NOT SAVED");
    screen_kill(screen, SIGKILL);
    assert_int_equal(stored_figure(*state, "SELECT count(*) FROM race"), 2);
    assert_prints(ARGUMENTS("export", "races", "1", "--json", "--data", *state), "\"laps\": 3");
    cable_unplug(&cable);
}

static void quitting_offers_another_folder_for_what_is_unsaved(void **state)
{
    char keys[2 * PATH_SIZE], other[PATH_SIZE];
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, *state);
    sqlite3 *lock = take_write_lock();
    cable_pass(&cable, 3, "7", "21.00");
    screen_expect(screen, "NOT SAVED");
    screen_type(screen, PRESS_INTERRUPT);
    screen_expect(screen, "1 race could not be saved");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, "Quit with");
    screen_type(screen,
                text_format(keys, sizeof keys, PRESS_QUIT "%s" PRESS_ENTER, (char *)*state));
    screen_expect(screen, "already");
    screen_type(screen, text_format(keys, sizeof keys, PRESS_CLEAR_FIELD "%s" PRESS_ENTER,
                                    scratch_path(other, "stick")));
    screen_await_end(screen, 0);
    assert_int_equal(sqlite3_close(lock), SQLITE_OK);
    assert_int_equal(stored_laps(other), 2);
    assert_int_equal(stored_laps(*state), 1);
    cable_unplug(&cable);
}

static void work_that_nobody_can_be_asked_about_goes_to_a_temporary_folder(void **state)
{
    char temporary[PATH_SIZE];
    struct cable cable = cable_plug();
    assert_int_equal(setenv("TMPDIR", *state, 1), 0);
    struct screen *screen = start_race(&cable, "/proc/self/pitwall");
    assert_int_equal(unsetenv("TMPDIR"), 0);
    screen_kill(screen, SIGTERM);
    run_shell("mv \"$1\"/pitwall-* \"$2\"", *state, scratch_path(temporary, "rescued"));
    assert_int_equal(stored_laps(temporary), 1);
    cable_unplug(&cable);
}

static pid_t start_command_race(const struct cable *cable, const char *data)
{
    char sent[64];
    const pid_t command = program_begin(
        ARGUMENTS("race", "--trackmate", cable->path, "--laps", "2", "--json", "--data", data));
    while (!*cable_read(cable, sent, sizeof sent))
        poll(&(struct pollfd){.fd = cable->device_fd, .events = POLLIN}, 1, -1);
    cable_pass(cable, 1, "7", "1.00");
    cable_pass(cable, 2, "7", "11.00");
    while (stored_figure(data, "SELECT count(*) FROM race_entry") < 2)
        continue;
    return command;
}

static void finish_command_race(const struct cable *cable, pid_t command)
{
    cable_pass(cable, 3, "7", "21.00");
    struct outcome outcome = program_end(command);
    assert_contains(buffer_text(&outcome.out), "\"laps\": 2");
    assert_ended(outcome, 0, NULL);
}

static void a_command_s_race_is_its_own(void **state)
{
    struct cable cable = cable_plug();
    const pid_t command = start_command_race(&cable, *state);
    struct screen *screen =
        screen_start(120, 24, ARGUMENTS("correct", "1", "laps", "7", "1", "--data", *state));
    screen_expect(screen, "race 1 is being timed by another pitwall");
    screen_await_end(screen, 1);
    screen = screen_start(120, 24, ARGUMENTS("--data", *state));
    screen_expect(screen, "No device connected");
    screen_type(screen, TIMES(2, PRESS_PREVIOUS_VIEW));
    screen_expect(screen, "Car 7");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Past race 1");
    screen_type(screen, PRESS_EDIT);
    screen_expect(screen, "start of lap 1");
    screen_type(screen, PRESS_STRIKE);
    screen_expect(screen, "race 1 is being timed by another pitwall");
    finish_command_race(&cable, command);
    screen_type(screen, PRESS_STRIKE);
    screen_expect(screen, "another pitwall has added to race 1");
    screen_quit(screen);
    assert_int_equal(stored_laps(*state), 2);
    cable_unplug(&cable);
}

static void after_a_crash_the_console_reopens_its_own_race_and_no_other(void **state)
{
    char line[PATH_SIZE], path[PATH_SIZE], link[PATH_SIZE];
    struct cable cable = cable_plug();
    const pid_t command = start_command_race(&cable, *state);
    assert_int_equal(kill(command, SIGKILL), 0);
    assert_ended(program_end(command), -1, NULL);
    struct screen *screen = screen_start(120, 24, ARGUMENTS("--data", *state));
    screen_expect(screen, "STOPPED");
    screen_expect(screen, "No device connected");
    screen_quit(screen);

    screen_kill(start_race(&cable, *state), SIGKILL);
    passing_line(line, 1, "9", "1.00");
    text_format(link, sizeof link, "file:%s", scratch_write(path, "line", line, strlen(line)));
    assert_succeeds(ARGUMENTS("race", "--trackmate", link, "--data", *state), NULL);
    screen = screen_start(120, 24, ARGUMENTS("--data", *state));
    screen_expect(screen, "TrackMate .*listening");
    cable_pass(&cable, 3, "7", "21.00");
    screen_expect(screen, "Car 7 +2 ");
    screen_quit(screen);
    cable_unplug(&cable);
}

static void a_command_under_nohup_outlives_the_hang_up(void **state)
{
    struct cable cable = cable_plug();
    signal(SIGHUP, SIG_IGN);
    const pid_t command = start_command_race(&cable, *state);
    signal(SIGHUP, SIG_DFL);
    assert_int_equal(kill(command, SIGHUP), 0);
    cable_pass(&cable, 3, "7", "12.00");
    while (stored_figure(*state, "SELECT count(*) FROM race_entry") < 3)
        continue;
    finish_command_race(&cable, command);
    cable_unplug(&cable);
}

static void a_command_s_stalled_terminal_holds_up_no_shot(void **state)
{
    const struct server radar =
        server_start(ARGUMENTS("sim", "mevo", "--listen", "0", "--speed", "20"));
    struct screen *screen =
        screen_start(120, 24, ARGUMENTS("shots", "--mevo", radar.link, "--data", *state));
    screen_expect(screen, "ready");
    screen_type(screen, PRESS_STOP_OUTPUT);
    const int64_t before = stored_figure(*state, "SELECT count(*) FROM shot");
    while (stored_figure(*state, "SELECT count(*) FROM shot") < before + 4)
        continue;
    screen_type(screen, PRESS_RESUME_OUTPUT);
    screen_expect(screen, "^ *4 ");
    screen_kill(screen, SIGTERM);
    server_stop(&radar);
}

static void send_scx_lap(const struct cable *cable, uint8_t car, uint16_t crossing)
{
    uint8_t packet[SCX_PACKET_SIZE];
    scx_encode_lap(packet, (struct scx_lap){car, crossing, crossing > 1 ? 100 : 0});
    assert_true(write_all(cable->device_fd, packet, sizeof packet));
}

static void a_crossing_that_waited_out_a_stop_gives_no_exact_total(void **state)
{
    struct cable cable = cable_plug();
    uint8_t start[SCX_PACKET_SIZE];
    struct screen *screen = screen_start(120, 24, ARGUMENTS("--scx", cable.path, "--data", *state));
    screen_expect(screen, "SCX .*listening");
    scx_encode(start, SCX_START, (const uint8_t[]){0, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA});
    assert_true(write_all(cable.device_fd, start, sizeof start));
    send_scx_lap(&cable, 0, 1);
    screen_expect(screen, "Car 1 +0");
    screen_expect(screen, "GREEN +00:0[1-9]|GREEN +00:[1-5]");
    assert_int_equal(kill(screen_process(screen), SIGSTOP), 0);
    assert_int_equal(waitpid(screen_process(screen), NULL, WUNTRACED), screen_process(screen));
    send_scx_lap(&cable, 1, 1);
    send_scx_lap(&cable, 0, 2);
    while (poll(&(struct pollfd){.fd = cable.port_fd, .events = POLLIN}, 1, -1) < 1)
        continue;
    assert_int_equal(kill(screen_process(screen), SIGCONT), 0);
    screen_expect(screen, "Car 1 +1 ");
    screen_quit(screen);
    json_t *race = run_for_json(ARGUMENTS("export", "races", "--json", "--data", *state));
    int chained = 1, waited = 0;
    assert_int_equal(json_unpack(race, "{s[{sb}{sb}]}", "standings", "total_estimated", &chained,
                                 "total_estimated", &waited),
                     0);
    assert_true(waited && !chained);
    json_decref(race);
    cable_unplug(&cable);
}

static void expect_rules(const char *config, const char *flag, const char *laps)
{
    char data[PATH_SIZE], path[PATH_SIZE];
    struct screen *screen =
        screen_start(80, 24,
                     ARGUMENTS("--trackmate", scratch_path(path, "port"), "--data",
                               scratch_path(data, "data"), "--config", config, flag));
    screen_expect(screen, "TrackMate");
    screen_type(screen, PRESS_RULES);
    screen_expect(screen, laps);
    screen_type(screen, "12" PRESS_ENTER);
    screen_expect_gone(screen, "Minimum lap");
    screen_kill(screen, SIGKILL);
}

static void the_director_s_rules_last_until_the_config_file_s_change(void **state)
{
    (void)state;
    static const char first[] = "[race]\nlaps = 5\n", second[] = "[race]\nlaps = 6\n";
    char config[PATH_SIZE];
    expect_rules(scratch_write(config, "config", first, strlen(first)), NULL, "Laps +5");
    expect_rules(config, NULL, "Laps +12");
    expect_rules(scratch_write(config, "config", second, strlen(second)), NULL, "Laps +6");
    expect_rules(config, "--min-lap=2", "Laps +12");
    expect_rules(config, "--laps=3", "Laps +3");
}

static void no_dialog_takes_the_keyboard_a_pipe_or_a_device_for_a_file(void **state)
{
    static const char *const dialogs[] = {PRESS_RACE_PANE PRESS_EXPORT PRESS_TAB,
                                          PRESS_RACE_PANE TIMES(4, PRESS_NEXT_VIEW) PRESS_IMPORT,
                                          PRESS_KARTS_PANE PRESS_IMPORT,
                                          PRESS_BLAST_PANE PRESS_IMPORT};
    char pipe[PATH_SIZE];
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, *state);
    screen_resize(screen, 200, 30);
    assert_int_equal(mkfifo(scratch_path(pipe, "pipe"), 0600), 0);
    const char *const typed[][2] = {
        {"/dev/zero", "/dev/zero is not a"}, {"-", "would be this terminal"}, {pipe, "is not a"}};
    for (size_t i = 0; i < COUNT_OF(dialogs); i++) {
        screen_type(screen, dialogs[i]);
        for (size_t j = 0; j < COUNT_OF(typed); j++) {
            screen_type(screen, PRESS_CLEAR_FIELD);
            screen_type(screen, typed[j][0]);
            screen_type(screen, PRESS_ENTER);
            screen_expect(screen, typed[j][1]);
        }
        screen_type(screen, PRESS_ESCAPE);
        screen_expect_gone(screen, "Esc cancel");
    }
    screen_quit(screen);
    cable_unplug(&cable);
}

static void a_second_pitwall_is_told_what_is_in_use(void **state)
{
    char other[PATH_SIZE];
    struct cable cable = cable_plug();
    struct screen *first = start_race(&cable, *state);
    struct screen *second = screen_start(200, 24, ARGUMENTS("--data", *state));
    screen_expect(second, "in use by another pitwall console");
    screen_quit_with(second, 1);
    assert_refused(ARGUMENTS("correct", "1", "undo", "--data", *state), 1, "in use by another");
    assert_refused(ARGUMENTS("race", "--trackmate", cable.path, "--wait", "0", "--data",
                             scratch_path(other, "other")),
                   1, "in use by another program");
    cable_pass(&cable, 3, "7", "21.00");
    screen_expect(first, "Car 7 +2 ");
    screen_quit(first);
    cable_unplug(&cable);
}

static void expect_clean_end(pid_t process)
{
    int status = -1;
    assert_int_equal(waitpid(process, &status, 0), process);
    assert_int_equal(status, 0);
}

static void a_race_outlives_its_ssh_connection(void **state)
{
    char doorbell[PATH_SIZE];
    struct stat status;
    struct cable cable = cable_plug();
    const pid_t first = screen_hang_up(start_race(&cable, *state));
    cable_pass(&cable, 3, "7", "21.00");
    while (stat(scratch_path(doorbell, "unattended"), &status) != 0 || stored_laps(*state) < 2)
        assert_int_equal(waitpid(first, NULL, WNOHANG), 0);

    struct screen *screen = screen_start(80, 24, ARGUMENTS("--data", *state));
    screen_expect(screen, "the race was timed without it");
    screen_expect(screen, "Car 7 +2 +10.000");
    expect_clean_end(first);
    screen_expect(screen, "TrackMate .*listening");

    /* Left alone, it stays until the finish. */
    const pid_t second = screen_hang_up(screen);
    while (stat(doorbell, &status) != 0)
        assert_int_equal(stored_laps(*state), 2);
    cable_pass(&cable, 4, "7", "31.00");
    expect_clean_end(second);
    assert_int_equal(stored_laps(*state), 3);
    cable_unplug(&cable);
}

static void a_stalled_terminal_holds_up_no_lap(void **state)
{
    struct cable cable = cable_plug();
    struct screen *screen = start_race(&cable, *state);
    screen_type(screen, PRESS_STOP_OUTPUT);
    cable_pass(&cable, 3, "7", "21.00");
    while (stored_laps(*state) < 2)
        continue;
    cable_pass(&cable, 4, "7", "31.00");
    while (stored_laps(*state) < 3)
        continue;
    screen_type(screen, PRESS_RESUME_OUTPUT);
    screen_expect(screen, "FINISHED");
    screen_quit(screen);
    cable_unplug(&cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_damaged_database_is_left_alone_and_timing_goes_on),
        scratch_test(a_folder_that_cannot_be_written_does_not_stop_timing),
        scratch_test(a_newer_store_is_refused_by_name),
        scratch_test(the_demo_erases_no_real_device),
        scratch_test(a_full_disk_is_told_and_the_laps_are_saved_afterwards),
        scratch_test(races_wait_out_another_program_s_lock_and_can_be_used_meanwhile),
        scratch_test(quitting_offers_another_folder_for_what_is_unsaved),
        scratch_test(work_that_nobody_can_be_asked_about_goes_to_a_temporary_folder),
        scratch_test(a_command_s_race_is_its_own),
        scratch_test(after_a_crash_the_console_reopens_its_own_race_and_no_other),
        scratch_test(a_command_under_nohup_outlives_the_hang_up),
        scratch_test(a_command_s_stalled_terminal_holds_up_no_shot),
        scratch_test(a_crossing_that_waited_out_a_stop_gives_no_exact_total),
        scratch_test(the_director_s_rules_last_until_the_config_file_s_change),
        scratch_test(no_dialog_takes_the_keyboard_a_pipe_or_a_device_for_a_file),
        scratch_test(a_second_pitwall_is_told_what_is_in_use),
        scratch_test(a_race_outlives_its_ssh_connection),
        scratch_test(a_stalled_terminal_holds_up_no_lap),
    };
    /* The waits on other processes have no deadline of their own. */
    alarm(10 * TIMEOUT_S);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
