/* The scoreboard feed and the announcer, on a running race. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/drivers.h"
#include "src/device/lap_counter.h"
#include "src/feed/announcer.h"
#include "src/link/child.h"
#include "src/live/race/broadcast.h"
#include "src/live/race/control.h"
#include "tests/support/cable.h"
#include "tests/support/rig.h"

#include <arpa/inet.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

struct scoreboard {
    int fd;
    struct buffer heard;
};

static struct timing *open_counter(struct rig *rig, const char *roster)
{
    char path[PATH_SIZE];
    struct timing *timing = timing_of(hub_device(&rig->hub, driver_named("trackmate")));
    assert_true(control_import(timing->control,
                               scratch_write(path, "roster", roster, strlen(roster)), NULL, NULL));
    return timing;
}

static struct scoreboard connect_scoreboard(struct rig *rig)
{
    const struct rmonitor *feed = broadcast_feed(rig->hub.app.race_control->broadcast);
    const size_t before = rmonitor_client_count(feed);
    const struct sockaddr_in address = {.sin_family = AF_INET,
                                        .sin_port = htons(rmonitor_address(feed)->port),
                                        .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    struct scoreboard board = {.fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    assert_int_equal(connect(board.fd, (const struct sockaddr *)&address, sizeof address), 0);
    rig_run_until(rig, rmonitor_client_count(feed) > before);
    return board;
}

static bool has_heard(struct scoreboard *board, const char *text)
{
    char bytes[65536];
    for (ssize_t size; (size = recv(board->fd, bytes, sizeof bytes, MSG_DONTWAIT)) > 0;)
        buffer_append(&board->heard, bytes, (size_t)size);
    return strstr(buffer_text(&board->heard), text) != NULL;
}

static void hang_up(struct scoreboard *board)
{
    close_quietly(&board->fd);
    buffer_free(&board->heard);
}

static void cross(struct timing *timing, const char *car, double seconds)
{
    struct entry entry = {.at_us = seconds_to_us(seconds)};
    text_copy(entry.car, sizeof entry.car, car);
    timing_add(timing, &entry);
}

/* The last record of the kind for the key, without its line end. */
static char *last_record(char out[static PATH_SIZE], const char *feed, char kind, int key)
{
    char quoted[16];
    text_format(quoted, sizeof quoted, ",\"%d\",", key);
    out[0] = '\0';
    for (const char *line = feed; *line; line += strcspn(line, "\n"), line += *line != '\0')
        if (line[1] == kind &&
            strncmp(line + 3 + strcspn(line + 3, ","), quoted, strlen(quoted)) == 0)
            text_format(out, PATH_SIZE, "%.*s", (int)strcspn(line, "\r\n"), line);
    assert_true(*out);
    return out;
}

static void assert_ends_alike(const char *ours, const char *theirs, const char *kinds)
{
    char own[PATH_SIZE], real[PATH_SIZE];
    for (; *kinds; kinds++)
        for (int key = 1; key <= 6; key++)
            assert_string_equal(last_record(own, ours, *kinds, key),
                                last_record(real, theirs, *kinds, key));
}

