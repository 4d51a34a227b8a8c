/* kill -9 at 250 seeded moments. After each the folder is inspected, and the work is finished. */
#include "proto/scx/packet.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/race/log.h"
#include "tests/faults/store_checks.h"
#include "tests/support/cable.h"
#include "tests/support/screen.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    HEATS = 4,
    LAPS = 9, /* a kill at each crossing of the line: 40 */
    CARS = 3,
    SHOT_KILLS = 20,
    SCX_KILLS = 25,
    CALL_KILLS = 25,
    KILLS_PER_TASK = 35, /* two tasks on two download_devices: 140 */
    LONGEST_DELAY_BITS = 13
};

enum place {
    BEFORE_ANY_COPY,
    IN_A_DRAFT,
    BEFORE_ITS_ROW,
    BETWEEN_COPIES,
    BEFORE_THE_LOG,
    LOGGED_BUT_NOT_ERASED,
    ERASED_BUT_NOT_CONFIRMED,
    AFTER_THE_WORK,
    PLACES
};

static void print_places(const size_t counts[static PLACES])
{
    static const char *const names[PLACES] = {"before any copy",      "in a draft",
                                              "between file and row", "between copies",
                                              "before the erase log", "logged, not yet erased",
                                              "erased, unconfirmed",  "after the last commit"};
    for (size_t i = 0; i < PLACES; i++)
        if (counts[i] > 0)
            print_message("%3zu %s\n", counts[i], names[i]);
}

/* One in each equal share of the replies from `first` to `last`. */
static struct fault_plan choose_moment(enum faulty_kind kind, unsigned index, unsigned count,
                                       unsigned first, unsigned last)
{
    struct random random = {index + 1000 * kind};
    const unsigned span = last - first + 1;
    return (struct fault_plan){
        .kind = kind,
        .mishap = random_chance(&random, 0.5) ? MISHAP_KILL : MISHAP_KILL_LATER,
        .at_reply = first + (index * span + random_below(&random, span)) / count,
        .delay_us = 1U << random_below(&random, LONGEST_DELAY_BITS)};
}

struct rehearsal {
    unsigned replies, erased_at_reply;
};

static struct rehearsal rehearse(enum faulty_kind kind, const char *verb, const char *data)
{
    struct faulty_device faulty = faulty_open((struct fault_plan){.kind = kind});
    assert_ended(faulty_command(&faulty, verb, data), 0, NULL);
    const struct rehearsal rehearsal = {faulty.gauges->replies, faulty.gauges->erased_at_reply};
    faulty_close(&faulty);
    return rehearsal;
}

/* A kill that is meant to come later can come too late. Returns how often `part` was printed. */
static size_t run_to_death(const struct faulty_device *faulty, const char *verb, const char *data,
                           const char *part)
{
    struct outcome outcome = faulty_command(faulty, verb, data);
    const size_t printed = count_occurrences(buffer_text(&outcome.out), part);
    const bool escaped =
        outcome.status == 0 && (faulty->plan.mishap == MISHAP_KILL_LATER || faulty->plan.at_file);
    assert_ended(outcome, escaped ? 0 : -1, NULL);
    return printed;
}

static enum place place_in_download(const struct findings *found)
{
    if (found->copies > found->rows)
        return BEFORE_ITS_ROW;
    if (found->drafts > 0)
        return IN_A_DRAFT;
    if (found->rows == 0)
        return BEFORE_ANY_COPY;
    return found->rows < FAULTY_RECORDS ? BETWEEN_COPIES : AFTER_THE_WORK;
}

