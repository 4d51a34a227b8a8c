/* The scoring rules, on races small enough to check by eye. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/race/flags.h"
#include "src/race/standings.h"
#include "tests/support/race_script.h"

#define S US_PER_S

static void each_script_gives_its_result(void **state)
{
    (void)state;
    /* A result is place, car, laps, total and best. */
    static const struct {
        struct race_rules rules;
        const char *script, *result;
        enum flag flag;
    } cases[] = {
        {{.laps = 3, .finish = FINISH_DISTANCE},
         "A1 B2 A11 B18 A21 A31 B34 B50",
         "1 A 3 31 10;2 B 3 50 16;",
         FLAG_FINISHED},
        {{.laps = 3}, "A1 B2 A11 B18 A21 A31 B34 B50", "1 A 3 31 10;2 B 2 34 16;", FLAG_FINISHED},
        {{.start = START_PAST_LINE}, "A10 A20 A30", "1 A 3 30 10;", FLAG_GREEN},
        {{.start = START_PAST_LINE}, "A6 A16", "1 A 2 16 10;", FLAG_GREEN},
        {{.min_lap_us = 5 * S}, "A1 A11 A11.4 A21", "1 A 2 21 10;", FLAG_GREEN},
        {{.laps = 2, .min_lap_us = 5 * S, .start = START_PAST_LINE},
         "A0.4 B10 A11 B20 A22",
         "1 B 2 20 10;2 A 2 22 11;",
         FLAG_FINISHED},
        /* A leader that has not crossed for two of its laps has stopped, and is not waited for. */
        {{.time_us = 25 * S},
         "A1 B2 A6 A11 B14 A16 A21 B26",
         "1 A 4 21 5;2 B 2 26 12;",
         FLAG_LAST_LAP},
        {{.time_us = 25 * S},
         "A1 B2 A6 A11 B14 A16 A21 B26 B38 B50",
         "1 A 4 21 5;2 B 3 38 12;",
         FLAG_FINISHED},
        {{.time_us = 25 * S},
         "A1 B2 A6 A11 B14 A16 A21 B26 B38 A45 A50",
         "1 A 5 45 5;2 B 3 38 12;",
         FLAG_FINISHED},
        {{.time_us = 25 * S},
         "A1 B2 C3 A6 B7 A11 B12 C15 A16 B17 C28",
         "1 A 3 16 5;2 B 3 17 5;3 C 2 28 12;",
         FLAG_FINISHED},
        {{.time_us = 25 * S},
         "A1 B2 A6 A11 B14 A16 A21 p22 r122 B126",
         "1 A 4 21 5;2 B 2 26 12;",
         FLAG_LAST_LAP},
        {{.laps = 9}, "A1 B2 A6 A11 B14 A16 w17 B27 B39", "1 A 3 16 5;2 B 2 27 12;", FLAG_FINISHED},
        {{.dead_time_us = 2 * S}, "A1 A3 A13", "1 A 1 13 10;", FLAG_GREEN},
        {{.time_us = 30 * S}, "A1 A16 A31 A46", "1 A 2 31 15;", FLAG_FINISHED},
        {{.time_us = 30 * S},
         "A1 B2 A12 A23 B31 A34 B60",
         "1 A 3 34 11;2 B 2 60 29;",
         FLAG_FINISHED},
        {{.time_us = 30 * S, .finish = FINISH_OWN_LAP},
         "A1 B2 A12 A23 B31 A34 B60",
         "1 A 3 34 11;2 B 1 31 29;",
         FLAG_FINISHED},
        {{.start = START_STAGGERED},
         "A1 B5 A11 B14 A21 B23",
         "1 B 2 18 9;2 A 2 20 10;",
         FLAG_GREEN},
        {{.start = START_STAGGERED, .time_us = 15 * S},
         "A1 B9 A11 B18 A21 B23 B30",
         "1 B 3 21 5;2 A 2 20 10;",
         FLAG_FINISHED},
        {{0}, "A1 B2 A11 B12 B20 A21", "1 B 2 20 8;2 A 2 21 10;", FLAG_GREEN},
        {{.laps = 3}, "A1 A6 A11", "1 A 2 11 5;", FLAG_LAST_LAP},
        {{.laps = 3}, "A1 A6 A11 A16", "1 A 3 16 5;", FLAG_FINISHED},
        {{.laps = 3}, "A1 A6 a8 A11", "1 A 1 6 5;", FLAG_ABORTED},
        {{0}, "A1 A11 p15 r915 A921", "1 A 2 21 10;", FLAG_GREEN},
        {{0}, "A1 A11 p15 A20", "1 A 1 11 10;", FLAG_PAUSED},
        {{0}, "A1 B2 f5 A11 A21", "1 A 1 11 10;2 B 0 2 0;", FLAG_CHEQUERED},
        {{0}, "A1 B1 C2 A11 B11 C12", "1 A 1 11 10;1 B 1 11 10;3 C 1 12 10;", FLAG_GREEN},
        {{0}, "A1 y5 A11", "1 A 1 11 10;", FLAG_YELLOW},
        {{0}, "A1 y5 g6 A11", "1 A 1 11 10;", FLAG_GREEN},
        {{.laps = 9}, "A1 B2 A11 w12 B13", "1 A 1 11 10;2 B 1 13 11;", FLAG_LAST_LAP},
        {{.laps = 9}, "A1 B2 A11 w12 B13 A21 B24 A31", "1 A 2 21 10;2 B 2 24 11;", FLAG_FINISHED},
        {{.laps = 1, .has_grace = true, .grace_us = 5 * S},
         "A1 B2 C3 A11 B16 C17",
         "1 A 1 11 10;2 B 1 16 14;3 C 0 3 0;",
         FLAG_CHEQUERED},
        {{.time_us = 15 * S, .has_grace = true}, "A1 A11 A21", "1 A 1 11 10;", FLAG_LAST_LAP},
        {{0}, "A1 A11 A9", "1 A 1 11 10;", FLAG_GREEN},
        {{.ranking = RANK_BEST_LAP},
         "A1 B2 C3 D4 A11",
         "1 A 1 11 10;0 B 0 2 0;0 C 0 3 0;0 D 0 4 0;",
         FLAG_GREEN},
        {{.ranking = RANK_BEST_LAP},
         "A1 B2 A11 B12 B23 A24",
         "1 B 2 23 10;2 A 2 24 10;",
         FLAG_GREEN},
        {{.ranking = RANK_BEST_LAP},
         "A1 B2 B12 A13 A23 B24",
         "1 B 2 24 10;2 A 2 23 10;",
         FLAG_GREEN},
        {{.ranking = RANK_CONSECUTIVE, .consecutive = 2},
         "A1 B2 C3 C5 A6 B22 A26 B32 B42",
         "1 B 3 42 10;2 A 2 26 5;3 C 1 5 2;",
         FLAG_GREEN},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&cases[i].rules, cases[i].script);
        char result[PATH_SIZE];
        assert_string_equal(script_result(result, race), cases[i].result);
        assert_int_equal(race_flag(race, race->latest_at_us), cases[i].flag);
        race_free(race);
    }
}