static void the_feed_ends_on_the_same_places_as_the_real_one(void **state)
{
    struct rig *rig = *state;
    char path[PATH_SIZE];
    struct buffer real = {0}, passings = {0};
    assert_true(file_read_text(capture_path(path, "races/orbits-sim-5min.rmonitor"), SIZE_MAX,
                               &real, NULL));
    assert_true(file_read_text(capture_path(path, "races/orbits-sim-5min.passings.csv"), SIZE_MAX,
                               &passings, NULL));
    rig_set(rig, "rmonitor", "127.0.0.1:0");
    rig_set(rig, "time", "300");
    struct timing *timing = open_counter(
        rig, "Name,Number,Transponder\nDriver 1,1,1001\nDriver 2,2,1002\nDriver 3,3,1003\n"
             "Driver 4,4,1004\nDriver 5,5,1005\nDriver 6,6,1006\n");
    struct scoreboard early = connect_scoreboard(rig);
    rig_run_until(rig, has_heard(&early, "\"00:00:00\",\"      \"\r\n"));
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    char *rest = strchr(buffer_text(&passings), '\n') + 1;
    while (rest && *rest) {
        const char *car = strsep(&rest, ",");
        cross(timing, car, strtod(strsep(&rest, "\n"), NULL));
        ev_run(rig->hub.app.loop, EVRUN_NOWAIT);
    }
    rig_run_until(rig, has_heard(&early, "\"Finish\""));
    assert_ends_alike(buffer_text(&early.heard), buffer_text(&real), "GH");
    assert_true(has_heard(&early, "$A,\"3\",\"3\",1003,\"Driver\",\"3\",\"\",1\r\n"));
    assert_true(has_heard(&early, "$COMP,\"3\",\"3\",1,\"Driver\",\"3\",\"\",\"\"\r\n"));
    assert_true(has_heard(&early, "$J,\"3\",\"00:00:33.271\",\"00:00:35.604\"\r\n$G,1,\"3\",1,"));
    assert_true(strstr(buffer_text(&early.heard), "$A,\"3\"") <
                strstr(buffer_text(&early.heard), "$J,\"3\",\"00:00:00.000\",\"00:00:02.333\""));

    struct scoreboard late = connect_scoreboard(rig);
    rig_run_until(rig, has_heard(&late, "\"Finish\""));
    assert_memory_equal(late.heard.bytes, "$I,\"", 4);
    assert_ends_alike(buffer_text(&late.heard), buffer_text(&real), "GH");
    assert_false(has_heard(&late, "$J"));
    hang_up(&early);
    hang_up(&late);
    buffer_free(&real);
    buffer_free(&passings);
}

static void a_stuck_scoreboard_is_dropped_and_names_stay_text(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "rmonitor", "0");
    struct timing *timing = open_counter(rig, "Name;Transponder\nZoë \"Z\", 日;7\n");
    struct scoreboard stuck = connect_scoreboard(rig), reader = connect_scoreboard(rig);
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    cross(timing, "7", 1);
    rig_run_until(rig, has_heard(&reader, "$A,\"7\",\"7\",7,\"Zo\xEB\",\"Z ?\",\"\",1\r\n"));
    struct rmonitor *feed = broadcast_feed(timing->control->broadcast);
    while (rmonitor_client_count(feed) == 2) {
        for (int i = 0; i < 1000; i++)
            rmonitor_crossing(feed, timing->stored.race, timing->stored.race->cars[0]);
        rmonitor_update(feed);
        has_heard(&reader, "");
        buffer_clear(&reader.heard);
    }
    cross(timing, "7", 11);
    rig_run_until(rig, has_heard(&reader, "$G,1,\"7\",1,\"00:00:11.000\""));
    hang_up(&stuck);
    hang_up(&reader);
}

static void a_key_that_changes_leaves_no_row_behind(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "rmonitor", "0");
    struct timing *timing = open_counter(rig, "Name,Number,Transponder\nAl,7,101\nBo,7,102\n");
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    cross(timing, "101", 1);
    struct scoreboard board = connect_scoreboard(rig);
    rig_run_until(rig, has_heard(&board, "$G,1,\"7\""));
    buffer_clear(&board.heard);
    cross(timing, "102", 2);
    rig_run_until(rig, has_heard(&board, "$G,1,\"101\""));
    assert_true(has_heard(&board, "$I,"));
    hang_up(&board);
}

static void announce_with(struct rig *rig, const char *script)
{
    char path[PATH_SIZE], command[2 * PATH_SIZE];
    assert_int_equal(chmod(scratch_write(path, "say it", script, strlen(script)), 0700), 0);
    rig_set(rig, "announce", text_format(command, sizeof command, "'%s' -v", path));
}

