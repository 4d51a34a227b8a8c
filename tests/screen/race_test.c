/* A race director at the keyboard. */
#include "src/base/text.h"
#include "tests/support/cable.h"
#include "tests/support/screen.h"

#include <signal.h>

static void the_real_scx_race_plays_on_screen(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    char link[PATH_SIZE];
    text_format(link, sizeof link, "file:%s", capture_path(path, "scx/race-10laps.bin"));
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--scx", link, "--speed", "100"));
    screen_expect(screen, "replay ended +2% noise");
    screen_expect(screen, "FINISHED .* 10 laps");
    screen_expect(screen, "Pos +Car +Driver +Laps +Last +Best +Gap +Int +Fuel +Thr.* Trend");
    screen_expect(screen, "1 +2 +Car 2 +10 +1.454 +1.393\\*");
    screen_expect(screen, "2 +1 +Car 1 +10 +2.806 +1.475");
    screen_type(screen, PRESS_ENTER);
    screen_expect_gone(screen, "Driver");
    screen_expect(screen, "6 +unknown .*never arrived");
    screen_quit(screen);
}

static void a_killed_console_reopens_on_the_same_race(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct screen *screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", cable.path, "--laps", "3"));
    screen_expect(screen, "listening");
    cable_pass(&cable, 1, "42", "1.00");
    cable_pass(&cable, 2, "42", "11.25");
    cable_pass(&cable, 3, "42", "11.50");
    screen_expect(screen, "under the minimum lap");
    screen_type(screen, PRESS_NAME "Red Five" PRESS_ENTER);
    screen_expect(screen, "42 +Red Five +1 +10.250");
    screen_kill(screen, SIGKILL);

    screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "42 +Red Five +1 +10.250");
    screen_expect(screen, "TrackMate .*listening");
    cable_pass(&cable, 4, "42", "21.00");
    screen_expect(screen, "LAST LAP .* lap 3 of 3, 1 to go");
    screen_expect(screen, "42 +Red Five +2 +9.750\\*");
    assert_true(screen_kill(screen, SIGTERM));
    cable_unplug(&cable);
}

static void keys_connect_set_rules_and_run_a_race(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--countdown", "600"));
    screen_expect(screen, "No lap counter is connected");
    screen_type(screen, PRESS_CONNECT PRESS_DOWN PRESS_ENTER);
    screen_expect(screen, "Connect TrackMate");
    screen_type(screen, cable.path);
    screen_type(screen, PRESS_ENTER PRESS_RULES "many" PRESS_ENTER);
    screen_expect(screen, "Laps: \"many\" is not a whole number");
    screen_type(screen, PRESS_CLEAR_FIELD "5" PRESS_ENTER PRESS_START_PAUSE);
    screen_expect(screen, "READY +start in [0-9]+ +TrackMate +5 laps");
    screen_type(screen, PRESS_ABORT PRESS_YES);
    screen_expect(screen, "ABORTED");
    screen_quit(screen);

    screen = screen_start(80, 24, ARGUMENTS("--countdown", "0"));
    screen_expect(screen, "TrackMate .*listening"); /* remembered */
    screen_type(screen, PRESS_RULES "5" PRESS_ENTER PRESS_START_PAUSE);
    screen_expect(screen, "GREEN");
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "PAUSED");
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "GREEN");
    cable_pass(&cable, 1, "7", "100.00");
    screen_expect(screen, "start of lap 1");
    screen_type(screen, PRESS_FINISH PRESS_YES);
    screen_expect(screen, "CHEQUERED");
    screen_type(screen, PRESS_FINISH PRESS_YES);
    screen_expect(screen, "FINISHED");
    screen_type(screen, PRESS_DEVICES_PANE);
    screen_expect(screen, "type: lap, transponder: 7");
    cable_unplug(&cable);
    screen_expect(screen, "TrackMate .* waiting");
    screen_quit(screen);
}

