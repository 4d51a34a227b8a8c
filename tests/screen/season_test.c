/* Two classes, a house transponder, a round cut short, a crash, and the season; and a race of
 * teams. */
#include "src/base/text.h"
#include "tests/support/night.h"
#include "tests/support/program.h"

#include <signal.h>
#include <string.h>

/* Cy races in both classes. Al and Di take turns with the house transponder 9. */
#define ENTRIES "Name,Class,Transponder\nAl,GT,9\nBo,GT,2\nCy,GT,3\nCy,Mini,3\nDi,Mini,9\n"

static void import(const char *entries, const char *notice)
{
    char path[PATH_SIZE];
    assert_succeeds(
        ARGUMENTS("roster", "import", scratch_write(path, "entries.csv", entries, strlen(entries))),
        notice);
}

struct clock {
    int seconds; /* the decoder's */
};

/* One lap, in the order of these one-digit transponders. */
static void race_heat(struct night *night, struct clock *clock, const char *title,
                      const char *order)
{
    char text[PATH_SIZE];
    press(night, PRESS_NEXT_HEAT, text_format(text, sizeof text, "ON THE GRID +%s", title));
    press(night, PRESS_START_PAUSE, text_format(text, sizeof text, "GREEN .* %s", title));
    for (int lap = 0; lap <= 1; lap++, clock->seconds += 10)
        for (int place = 0; order[place]; place++)
            drive(night,
                  text_format(text, sizeof text, "%c %d.%d", order[place], clock->seconds, place));
    screen_expect(night->screen, "FINISHED");
}

static void start(struct night *night)
{
    night->screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", night->cable.path, "--countdown", "0"));
    screen_expect(night->screen, "listening");
}

static void first_night(struct night *night, struct clock *clock)
{
    press(night, TIMES(2, PRESS_NEXT_VIEW) PRESS_FORMAT, "Classes +< race apart >");
    screen_type(night->screen, "Week 1" TIMES(8, PRESS_TAB) "1 lap" PRESS_TAB "10 6 3");
    press(night, TIMES(2, PRESS_TAB) PRESS_CLEAR_FIELD PRESS_ENTER,
          "Week 1 +4 drivers, 0 of 6 heats run *$");
    race_heat(night, clock, "GT: Round 1", "923");
    screen_expect(night->screen, "1 +9 +Al +1 GT");
    race_heat(night, clock, "Mini: Round 1", "93");
    screen_expect(night->screen, "1 +9 +Di +1 Mini");
    screen_expect(night->screen, "2 +3 +Cy +2 Mini");

    /* It is getting late. */
    press(night, TIMES(2, PRESS_NEXT_VIEW) PRESS_FORMAT, "The rounds that were run are kept");
    press(night, TIMES(7, PRESS_TAB) "2" PRESS_ENTER, "2 of 4 heats run");
    screen_kill(night->screen, SIGKILL);
    start(night);
    clock->seconds = 1;
    race_heat(night, clock, "GT: Round 2", "293");
    race_heat(night, clock, "Mini: Round 2", "93");

    /* Al and Bo have 16 points, a win each and equal best laps. */
    press(night, PRESS_NEXT_HEAT, "Week 1 +< GT, 1 of 2 > +final standings");
    screen_expect(night->screen, "1 +Bo +16 +10.000 +6 +10");
    screen_expect(night->screen, "3 +Cy +6 ");
    press(night, PRESS_RIGHT, "1 +Di +20 ");
    press(night, PRESS_INSERT, "New season");
    press(night, "Winter" TIMES(2, PRESS_TAB) "5 3 1" PRESS_ENTER,
          "Winter +< Mini, 2 of 2 > +1 event");
}