static void announcements_are_arguments_and_never_commands(void **state)
{
    struct rig *rig = *state;
    announce_with(rig, "#!/bin/sh\nprintf '%s|%s|%s\\n' \"$#\" \"$1\" \"$2\" >>\"$0.log\"\n");
    rig_set(rig, "laps", "2");
    struct timing *timing = open_counter(rig, "Name,Transponder\n--$(touch x); `id`,7\n");
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    for (int lap = 0; lap <= 2; lap++) {
        cross(timing, "7", 1 + 10 * lap);
        rig_run_until(rig, !timing->has_news && !broadcast_is_speaking(timing->control->broadcast));
    }
    char path[PATH_SIZE];
    struct buffer log = {0};
    assert_true(file_read_text(scratch_path(path, "say it.log"), SIZE_MAX, &log, NULL));
    assert_string_equal(
        buffer_text(&log),
        "2|-v|Go\n2|-v|$(touch x); `id`, lap 1, 10.00\n2|-v|$(touch x); `id` leads\n"
        "2|-v|Last lap\n2|-v|$(touch x); `id`, lap 2, 10.00\n2|-v|$(touch x); `id` wins\n");
    buffer_free(&log);
}

static void an_abort_silences_what_was_still_to_be_said(void **state)
{
    struct rig *rig = *state;
    announce_with(rig, "#!/bin/sh\necho \"$2\" >>\"$0.log\"\n");
    rig_set(rig, "laps", "2");
    struct timing *timing = open_counter(rig, "Name\nAl\n");
    struct broadcast *broadcast = timing->control->broadcast;
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    cross(timing, "7", 1);
    cross(timing, "7", 11);
    broadcast_update(broadcast, timing);
    timing_mark(timing, ENTRY_ABORT);
    rig_run_until(rig, !timing->has_news && !broadcast_is_speaking(broadcast));
    char path[PATH_SIZE];
    struct buffer log = {0};
    assert_true(file_read_text(scratch_path(path, "say it.log"), SIZE_MAX, &log, NULL));
    assert_string_equal(buffer_text(&log), "Go\nRace aborted\n");
    buffer_free(&log);
}

static void a_stuck_announcer_holds_up_nothing(void **state)
{
    struct rig *rig = *state;
    announce_with(rig, "#!/bin/sh\nexec sleep 1000\n");
    struct timing *timing = open_counter(rig, "Name\nAl\n");
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    for (int lap = 0; lap <= 200; lap++)
        cross(timing, "7", 1 + 10 * lap);
    rig_run_until(rig, races_is_saved(&timing->stored));
    assert_int_equal(timing->stored.race->leader_laps, 200);
    assert_true(broadcast_is_speaking(timing->control->broadcast));
}

static void a_missing_announcer_is_named(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "announce", "no-such-speaker");
    rig_set(rig, "laps", "5");
    struct timing *timing = open_counter(rig, "Name\nAl\n");
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    rig_run_until(rig, strstr(buffer_text(&rig->notices), "Announcer: no-such-speaker"));
    assert_false(child_check("say 'hello", NULL));
}

static void the_grace_period_ends_a_race_that_a_car_has_left(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "laps", "1");
    rig_set(rig, "grace", "0.2");
    struct timing *timing = open_counter(rig, "Name\nAl\n");
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    cross(timing, "7", 1);
    cross(timing, "8", 2);
    cross(timing, "7", 11);
    assert_true(timing_is_running(timing));
    rig_run_until(rig, !timing_is_running(timing));
    assert_int_equal(timing->stored.race->stopped_us, 11200000);
}

static void call_a_staggered_heat(struct timing *timing)
{
    const struct meeting_plan plan = {.name = "Night", .counter = COUNTER_TRACKMATE};
    const struct class_format format = ready_format(READY_RC_CLUB, COUNTER_TRACKMATE);
    assert_true(meetings_draw(timing->control, &plan, &format, NULL, NULL));
    timing->control->meeting->heats[0].drivers[0] = 2;
    timing->control->meeting->heats[0].drivers[1] = 1;
    assert_true(heats_call(timing->control, NULL, NULL));
}

