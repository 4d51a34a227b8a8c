/* Yardages, progress and drills from made-up shots. */
#include "src/base/period.h"
#include "src/export/golf/history.h"
#include "src/golf/speech.h"
#include "tests/support/golf_shots.h"

#include <math.h>

#define NOON_US (INT64_C(1782043200) * US_PER_S)

static struct golf_shot shot_of(const char *club, double carry_m, int day)
{
    struct golf_shot shot = blank_shot(club);
    shot.wall_us = NOON_US + day * SECONDS_PER_DAY * US_PER_S;
    shot.figures[FIGURE_CARRY] = carry_m;
    shot.figures[FIGURE_LATERAL] = 0;
    return shot;
}

static void hit(struct golf_histories *histories, const char *club, double carry_m, int day)
{
    const struct golf_shot shot = shot_of(club, carry_m, day);
    golf_histories_add(histories, &shot);
}

static void mishits_and_chips_do_not_move_a_yardage(void **state)
{
    (void)state;
    struct golf_histories histories = {0};
    for (int i = 0; i <= 10; i++)
        hit(&histories, "I7", 130 + i, i % 2);
    hit(&histories, "I7", 40, 0);
    hit(&histories, "I7", 230, 0);
    struct golf_shot other = shot_of("I7", 8, 2);
    other.mode = MODE_CHIPPING;
    golf_histories_add(&histories, &other);
    other = shot_of("I7", 133, 0);
    other.left_out = true;
    golf_histories_add(&histories, &other);
    golf_histories_finish(&histories);

    const struct yardage *yardage = &histories.players[0].yardages[0];
    assert_int_equal(yardage->count, 11);
    assert_int_equal(yardage->mishits, 2);
    assert_int_equal(yardage->chips, 1);
    assert_close(yardage->medians[FIGURE_CARRY], 135, 1e-4);
    assert_close(yardage->short_m, 132, 1e-4);
    assert_close(yardage->long_m, 138, 1e-4);
    const struct club_progress *progress = &histories.players[0].clubs[0];
    assert_int_equal(progress->day_count, 2);
    assert_int_equal(progress->days[1].count, 5);
    assert_int_equal(progress->days[1].day - progress->days[0].day, 1);
    golf_histories_free(&histories);
}

static void overlaps_holes_and_the_wedge_matrix(void **state)
{
    (void)state;
    struct golf_histories histories = {0};
    struct buffer csv = {0};
    hit(&histories, "I5", 150, 0);
    hit(&histories, "I6", 148, 0);
    hit(&histories, "52", 90, 0);
    hit(&histories, "56", 80, 0);
    hit(&histories, "52 3/4", 79, 0);
    hit(&histories, "PT", 1, 0);
    golf_histories_finish(&histories);
    const struct golf_history *history = &histories.players[0];
    assert_int_equal(history->yardage_count, 5);
    assert_int_equal(history->yardages[0].gap, GAP_OVERLAP);
    assert_int_equal(history->yardages[1].gap, GAP_HOLE);
    assert_int_equal(history->yardages[3].gap, GAP_USUAL);

    text_table_write_csv(&csv, wedge_table(history, GOLF_METRIC));
    assert_string_equal(buffer_text(&csv),
                        "Wedge,Full,3/4\r\n52 Wedge,90?,79?\r\n56 Wedge,80?,\r\n");
    buffer_free(&csv);
    golf_histories_free(&histories);
}

static void a_test_calls_its_distances_and_scores_each_ball(void **state)
{
    (void)state;
    struct drill drill;
    struct drill_result result = {0};
    char text[SPEECH_SIZE];
    assert_true(drill_of_test(&drill, "50, 100", 2, GOLF_METRIC, NULL));
    assert_close(drill_aim(&drill, 1, 1).target_m, 50, 0);
    assert_close(drill_aim(&drill, 1, 4).target_m, 0, 0);

    struct golf_shot shot = shot_of("PW", hypot(96, 3), 0);
    shot.figures[FIGURE_LATERAL] = -3;
    shot.aim = drill_aim(&drill, 1, 2);
    assert_close(golf_miss_m(&shot), 5, 1e-9);
    assert_string_equal(
        golf_shot_speech(text, &shot,
                         &(struct figure_list){{FIGURE_CARRY, FIGURE_LATERAL, FIGURE_SPIN}, 3},
                         GOLF_METRIC),
        "Carry 96, Lateral 3.0 left, Score 80");
    assert_true(drill_result_add(&result, &shot));
    shot.figures[FIGURE_CARRY] = 40;
    assert_close(golf_score(&shot), 0, 0);
    shot.reading = READING_ESTIMATE;
    assert_false(drill_result_add(&result, &shot));
    assert_true(drill_result_is_unfinished(&result));

    assert_true(drill_of_target(&drill, "12ft", GOLF_IMPERIAL, NULL));
    assert_close(drill_aim(&drill, 1, 1000).target_m, 12 * M_PER_FOOT, 1e-9);
    assert_false(drill_of_target(&drill, "0", GOLF_IMPERIAL, NULL));
    assert_false(drill_of_test(&drill, "irons", 3, GOLF_IMPERIAL, NULL));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mishits_and_chips_do_not_move_a_yardage),
        cmocka_unit_test(overlaps_holes_and_the_wedge_matrix),
        cmocka_unit_test(a_test_calls_its_distances_and_scores_each_ball),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
