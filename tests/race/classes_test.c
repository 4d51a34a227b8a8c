/* Classes, the ways of scoring, finals of several legs, and changes in mid-event. */
#include "src/base/text.h"
#include "src/race/finals.h"
#include "src/race/heat_edit.h"
#include "src/race/overall.h"
#include "src/race/roster_csv.h"
#include "src/race/running_order.h"
#include "src/race/season.h"
#include "tests/support/meetings.h"
#include "tests/support/support.h"

#include <stdlib.h>

static struct roster roster_of(const char *csv)
{
    struct roster roster = {0};
    assert_true(roster_import(&roster, csv, NULL, NULL));
    return roster;
}

static void finish(struct meeting *meeting, struct roster *roster)
{
    meeting_free(meeting);
    roster_free(roster);
}

static void nobody_races_twice_in_a_row_where_that_can_be_helped(void **state)
{
    (void)state;
    struct roster roster = roster_of("Name,Class\nA,GT + Mini\nB,GT\nC,GT\nD,GT\nE,GT\nF,GT + "
                                     "Mini\nG,Mini\nH,Mini\nI,Mini\nJ,Mini\n"
                                     "K,Truck\nL,Truck\nM,Truck\nN,Truck\n");
    const struct class_format format = format_of(3, 3);
    for (int seed = 1; seed <= 40; seed++) {
        struct meeting *meeting =
            (seed % 2 ? draw_on_scx : draw_on_trackmate)(&format, &roster, seed);
        assert_int_equal(meeting->heat_count, 18);
        assert_int_equal(meeting_driver_count(meeting), 14);
        for (size_t i = 0; i < meeting->heat_count; i++) {
            const struct heat *heat = &meeting->heats[i];
            assert_int_equal(order_repeats(meeting, i), 0);
            assert_int_equal(heat->round, i / 6);
            for (int seat = 0; seat < heat_seat_count(heat); seat++)
                if (heat->drivers[seat])
                    assert_string_equal(heat_driver(meeting, heat, seat)->class_name,
                                        meeting->classes[heat->class_index].name);
        }
        meeting_free(meeting);
    }
    roster_free(&roster);
}

static void those_who_share_a_transponder_never_meet(void **state)
{
    (void)state;
    const struct class_format format = format_of(6, 3);
    for (int seed = 1; seed <= 40; seed++) {
        struct roster roster = roster_of("Name,Transponder\nA,9\nB,9\nC,8\nD,8\nE,1\n");
        struct meeting *meeting = draw_on_trackmate(&format, &roster, seed);
        assert_true(roster_import(&roster, "Name,Transponder\nA,9\nB,9\nF,9\n", NULL, NULL));
        draw_follow_roster(meeting, &roster);
        assert_int_equal(meeting->heat_count, 9);
        for (const struct heat *heat = meeting->heats; heat < meeting->heats + meeting->heat_count;
             heat++) {
            assert_int_equal((heat_seat_of(heat, 1) >= 0) + (heat_seat_of(heat, 2) >= 0) +
                                 (heat_seat_of(heat, 6) >= 0),
                             1);
            assert_false(heat_seat_of(heat, 3) >= 0 && heat_seat_of(heat, 4) >= 0);
        }
        finish(meeting, &roster);
    }
}

static void each_way_of_scoring_gives_its_own_order(void **state)
{
    (void)state;
    static const struct {
        const char *scoring;
        int counted;
        const char *expected;
    } cases[] = {
        {"points", 0, "1 C 5;2 B 5;3 A 2;"},
        {"best lap", 1, "1 A 7.000;2 C 8.000;3 B 9.000;"},
        {"best lap", 2, "1 A 17.000;2 B 19.000;3 C 20.000;"},
        {"best 2 in a row", 1, "1 C 17.000;2 B 19.000;3 A 20.000;"},
        {"laps and time", 0, "1 B 7/1:13.000;2 C 6/1:12.000;3 A 6/1:17.000;"},
        {"laps and time", 1, "1 B 4/40.000;2 C 3/32.000;3 A 3/35.000;"},
        {"Total Laps", 0, "1 B 7;2 A 6;3 C 6;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct roster roster = {0};
        add_drivers(&roster, 3);
        struct class_format format = format_of(3, 2);
        struct stage_format *stage = &format.stages[STAGE_HEATS];
        *stage = (struct stage_format){.rounds = 2, .laps = 9, .counted = cases[i].counted};
        assert_true(stage_parse_scoring(stage, cases[i].scoring, NULL));
        struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
        /* Laps of A: 7 14 20, B: 9 10 10 10, C: 12 13 14. Then A: 10 10 14, B: 10 11 11, C: 14 8 9.
         */
        run_heat(meeting, meeting_next_heat(meeting),
                 "A1 B1 C1 A8 B10 C13 B20 A22 C26 B30 B40 C40 A42 e50");
        run_heat(meeting, meeting_next_heat(meeting),
                 "A1 B1 C1 A11 B11 C15 A21 B22 C23 C32 B33 A35 e50");
        assert_overall(meeting, cases[i].expected);
        finish(meeting, &roster);
    }
}

static void staggered_qualifying_counts_each_car_s_own_clock(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 2);
    struct class_format format = ready_format(READY_RC_CLUB, COUNTER_TRACKMATE);
    format.stages[STAGE_QUALIFYING].rounds = 1;
    format.stages[STAGE_QUALIFYING].time_us = 15000000;
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    run_heat(meeting, meeting_next_heat(meeting), "A1 B5 A11 B14 A21 B23");
    assert_line_up(meeting, meeting_next_heat(meeting), "A final, leg 1 of 3: BA........");
    finish(meeting, &roster);
}

