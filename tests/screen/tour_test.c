/* Every view of every pane of the demo, on each kind of terminal and in the smallest window. */
#include "src/base/text.h"
#include "tests/support/screen.h"

#define NOT_ASCII "[^ -~]"

struct terminal_kind {
    const char *setting; /* for the environment */
    int columns, rows;
    bool is_ascii;
};

/* The keys that lead on from the stop before, the view's name, and what the demo shows there. */
static const struct stop {
    const char *keys, *view, *sight;
} stops[] = {
    {PRESS_RACE_PANE, "Race", "Pos +Car +Driver"},
    {PRESS_NEXT_VIEW, "Chart", "Place on the track|lap chart begins"},
    {PRESS_NEXT_VIEW, "Event", "An event is an evening"},
    {PRESS_NEXT_VIEW, "Overall", "points show here"},
    {PRESS_NEXT_VIEW, "Roster", "8 drivers"},
    {PRESS_NEXT_VIEW, "Results", "25 laps"},
    {PRESS_NEXT_VIEW, "Records", "Track +Class|fastest lap of each"},
    {PRESS_RANGE_PANE, "Shot", "Shot [0-9]+: 7 Iron"},
    {PRESS_NEXT_VIEW, "Figures", "Carry +[0-9.]+ yd"},
    {PRESS_NEXT_VIEW, "Flight", "Side +height"},
    {PRESS_NEXT_VIEW, "Dispersion", "Landings"},
    {PRESS_NEXT_VIEW, "List", "I7 +[0-9.]+"},
    {PRESS_NEXT_VIEW, "Clubs", "7 Iron +[0-9]+ +[0-9.]+"},
    {PRESS_KARTS_PANE, NULL, "downloaded"},
    {PRESS_ENTER, "Laps", "Theoretical"},
    {PRESS_NEXT_VIEW, "Compare", "Time lost"},
    {PRESS_NEXT_VIEW, "Plot", "RPM \\(rpm\\)"},
    {PRESS_NEXT_VIEW, "Map", "@ cursor"},
    {PRESS_NEXT_VIEW, "Corners", "Turn +Time"},
    {PRESS_NEXT_VIEW, "Gearing", "rpm per km/h"},
    {PRESS_NEXT_VIEW, "Grip", "[Ss]ideways"},
    {PRESS_NEXT_VIEW, "Channels", "Min +Mean +Max"},
    {PRESS_NEXT_VIEW, "Details", "Top speed"},
    {PRESS_BLAST_PANE, "On the unit", "stored +within"},
    {PRESS_NEXT_VIEW, "Stored", "within"},
    {PRESS_NEXT_VIEW, "Intervals", "Monitored from"},
    {PRESS_NEXT_VIEW, "Units", "BE18003 .* monitoring"},
    {PRESS_NEXT_VIEW, "Calls", "No unit has called yet"},
    {PRESS_NEXT_VIEW, "Sites", "has its own limits"},
    {PRESS_NEXT_VIEW, "Setup", "Sample rate"},
    {TIMES(2, PRESS_NEXT_VIEW) PRESS_ENTER, "Summary", "Peak vector sum"},
    {PRESS_NEXT_VIEW, "Traces", "Tran +"},
    {PRESS_NEXT_VIEW, "Spectrum", "FFT"},
    {PRESS_NEXT_VIEW, "Compliance", "by ZC frequency"},
    {PRESS_DEVICES_PANE, NULL, "SCX log"},
};

static struct screen *start_demo(const struct terminal_kind *kind)
{
    struct screen *screen = screen_start(
        80, 24, (const char *const[]){"/usr/bin/env", kind->setting, PROGRAM_PATH, "--demo", NULL});
    screen_expect(screen, "pitwall demo");
    screen_type(screen, PRESS_KARTS_PANE);
    screen_expect(screen, "downloaded");
    screen_type(screen, PRESS_BLAST_PANE);
    screen_expect(screen, "stored +EXCEEDED");
    screen_expect_gone(screen, "NEW");
    screen_resize(screen, kind->columns, kind->rows);
    return screen;
}

static void every_view_shows_its_name_its_sight_and_its_keys(void **state)
{
    const struct terminal_kind *kind = *state;
    assert_int_equal(scratch_setup(state), 0);
    struct screen *screen = start_demo(kind);
    for (const struct stop *stop = stops; stop < stops + COUNT_OF(stops); stop++) {
        char name[64];
        screen_type(screen, stop->keys);
        if (stop->view) {
            screen_expect(screen, text_format(name, sizeof name, "\\[%s\\]", stop->view));
            screen_expect(screen, "^ v view  ");
        }
        if (kind->columns >= 80 || !stop->view)
            screen_expect(screen, kind->columns >= 80 ? stop->sight : "downloaded|Device +Link");
        screen_expect(screen, "\\? help  q quit");
        if (kind->is_ascii)
            screen_expect_gone(screen, NOT_ASCII);
    }
    screen_quit(screen);
}

static void a_dialog_outlasts_a_tiny_window(void **state)
{
    (void)state;
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "No lap counter");
    screen_type(screen, PRESS_RULES "many" PRESS_UP "Monza");
    screen_expect(screen, "Track +Monza_");
    screen_resize(screen, 8, 3);
    screen_expect(screen, "^window");
    screen_resize(screen, 40, 10);
    screen_expect(screen, "Enlarge the window");
    screen_expect(screen, "Track +Monza_");
    screen_expect(screen, "Enter accept  Esc cancel");
    screen_type(screen, PRESS_ENTER);
    screen_expect(screen, "many");
    screen_resize(screen, 120, 40);
    screen_expect(screen, "Laps +many");
    screen_expect_gone(screen, "Enlarge the window");
    screen_type(screen, PRESS_ESCAPE);
    screen_expect_gone(screen, "Enter accept");
    screen_quit(screen);
}

