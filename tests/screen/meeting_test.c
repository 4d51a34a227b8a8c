/* A small club night from the keyboard, from the roster to the results. */
#include "src/base/text.h"
#include "tests/support/cable.h"
#include "tests/support/night.h"
#include "tests/support/screen.h"

#include <glob.h>
#include <signal.h>
#include <string.h>

static void set_up(struct night *night)
{
    static const char roster[] = "Entries;;\r\nNAME;No.;Class;Transponder\r\nAl;1;GT;101\r\n"
                                 "=Bo<script>;2;GT;102\r\nZo\xEB;3;F1;\r\n";
    char path[PATH_SIZE];
    screen_expect(night->screen, "listening");
    press(night, TIMES(4, PRESS_NEXT_VIEW), "no drivers yet");
    screen_type(night->screen, PRESS_IMPORT);
    screen_type(night->screen, scratch_write(path, "roster.csv", roster, strlen(roster)));
    press(night, PRESS_ENTER, "3 drivers added");
    press(night, PRESS_LAST PRESS_NAME, "Zoë: drive over the line");
    drive(night, "103 0.5");
    screen_expect(night->screen, "Zoë +3 +F1 +103");

    press(night, TIMES(2, PRESS_PREVIOUS_VIEW) PRESS_RULES, "New event on TrackMate");
    screen_type(night->screen, "Cup" TIMES(3, PRESS_TAB) "3" TIMES(4, PRESS_TAB) "1" PRESS_TAB);
    screen_type(night->screen, "5" PRESS_TAB "10 6 3" TIMES(2, PRESS_TAB) "1");
    screen_type(night->screen, PRESS_ENTER);
    screen_expect(night->screen, "Cup +3 drivers, 0 of 1 heats run, then the finals");
    press(night, PRESS_NEXT_HEAT, "ON THE GRID +Round 1 +5 laps");
    press(night, PRESS_START_PAUSE, "GREEN .* Round 1");
}

static void run_the_heat(struct night *night)
{
    /* Al is missed once, and =Bo has come with another transponder. */
    drive(night,
          "101 1 555 2 103 3 101 11 555 13 103 15 101 21 555 24 103 27 555 35 103 39 101 41");
    screen_expect(night->screen, "- +555 +Car 555 .*WHO\\?");
    press(night, PRESS_LAST PRESS_NAME PRESS_DOWN, "> =Bo<script>");
    press(night, PRESS_ENTER, "1 +2 +=Bo<script> +1 GT +3 ");
    screen_expect(night->screen, "3 +1 +Al +2 GT +3 +20.000 .*MISS");
    press(night, PRESS_LAST PRESS_SPLIT_OR_CREDIT, "Al: added a crossing at");
    screen_expect(night->screen, "1 +1 +Al +1 GT +4 ");

    screen_kill(night->screen, SIGKILL);
    night->screen = screen_start(80, 24, ARGUMENTS("--countdown", "0"));
    screen_expect(night->screen, "LAST LAP .* Round 1");
    screen_expect(night->screen, "1 +1 +Al +1 GT +4 ");
    screen_expect(night->screen, "TrackMate .*listening");
    drive(night, "555 46 101 51 103 52 555 57");
    screen_expect(night->screen, "FINISHED .*N calls the next heat");
}

static void run_the_final(struct night *night)
{
    press(night, PRESS_START_PAUSE, "No heat is on the grid");
    press(night, PRESS_NO PRESS_NEXT_HEAT, "ON THE GRID +A final +1 lap");
    screen_expect(night->screen, "2 +2 +=Bo<script> +GT +102 / 555");
    press(night, PRESS_START_PAUSE, "GREEN .* A final");
    drive(night, "101 58 555 58.1 103 58.2 103 67 101 68 555 69");
    screen_expect(night->screen, "FINISHED .*The event is over");
    screen_type(night->screen, PRESS_FIRST PRESS_PENALTY PRESS_RIGHT PRESS_TAB "1.5");
    press(night, PRESS_ENTER, "2 +3 +Zoë .*PEN");
    press(night, PRESS_NEXT_HEAT, "Cup +final standings");
    screen_expect(night->screen, "1 +1 +Al +1 GT +A1 +10");
    screen_expect(night->screen, "2 +3 +Zoë +1 F1 +A2 +3");
}

