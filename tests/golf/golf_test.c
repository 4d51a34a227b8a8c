#include "src/golf/air.h"
#include "src/golf/shape.h"
#include "src/golf/stats.h"
#include "tests/support/golf_shots.h"

#include <string.h>

static void assert_shown(const struct golf_shot *shot, enum golf_figure figure,
                         const char *expected)
{
    char text[FIGURE_TEXT_SIZE];
    assert_string_equal(figure_format(text, figure, shot->figures[figure], GOLF_IMPERIAL),
                        expected);
}

static void a_fade_is_shown_to_the_right_and_unscaled(void **state)
{
    (void)state;
    const struct golf_shot shot = captured_shot(IRON_FADE_A);
    assert_shown(&shot, FIGURE_CARRY, "81.9");
    assert_shown(&shot, FIGURE_BALL_SPEED, "71.6");
    assert_shown(&shot, FIGURE_DIRECTION, "0.9 R");
    assert_shown(&shot, FIGURE_SPIN_AXIS, "11.0 R");
    assert_shown(&shot, FIGURE_SIDESPIN, "745 R");
    assert_shown(&shot, FIGURE_PATH, "3.8 L");
    assert_shown(&shot, FIGURE_FACE_TO_PATH, "6.6 R");
    assert_shown(&shot, FIGURE_SMASH, "1.24");
    assert_true(golf_shot_estimates(&shot, FIGURE_SPIN) &&
                !golf_shot_estimates(&shot, FIGURE_CARRY));
    assert_string_equal(golf_shape(&shot), "Fade");

    const struct golf_point landing = golf_shot_position(&shot, 1);
    assert_true(golf_shot_has_path(&shot));
    assert_close(landing.right_m, 4.320, 0.02);
    assert_close(landing.up_m, 0, 0.05);
    assert_close(hypot(landing.forward_m, landing.right_m), 74.912, 0.02);
}

static void the_mishit_goes_left_and_keeps_its_attack_angle(void **state)
{
    (void)state;
    const struct golf_shot shot = captured_shot(SHORT_MISHIT);
    assert_shown(&shot, FIGURE_DIRECTION, "0.8 L");
    assert_shown(&shot, FIGURE_SPIN_AXIS, "19.1 L");
    assert_close(shot.figures[FIGURE_ATTACK], -6.06, 1e-9);
}

static void what_was_not_measured_is_blank(void **state)
{
    (void)state;
    const struct golf_shot shot = captured_shot(PITCH_NO_CLUB);
    assert_int_equal(shot.reading, READING_MEASURED);
    assert_shown(&shot, FIGURE_DIRECTION, "13.4 R");
    for (int figure = FIGURE_SMASH; figure < FIGURE_COUNT; figure++)
        assert_shown(&shot, figure, "");
    const struct golf_shot estimate = captured_shot(XI_CHIP_ESTIMATE);
    assert_int_equal(estimate.reading, READING_ESTIMATE);
    assert_shown(&estimate, FIGURE_SPIN_AXIS, "");
    assert_shown(&estimate, FIGURE_SIDESPIN, "");
    assert_shown(&estimate, FIGURE_CURVE, "");
    assert_string_equal(golf_shape(&estimate), "");
    assert_int_equal(captured_shot(XI_NO_READ).reading, READING_NONE);
}

static double exported(const char *cell)
{
    return strtod(cell, NULL) * (strchr(cell, 'L') ? -1 : 1);
}

static void derived_figures_agree_with_fs_golf(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer text = {0};
    assert_true(file_read_text(capture_path(path, "mevo/real/fsgolf_export_8shots.csv"), 1 << 16,
                               &text, NULL));
    char *rest = strchr((char *)text.bytes, '\n') + 1;
    for (int row = 0; row < 8; row++) {
        const char *cells[31];
        for (size_t i = 0; i < COUNT_OF(cells); i++)
            cells[i] = strsep(&rest, ",\n");
        struct golf_shot shot = blank_shot(cells[27]);
        shot.figures[FIGURE_CARRY] = exported(cells[3]);
        shot.figures[FIGURE_LATERAL] = exported(cells[6]);
        shot.figures[FIGURE_SPIN_AXIS] = exported(cells[11]);
        shot.figures[FIGURE_PATH] = exported(cells[12]);
        shot.figures[FIGURE_BALL_SPEED] = exported(cells[13]);
        shot.figures[FIGURE_DIRECTION] = exported(cells[17]);
        shot.figures[FIGURE_FACE] = exported(cells[19]);
        shot.figures[FIGURE_LOFT] = exported(cells[20]);
        shot.figures[FIGURE_CLUB_SPEED] = exported(cells[22]);
        shot.figures[FIGURE_ATTACK] = exported(cells[24]);
        golf_shot_derive(&shot, (struct golf_conditions){.ground = GROUND_MEDIUM});
        /* The inputs were rounded to 0.1; that much direction is 0.16 yd at 180. */
        assert_close(shot.figures[FIGURE_CURVE], exported(cells[7]), 0.2);
        assert_close(shot.figures[FIGURE_SMASH], exported(cells[8]), 0.006);
        assert_close(shot.figures[FIGURE_SPIN_LOFT], exported(cells[21]), 0.15);
        assert_close(shot.figures[FIGURE_FACE_TO_PATH], exported(cells[26]), 0.15);
        assert_string_equal(golf_shape(&shot), cells[30]);
    }
    buffer_free(&text);
}