static void kill_downloads(enum faulty_kind kind)
{
    char data[PATH_SIZE], folder[PATH_SIZE];
    size_t places[PLACES] = {0};
    scratch_path(folder, kind == FAULTY_MYCHRON ? "data/recordings" : "data/events");
    const unsigned replies = rehearse(kind, "download", scratch_path(data, "data")).replies;
    for (unsigned i = 0; i < KILLS_PER_TASK; i++) {
        assert_true(folder_remove(data));
        /* No reply falls between a file's rename and its row, so every fifth kill waits for that.
         */
        const struct fault_plan at_rename = {
            .kind = kind, .mishap = MISHAP_KILL, .at_file = 1 + i % 2, .folder = folder};
        struct faulty_device faulty =
            faulty_open(i % 5 ? choose_moment(kind, i, KILLS_PER_TASK, 1, replies) : at_rename);
        const size_t printed = run_to_death(&faulty, "download", data, "\"verified\": true");
        const struct findings found = check_store(&faulty, data);
        assert_true(found.rows >= printed);
        places[place_in_download(&found)]++;

        assert_ended(faulty_command(&faulty, "download", data), 0, NULL);
        assert_all_copied(&faulty, data);
        assert_int_equal(faulty_count_held(&faulty), FAULTY_RECORDS);
        faulty_close(&faulty);
    }
    print_places(places);
    assert_true(places[BEFORE_ANY_COPY] > 0 && places[IN_A_DRAFT] + places[BETWEEN_COPIES] > 0);
}

static enum place place_in_erase(const struct findings *found, size_t held)
{
    if (found->erasures == 0)
        return BEFORE_THE_LOG;
    if (held == FAULTY_RECORDS)
        return LOGGED_BUT_NOT_ERASED;
    return found->unconfirmed > 0 ? ERASED_BUT_NOT_CONFIRMED : AFTER_THE_WORK;
}

static void kill_erases(enum faulty_kind kind)
{
    static const char restore[] = "rm -rf \"$2\" && cp -R \"$1\" \"$2\"";
    char original[PATH_SIZE], data[PATH_SIZE];
    size_t places[PLACES] = {0};
    run_shell(restore, downloaded_folder(original, kind, "original"), scratch_path(data, "data"));
    const struct rehearsal rehearsal = rehearse(kind, "erase", data);
    for (unsigned i = 0; i < KILLS_PER_TASK; i++) {
        /* Most of the replies are lists, so every other kill is aimed at the erase commands. */
        const unsigned first = i % 2 ? rehearsal.erased_at_reply - 3 : 1;
        const unsigned last = i % 2 ? rehearsal.erased_at_reply + 2 : rehearsal.replies;
        run_shell(restore, original, data);
        struct faulty_device faulty =
            faulty_open(choose_moment(kind, i, KILLS_PER_TASK, first, last));
        const size_t printed = run_to_death(&faulty, "erase", data, "\"erased\"");
        const struct findings found = check_store(&faulty, data);
        assert_true(printed == 0 || (found.unconfirmed == 0 && found.erasures == FAULTY_RECORDS));
        places[place_in_erase(&found, faulty_count_held(&faulty))]++;

        assert_ended(faulty_command(&faulty, "erase", data), 0, NULL);
        assert_int_equal(faulty_count_held(&faulty), 0);
        assert_all_copied(&faulty, data);
        assert_int_equal(stored_figure(data, "SELECT count(*) FROM recording WHERE NOT erased"), 0);
        faulty_close(&faulty);
    }
    print_places(places);
    assert_true(places[BEFORE_THE_LOG] > 0 && places[ERASED_BUT_NOT_CONFIRMED] > 0);
    /* A logger deletes at the first request after the log; a seismograph takes several. */
    assert_true(kind == FAULTY_MYCHRON || places[LOGGED_BUT_NOT_ERASED] > 0);
}

static void a_logger_s_download_is_killed(void **state)
{
    (void)state;
    kill_downloads(FAULTY_MYCHRON);
}

static void a_logger_s_erase_is_killed(void **state)
{
    (void)state;
    kill_erases(FAULTY_MYCHRON);
}

static void a_seismograph_s_download_is_killed(void **state)
{
    (void)state;
    kill_downloads(FAULTY_MINIMATE);
}