/* A, B and one who moves up are in the A final; the B final is seeded D, C. */
static struct meeting *qualify_four(struct roster *roster, int legs)
{
    add_drivers(roster, 4);
    struct class_format format = format_of(3, 0);
    format.stages[STAGE_QUALIFYING] =
        (struct stage_format){.rounds = 1, .laps = 1, .scoring = SCORE_BEST_LAP};
    format.stages[STAGE_FINALS] = (struct stage_format){.rounds = legs, .laps = 1, .counted = 2};
    format.move_ups = 1;
    struct meeting *meeting = draw_on_trackmate(&format, roster, 1);
    for (int i = 0; i < 2; i++)
        run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 D1 A11 B12 D13 C14");
    return meeting;
}

static void a_tie_for_a_move_up_goes_to_the_better_seed_and_says_so(void **state)
{
    (void)state;
    char text[TIE_TEXT_SIZE];
    struct roster roster = {0};
    struct meeting *meeting = qualify_four(&roster, 1);
    run_heat(meeting, meeting_next_heat(meeting), "C1 D1 C11 D11");
    assert_line_up(meeting, meeting_next_heat(meeting), "A final: ABD");
    assert_string_equal(finals_tie_text(text, meeting, meeting_next_heat(meeting)),
                        "D moves up on a tie with C, as the better seed.");
    run_heat(meeting, &meeting->heats[2], "C1 D1 C11 D11.01");
    assert_line_up(meeting, meeting_next_heat(meeting), "A final: ABC");
    assert_string_equal(finals_tie_text(text, meeting, meeting_next_heat(meeting)), "");
    finish(meeting, &roster);
}

static void the_best_legs_decide_a_final_and_legs_can_be_cut(void **state)
{
    (void)state;
    struct roster roster = {0};
    struct meeting *meeting = qualify_four(&roster, 3);
    run_heat(meeting, meeting_next_heat(meeting), "C1 D1 D11 C12");
    run_heat(meeting, meeting_next_heat(meeting), "C1 D1 C11 D12");
    assert_line_up(meeting, &meeting->heats[5], "A final, leg 1 of 3: AB.");
    run_heat(meeting, meeting_next_heat(meeting), "C1 D1 C11 D12");
    assert_line_up(meeting, &meeting->heats[7], "A final, leg 3 of 3: ABC");

    struct class_format format = meeting->classes[0].format;
    struct error error;
    format.seats = 4;
    assert_false(draw_may_change_format(meeting, 0, &format, &error));
    assert_contains(error.text, "the finals have begun");
    format.seats = 3;
    format.stages[STAGE_FINALS].rounds = 1;
    assert_true(draw_may_change_format(meeting, 0, &format, NULL));
    draw_change_format(meeting, 0, &format, &roster);
    assert_line_up(meeting, meeting_next_heat(meeting), "A final: ABC");
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 C11 A12 B13");
    assert_overall(meeting, "1 C 0A1;2 A 0A2;3 B 0A3;4 D 0B2;");
    assert_true(meeting_is_over(meeting));
    finish(meeting, &roster);
}

