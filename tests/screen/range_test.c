/* The Range pane of the real binary, on captured shots and on the demo. */
#include "src/base/text.h"
#include "src/store/shots.h"
#include "tests/support/golf_shots.h"
#include "tests/support/screen.h"

#include <glob.h>
#include <signal.h>

/* The mishit, two fades and the pitch without club data, in that order. */
static struct screen *replay_four_shots(int columns, int rows)
{
    char path[PATH_SIZE], link[PATH_SIZE + 8];
    text_format(link, sizeof link, "file:%s",
                capture_path(path, "mevo/synthetic/four_shots_stream.bin"));
    struct screen *screen = screen_start(columns, rows, ARGUMENTS("--mevo", link, "--speed", "0"));
    screen_expect(screen, "WAIT: the replay has ended");
    screen_expect(screen, "Shot 4: 7 Iron");
    return screen;
}

static void an_empty_pane_says_how_to_connect(void **state)
{
    (void)state;
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE);
    screen_expect(screen, "WAIT: no radar is connected");
    screen_expect(screen, "Join the radar's Wi-Fi");
    screen_type(screen, PRESS_LEAVE_OUT PRESS_EDIT PRESS_DOWN);
    screen_type(screen, TIMES(5, PRESS_NEXT_VIEW) PRESS_EXPORT PRESS_ENTER);
    screen_expect(screen, "no shots to export");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, "Export the day");
    screen_type(screen, PRESS_CONNECT);
    screen_expect(screen, "Connect Mevo");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, "Connect Mevo");
    screen_quit(screen);
}

static void captured_shots_show_their_sides_and_blanks(void **state)
{
    (void)state;
    struct screen *screen = replay_four_shots(80, 24);
    screen_expect(screen, "Carry yd +Ball speed mph");
    screen_expect(screen, "██████  ██████      ██████"); /* the top of 23.0 */
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Direction +13.4 R deg +Club path *$");
    screen_expect(screen, "Club +not tracked");
    screen_type(screen, TIMES(2, PRESS_DOWN));
    screen_expect(screen, "Shot 2: 7 Iron, Fade, out-to-in, face open");
    screen_expect(screen, "Spin axis +11.0 R deg");
    screen_expect(screen, "Total +~[0-9.]+ yd");
    screen_expect(screen, "speed \\(mph\\) by time \\(ms\\)");
    screen_type(screen, PRESS_DOWN);
    screen_expect(screen, "Direction +0.8 L deg");
    screen_expect(screen, "Spin axis +19.1 L deg");
    screen_expect(screen, "Attack +-6.1 deg");
    screen_quit(screen);
}

static void plots_have_axes_at_every_size(void **state)
{
    (void)state;
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen, TIMES(2, PRESS_NEXT_VIEW));
    screen_expect(screen, "Side +height \\(ft\\) by distance \\(yd\\)");
    screen_expect(screen, "[0-9]R┤");
    screen_expect(screen, "^ +0 +[0-9]+0 +[0-9]+0");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "Landings +carry \\(yd\\) by offline \\(yd\\)");
    screen_expect(screen, "@");
    screen_resize(screen, 40, 10);
    screen_type(screen, TIMES(9, PRESS_NEXT_VIEW) PRESS_BIG);
    screen_expect_gone(screen, "Figures");
    screen_resize(screen, 200, 60);
    screen_type(screen, PRESS_BIG);
    screen_expect(screen, "Side +height .* Top +offline");
    screen_expect(screen, "Landings");
    screen_expect(screen, "H-plane");
    screen_quit(screen);
}

static void plots_and_digits_fall_back_to_ascii(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    capture_path(path, "mevo");
    assert_int_equal(setenv("PITWALL_TEST_LOCALE", "C", 1), 0);
    struct screen *screen = replay_four_shots(80, 24);
    assert_int_equal(unsetenv("PITWALL_TEST_LOCALE"), 0);
    screen_expect(screen, "######  ######      ######");
    screen_type(screen, TIMES(2, PRESS_NEXT_VIEW));
    screen_expect(screen, " 0\\+\\*\\*");
    screen_quit(screen);
}

static void a_mishit_is_left_out_and_put_back_even_after_a_crash(void **state)
{
    (void)state;
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen, PRESS_EDIT "sw" PRESS_ENTER);
    screen_type(screen, TIMES(4, PRESS_NEXT_VIEW) PRESS_LAST PRESS_LEAVE_OUT);
    screen_expect(screen, " 4 Player 1 +SW +23.0");
    screen_expect(screen, " 1 Player 1 +I7 +17.0 .* left out");
    screen_kill(screen, SIGKILL);

    screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE TIMES(5, PRESS_NEXT_VIEW));
    screen_expect(screen, "7 Iron +2 +90.0 +11.5 +67.1");
    screen_expect(screen, "Sand Wedge +1 +23.0");
    screen_type(screen, PRESS_PREVIOUS_VIEW PRESS_LAST PRESS_LEAVE_OUT PRESS_NEXT_VIEW);
    screen_expect(screen, "7 Iron +3 +65.7");
    screen_type(screen, PRESS_PREVIOUS_VIEW PRESS_FILTER "sand" PRESS_ENTER);
    screen_expect(screen, "Filter: sand");
    screen_expect_gone(screen, " I7 ");
    screen_type(screen, PRESS_FILTER PRESS_CLEAR_FIELD "iron fade" PRESS_ENTER);
    screen_expect(screen, "Filter: iron fade");
    screen_expect(screen, " 3 .*Player 1 +I7 .*Fade");
    screen_expect(screen, " 2 .*Player 1 +I7 .*Fade");
    screen_expect_gone(screen, " [14] .*Player 1 ");
    screen_quit(screen);
}