static void a_seismograph_s_erase_is_killed(void **state)
{
    (void)state;
    kill_erases(FAULTY_MINIMATE);
}

/* Each run is the next one's proof that the day goes on, with no number used twice. */
static void a_lesson_is_killed(void **state)
{
    static const char count[] = "SELECT count(*) FROM shot";
    const char *data = *state;
    size_t after_shots[4] = {0};
    const unsigned replies = rehearse(FAULTY_MEVO, "shots", data).replies;
    for (unsigned i = 0; i < SHOT_KILLS; i++) {
        const int64_t before = stored_figure(data, count);
        struct faulty_device faulty = faulty_open(
            choose_moment(FAULTY_MEVO, i, SHOT_KILLS, replies / 2, replies - replies / 8));
        const size_t printed = run_to_death(&faulty, "shots", data, "\"number\"");
        assert_in_range(stored_figure(data, count) - before, printed, printed + 1);
        after_shots[printed]++;
        faulty_close(&faulty);
    }
    rehearse(FAULTY_MEVO, "shots", data);
    assert_int_equal(stored_figure(data, "SELECT sum(last) FROM"
                                         " (SELECT max(number) AS last FROM shot GROUP BY day)"),
                     stored_figure(data, count));
    for (size_t i = 0; i < COUNT_OF(after_shots); i++)
        print_message("%3zu after %zu shots\n", after_shots[i], i);
    assert_true(after_shots[1] > 0 && after_shots[2] > 0);
}

struct night {
    const char *data;
    struct cable cable;
    struct screen *screen;
    struct random random;
    int lines, penalties;
};

static void press(const struct night *night, const char *keys, const char *expected)
{
    screen_type(night->screen, keys);
    screen_expect(night->screen, expected);
}

static void open_console(struct night *night)
{
    night->screen = screen_start(
        120, 24,
        ARGUMENTS("--trackmate", night->cable.path, "--countdown", "0", "--data", night->data));
    screen_expect(night->screen, "TrackMate .*(listening|ok)");
}

static void pass(struct night *night, int car, int clock_s)
{
    char transponder[16], seconds[16];
    cable_pass(&night->cable, ++night->lines,
               text_format(transponder, sizeof transponder, "%d", 101 + car),
               text_format(seconds, sizeof seconds, "%d.%d0", clock_s, car));
}

static void expect_laps(const struct night *night, int car, int laps)
{
    char row[PATH_SIZE];
    screen_expect(night->screen, text_format(row, sizeof row, "^ +[1-3] +%d +Driver%d +%d +%s",
                                             101 + car, car, laps, laps > 0 ? "10.000" : ""));
}

/* The kill comes as soon as one car's lap or a penalty is shown, with other cars on the wire. */
static void kill_at_the_line(struct night *night, int lap, int clock_s)
{
    const int watched = (int)random_below(&night->random, CARS);
    const bool penalises = lap > 0 && random_chance(&night->random, 0.3);
    char text[PATH_SIZE];
    for (int car = 0; car <= watched; car++)
        pass(night, car, clock_s);
    if (penalises) {
        expect_laps(night, watched, lap);
        screen_type(night->screen, text_format(text, sizeof text,
                                               PRESS_FIRST PRESS_PENALTY PRESS_RIGHT PRESS_TAB
                                               "0.%02d" PRESS_ENTER,
                                               2 * ++night->penalties - 1));
    }
    for (int car = watched + 1; car < CARS; car++)
        pass(night, car, clock_s);
    if (penalises)
        screen_expect(night->screen,
                      text_format(text, sizeof text, "0.%02d s penalty", 2 * night->penalties - 1));
    else
        expect_laps(night, watched, lap);
    screen_kill(night->screen, SIGKILL);

    assert_int_equal(stored_figure(night->data, text_format(text, sizeof text,
                                                            "SELECT count(*) FROM race_entry"
                                                            " WHERE kind = %d",
                                                            ENTRY_TIME_PENALTY)),
                     night->penalties);
    open_console(night);
    expect_laps(night, watched, lap);
    /* What the dead console took from the port, but had not shown, has to come again. */
    for (int car = watched + 1; car < CARS; car++)
        pass(night, car, clock_s);
}