static void the_run_follows_the_bounce_model(void **state)
{
    (void)state;
    static const struct {
        struct golf_landing landing;
        double run_m;
    } cases[] = {{{17.126, 11.820, 3583}, 19.66},
                 {{16.120, 14.381, 4636}, 11.24},
                 {{11.393, 7.377, 3439}, 11.64},
                 {{22, 17, 2100}, 23.98},
                 {{13, 17, 8000}, 0.17}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_close(golf_run_m(&cases[i].landing, GROUND_FIRM, false), cases[i].run_m, 0.01);
        assert_true(golf_run_m(&cases[i].landing, GROUND_SOFT, false) <
                    golf_run_m(&cases[i].landing, GROUND_MEDIUM, false));
    }
    assert_true(golf_run_m(&(struct golf_landing){8, 20, 11000}, GROUND_FIRM, false) < 0);
}

static void a_putt_only_rolls(void **state)
{
    (void)state;
    struct golf_shot shot = blank_shot("PT");
    shot.figures[FIGURE_BALL_SPEED] = 1.83;
    shot.figures[FIGURE_LAUNCH] = 1;
    golf_shot_derive(&shot, (struct golf_conditions){.ground = GROUND_MEDIUM});
    assert_close(shot.figures[FIGURE_TOTAL], 3.048, 1e-9);
    assert_shown(&shot, FIGURE_CARRY, "");
}

static void left_handers_swap_the_words_but_not_the_sides(void **state)
{
    (void)state;
    struct golf_shot shot = blank_shot("I7");
    shot.figures[FIGURE_DIRECTION] = 5;
    shot.figures[FIGURE_SPIN_AXIS] = 8;
    shot.figures[FIGURE_CARRY] = 100;
    shot.figures[FIGURE_LATERAL] = 12;
    shot.figures[FIGURE_PATH] = -3;
    shot.figures[FIGURE_FACE] = 2;
    assert_string_equal(golf_shape(&shot), "PushFade");
    assert_string_equal(golf_swing_word(&shot, FIGURE_PATH), "out-to-in");
    assert_string_equal(golf_swing_word(&shot, FIGURE_FACE), "open");
    shot.hand = GOLF_LEFT_HANDED;
    assert_string_equal(golf_shape(&shot), "PullDraw");
    assert_string_equal(golf_swing_word(&shot, FIGURE_PATH), "in-to-out");
    assert_string_equal(golf_swing_word(&shot, FIGURE_FACE), "closed");
    assert_shown(&shot, FIGURE_SPIN_AXIS, "8.0 R");
}

static void figures_are_written_and_named(void **state)
{
    (void)state;
    char text[FIGURE_TEXT_SIZE];
    struct figure_list list;
    struct error error;
    assert_string_equal(figure_format(text, FIGURE_BALL_SPEED, 50, GOLF_METRIC), "180.0");
    assert_string_equal(figure_format(text, FIGURE_HEIGHT, 30.48, GOLF_IMPERIAL), "100.0");
    assert_string_equal(figure_format(text, FIGURE_DIRECTION, -0.04, GOLF_METRIC), "0.0");
    assert_string_equal(figure_format(text, FIGURE_ATTACK, -0.04, GOLF_METRIC), "0.0");
    assert_true(figure_list_parse(&list, "spin, spin-axis", &error));
    assert_int_equal(list.count, 2);
    assert_int_equal(list.figures[1], FIGURE_SPIN_AXIS);
    assert_false(figure_list_parse(&list, "carry,luck", &error));
    assert_contains(error.text, "\"luck\"; choose from carry");
    assert_false(figure_list_parse(&list, ",", &error));
    assert_false(figure_list_parse(&list, "spin,spin,spin,spin,spin,spin,spin", &error));
}

static struct golf_shot *hit(struct golf_shots *shots, const char *club, double carry_m)
{
    struct golf_shot shot = blank_shot(club);
    shot.figures[FIGURE_CARRY] = carry_m;
    return golf_shots_add(shots, &shot);
}