/* For buffer_free(). */
static struct buffer export_as(const struct night *night, const char *keys, const char *extension)
{
    char pattern[PATH_SIZE], name[32];
    screen_type(night->screen, keys);
    press(night, PRESS_ENTER, text_format(pattern, sizeof pattern, "Cup\\.%s", extension));
    glob_t found;
    struct buffer text = {0};
    text_format(pattern, sizeof pattern, "%s/%s", getenv("HOME"),
                text_format(name, sizeof name, "*Cup.%s", extension));
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    assert_true(file_read_text(found.gl_pathv[0], SIZE_MAX, &text, NULL));
    globfree(&found);
    return text;
}

static void check_exports(const struct night *night)
{
    struct buffer page = export_as(night, "x", "html");
    assert_contains(buffer_text(&page), "=Bo&#60;script&#62;");
    assert_null(strstr(buffer_text(&page), "<script"));
    assert_contains(buffer_text(&page), "<polyline");
    assert_contains(buffer_text(&page), "<li>Zoë: 1.5 s penalty</li>");
    struct buffer sheet = export_as(night, "x" PRESS_RIGHT, "csv");
    assert_contains(buffer_text(&sheet), "\n3,2,'=Bo<script>,GT,2,A3,6,,11.000,6\n");
    struct buffer text = export_as(night, "x" PRESS_RIGHT, "json");
    json_t *json = json_loads(buffer_text(&text), 0, NULL);
    const char *winner = NULL;
    assert_int_equal(json_unpack(json, "{s[{ss}]}", "standings", "driver", &winner), 0);
    assert_string_equal(winner, "Al");
    assert_int_equal(json_array_size(json_object_get(json, "races")), 2);
    json_decref(json);
    buffer_free(&page);
    buffer_free(&sheet);
    buffer_free(&text);
}

static void browse(const struct night *night)
{
    press(night, TIMES(2, PRESS_NEXT_VIEW), "Round 1 +3 +Al +5");
    press(night, PRESS_NEXT_ROW PRESS_ENTER, "Past race 2");
    press(night, PRESS_EDIT PRESS_NEXT_ROW, "added by hand|10.000~");
    press(night, PRESS_UNDO, "Undone: Al: added a crossing");
    press(night, PRESS_ESCAPE, "Pos +Car +Driver");
    press(night, PRESS_NEXT_VIEW, "Driver +lap: +1 +2 +3");
    press(night, TIMES(3, PRESS_PREVIOUS_VIEW), "TrackMate +F1 +8.800 +Zoë");
}

