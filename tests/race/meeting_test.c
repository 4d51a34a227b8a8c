/* The draw, the points and the finals. */
#include "src/base/text.h"
#include "src/export/race/results.h"
#include "src/race/finals.h"
#include "src/race/heat_draw.h"
#include "src/race/overall.h"
#include "tests/support/meetings.h"
#include "tests/support/race_script.h"

/* The controllers that the driver gets, as bits; none may come twice, nor any round. */
static unsigned controllers_of(const struct meeting *meeting, int64_t driver)
{
    unsigned controllers = 0, rounds = 0;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const int seat = heat_seat_of(&meeting->heats[i], driver);
        if (seat < 0)
            continue;
        assert_false(controllers & 1U << seat);
        assert_false(rounds & 1U << meeting->heats[i].round);
        controllers |= 1U << seat;
        rounds |= 1U << meeting->heats[i].round;
    }
    return controllers;
}

static void the_rotation_gives_everyone_each_controller_once(void **state)
{
    (void)state;
    for (int drivers = 2; drivers <= 30; drivers++)
        for (int seats = 2; seats <= 6; seats++) {
            struct roster roster = {0};
            add_drivers(&roster, drivers);
            const struct class_format format = format_of(seats, seats);
            struct meeting *meeting = draw_on_scx(&format, &roster, drivers);
            const int per_round = (drivers + seats - 1) / seats;
            assert_int_equal(meeting->heat_count, seats * per_round);
            for (int driver = 1; driver <= drivers; driver++)
                assert_int_equal(controllers_of(meeting, driver), (1U << seats) - 1);
            for (size_t i = 0; i < meeting->heat_count; i++)
                assert_in_range(heat_driver_count(&meeting->heats[i]), drivers / per_round,
                                (drivers + per_round - 1) / per_round);
            meeting_free(meeting);
            roster_free(&roster);
        }
}

static void drivers_join_late_and_leave(void **state)
{
    (void)state;
    for (int drivers = 4; drivers <= 12; drivers++) {
        struct roster roster = {0};
        add_drivers(&roster, drivers);
        const struct class_format format = format_of(3, 3);
        struct meeting *meeting = draw_on_scx(&format, &roster, 1);
        run_heat(meeting, &meeting->heats[0], "e1");
        const struct heat first = meeting->heats[0];
        add_drivers(&roster, 1);
        draw_follow_roster(meeting, &roster);
        assert_memory_equal(first.drivers, meeting->heats[0].drivers, sizeof first.drivers);
        for (int driver = 1; driver <= drivers + 1; driver++)
            assert_int_equal(controllers_of(meeting, driver), 7);

        struct member *leaver = &roster.members[first.drivers[0] - 1];
        leaver->is_away = true;
        draw_follow_roster(meeting, &roster);
        assert_int_equal(controllers_of(meeting, leaver->entrant.id), 1);
        leaver->is_away = false;
        draw_follow_roster(meeting, &roster);
        assert_int_equal(controllers_of(meeting, leaver->entrant.id), 7);
        meeting_free(meeting);
        roster_free(&roster);
    }
}

static void two_drivers_without_a_time_get_the_same_points(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 5);
    const struct class_format format = format_of(5, 1);
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    /* C and D only left the grid, and E never moved. */
    run_heat(meeting, &meeting->heats[0], "A1 B1 C2 D3 A11 B11 e20");
    assert_overall(meeting, "1 A 5;1 B 5;3 C 0;3 D 0;3 E 0;");
    assert_true(meeting_is_over(meeting));
    meeting_free(meeting);
    roster_free(&roster);
}

static void the_worst_round_is_dropped_and_a_heat_is_rerun(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 3);
    struct class_format format = format_of(3, 3);
    format.stages[STAGE_HEATS].counted = -1;
    assert_true(points_parse(format.points, 0, "10-6-3", NULL));
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 A11 B12 C13");
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 B11 a12");
    assert_overall(meeting, "1 A 10;2 B 6;3 C 3;");
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 B10 C12 A13 dA");
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 C11 A12 B13");
    /* All have a win and a second, so the best lap decides; A and C tie on that too. */
    assert_overall(meeting, "1 B 16;2 A 16;2 C 16;");
    meeting_rerun(meeting, &meeting->heats[2]);
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 A11 C12 B13");
    assert_overall(meeting, "1 A 20;2 B 16;3 C 12;");
    meeting_free(meeting);
    roster_free(&roster);
}

static void finals_are_seeded_and_winners_move_up(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 7);
    struct class_format format = {
        .seats = 3,
        .stages = {[STAGE_QUALIFYING] = {.rounds = 1, .laps = 9, .scoring = SCORE_BEST_LAP},
                   [STAGE_FINALS] = {.rounds = 1, .laps = 1}},
        .move_ups = 1};
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    for (size_t i = 0; i < 3; i++)
        run_heat(meeting, meeting_next_heat(meeting),
                 "A1 B1 C1 D1 E1 F1 G1 G11 F12 E13 D14 C15 B16 A17 e20");
    assert_line_up(meeting, &meeting->heats[3], "C final: CBA");
    assert_line_up(meeting, &meeting->heats[4], "B final: ED.");
    assert_line_up(meeting, &meeting->heats[5], "A final: GF.");
    run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 A11 B12 C13");
    assert_line_up(meeting, &meeting->heats[4], "B final: EDA");
    /* A penalty afterwards sends another up. */
    run_heat(meeting, &meeting->heats[3], "A1 B1 C1 A11 B12 C13 tA5");
    assert_line_up(meeting, &meeting->heats[4], "B final: EDB");
    run_heat(meeting, meeting_next_heat(meeting), "B1 D1 E1 B11 D12 E13");
    run_heat(meeting, meeting_next_heat(meeting), "B1 F1 G1 F11 B12 G13");
    assert_overall(meeting, "1 F 0A1;2 B 0A2;3 G 0A3;4 D 0B2;5 E 0B3;6 C 0C2;7 A 0C3;");
    assert_null(meeting_next_heat(meeting));
    meeting_free(meeting);
    roster_free(&roster);
}