static void means_count_only_the_players_good_shots(void **state)
{
    (void)state;
    struct golf_shots shots = {0};
    hit(&shots, "PW", 90);
    hit(&shots, "I7", 130);
    hit(&shots, "I7", 140);
    hit(&shots, "I7", 150);
    hit(&shots, "I7", NAN);
    hit(&shots, "I7", 20)->left_out = true;
    hit(&shots, "I7", 30)->reading = READING_ESTIMATE;
    hit(&shots, "DR", 250)->player[0] = 'I';
    hit(&shots, "I7", 9)->mode = MODE_CHIPPING;
    const struct golf_day_stats day = golf_day_stats(&shots, "Ann", EVERY_FIGURE);
    assert_int_equal(day.count, 3);
    assert_true(day.clubs[2].is_short_game);
    const struct golf_spread *carry = &day.clubs[0].figures[FIGURE_CARRY];
    assert_int_equal(carry->count, 3);
    assert_close(carry->mean, 140, 1e-9);
    assert_close(golf_deviation(carry), 10, 1e-9);
    assert_close(carry->max - carry->min, 20, 1e-9);
    assert_close(day.clubs[0].gap_m, 50, 1e-9);
    assert_true(isnan(day.clubs[1].gap_m));
    assert_true(isnan(golf_deviation(&day.clubs[1].figures[FIGURE_CARRY])));
    free(day.clubs);
    golf_shots_free(&shots);
}

static void ordinary_ground_rolls_as_the_vendor_has_it(void **state)
{
    (void)state;
    static const double cases[][3] = {
        {22.5, 27, 15.4}, {32.5, 24, 6.9}, {37.5, 23, 3.2}, {42.5, 22.5, 1.5}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const double descent = cases[i][0] * RAD_PER_DEG;
        const struct golf_landing landing = {cases[i][1] * cos(descent), cases[i][1] * sin(descent),
                                             4500};
        assert_close(golf_run_m(&landing, GROUND_MEDIUM, false) / M_PER_YARD, cases[i][2], 1e-6);
    }
    const struct golf_landing chip = {11.393, 7.377, 3439}, dribble = {3, 1, 0};
    assert_close(golf_run_m(&chip, GROUND_MEDIUM, true), 11.64, 0.01);
    assert_true(golf_run_m(&dribble, GROUND_MEDIUM, false) < 5);
}

static void a_shot_is_named_by_its_bend(void **state)
{
    (void)state;
    static const struct {
        double start_deg, bend_deg;
        const char *shape;
    } cases[] = {{1, 3.6, "Fade"},    {-1, -4, "Draw"},  {0.5, 0.8, "Straight"}, {3.5, 0, "Push"},
                 {-3.4, 0.9, "Fade"}, {1, 5.9, "Slice"}, {-4, -6, "PullHook"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct golf_shot shot = blank_shot("I7");
        shot.figures[FIGURE_CARRY] = 130;
        shot.figures[FIGURE_DIRECTION] = cases[i].start_deg;
        shot.figures[FIGURE_LATERAL] =
            130 * sin((cases[i].start_deg + cases[i].bend_deg) * RAD_PER_DEG);
        assert_string_equal(golf_shape(&shot), cases[i].shape);
    }
}

static void the_ellipse_tilts_with_the_shots(void **state)
{
    (void)state;
    struct golf_shots shots = {0};
    for (int i = -1; i <= 1; i++)
        hit(&shots, "I7", 130 - 10 * i)->figures[FIGURE_LATERAL] = 5 * i;
    const struct golf_landings landings = golf_landings(&shots, &shots.items[0]);
    const struct golf_point rightmost = golf_ellipse_point(&landings, 0);
    assert_close(rightmost.right_m, 10, 1e-6);
    assert_close(rightmost.forward_m, 110, 1e-6);
    golf_shots_free(&shots);
}

static void thin_warm_air_carries_further(void **state)
{
    (void)state;
    const struct golf_air range = {0, 15}, unknown = {NAN, NAN};
    assert_close(golf_air_factor(&range, &(struct golf_air){5000 * M_PER_FOOT, NAN}), 1.055, 1e-9);
    assert_close(golf_air_factor(&range, &(struct golf_air){0, 25}), 1.018, 1e-9);
    assert_true(isnan(golf_air_factor(&range, &unknown)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fade_is_shown_to_the_right_and_unscaled),
        cmocka_unit_test(the_mishit_goes_left_and_keeps_its_attack_angle),
        cmocka_unit_test(what_was_not_measured_is_blank),
        cmocka_unit_test(derived_figures_agree_with_fs_golf),
        cmocka_unit_test(the_run_follows_the_bounce_model),
        cmocka_unit_test(a_putt_only_rolls),
        cmocka_unit_test(left_handers_swap_the_words_but_not_the_sides),
        cmocka_unit_test(figures_are_written_and_named),
        cmocka_unit_test(means_count_only_the_players_good_shots),
        cmocka_unit_test(ordinary_ground_rolls_as_the_vendor_has_it),
        cmocka_unit_test(a_shot_is_named_by_its_bend),
        cmocka_unit_test(the_ellipse_tilts_with_the_shots),
        cmocka_unit_test(thin_warm_air_carries_further),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
