/* An opened kart recording in the real binary. */
#include "tests/support/screen.h"
#include "tests/support/xrk_files.h"

static void import(const char *path)
{
    struct outcome outcome = run_program(ARGUMENTS("mychron", "import", path));
    assert_int_equal(outcome.status, 0);
    outcome_free(&outcome);
}

static void import_made_up(const char *name, struct buffer file)
{
    char path[PATH_SIZE];
    import(scratch_write(path, name, file.bytes, file.size));
    buffer_free(&file);
}

static struct screen *open_newest(int columns, int rows)
{
    struct screen *screen = screen_start(columns, rows, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "3 Karts");
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "[1-9] recordings? by date");
    screen_type(screen, PRESS_ENTER);
    return screen;
}

static struct screen *open_the_real_kart(int columns, int rows)
{
    char path[PATH_SIZE];
    import(capture_path(path, "xrk/mychron5_adria_kart.xrk"));
    struct screen *screen = open_newest(columns, rows);
    screen_expect(screen, "Best 49.765 \\(lap 9\\) +Theoretical 49.668");
    return screen;
}

static void three_keys_show_where_a_lap_was_lost(void **state)
{
    (void)state;
    struct screen *screen = open_the_real_kart(80, 24);
    screen_expect(screen,
                  "9 +49.765\\* 16.957\\* 18.064\\* 14.744 +117.7 +6940-14091 +446-594 +50-54");
    screen_type(screen, PRESS_UP PRESS_ENTER);
    screen_expect(screen, "Lap 8 50.618 \\+0.853 against lap 9 49.765");
    screen_expect(screen, "Lost most in Turn 6: 0.45 s, 15 km/h slower at the apex");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "Time lost \\(s\\) by distance \\(m\\) +\\+0.1[0-9]+ s at 700 m");
    screen_expect(screen, "700 +720 +740");
    screen_type(screen, PRESS_ZOOM_OUT_FULLY PRESS_LAST);
    screen_expect(screen, "\\+0.853 s at 1223 m");
    screen_expect(screen, "lap 8 at 50.61");
    screen_quit(screen);
}

static void the_cursor_is_shared_by_plots_and_the_map(void **state)
{
    (void)state;
    struct screen *screen = open_the_real_kart(200, 60);
    screen_type(screen, TIMES(2, PRESS_NEXT_VIEW));
    screen_expect(screen, "\\[GPS Speed\\] \\(km/h\\) +114.2 +Map");
    screen_type(screen, TIMES(3, PRESS_NEXT_ROW));
    screen_expect(screen, "\\[Water Temp\\] not pinned \\(C\\) by time \\(s\\)");
    screen_type(screen, PRESS_WHOLE_RECORDING PRESS_LAST);
    screen_expect(screen, "all, lap 11 at 9:58.42");
    screen_type(screen, PRESS_WHOLE_RECORDING PRESS_EARLIER PRESS_FIRST);
    screen_expect(screen, " lap 10 at 0.00");
    screen_resize(screen, 80, 24);
    screen_type(screen, PRESS_NEXT_VIEW TIMES(2, PRESS_JUMP_RIGHT));
    screen_expect(screen, "\\[Map\\].*lap 10 at [1-9]");
    screen_expect(screen, "[│┤].*@");
    screen_expect(screen, "0┤.* S ");
    screen_type(screen, PRESS_UNITS PRESS_RIGHT PRESS_ENTER);
    screen_expect(screen, "GPS Speed +[0-9.]+ mph");
    screen_resize(screen, 20, 6);
    screen_type(screen, TIMES(9, PRESS_NEXT_VIEW));
    screen_resize(screen, 80, 24);
    screen_expect(screen, "Water Temp +[0-9.]+ F");
    screen_quit(screen);
}

static void the_reference_lap_outlives_its_recording_and_the_console(void **state)
{
    (void)state;
    import_made_up("first.xrz", outing_file(1, true));
    import_made_up("second.xrk", outing_file(2, false));
    struct screen *screen = open_newest(120, 30);
    screen_expect(screen, "\\[Laps\\]");
    screen_type(screen, PRESS_FIRST PRESS_NEXT_ROW PRESS_REFERENCE);
    screen_expect(screen, "Lap 2 [0-9.]+ \\+0.000 against reference lap 2");
    screen_quit(screen);
    screen = open_newest(120, 30);
    screen_expect(screen, "against reference lap 2");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect(screen, "[1-9] recordings? by date");
    screen_type(screen, PRESS_DOWN PRESS_ENTER);
    screen_expect(screen, "against reference lap 2 [0-9.]+ \\(o\\) of Driver 1, .*(first|second)");
    screen_type(screen, PRESS_REFERENCE);
    screen_expect_gone(screen, "\\(o\\) of");
    screen_type(screen, PRESS_REFERENCE);
    screen_expect_gone(screen, "against reference");
    screen_quit(screen);
}

