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
    {"1", "Race", "Pos +Car +Driver"},
    {"v", "Chart", "Place on the track|lap chart begins"},
    {"v", "Event", "An event is an evening"},
    {"v", "Overall", "points show here"},
    {"v", "Roster", "8 drivers"},
    {"v", "Results", "25 laps"},
    {"v", "Records", "Track +Class|fastest lap of each"},
    {"2", "Shot", "Shot [0-9]+: 7 Iron"},
    {"v", "Figures", "Carry +[0-9.]+ yd"},
    {"v", "Flight", "Side +height"},
    {"v", "Dispersion", "Landings"},
    {"v", "List", "I7 +[0-9.]+"},
    {"v", "Clubs", "7 Iron +[0-9]+ +[0-9.]+"},
    {"3", NULL, "downloaded"},
    {PRESS_ENTER, "Laps", "Theoretical"},
    {"v", "Compare", "Time lost"},
    {"v", "Plot", "RPM \\(rpm\\)"},
    {"v", "Map", "@ cursor"},
    {"v", "Channels", "Min +Mean +Max"},
    {"v", "Details", "Top speed"},
    {"4", "On the unit", "stored +within"},
    {"v", "Stored", "within"},
    {"v", "Intervals", "Monitored from"},
    {"v", "Units", "BE18003 .* monitoring"},
    {"v", "Calls", "No unit has called yet"},
    {"v", "Setup", "Sample rate"},
    {"vv" PRESS_ENTER, "Summary", "Peak vector sum"},
    {"v", "Traces", "Tran +"},
    {"v", "Spectrum", "FFT"},
    {"v", "Compliance", "by ZC frequency"},
    {"5", NULL, "SCX log"},
};

static struct screen *start_demo(const struct terminal_kind *kind)
{
    struct screen *screen = screen_start(
        80, 24, (const char *const[]){"/usr/bin/env", kind->setting, PROGRAM_PATH, "--demo", NULL});
    screen_expect(screen, "pitwall demo");
    screen_type(screen, "3");
    screen_expect(screen, "downloaded");
    screen_type(screen, "4");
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
    screen_type(screen, "rmany" PRESS_UP "Monza");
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
    screen_expect(screen, "\\[On the unit\\] 1/6");
    screen_expect(screen, " 27.94 stored EXCEEDED");
    screen_quit(screen);
}

static void every_pane_filters_and_disconnects_alike(void **state)
{
    (void)state;
    struct screen *screen = start_demo(&(struct terminal_kind){"TERM=xterm", 80, 24, false});
    /* Only the list of shots keeps its filter when the next shot comes. */
    static const char *const ways_in[] = {"1", "2VV", "3", "4", "5"};
    for (size_t i = 0; i < COUNT_OF(ways_in); i++) {
        screen_type(screen, ways_in[i]);
        screen_type(screen, "/zebra" PRESS_ENTER);
        screen_expect(screen, "Filter: .*zebra +Esc shows all");
        screen_expect(screen, "Nothing passes the filter");
        screen_type(screen, PRESS_ESCAPE);
        screen_expect_gone(screen, "zebra");
        screen_type(screen, "X");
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
    screen_type(screen, "1");
    screen_expect(screen, "B braking  L lights on");
    screen_type(screen, "4S" PRESS_UP PRESS_ENTER);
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
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