static void a_club_night_survives_a_crash(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--countdown", "0"));
    set_up(&night);
    run_the_heat(&night);
    run_the_final(&night);
    check_exports(&night);
    browse(&night);
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void laps_are_corrected_while_the_car_races_on(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--laps", "20"));
    screen_expect(night.screen, "listening");
    drive(&night, "7 1 7 11 7 17");
    screen_expect(night.screen, "Car 7 +2 +6.000");
    press(&night, PRESS_EDIT, "Esc back");
    drive(&night, "7 21");
    screen_expect(night.screen, "Car 7, 3 laps");
    press(&night, PRESS_DELETE_OR_RESTORE, "17.000 +deleted");
    screen_expect(night.screen, "2 +10.000 +21.000");
    press(&night, PRESS_DELETE_OR_RESTORE, "17.000 +restored");
    press(&night, PRESS_STRIKE, "6.000x .*its time is struck");
    press(&night, PRESS_INSERT "5" PRESS_ENTER, "1 +4.000~ +5.000 +added by hand");
    press(&night, PRESS_LAST PRESS_PREVIOUS_ROW PRESS_SPLIT_OR_CREDIT,
          "halves would be under the minimum lap");
    press(&night, TIMES(4, PRESS_NEXT_VIEW), "no drivers yet");
    press(&night, PRESS_YELLOW, "YELLOW");
    press(&night, PRESS_YELLOW PRESS_LAST_LAP PRESS_YES, "LAST LAP");
    press(&night, PRESS_BIG, "(▀|▄|█)+ +(▀|▄|█)+");
    drive(&night, "7 31");
    screen_expect(night.screen, "FINISHED");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void a_question_does_not_outlive_its_moment(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(80, 40, ARGUMENTS("--trackmate", night.cable.path, "--laps", "1"));
    screen_expect(night.screen, "listening");
    drive(&night, "7 1 8 2 9 3");
    screen_expect(night.screen, "Car 9");
    press(&night, PRESS_FINISH, "Show the chequered flag");
    drive(&night, "7 11");
    screen_expect(night.screen, "CHEQUERED");
    press(&night, PRESS_YES PRESS_RULES, "score this one again");
    drive(&night, "8 12 9 13");
    screen_expect(night.screen, "3 +9 +Car 9 +1 .*FIN");
    press(&night, PRESS_ENTER, "A race has begun or ended meanwhile");
    press(&night, PRESS_ESCAPE, "FINISHED");
    screen_kill(night.screen, SIGKILL);
    cable_unplug(&night.cable);
}

static void a_transponder_given_to_the_wrong_driver_is_taken_back(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--laps", "9"));
    screen_expect(night.screen, "listening");
    drive(&night, "7 1 8 5 7 11 8 16");
    screen_expect(night.screen, "2 +8 +Car 8 +1 ");
    press(&night, PRESS_NAME "Al" PRESS_ENTER, "1 +7 +Al +1 ");
    press(&night, PRESS_LAST PRESS_NAME "Al" PRESS_ENTER, "1 +7 +Al +3 ");
    press(&night, PRESS_NAME, "Transponder +< 8 >");
    press(&night, "Bo" PRESS_ENTER, "2 +8 +Bo +1 ");
    screen_expect(night.screen, "1 +7 +Al +1 ");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void crashes_between_heats_change_no_result(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path));
    screen_expect(night.screen, "listening");
    screen_type(night.screen, TIMES(4, PRESS_NEXT_VIEW) PRESS_INSERT "Al");
    screen_type(night.screen, TIMES(3, PRESS_TAB) "7" PRESS_ENTER);
    press(&night, PRESS_INSERT "Bo" TIMES(3, PRESS_TAB) "8" PRESS_ENTER, "2 drivers");
    screen_type(night.screen, TIMES(2, PRESS_PREVIOUS_VIEW) PRESS_RULES);
    screen_type(night.screen, TIMES(7, PRESS_TAB) "1" PRESS_ENTER);
    press(&night, PRESS_NEXT_HEAT, "ON THE GRID +Round 1 +1 lap");
    screen_kill(night.screen, SIGKILL);
    night.screen = screen_start(80, 24, ARGUMENTS("--countdown", "0"));
    screen_expect(night.screen, "ON THE GRID +Round 1");
    screen_quit(night.screen);

    night.screen =
        screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--countdown", "0"));
    screen_expect(night.screen, "listening");
    press(&night, PRESS_START_PAUSE, "GREEN");
    drive(&night, "7 1 7 11");
    screen_expect(night.screen, "FINISHED");
    screen_kill(night.screen, SIGKILL);

    /* The decoder's clock starts again, and more cars go round. */
    night.screen = screen_start(80, 24, ARGUMENTS("--countdown", "0"));
    screen_expect(night.screen, "listening");
    drive(&night, "555 1 8 2 7 3");
    screen_expect(night.screen, "late: after the finish");
    screen_expect(night.screen, "- +8 +Bo +0 +MISS *\n MISS: probably unread at the start");
    screen_expect(night.screen, "FINISHED");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

static void a_crash_in_practice_keeps_the_rules_of_the_race_to_come(void **state)
{
    (void)state;
    static const char rules[] = "[race]\nlaps = 7\n";
    char config[PATH_SIZE];
    scratch_write(config, "rules", rules, strlen(rules));
    struct night night = {.cable = cable_plug()};
    for (int run = 0; run < 2; run++) {
        night.screen =
            screen_start(80, 24, ARGUMENTS("--trackmate", night.cable.path, "--config", config));
        screen_expect(night.screen, "listening");
        drive(&night, run == 0 ? "7 1" : "7 11");
        screen_expect(night.screen, "Space starts 7 laps");
        screen_kill(night.screen, SIGKILL);
    }
    cable_unplug(&night.cable);
}

static void the_lights_do_not_give_away_the_hold(void **state)
{
    (void)state;
    struct night night = {.cable = cable_plug()};
    night.screen = screen_start(
        80, 24, ARGUMENTS("--trackmate", night.cable.path, "--countdown", "1", "--hold", "60"));
    screen_expect(night.screen, "listening");
    press(&night, PRESS_START_PAUSE, "READY +wait for the lights to go out");
    screen_expect(night.screen, "((█){8} +){4}(█){8}");
    screen_quit(night.screen);
    cable_unplug(&night.cable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(a_club_night_survives_a_crash),
        scratch_test(laps_are_corrected_while_the_car_races_on),
        scratch_test(a_question_does_not_outlive_its_moment),
        scratch_test(a_transponder_given_to_the_wrong_driver_is_taken_back),
        scratch_test(crashes_between_heats_change_no_result),
        scratch_test(a_crash_in_practice_keeps_the_rules_of_the_race_to_come),
        scratch_test(the_lights_do_not_give_away_the_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