static void a_club_night_is_killed(void **state)
{
    static const char roster[] = "Name,Transponder\nDriver0,101\nDriver1,102\nDriver2,103\n";
    char text[PATH_SIZE];
    struct night night = {.data = *state, .cable = cable_plug(), .random = {1}};
    scratch_write(text, "roster.csv", roster, strlen(roster));
    assert_succeeds(ARGUMENTS("roster", "import", text, "--data", night.data), NULL);
    open_console(&night);
    press(&night, TIMES(2, PRESS_NEXT_VIEW) PRESS_RULES, "New event on TrackMate");
    press(&night,
          text_format(text, sizeof text,
                      "Cup" TIMES(2, PRESS_TAB) "3" TIMES(4, PRESS_TAB) "%d" PRESS_TAB "%d" TIMES(
                          3, PRESS_TAB) PRESS_CLEAR_FIELD PRESS_ENTER,
                      HEATS, LAPS),
          "Cup +3 drivers");
    for (int heat = 0, clock_s = 1; heat < HEATS; heat++) {
        press(&night, PRESS_NEXT_HEAT,
              text_format(text, sizeof text, "ON THE GRID +Round %d", heat + 1));
        press(&night, PRESS_START_PAUSE, "GREEN");
        for (int lap = 0; lap <= LAPS; lap++, clock_s += 10)
            kill_at_the_line(&night, lap, clock_s);
        screen_expect(night.screen, "FINISHED");
        for (int car = 0; car < CARS; car++)
            expect_laps(&night, car, LAPS);
    }
    screen_quit(night.screen);
    cable_unplug(&night.cable);
    assert_int_equal(stored_figure(night.data, "SELECT count(*) FROM race WHERE heat"), HEATS);
    print_message("%3d after a lap\n%3d after a penalty\n", HEATS * (LAPS + 1) - night.penalties,
                  night.penalties);
}

static void send_packet(const struct cable *cable, const uint8_t packet[static SCX_PACKET_SIZE])
{
    assert_true(write_all(cable->device_fd, packet, SCX_PACKET_SIZE));
}

static void expect_scx_laps(struct screen *screen, int car, int laps)
{
    char row[PATH_SIZE];
    screen_expect(screen, text_format(row, sizeof row, "Car %d +%d ", car + 1, laps));
}

static struct screen *open_scx_console(const struct cable *cable, const char *data)
{
    struct screen *screen = screen_start(120, 24, ARGUMENTS("--scx", cable->path, "--data", data));
    screen_expect(screen, "SCX .*(listening|ok)");
    return screen;
}

/* The unit sends nothing twice, so what died unshown with the console is made up from its count. */
static void an_scx_race_is_killed(void **state)
{
    struct cable cable = cable_plug();
    struct random random = {2};
    uint8_t packet[SCX_PACKET_SIZE];
    struct screen *screen = open_scx_console(&cable, *state);
    scx_encode(packet, SCX_START, (const uint8_t[]){0, 0xAA, 0xAA, 0xAA, 0xAA, 0xAA});
    send_packet(&cable, packet);
    for (int lap = 0; lap <= SCX_KILLS; lap++) {
        const int watched = (int)random_below(&random, CARS);
        for (int car = 0; car < CARS; car++) {
            scx_encode_lap(packet, (struct scx_lap){.car = (uint8_t)car,
                                                    .crossing = (uint16_t)(lap + 1),
                                                    .ticks = lap > 0 ? 100 : 0});
            send_packet(&cable, packet);
        }
        if (lap == SCX_KILLS)
            break;
        expect_scx_laps(screen, watched, lap);
        screen_kill(screen, SIGKILL);
        screen = open_scx_console(&cable, *state);
        expect_scx_laps(screen, watched, lap);
    }
    for (int car = 0; car < CARS; car++)
        expect_scx_laps(screen, car, SCX_KILLS);
    screen_quit(screen);
    cable_unplug(&cable);
    assert_int_equal(stored_figure(*state, "SELECT count(*) FROM race"), 1);
}