static void a_hundred_cars_scroll_and_the_window_resizes(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--trackmate", cable.path));
    screen_expect(screen, "listening");
    for (int car = 1; car <= 100; car++) {
        char id[16];
        char seconds[16];
        cable_pass(&cable, car, text_format(id, sizeof id, "%d", 500 + car),
                   text_format(seconds, sizeof seconds, "1.%03d", car));
    }
    screen_expect(screen, "1-17 of 100");
    screen_type(screen, PRESS_LAST);
    screen_expect(screen, "100 +600 +Car 600");
    screen_resize(screen, 200, 60);
    screen_expect(screen, "48-100 of 100");
    screen_type(screen, PRESS_FILTER "555" PRESS_ENTER);
    screen_expect(screen, "Filter: 555");
    screen_expect_gone(screen, "Car 600");
    screen_quit(screen);
    cable_unplug(&cable);
}

static void practice_gives_way_to_the_race_that_was_set_up(void **state)
{
    (void)state;
    struct cable cable = cable_plug();
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--trackmate", cable.path));
    screen_expect(screen, "listening");
    cable_pass(&cable, 1, "7", "1.00");
    cable_pass(&cable, 2, "7", "11.00");
    screen_expect(screen, "Car 7 +1 +10.000");
    screen_type(screen, PRESS_RULES "1" PRESS_ENTER);
    screen_expect(screen, "GREEN .* Space starts 1 lap .* Practice");
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "No car has crossed the line yet");
    screen_quit(screen);
    cable_unplug(&cable);
}

static void one_key_credits_a_marked_lap_and_another_clears_the_mark(void **state)
{
    (void)state;
    /* Car 8 is unread at the start, and car 9 on its second lap. */
    static const char *const passings[][2] = {
        {"7", "1"},  {"9", "2"},  {"8", "10.5"}, {"7", "11"}, {"9", "12"},
        {"8", "20"}, {"7", "21"}, {"8", "29.5"}, {"7", "31"}, {"9", "32"},
        {"8", "39"}, {"7", "41"}, {"9", "42"}};
    struct cable cable = cable_plug();
    struct screen *screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", cable.path, "--laps", "9"));
    screen_expect(screen, "listening");
    for (size_t i = 0; i < COUNT_OF(passings); i++)
        cable_pass(&cable, (int)i + 1, passings[i][0], passings[i][1]);
    screen_expect(screen, "2 +8 +Car 8 +3 .* MISS");
    screen_expect(screen, "3 +9 +Car 9 +3 .* MISS");
    screen_type(screen, PRESS_NEXT_ROW); /* to car 8 */
    screen_expect(screen, "MISS: probably unread at the start. On its row, M corrects, w clears.");
    screen_type(screen, PRESS_SPLIT_OR_CREDIT);
    screen_expect(screen, "1 +8 +Car 8 +4 ");
    screen_expect(screen, "Car 8: added a crossing at 1.000; u undoes");
    screen_type(screen, PRESS_LAST); /* to car 9 */
    screen_type(screen, PRESS_STRIKE);
    screen_expect(screen, "Car 9: cleared the mark on the crossing at 32.000");
    screen_expect(screen, "3 +9 +Car 9 +3 ");
    screen_expect_gone(screen, "MISS");
    screen_quit(screen);
    cable_unplug(&cable);
}

static void the_demo_races_on_both_tracks(void **state)
{
    (void)state;
    struct screen *screen = screen_start(120, 40, ARGUMENTS("--demo", "--speed", "10"));
    screen_expect(screen, "SCX +25 laps");
    screen_expect(screen, "Team [A-Za-z]+ +[1-3] (GT|Saloon) +[1-9][0-9]? +[0-9]\\.[0-9]{3}");
    screen_type(screen, PRESS_OTHER_COUNTER);
    screen_expect(screen, "18 +Team Silver +[1-4] GT +[1-9]");
    screen_type(screen, PRESS_HELP);
    screen_expect(screen, "Space +start, after the lights");
    screen_type(screen, PRESS_HELP);
    screen_expect_gone(screen, "Help: Race");
    screen_quit(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(the_real_scx_race_plays_on_screen),
        scratch_test(a_killed_console_reopens_on_the_same_race),
        scratch_test(keys_connect_set_rules_and_run_a_race),
        scratch_test(a_hundred_cars_scroll_and_the_window_resizes),
        scratch_test(practice_gives_way_to_the_race_that_was_set_up),
        scratch_test(one_key_credits_a_marked_lap_and_another_clears_the_mark),
        scratch_test(the_demo_races_on_both_tracks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