static void refused_crossings_are_kept_and_count_under_other_rules(void **state)
{
    (void)state;
    static const enum verdict verdicts[] = {
        VERDICT_BEFORE_START, VERDICT_DEAD_TIME, VERDICT_OPENING, VERDICT_TOO_SOON,
        VERDICT_PAUSED,       VERDICT_LAP,       VERDICT_LATE};
    struct race *race =
        script_race(&(struct race_rules){.laps = 1, .min_lap_us = 5 * S, .dead_time_us = 2 * S},
                    "A-1 A1 A3 A4 p5 A6 r7 A15 A25");
    assert_int_equal(race->cars[0]->crossing_count, COUNT_OF(verdicts));
    for (size_t i = 0; i < COUNT_OF(verdicts); i++)
        assert_int_equal(race->cars[0]->crossings[i].verdict, verdicts[i]);
    race->rules = (struct race_rules){0};
    race_rescore(race);
    assert_int_equal(race->cars[0]->laps, 4);
    race_free(race);
}

static void a_gap_is_in_laps_only_once_really_lapped(void **state)
{
    (void)state;
    struct race *race = script_race(&(struct race_rules){0}, "A1 B2 C3 A11 B12.5 A21 B23 C24 A31");
    struct standing *standings = standings_of(race);
    char text[GAP_TEXT_SIZE];
    assert_string_equal(gap_format(text, standings[0].gap), "");
    assert_string_equal(gap_format(text, standings[1].gap), "+2.000");
    assert_string_equal(gap_format(text, standings[2].gap), "+1 lap");
    assert_string_equal(gap_format(text, standings[2].interval), "+1 lap");
    free(standings);
    race_free(race);
}

static void final_gaps_are_the_differences_in_laps(void **state)
{
    (void)state;
    /* Each car's gap and interval, after the leader's. */
    static const struct {
        struct race_rules rules;
        const char *script, *gaps;
    } cases[] = {
        /* B led and retired; it makes no difference whether the race has been ended. */
        {{.laps = 4},
         "B1 A2 C3 B6 B11 A12 B16 C17 A22 A32 A42 e43",
         "+1 lap/+1 lap +3 laps/+2 laps "},
        {{.laps = 4}, "B1 A2 C3 B6 C8 B11 A12 B16 A22 A32 A42", "+1 lap/+1 lap +3 laps/+2 laps "},
        /* B is still on its way to the flag. */
        {{.laps = 2}, "A1 B2 A11 B13 A21", "+2.000/+2.000 "},
        {{.laps = 2}, "A1 B2 A11 B13 A21 B24", "+3.000/+3.000 "},
        {{.time_us = 20 * S, .finish = FINISH_OWN_LAP},
         "A1 B2 A10 B11 A19 B21 A28",
         "+1 lap/+1 lap "},
        {{.time_us = 15 * S, .start = START_STAGGERED},
         "A1 B5 A8 B13 A15 B21 A22",
         "+1 lap/+1 lap "},
        {{.laps = 2}, "A1 B2 A11 B13 A21 B24 lA1", "+1 lap/+1 lap "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&cases[i].rules, cases[i].script);
        struct standing *standings = standings_of(race);
        char gaps[PATH_SIZE] = "", gap[GAP_TEXT_SIZE], interval[GAP_TEXT_SIZE];
        for (size_t place = 1; place < race->car_count; place++)
            text_append(gaps, sizeof gaps, "%s/%s ", gap_format(gap, standings[place].gap),
                        gap_format(interval, standings[place].interval));
        assert_string_equal(gaps, cases[i].gaps);
        free(standings);
        race_free(race);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_script_gives_its_result),
        cmocka_unit_test(refused_crossings_are_kept_and_count_under_other_rules),
        cmocka_unit_test(final_gaps_are_the_differences_in_laps),
        cmocka_unit_test(a_gap_is_in_laps_only_once_really_lapped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