static void choices_take_effect_and_are_remembered(void **state)
{
    (void)state;
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen, PRESS_NAME "spoon" PRESS_ENTER);
    screen_expect(screen, "is not a club");
    screen_type(screen, PRESS_CLEAR_FIELD "9i" PRESS_TAB "Zoë" PRESS_TAB);
    screen_type(screen, PRESS_RIGHT PRESS_ENTER);
    screen_type(screen, PRESS_RIGHT);
    screen_expect(screen, "Zoë \\(LH\\) with Pitching Wedge");
    screen_type(screen, PRESS_SETUP PRESS_RIGHT PRESS_ENTER);
    screen_type(screen, PRESS_DIGITS TIMES(2, PRESS_RIGHT) PRESS_ENTER);
    screen_expect(screen, "Total m \\(estimate\\) +Ball speed km/h");
    screen_type(screen, PRESS_MODE TIMES(2, PRESS_DOWN) PRESS_ENTER);
    screen_quit(screen);

    screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE);
    screen_expect(screen, "Zoë \\(LH\\) with Pitching Wedge");
    screen_expect(screen, "WAIT: .*\\(chipping mode\\)");
    screen_expect(screen, "Total m \\(estimate\\) +Ball speed km/h");
    screen_type(screen, PRESS_NAME PRESS_TAB PRESS_RIGHT PRESS_ENTER);
    screen_expect(screen, "Player 1 with Pitching Wedge");
    screen_quit(screen);
}

static void the_day_is_exported(void **state)
{
    (void)state;
    char pattern[PATH_SIZE];
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen, PRESS_EXPORT PRESS_ENTER);
    screen_expect(screen, "Wrote 4 shots");
    screen_quit(screen);

    glob_t found;
    struct buffer text = {0};
    text_format(pattern, sizeof pattern, "%s/shots-*.csv", getenv("HOME"));
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    assert_true(file_read_text(found.gl_pathv[0], 1 << 16, &text, NULL));
    assert_contains(buffer_text(&text), ",19.1 L,");
    globfree(&found);
    buffer_free(&text);
}

static void an_earlier_day_shows_its_estimate_and_no_read(void **state)
{
    (void)state;
    const struct shot_frames frames[] = {captured_frames(XI_CHIP_ESTIMATE),
                                         captured_frames(XI_NO_READ)};
    char data[PATH_SIZE];
    struct store *store = store_open(scratch_path(data, "shots"), NULL);
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        struct golf_shot shot = blank_shot("LW");
        shot.wall_us = US_PER_S * 1592222400; /* the middle of June 2020 */
        golf_shot_read(&shot, frames[i].bytes, frames[i].size,
                       (struct golf_conditions){.ground = GROUND_MEDIUM});
        assert_true(shots_insert(store, &shot, frames[i].bytes, frames[i].size, NULL));
    }
    store_close(store);

    struct screen *screen = screen_start(160, 45, ARGUMENTS("--data", data));
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE PRESS_EARLIER);
    screen_expect(screen, "2020-06-1");
    screen_expect(screen, "No read at");
    screen_type(screen, PRESS_DOWN);
    screen_expect(screen, "Shot 1 by Ann \\(estimate\\): Lob Wedge");
    screen_expect(screen, "Ball speed +~[0-9.]+ mph");
    screen_type(screen, PRESS_LATER);
    screen_expect(screen, "No shots yet");
    screen_quit(screen);
}

static void the_demo_arms_hits_and_pauses(void **state)
{
    (void)state;
    struct screen *screen = screen_start(160, 45, ARGUMENTS("--demo"));
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE);
    screen_expect(screen, "READY: hit when you like \\(net mode\\)");
    screen_expect(screen, "Shot [1-9]");
    screen_expect(screen, "Carry +[0-9.]+ yd");
    screen_expect(screen, "battery [0-9]+%.* tilt .* roll");
    screen_type(screen, PRESS_START_PAUSE);
    screen_expect(screen, "WAIT: paused");
    screen_type(screen, PRESS_MODE TIMES(2, PRESS_DOWN) PRESS_ENTER PRESS_START_PAUSE);
    screen_expect(screen, "READY: hit when you like \\(chipping mode\\)");
    screen_quit(screen);
}