static void a_narrow_list_keeps_its_figures_and_warnings(void **state)
{
    (void)state;
    struct screen *screen = start_demo(&(struct terminal_kind){"TERM=xterm", 40, 14, false});
    screen_expect(screen, "\\[On the unit\\] 1/7");
    screen_expect(screen, " 27.94 stored EXCEEDED");
    screen_quit(screen);
}

static void every_pane_filters_and_disconnects_alike(void **state)
{
    (void)state;
    struct screen *screen = start_demo(&(struct terminal_kind){"TERM=xterm", 80, 24, false});
    /* Only the list of shots keeps its filter when the next shot comes. */
    static const char *const ways_in[] = {PRESS_RACE_PANE,
                                          PRESS_RANGE_PANE TIMES(4, PRESS_NEXT_VIEW),
                                          PRESS_KARTS_PANE, PRESS_BLAST_PANE, PRESS_DEVICES_PANE};
    for (size_t i = 0; i < COUNT_OF(ways_in); i++) {
        screen_type(screen, ways_in[i]);
        screen_type(screen, PRESS_FILTER "zebra" PRESS_ENTER);
        screen_expect(screen, "Filter: .*zebra +Esc shows all");
        screen_expect(screen, "Nothing passes the filter");
        screen_type(screen, PRESS_ESCAPE);
        screen_expect_gone(screen, "zebra");
        screen_type(screen, PRESS_DISCONNECT);
        screen_expect(screen, "Disconnect for now");
        screen_type(screen, PRESS_ENTER);
    }
    screen_expect(
        screen, "SCX +off *\n TrackMate +off *\n Mevo\\+ +off *\n MyChron +off *\n MiniMate +off");
    screen_quit(screen);
}

static void the_help_has_the_keys_that_the_hints_leave_out(void **state)
{
    (void)state;
    struct screen *screen = start_demo(&(struct terminal_kind){"TERM=xterm", 140, 60, false});
    for (char keys[] = "1?"; *keys <= '5'; ++*keys) {
        screen_type(screen, keys);
        screen_expect(screen, " c +connect the device");
        screen_expect(screen, " X +disconnect the device");
        screen_type(screen, PRESS_ESCAPE);
        screen_expect_gone(screen, "Help: ");
    }
    screen_type(screen, PRESS_RACE_PANE);
    screen_expect(screen, "B braking  L lights on");
    screen_type(screen, PRESS_BLAST_PANE PRESS_SORT PRESS_UP PRESS_ENTER);
    screen_expect(screen, "Largest first.*\n.*\n.* 27.94 ");
    screen_quit(screen);
}

#define TOUR(setting, columns, rows, is_ascii)                                                     \
    {                                                                                              \
        setting " at " #columns "x" #rows, every_view_shows_its_name_its_sight_and_its_keys, NULL, \
            scratch_teardown, &(struct terminal_kind)                                              \
        {                                                                                          \
            setting, columns, rows, is_ascii                                                       \
        }                                                                                          \
    }

static void a_key_that_does_nothing_says_so_in_every_pane(void **state)
{
    (void)state;
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "No lap counter");
    for (char pane[] = PRESS_RACE_PANE; *pane <= *PRESS_DEVICES_PANE; ++*pane) {
        screen_type(screen, pane);
        screen_expect_gone(screen, "does nothing");
        screen_type(screen, "%");
        screen_expect(screen, "^ % does nothing here; \\? lists the keys");
    }
    screen_type(screen, PRESS_UNDO); /* which is bound, in another pane */
    screen_expect(screen, "^ u does nothing here");
    screen_quit(screen);
}

static void every_path_field_completes_with_tab(void **state)
{
    (void)state;
    static const char *const fields[] = {
        PRESS_RACE_PANE TIMES(4, PRESS_NEXT_VIEW) PRESS_IMPORT,
        PRESS_RANGE_PANE PRESS_EXPORT PRESS_TAB,
        PRESS_KARTS_PANE PRESS_IMPORT,
        PRESS_BLAST_PANE PRESS_IMPORT,
        PRESS_DEVICES_PANE PRESS_CONNECT "file:",
    };
    char path[PATH_SIZE];
    scratch_write(path, "round 1.csv", "", 0);
    scratch_write(path, "round 2.csv", "", 0);
    struct screen *screen = screen_start(80, 24, (const char *const[]){PROGRAM_PATH, NULL});
    screen_expect(screen, "No lap counter");
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        screen_type(screen, fields[i]);
        screen_type(screen, "~/ro" PRESS_TAB);
        screen_expect(screen, "round 1.csv  round 2.csv");
        screen_type(screen, "2" PRESS_TAB);
        screen_expect(screen, "~/round 2.csv_");
        screen_type(screen, PRESS_ESCAPE);
        screen_expect_gone(screen, "Tab complete");
    }
    screen_quit(screen);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TOUR("TERM=xterm-256color", 200, 60, false),
        TOUR("NO_COLOR=1", 120, 40, false),
        TOUR("LC_ALL=C", 80, 24, true),
        TOUR("TERM=linux", 80, 25, true),
        TOUR("TERM=vt100", 80, 24, true),
        TOUR("LC_ALL=C", 40, 10, true),
        scratch_test(a_dialog_outlasts_a_tiny_window),
        scratch_test(the_help_has_the_keys_that_the_hints_leave_out),
        scratch_test(a_narrow_list_keeps_its_figures_and_warnings),
        scratch_test(every_pane_filters_and_disconnects_alike),
        scratch_test(a_key_that_does_nothing_says_so_in_every_pane),
        scratch_test(every_path_field_completes_with_tab),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