static struct server take_calls(const char *data)
{
    return start_listener(
        ARGUMENTS("minimate", "--call-home", "127.0.0.1:0", "--call-erase", "--data", data),
        "Taking calls on ");
}

/* Returns the replies that the call took. */
static unsigned take_call(struct fault_plan plan, const char *data, size_t places[static PLACES])
{
    const struct server daemon = take_calls(data);
    struct faulty_device faulty = faulty_open_calling(plan, daemon.link);
    faulty.gauges->victim = daemon.pid;
    if (plan.mishap == MISHAP_NONE) {
        struct buffer text = await_output("erased");
        buffer_free(&text);
        assert_int_equal(kill(daemon.pid, SIGKILL), 0);
    }
    struct outcome outcome = program_end(daemon.pid);
    const size_t printed = count_occurrences(buffer_text(&outcome.out), "erased");
    assert_ended(outcome, -1, NULL);
    const struct findings found = check_store(&faulty, data);
    assert_true(stored_figure(data, "SELECT count(*) FROM unit_call WHERE erased") >=
                (int64_t)printed);
    places[found.rows < FAULTY_RECORDS ? place_in_download(&found)
                                       : place_in_erase(&found, faulty_count_held(&faulty))]++;
    if (faulty_count_held(&faulty) == 0)
        assert_all_copied(&faulty, data);
    const unsigned replies = faulty.gauges->replies;
    faulty_close(&faulty);
    return replies;
}

static void a_call_is_killed(void **state)
{
    (void)state;
    const struct fault_plan whole = {.kind = FAULTY_MINIMATE};
    char data[PATH_SIZE];
    size_t places[PLACES] = {0}, reruns[PLACES] = {0};
    const unsigned replies = take_call(whole, scratch_path(data, "data"), reruns);
    for (unsigned i = 0; i < CALL_KILLS; i++) {
        assert_true(folder_remove(data));
        take_call(choose_moment(FAULTY_MINIMATE, i, CALL_KILLS, 1, replies - 1), data, places);
        take_call(whole, data, reruns);
    }
    print_places(places);
    assert_int_equal(reruns[AFTER_THE_WORK], CALL_KILLS + 1);
    assert_true(places[BEFORE_ANY_COPY] > 0 && places[BEFORE_THE_LOG] > 0);
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>

/* A fork copies the page tables, and so is slow with the usual 256 MB of freed blocks. */
const char *__asan_default_options(void)
{
    return "quarantine_size_mb=4";
}
#endif

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_club_night_is_killed),
        scratch_test(an_scx_race_is_killed),
        scratch_test(a_call_is_killed),
        scratch_test(a_lesson_is_killed),
        scratch_test(a_logger_s_download_is_killed),
        scratch_test(a_logger_s_erase_is_killed),
        scratch_test(a_seismograph_s_download_is_killed),
        scratch_test(a_seismograph_s_erase_is_killed),
    };
    /* Other tests look for leaks, which takes longer than all else in these 400 short runs. */
    setenv("ASAN_OPTIONS", "detect_leaks=0", 0);
    /* Most of the time goes on starting processes, so the tests run side by side. */
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        const pid_t child = fork();
        if (child == 0)
            cmocka_set_test_filter(tests[i].name);
        if (child <= 0)
            return child < 0 || cmocka_run_group_tests(tests, NULL, NULL);
    }
    int failures = 0;
    for (int status; wait(&status) > 0;)
        failures += status != 0;
    return failures;
}