static void a_latecomer_moves_nobody_on_the_grid(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 6);
    const struct class_format format = format_of(3, 1);
    struct meeting *meeting = draw_on_scx(&format, &roster, 1);
    const struct heat called = meeting->heats[0];
    meeting->called_heat = called.id;
    add_drivers(&roster, 1);
    draw_follow_roster(meeting, &roster);
    assert_int_equal(meeting->heats[0].id, called.id);
    assert_memory_equal(meeting->heats[0].drivers, called.drivers, sizeof called.drivers);
    for (int driver = 1; driver <= 7; driver++)
        assert_int_not_equal(controllers_of(meeting, driver), 0);
    meeting_free(meeting);
    roster_free(&roster);
}

static void a_finalist_who_steps_out_keeps_the_seat(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 4);
    const struct class_format format = {
        .seats = 2,
        .stages = {[STAGE_QUALIFYING] = {.rounds = 1, .laps = 1, .scoring = SCORE_BEST_LAP},
                   [STAGE_FINALS] = {.rounds = 1, .laps = 1}}};
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    for (size_t i = 0; i < 3; i++)
        run_heat(meeting, meeting_next_heat(meeting), "A1 B1 C1 D1 A11 B12 C13 D14");
    roster.members[0].is_away = true;
    draw_follow_roster(meeting, &roster);
    assert_line_up(meeting, &meeting->heats[3], "A final: AB");
    run_heat(meeting, meeting_next_heat(meeting), "B1 B11");
    assert_overall(meeting, "1 B 0A1;2 A 0A;3 C 0B1;4 D 0B2;");
    meeting_free(meeting);
    roster_free(&roster);
}

static void in_qualifying_nobody_s_flag_ends_another_s_run(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 2);
    const struct class_format format = {
        .seats = 2,
        .stages[STAGE_QUALIFYING] = {.rounds = 1, .laps = 2, .scoring = SCORE_BEST_LAP}};
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    run_heat(meeting, meeting_next_heat(meeting), "A1 A11 B12 A21 B23 B32");
    assert_overall(meeting, "1 B 0;2 A 0;");
    meeting_free(meeting);
    roster_free(&roster);
}

static void lengths_are_read_as_people_type_them(void **state)
{
    (void)state;
    static const char *const cases[][2] = {{"10", "10 laps"}, {" 1 Lap", "1 lap"}, {"3:00", "3:00"},
                                           {"45 s", "45 s"},  {"2,5min", "2:30"},  {"", ""}};
    int32_t laps = 0;
    int64_t time_us = 0;
    char text[RULE_TEXT_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(rules_parse_length(cases[i][0], &laps, &time_us, NULL));
        assert_string_equal(rules_format_length(text, laps, time_us), cases[i][1]);
    }
    assert_false(rules_parse_length("2.5", &laps, &time_us, NULL));
    assert_false(rules_parse_length("long", &laps, &time_us, NULL));
}

static void a_mark_in_a_heat_makes_the_overall_result_provisional(void **state)
{
    (void)state;
    struct roster roster = {0};
    add_drivers(&roster, 2);
    struct class_format format = format_of(2, 1);
    format.stages[STAGE_HEATS].laps = 2;
    struct meeting *meeting = draw_on_trackmate(&format, &roster, 1);
    run_heat(meeting, meeting->heats, "A1 B2 A11 B12 A21 B22");
    assert_false(overall_is_provisional(meeting));
    run_heat(meeting, meeting->heats, "A1 A11 B12 A21 B22");
    assert_true(overall_is_provisional(meeting));
    struct buffer csv = {0};
    text_table_write_csv(&csv, overall_sheet(meeting));
    assert_contains(buffer_text(&csv),
                    "round_1,note\r\n1,,A,,,,2,,10.000,2,\r\n2,,B,,,,1,,10.000,1,provisional");
    buffer_free(&csv);
    meeting_free(meeting);
    roster_free(&roster);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mark_in_a_heat_makes_the_overall_result_provisional),
        cmocka_unit_test(the_rotation_gives_everyone_each_controller_once),
        cmocka_unit_test(drivers_join_late_and_leave),
        cmocka_unit_test(two_drivers_without_a_time_get_the_same_points),
        cmocka_unit_test(the_worst_round_is_dropped_and_a_heat_is_rerun),
        cmocka_unit_test(finals_are_seeded_and_winners_move_up),
        cmocka_unit_test(a_latecomer_moves_nobody_on_the_grid),
        cmocka_unit_test(a_finalist_who_steps_out_keeps_the_seat),
        cmocka_unit_test(in_qualifying_nobody_s_flag_ends_another_s_run),
        cmocka_unit_test(lengths_are_read_as_people_type_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