/* Bo stays at home. */
static void second_night(struct night *night, struct clock *clock)
{
    press(night, TIMES(3, PRESS_PREVIOUS_VIEW) PRESS_NEXT_ROW PRESS_LEAVE_OUT, "3 here");
    press(night, TIMES(2, PRESS_PREVIOUS_VIEW) PRESS_FORMAT, "Format +< as last time >");
    press(night, "Week 2" TIMES(7, PRESS_TAB) "1" PRESS_ENTER,
          "Week 2 +3 drivers, 0 of 2 heats run");
    race_heat(night, clock, "GT: Round 1", "39");
    race_heat(night, clock, "Mini: Round 1", "39");
    press(night, PRESS_NEXT_HEAT PRESS_INSERT, "> 1 +Winter");
    press(night, PRESS_ENTER, "Events +1-2");
    press(night, PRESS_ENTER, "Winter +< Mini, 2 of 2 > +2 events");
}

static void two_nights_of_two_classes_make_a_season(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    struct clock clock = {1};
    import(ENTRIES, "Transponder 9 is shared by Al and Di");
    start(&night);
    first_night(&night, &clock);
    second_night(&night, &clock);

    /* With 5, 3 and 1 points:
     *   GT    week 1: Al and Bo share first, Cy is third.  Week 2: Cy, Al.
     *         Al 5 + 3 = 8, Cy 1 + 5 = 6, Bo 5.
     *   Mini  week 1: Di, Cy.  Week 2: Cy, Di.  Each has 8, a win and a second. */
    screen_expect(night.screen, "1 +Cy +8 +3 +5");
    screen_expect(night.screen, "1 +Di +8 +5 +3");
    assert_prints(ARGUMENTS("export", "seasons"),
                  "position,number,driver,class,points,provisional,event_1,event_2\n"
                  "1,,Al,GT,8,no,5,3\n2,,Cy,GT,6,no,1,5\n3,,Bo,GT,5,no,5,\n"
                  "1,,Cy,Mini,8,no,3,5\n1,,Di,Mini,8,no,5,3\n");

    /* Dropping one, all three in GT have 5 and a win; Al has a second too, and Cy a third. */
    press(&night, PRESS_RULES TIMES(3, PRESS_TAB) "1" PRESS_ENTER PRESS_LEFT, "worst 1 dropped");
    assert_prints(ARGUMENTS("export", "seasons", "Winter"),
                  "1,,Al,GT,5,no,5,3\n2,,Cy,GT,5,no,1,5\n3,,Bo,GT,5,no,5,\n");
    assert_prints(ARGUMENTS("export", "seasons", "1", "--format", "html"),
                  "<td class=\"n\">(3)</td>");
    assert_prints(ARGUMENTS("history", "seasons", "1", "--json"),
                  "{\"place\": 2, \"points\": 3, \"dropped\": true}");
    assert_prints(ARGUMENTS("history"), "seasons  1  Winter  2 events");
    assert_refused(ARGUMENTS("history", "seasons", "7"), 1, "there is no season 7");

    /* The first night is opened again, stays open over a restart, and a heat of it is rerun. */
    press(&night, TIMES(3, PRESS_NEXT_VIEW) PRESS_MORE PRESS_UP PRESS_ENTER, "Week 1, 4 drivers");
    press(&night, PRESS_DOWN PRESS_ENTER, "Week 1 +4 drivers, 4 of 4");
    screen_quit(night.screen);
    start(&night);
    press(&night, TIMES(2, PRESS_NEXT_VIEW) PRESS_RERUN PRESS_YES, "ON THE GRID +GT: Round 1");
    press(&night, TIMES(3, PRESS_PREVIOUS_VIEW), "1 .* GT: Round 1 +3 \\(replaced\\)");
    press(&night, TIMES(2, PRESS_NEXT_VIEW), "2 events, provisional");
    assert_prints(ARGUMENTS("history", "races"), "GT: Round 1 (replaced)");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void the_director_moves_drivers_and_heats(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    import("Name,Transponder\nAl,1\nBo,2\nCy,3\nDi,4\nEd,5\n", NULL);
    start(&night);
    press(&night, TIMES(2, PRESS_NEXT_VIEW) PRESS_FORMAT PRESS_TAB PRESS_RIGHT,
          "Qualifying by laps and time, staggered, best 2 of 3");
    press(&night, PRESS_RIGHT, "Qualifying rounds +4");
    press(&night, PRESS_ENTER, "0 of 8 heats run, then the finals");
    press(&night, PRESS_LATER, "Qualifying 1, heat 2 of 2 +next");
    press(&night, PRESS_SKIP, "Qualifying 1, heat 1 of 2 +skipped");
    press(&night, PRESS_SKIP PRESS_EDIT, "Move which driver");
    press(&night, PRESS_ENTER, "> Qualifying 1, heat 2 of 2, grid 1: swap with");
    screen_type(night.screen, PRESS_ENTER);
    screen_expect_gone(night.screen, "swap with");
    press(&night, PRESS_MORE PRESS_ENTER, "Qualify by +best 3 in a row");
    press(&night, "fastest" PRESS_ENTER, "Qualify by: \"fastest\" is not points");
    press(&night, PRESS_CLEAR_FIELD "best 2 in a row" PRESS_ENTER PRESS_NEXT_HEAT,
          "heat 2 of 2 +2:00, by best 2 in a row");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void teams_change_drivers_by_key_and_by_transponder(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    import("Name,Team,Transponder\nAl,Reds,1\nBo,Reds,2\nCy,Blues,3\nDi,Blues,\n", NULL);
    night.screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--teams", "--laps", "9"));
    screen_expect(night.screen, "listening");
    drive(&night, "1 1 3 2 1 11 3 14 1 21 3 26 2 32");
    screen_expect(night.screen, "1 +1 +Reds: Bo +3 ");
    press(&night, PRESS_LAST PRESS_NAME, "Driver change: Blues");
    press(&night, PRESS_ENTER, "Blues: Cy +2 ");
    press(&night, PRESS_NAME PRESS_TAB "27" PRESS_ENTER, "Blues: Di drives from 27");
    drive(&night, "3 39 2 41 1 51");
    screen_expect(night.screen, "Reds: Al +5 ");
    screen_kill(night.screen, SIGKILL);

    night.screen = screen_start(80, 24, ARGUMENTS("--countdown", "0"));
    screen_expect(night.screen, "Blues: Di +3 ");
    screen_type(night.screen, PRESS_STINTS);
    screen_expect(night.screen, "Al +2 +3 +31.0 +10.333 +10.000");
    screen_expect(night.screen, "Bo +1 +2 +20.0 +10.000 +9.000");
    screen_kill(night.screen, SIGKILL);
    assert_prints(
        ARGUMENTS("history", "races", "1"),
        "Blues  Cy           1     2  26.000  12.000\nBlues  Di           1     1  13.000  13.000");
    assert_prints(ARGUMENTS("correct", "1", "driver", "Blues", "15", "di", "--json"),
                  "{\"driver\": \"Di\", \"stints\": 1, \"laps\": 2,");
    assert_refused(ARGUMENTS("correct", "1", "driver", "Blues", "15", "Al"), 1,
                   "Al is not in the team");
    assert_prints(ARGUMENTS("export", "races", "1", "--format", "laps"),
                  "1,1,Reds,4,3,11.000,32.000,,Bo\n");
    cable_unplug(&night.cable);
}

static void a_pause_is_counted_out(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(
        80, 24, ARGUMENTS("--trackmate", night.cable.path, "--laps", "9", "--countdown", "2"));
    screen_expect(night.screen, "listening");
    press(&night, PRESS_START_PAUSE, "PAUSED");
    press(&night, PRESS_START_PAUSE, "PAUSED +resumes in [12]");
    screen_expect(night.screen, "GREEN");
    screen_kill(night.screen, SIGKILL);
    cable_unplug(&night.cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(two_nights_of_two_classes_make_a_season),
        scratch_test(the_director_moves_drivers_and_heats),
        scratch_test(teams_change_drivers_by_key_and_by_transponder),
        scratch_test(a_pause_is_counted_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