static void marked_shots_are_corrected_together_and_a_filter_is_exported(void **state)
{
    (void)state;
    char folder[PATH_SIZE];
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen, TIMES(4, PRESS_NEXT_VIEW) TIMES(2, PRESS_MARK) PRESS_EDIT);
    screen_expect(screen, "2 shots");
    screen_type(screen, "56 half" PRESS_DOWN "Bo" PRESS_ENTER);
    screen_expect(screen, " 4 Bo +56 half");
    screen_expect(screen, " 3 Bo +56 half");
    screen_expect(screen, " 2 Player 1 +I7");
    screen_type(screen, PRESS_FILTER "bo" PRESS_ENTER PRESS_EXPORT PRESS_DOWN);
    screen_expect(screen, "Shot [34] by Bo: 56 Wedge half");
    screen_type(screen, scratch_path(folder, "out"));
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Wrote 2 shots");
    screen_quit(screen);
}

static void an_import_fills_the_gapping(void **state)
{
    (void)state;
    char path[PATH_SIZE], folder[PATH_SIZE];
    capture_path(path, "mevo/real/fsgolf_export_8shots.csv");
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE TIMES(3, PRESS_PREVIOUS_VIEW));
    screen_expect(screen, "Player 1 has no shots that count");
    screen_type(screen, PRESS_IMPORT);
    screen_type(screen, path);
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Import: 8 shots added");
    screen_expect(screen, "8 Iron +8 +[0-9.]+ .* few");
    screen_type(screen, PRESS_EXPORT PRESS_DOWN);
    screen_type(screen, scratch_path(folder, "out"));
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Wrote ");
    screen_type(screen, PRESS_FILTER "2026-07" PRESS_ENTER);
    screen_expect(screen, "no shots that count, since 2026-07-01");
    screen_type(screen, TIMES(6, PRESS_EARLIER) TIMES(2, PRESS_NEXT_VIEW));
    screen_expect(screen, "8 Iron +carry \\(yd\\) by days ago");
    screen_quit(screen);
}

static void the_demo_has_a_bag_a_history_and_a_test_to_take(void **state)
{
    (void)state;
    struct screen *screen = screen_start(80, 24, ARGUMENTS("--demo"));
    screen_expect(screen, "2 Range");
    screen_type(screen, PRESS_RANGE_PANE TIMES(2, PRESS_PREVIOUS_VIEW));
    screen_expect(screen, "56 Wedge +[0-9]+ +[0-9]+ +[0-9]+");
    screen_type(screen, PRESS_MORE PRESS_DOWN PRESS_ENTER PRESS_DOWN PRESS_CLEAR_FIELD
                "7i" PRESS_ENTER PRESS_RIGHT);
    screen_expect(screen, "Player 1 with Pitching Wedge");
    screen_type(screen, PRESS_MORE PRESS_ENTER TIMES(3, PRESS_RIGHT) PRESS_DOWN "140" PRESS_DOWN
                                                                                "1" PRESS_ENTER);
    screen_expect(screen, "Target yd +Last miss yd +Last score");
    screen_expect(screen, "140 yd is over, mean score");
    screen_expect(screen, "test 140 yd +1 ");
    screen_quit(screen);
}

static void the_forms_take_feet_fahrenheit_and_gspro(void **state)
{
    (void)state;
    struct screen *screen = replay_four_shots(80, 24);
    screen_type(screen,
                PRESS_SETUP TIMES(3, PRESS_DOWN) "7'6\"" PRESS_DOWN "1.25" PRESS_ENTER PRESS_SETUP);
    screen_expect(screen, "Distance, ft +7 ft 6 in");
    screen_expect(screen, "Tee height, in +1.3");
    screen_type(screen, PRESS_ENTER PRESS_MORE TIMES(3, PRESS_DOWN) PRESS_ENTER
                "0" PRESS_DOWN "5000" PRESS_DOWN "50" PRESS_DOWN "90" PRESS_ENTER PRESS_ENTER);
    screen_expect(screen, "Course carry +~25.2 yd");
    screen_type(screen, PRESS_MORE TIMES(4, PRESS_DOWN) PRESS_ENTER "127.0.0.1:1" PRESS_ENTER);
    screen_expect(screen, "GSPro not connected");
    screen_quit(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(an_empty_pane_says_how_to_connect),
        scratch_test(captured_shots_show_their_sides_and_blanks),
        scratch_test(plots_have_axes_at_every_size),
        scratch_test(plots_and_digits_fall_back_to_ascii),
        scratch_test(a_mishit_is_left_out_and_put_back_even_after_a_crash),
        scratch_test(choices_take_effect_and_are_remembered),
        scratch_test(the_day_is_exported),
        scratch_test(an_earlier_day_shows_its_estimate_and_no_read),
        scratch_test(the_demo_arms_hits_and_pauses),
        scratch_test(marked_shots_are_corrected_together_and_a_filter_is_exported),
        scratch_test(an_import_fills_the_gapping),
        scratch_test(the_demo_has_a_bag_a_history_and_a_test_to_take),
        scratch_test(the_forms_take_feet_fahrenheit_and_gspro),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
