/* The marks for a lost lap, and what crediting or clearing them does. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/corrections.h"
#include "tests/support/race_script.h"

#define S US_PER_S

static struct mark mark_of_b(const struct race *race)
{
    return car_mark(race, race_find_car(race, "B"));
}

static void credit_b(struct race *race)
{
    const struct mark mark = mark_of_b(race);
    struct entry entry;
    assert_true(correction_crediting(&entry, race, race_find_car(race, "B"), &mark));
    race_add(race, &entry);
}

static void each_lost_lap_is_marked_and_one_correction_settles_it(void **state)
{
    (void)state;
    /* Car B has the mark, and the laps once it is credited. */
    static const struct {
        struct race_rules rules;
        const char *script;
        enum mark_kind kind;
        int32_t laps;
    } cases[] = {
        {{.laps = 9}, "A1 A11 B12 A21 B22 A31 B32", MARK_UNREAD_START, 3},
        {{.laps = 9}, "A1 A11 B12", MARK_UNREAD_START, 1},
        {{.laps = 9}, "B12 B22 B32", MARK_UNREAD_START, 3},
        {{.laps = 9, .ranking = RANK_BEST_LAP}, "A1 A11 B12 A21 B22", MARK_UNREAD_START, 2},
        {{0}, "B-0.3 B10 B20", MARK_JUMP_START, 2},
        {{.laps = 1}, "A1 A11 B12", MARK_UNREAD_START, 1},
        {{.laps = 9, .start = START_PAST_LINE}, "A5 A15 B16 A25 B26 B36", MARK_UNREAD_START, 4},
        {{.laps = 9}, "o0:25 A31 B32 A41 B42 A51 B52", MARK_UNREAD_START, 5},
        {{.laps = 9}, "B-0.3 A1 B10 A11 B20 A21", MARK_JUMP_START, 2},
        {{.time_us = 99 * S, .dead_time_us = S}, "B0.5 A2 B11 A12 B21", MARK_JUMP_START, 2},
        {{.laps = 9}, "B1 B11 p20.8 B21 r50", MARK_CROSSED_IN_PAUSE, 2},
        {{.laps = 9}, "B1 B11 p20.8 B21 B22 r50 B60 B70", MARK_CROSSED_IN_PAUSE, 4},
        {{.laps = 2}, "B1 B11 p20.8 B21 r50 e60", MARK_CROSSED_IN_PAUSE, 2},
        {{.laps = 9, .start = START_STAGGERED},
         "B1 B11 p20.8 B21 r50 B60",
         MARK_CROSSED_IN_PAUSE,
         3},
        {{.laps = 9}, "B1 B11 B21 B41", MARK_MISSED_READ, 4},
        {{.laps = 9}, "B1 B11 B21 B51", MARK_MISSED_READ, 5},
        {{.laps = 9}, "B1 B11 B21 p25 r125 B141", MARK_MISSED_READ, 4},
        {{.laps = 9}, "B1 B11 B21 o22:65 B71", MARK_MISSED_READ, 7},
        {{.laps = 3}, "B1 A2 B11 A12 B21 A22 o30:31.5 A32", MARK_OUTAGE, 3},
        {{.laps = 4}, "B1 B11 B21 o22 e60", MARK_OUTAGE, 4},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&cases[i].rules, cases[i].script);
        assert_int_equal(mark_of_b(race).kind, cases[i].kind);
        assert_true(race_has_marks(race));
        const int32_t laps = race_find_car(race, "B")->laps;
        credit_b(race);
        assert_int_equal(race_find_car(race, "B")->laps, cases[i].laps);
        assert_int_equal(mark_of_b(race).kind, MARK_NONE);

        script_add(race, "u");
        const struct entry clearing =
            correction_to(ENTRY_CLEAR_MARK, race_find_car(race, "B"), mark_of_b(race).crossing);
        race_add(race, &clearing);
        assert_int_equal(race_find_car(race, "B")->laps, laps);
        assert_int_equal(mark_of_b(race).kind, MARK_NONE);
        race_free(race);
    }
}

static void what_costs_no_lap_is_not_marked(void **state)
{
    (void)state;
    static const struct {
        struct race_rules rules;
        const char *script;
    } cases[] = {
        {{.laps = 9}, "B-4 A1 B2 A11 B12 A21 B22"},  /* on its way to the grid */
        {{.laps = 9}, "A89 B90 A99 B100 A109 B110"}, /* long after the decoder's zero */
        {{0}, "A1 A11 B12 A21 B22 A31 B32"},         /* practice */
        {{.laps = 9, .start = START_STAGGERED}, "A1 A11 B12 A21 B22 B32"},
        {{.laps = 9, .start = START_PAST_LINE}, "A4 B5 A14 B15 A24 B25"},
        {{.laps = 9}, "B1 B11 p20.8 B21 r50 B50.5 B60.5"}, /* put back behind the line */
        {{.laps = 9, .min_lap_us = 3 * S}, "B1 B11 p11.1 B12 r50 B60"}, /* stopped on the sensor */
        {{.laps = 9}, "B1 B11 B21 B81"},                                /* in the pits */
        {{.laps = 9}, "B1 B11 B21 o22:23 B31"},
        {{.laps = 9}, "A1 B2 A11 B12 A21 A31 A41 A51 A61 o62:63 A71"}, /* retired long before */
        {{.laps = 9}, "B1 B11 B21 B41 dB"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&cases[i].rules, cases[i].script);
        assert_false(race_has_marks(race));
        race_free(race);
    }
}

static void a_mark_stands_however_long_the_race_goes_on(void **state)
{
    (void)state;
    struct race *race = script_race(&(struct race_rules){0}, "B0");
    char word[32];
    for (int lap = 1; lap <= 500; lap++)
        if (lap != 7 && lap != 200)
            script_add(race, text_format(word, sizeof word, "B%d", 10 * lap));
    assert_int_equal(mark_of_b(race).crossing->race_us, 2010 * S);
    credit_b(race);
    assert_int_equal(mark_of_b(race).crossing->race_us, 80 * S);
    credit_b(race);
    assert_false(race_has_marks(race));
    assert_int_equal(race->cars[0]->laps, 500);
    race_free(race);
}

static void laps_made_up_from_a_count_must_fit_their_time(void **state)
{
    (void)state;
    static const struct {
        int32_t missed;
        enum mark_kind kind;
    } cases[] = {{2, MARK_MISSED_READ}, {3, MARK_NONE}, {4, MARK_EXTRA_LAP}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&(struct race_rules){0}, "B1 B11 B21");
        race_add(race, &(struct entry){.car = "B",
                                       .at_us = 61 * S,
                                       .lap_us = 10 * S,
                                       .missed = cases[i].missed,
                                       .estimated = true});
        assert_int_equal(mark_of_b(race).kind, cases[i].kind);
        if (cases[i].kind != MARK_NONE)
            credit_b(race);
        assert_int_equal(race->cars[0]->laps, 6);
        assert_false(race_has_marks(race));
        race_free(race);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_lost_lap_is_marked_and_one_correction_settles_it),
        cmocka_unit_test(what_costs_no_lap_is_not_marked),
        cmocka_unit_test(a_mark_stands_however_long_the_race_goes_on),
        cmocka_unit_test(laps_made_up_from_a_count_must_fit_their_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