static void exports_are_new_files_and_a_failure_is_told(void **state)
{
    (void)state;
    import_made_up("outing.xrz", outing_file(1, true));
    struct screen *screen = open_newest(200, 30);
    screen_expect(screen, "\\[Laps\\]");
    screen_type(screen, PRESS_EXPORT PRESS_ENTER);
    screen_expect(screen, "Wrote .*outing.xrk");
    screen_type(screen, PRESS_EXPORT PRESS_ENTER);
    screen_expect(screen, "Wrote .*outing-2.xrk");
    screen_type(screen, PRESS_FIRST PRESS_EXPORT TIMES(2, PRESS_RIGHT));
    screen_type(screen, TIMES(3, PRESS_TAB) PRESS_RIGHT PRESS_ENTER);
    screen_expect(screen, "Wrote .*outing-lap1-channels.csv");
    screen_type(screen, PRESS_EXPORT PRESS_TAB "/dev/null/folder" PRESS_ENTER);
    screen_expect(screen, "/dev/null/folder: not a directory");
    screen_type(screen, PRESS_CLEAR_FIELD "/proc/self/folder" PRESS_ENTER);
    screen_expect(screen, "Nothing was exported: /proc/self");
    screen_quit(screen);
}

static void a_cut_recording_without_gps_says_what_it_lacks(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 0, 5000);
    file.size--;
    import_made_up("cut.xrk", file);
    struct screen *screen = open_newest(80, 24);
    screen_expect(screen, "Warnings \\(see Details\\): the recording is cut short");
    screen_expect(screen, "No best lap");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "no other full lap");
    screen_type(screen, PRESS_REFERENCE PRESS_ZOOM_IN PRESS_JUMP_RIGHT PRESS_ENTER);
    screen_expect(screen, "One of these two has none");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "\\[RPM\\] \\(rpm\\) by time \\(s\\) +9000");
    screen_type(screen, PRESS_NEXT_VIEW);
    screen_expect(screen, "No GPS position");
    screen_type(screen, TIMES(5, PRESS_NEXT_VIEW));
    screen_expect(screen, "Warning: skipped 10 bytes");
    screen_quit(screen);
}

static void a_reference_from_another_track_is_refused(void **state)
{
    (void)state;
    struct screen *screen = open_the_real_kart(120, 30);
    screen_type(screen, PRESS_REFERENCE);
    screen_expect(screen, "against reference lap 9");
    screen_quit(screen);
    import_made_up("club.xrz", outing_file(1, true));
    screen = open_newest(120, 30);
    screen_expect(screen, "another track");
    screen_expect(screen, "Lap 4 .* against lap 3");
    screen_quit(screen);
}

static void a_left_out_lap_and_a_corners_name_are_kept(void **state)
{
    (void)state;
    import_made_up("club.xrz", outing_file(1, true));
    struct screen *screen = open_newest(80, 24);
    screen_expect(screen, "Best 36.084 \\(lap 4\\)");
    screen_type(screen, PRESS_LEAVE_OUT);
    screen_expect(screen, "Best 36.372 \\(lap 3\\)");
    screen_type(screen, TIMES(4, PRESS_NEXT_VIEW) PRESS_EDIT PRESS_ENTER "Hairpin" PRESS_ENTER);
    screen_expect(screen, "Turn [0-9] \\(Hairpin\\)");
    screen_quit(screen);
    assert_prints(ARGUMENTS("history", "recordings"), "36.372");
    assert_prints(ARGUMENTS("export", "recordings", "latest", "--json"), "\"name\": \"Hairpin\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(three_keys_show_where_a_lap_was_lost),
        scratch_test(the_cursor_is_shared_by_plots_and_the_map),
        scratch_test(the_reference_lap_outlives_its_recording_and_the_console),
        scratch_test(exports_are_new_files_and_a_failure_is_told),
        scratch_test(a_cut_recording_without_gps_says_what_it_lacks),
        scratch_test(a_reference_from_another_track_is_refused),
        scratch_test(a_left_out_lap_and_a_corners_name_are_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