static void the_feed_has_the_called_grid_and_can_be_utf8(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "rmonitor", "127.0.0.1:0");
    rig_set(rig, "rmonitor-utf8", "yes");
    struct timing *timing = open_counter(rig, "Name,Number,Transponder\nAl,1,101\nŁucja,2,102\n");
    struct scoreboard board = connect_scoreboard(rig);
    call_a_staggered_heat(timing);
    rig_run_until(rig, has_heard(&board, "$G,1,\"2\",,\"00:00:00.000\"\r\n$G,2,\"1\","));
    assert_contains(buffer_text(&board.heard), ",\"Qualifying 1\"\r\n");
    assert_contains(buffer_text(&board.heard), "$A,\"2\",\"2\",102,\"\",\"Łucja\"");
    hang_up(&board);
}

static bool log_has(const char *text)
{
    char path[PATH_SIZE];
    struct buffer log = {0};
    const bool has = file_read_text(scratch_path(path, "say it.log"), SIZE_MAX, &log, NULL) &&
                     strcmp(buffer_text(&log), text) == 0;
    buffer_free(&log);
    return has;
}

static void the_next_heat_is_called_and_its_cars_are_sent_off_in_turn(void **state)
{
    struct rig *rig = *state;
    announce_with(rig, "#!/bin/sh\necho \"$2\" >>\"$0.log\"\n");
    struct timing *timing = open_counter(rig, "Name,Transponder\nAl,101\nBo,102\n");
    call_a_staggered_heat(timing);
    rig_run_until(rig, log_has("Next is Qualifying 1. On the grid: Bo, Al\n"));
    timing_start(timing, &timing->next_rules, RACE_PLAIN, 0);
    rig_run_until(rig, log_has("Next is Qualifying 1. On the grid: Bo, Al\nBo, go\nAl, go\n"));
}

static void each_light_and_the_start_have_a_tone(void **state)
{
    struct rig *rig = *state;
    announce_with(rig, "#!/bin/sh\necho \"$(head -c 4 \"$2\") ${2##*/}\" >>\"$0.log\"\n");
    rig_set(rig, "tones", settings_text(rig->hub.app.settings, "announce"));
    rig_set(rig, "announce", NULL);
    rig_set(rig, "countdown", "2");
    rig_set(rig, "hold", "0");
    timing_start_lights(open_counter(rig, "Name\nAl\n"));
    rig_run_until(rig, log_has("RIFF light.wav\nRIFF light.wav\nRIFF start.wav\n"));
}

static void the_bell_can_stand_in_for_a_player(void **state)
{
    struct rig *rig = *state;
    rig_set(rig, "tones", "bell");
    rig_set(rig, "countdown", "1");
    rig_set(rig, "hold", "0");
    struct timing *timing = open_counter(rig, "Name\nAl\n");
    timing_start_lights(timing);
    assert_true(rig->hub.app.wants_bell);
    rig->hub.app.wants_bell = false;
    rig_run_until(rig, rig->hub.app.wants_bell);
    assert_true(timing_elapsed_us(timing) >= 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        rig_test(the_feed_ends_on_the_same_places_as_the_real_one),
        rig_test(a_stuck_scoreboard_is_dropped_and_names_stay_text),
        rig_test(a_key_that_changes_leaves_no_row_behind),
        rig_test(an_abort_silences_what_was_still_to_be_said),
        rig_test(announcements_are_arguments_and_never_commands),
        rig_test(a_stuck_announcer_holds_up_nothing),
        rig_test(a_missing_announcer_is_named),
        rig_test(the_grace_period_ends_a_race_that_a_car_has_left),
        rig_test(the_feed_has_the_called_grid_and_can_be_utf8),
        rig_test(the_next_heat_is_called_and_its_cars_are_sent_off_in_turn),
        rig_test(each_light_and_the_start_have_a_tone),
        rig_test(the_bell_can_stand_in_for_a_player),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