static void the_director_s_changes_to_the_finals_stand(void **state)
{
    (void)state;
    struct roster roster = {0};
    struct meeting *meeting = qualify_four(&roster, 2);
    assert_false(heats_trade(meeting, &meeting->heats[2], 0, &meeting->heats[4], 2, NULL));
    assert_true(heats_trade(meeting, &meeting->heats[2], 0, &meeting->heats[4], 1, NULL));
    assert_line_up(meeting, &meeting->heats[3], "B final, leg 2 of 2: BC.");
    assert_false(order_move(meeting, &(size_t){4}, false, NULL));
    assert_true(heat_toggle_skipped(meeting, &meeting->heats[2], NULL));
    assert_true(heat_toggle_skipped(meeting, &meeting->heats[3], NULL));
    assert_line_up(meeting, meeting_next_heat(meeting), "A final, leg 1 of 2: ADB");
    finish(meeting, &roster);
}

static void change_rounds(struct meeting *meeting, const struct roster *roster, int seats,
                          int rounds)
{
    const struct class_format format = format_of(seats, rounds);
    assert_true(draw_may_change_format(meeting, 0, &format, NULL));
    draw_change_format(meeting, 0, &format, roster);
}

static void a_new_format_keeps_what_was_run(void **state)
{
    (void)state;
    static const char race[] = "A1 B1 C1 D1 A11 B12 C13 D14";
    struct roster roster = {0};
    add_drivers(&roster, 4);
    struct class_format format = format_of(4, 3);
    struct meeting *meeting = draw_on_scx(&format, &roster, 1);
    run_heat(meeting, meeting_next_heat(meeting), race);
    change_rounds(meeting, &roster, 2, 3);
    assert_int_equal(meeting->heat_count, 5);
    assert_int_equal(heat_driver_count(meeting->heats), 4);
    assert_overall(meeting, "1 A 2;2 B 1;3 C 0;4 D 0;");

    /* A round that is half run can be cut, and comes back as it was. */
    run_heat(meeting, meeting_next_heat(meeting), race);
    const struct heat half = meeting->heats[1];
    change_rounds(meeting, &roster, 2, 1);
    assert_true(meeting_is_over(meeting));
    assert_overall(meeting, "1 A 2;2 B 1;3 C 0;4 D 0;");
    change_rounds(meeting, &roster, 2, 2);
    assert_int_equal(meeting->heat_count, 3);
    assert_int_equal(meeting->heats[1].id, half.id);
    assert_int_equal(order_repeats(meeting, 2), 0);

    struct error error;
    run_heat(meeting, meeting_next_heat(meeting), race);
    format = format_of(2, 1);
    assert_false(draw_may_change_format(meeting, 0, &format, &error));
    assert_string_equal(error.text, "round 2 has been run, so it cannot be cut");
    finish(meeting, &roster);
}

static void a_driver_who_changes_class_changes_heats(void **state)
{
    (void)state;
    struct roster roster = roster_of("Name,Class\nA,GT\nB,GT\nC,Mini\nD,Mini\n");
    const struct class_format format = format_of(4, 1);
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    assert_true(roster_import(&roster, "Name,Class\nA,mini\nE,Truck\nF,Truck\n", NULL, NULL));
    draw_follow_roster(meeting, &roster);
    assert_int_equal(meeting->heat_count, 3);
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(heat_driver_count(&meeting->heats[i]),
                         ((size_t[]){1, 3, 2}[meeting->heats[i].class_index]));
    finish(meeting, &roster);
}

static void a_season_s_events_are_read_as_they_are_written(void **state)
{
    (void)state;
    struct season season = {0};
    char text[SEASON_TEXT_SIZE];
    assert_true(season_parse_meetings(&season, " 8, 3 5-7 5", NULL));
    assert_string_equal(season_meetings_text(text, &season), "3 5-8");
    assert_false(season_parse_meetings(&season, "1-999", NULL));
    assert_false(season_parse_meetings(&season, "March", NULL));
    assert_false(season_parse_meetings(&season, "", NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nobody_races_twice_in_a_row_where_that_can_be_helped),
        cmocka_unit_test(those_who_share_a_transponder_never_meet),
        cmocka_unit_test(each_way_of_scoring_gives_its_own_order),
        cmocka_unit_test(staggered_qualifying_counts_each_car_s_own_clock),
        cmocka_unit_test(a_tie_for_a_move_up_goes_to_the_better_seed_and_says_so),
        cmocka_unit_test(the_best_legs_decide_a_final_and_legs_can_be_cut),
        cmocka_unit_test(the_director_s_changes_to_the_finals_stand),
        cmocka_unit_test(a_new_format_keeps_what_was_run),
        cmocka_unit_test(a_driver_who_changes_class_changes_heats),
        cmocka_unit_test(a_season_s_events_are_read_as_they_are_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
