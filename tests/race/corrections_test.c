/* Corrections, seats and announcements. */
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "src/export/race/results.h"
#include "src/race/announcements.h"
#include "src/race/corrections.h"
#include "src/race/flags.h"
#include "src/race/standings.h"
#include "tests/support/race_script.h"

#include <string.h>

#define S US_PER_S

static void assert_result(const struct race *race, const char *expected)
{
    char result[PATH_SIZE];
    assert_string_equal(script_result(result, race), expected);
}

static void each_correction_gives_its_result(void **state)
{
    (void)state;
    static const struct {
        struct race_rules rules;
        const char *script, *result;
    } cases[] = {
        {{0}, "A1 A11 A17 -A17 A21", "1 A 2 21 10;"},
        {{0}, "A1 A11 A17 -A17 A21 u", "1 A 3 21 4;"},
        {{0}, "A1 A11 A17 -A17 !A17 A21", "1 A 3 21 4;"},
        /* After a crash at the gate, the second crossing is the true one. */
        {{.min_lap_us = 5 * S}, "A1 A10 A11 A21 -A10", "1 A 2 21 10;"},
        {{.min_lap_us = 5 * S}, "A1 A11 A15 A25 !A15", "1 A 3 25 4;"},
        {{.dead_time_us = 2 * S}, "A1 A11 A21 !A1", "1 A 2 21 10;"},
        {{.laps = 1}, "A1 A11 A21 !A21", "1 A 2 21 10;"},
        {{0}, "A1 A11 A30 +A20", "1 A 3 30 10;"},
        {{0}, "A1 A11 A30 +A20 -A20", "1 A 2 30 10;"},
        {{0}, "A1 p5 r105 A111 A130 A141 +A20", "1 A 4 41 11;"},
        {{.min_lap_us = 5 * S}, "A1 A11 +A20 A21", "1 A 2 20 10;"},
        /* The missed lap was the winner's, so the flag falls earlier for everyone. */
        {{.laps = 3}, "A1 B2 A11 B13 B24 A31 B35 A41 +A21", "1 A 3 31 10;2 B 3 35 11;"},
        {{.laps = 2}, "A1 B2 A11 B13 A15 A21 B24 -A15", "1 A 2 21 10;2 B 2 24 11;"},
        /* A lap through a pause counts, but cannot be a best. */
        {{0}, "A1 A11 p12 r100 A103 A114", "1 A 3 26 10;"},
        /* The missed crossing turns up after all, and a little earlier. */
        {{0}, "A1 A11 +A21 A20", "1 A 2 21 10;"},
        {{0}, "A1 A11 e40 +A21", "1 A 2 21 10;"},
        {{0}, "A1 A9 A19 xA9", "1 A 2 19 10;"},
        {{.ranking = RANK_BEST_LAP}, "A1 B2 A9 B11 A19 xA9", "1 B 1 11 9;2 A 2 19 10;"},
        {{0}, "A1 B2 A11 B12 A21 B22 lA1", "1 B 2 22 10;2 A 1 21 10;"},
        {{0}, "A1 B2 A11 B12 A21 B22 lB-1", "1 B 3 22 10;2 A 2 21 10;"},
        {{0}, "A1 B2 A11 B12 tA5", "1 B 1 12 10;2 A 1 16 10;"},
        {{0}, "A1 B2 A11 B12 tA5 tA2 u", "1 B 1 12 10;2 A 1 16 10;"},
        {{0}, "A1 B2 A11 B12 dA", "1 B 1 12 10;0 A 1 11 10;"},
        {{0}, "A1 B2 A11 B12 dA tB1 u u", "1 A 1 11 10;2 B 1 12 10;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct race *race = script_race(&cases[i].rules, cases[i].script);
        assert_result(race, cases[i].result);
        race_rescore(race); /* as a restart does */
        assert_result(race, cases[i].result);
        race_free(race);
    }
}

static void nothing_raw_is_lost_and_each_correction_is_explained(void **state)
{
    (void)state;
    static const char *const texts[] = {"Car A: deleted the crossing at 17.000",
                                        "Car A: added a crossing at 21.000",
                                        "Car A: struck the time of the lap that ended at 11.000",
                                        "Car A: 2 laps taken",
                                        "Car A: 2.5 s penalty",
                                        "Undone: Car A: 2.5 s penalty"};
    struct race *race =
        script_race(&(struct race_rules){0}, "A1 A11 A17 -A17 +A21 xA11 lA2 tA2.5 u");
    char text[CORRECTION_TEXT_SIZE];
    assert_int_equal(race->log_count, 3 + COUNT_OF(texts));
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_string_equal(correction_text(text, race, &race->log[3 + i]), texts[i]);
    assert_string_equal(crossing_note(&race->cars[0]->crossings[2]), "deleted");
    assert_string_equal(car_note(text, race, race->cars[0]), "-2 laps");
    race_free(race);
}

static void gaps_allow_for_penalties(void **state)
{
    (void)state;
    struct race *race =
        script_race(&(struct race_rules){0}, "A1 B2 C3 A11 B12 C13 A21 B22 C23 tA5 lC1");
    struct standing *standings = standings_of(race);
    char text[GAP_TEXT_SIZE];
    assert_string_equal(gap_format(text, standings[1].gap), "+4.000");
    assert_string_equal(gap_format(text, standings[2].gap), "+1 lap");
    free(standings);
    race_free(race);
}

static void a_double_lap_is_flagged_and_split(void **state)
{
    (void)state;
    struct race *race = script_race(&(struct race_rules){0}, "A1 A11 A21.2 A35 A45");
    assert_int_equal(car_mark(race, race->cars[0]).kind, MARK_NONE); /* a spin */
    script_add(race, "A65.4 A75");
    const struct crossing *miss = car_mark(race, race->cars[0]).crossing;
    assert_int_equal(miss->lap, 5);
    const struct entry split = correction_splitting(race, race->cars[0], miss);
    race_add(race, &split);
    assert_result(race, "1 A 7 75 9.6;");
    assert_int_equal(car_find_lap(race->cars[0], 5)->lap_us, 10200000);
    assert_int_equal(car_mark(race, race->cars[0]).kind, MARK_NONE);
    race_free(race);
}

static void one_of_a_unit_s_missed_laps_can_be_deleted(void **state)
{
    (void)state;
    struct race *race = script_race(&(struct race_rules){0}, "A1");
    race_add(race, &(struct entry){.car = "A", .at_us = 31 * S, .lap_us = 10 * S, .missed = 2});
    assert_result(race, "1 A 3 31 10;");
    script_add(race, "-A11");
    assert_result(race, "1 A 2 31 10;");
    race_free(race);
}

static void a_transponder_assigned_late_is_credited(void **state)
{
    (void)state;
    const struct entrant ann = {.id = 1, .name = "Ann"}, bo = {.id = 2, .name = "Bo"};
    struct race *race = race_new(&(struct race_rules){.laps = 3}, RACE_HEAT);
    race_set_seat(race, "A", &ann);
    race_set_seat(race, "?2", &bo);
    race_rescore(race);
    /* A stranger does the distance first, and must not bring out the flag. */
    script_add(race, "Z0.5 A1 B2 Z3 Z6 Z9 A11 B13 C21");
    assert_result(race, "1 A 1 11 10;0 ?2 0 0 0;0 B 0 0 0;0 C 0 0 0;0 Z 0 0 0;");
    assert_int_equal(race_flag(race, 22 * S), FLAG_GREEN);
    race_set_seat(race, "B", &bo);
    race_set_seat(race, "C", &ann);
    race_rescore(race);
    script_add(race, "B25");
    assert_result(race, "1 A 2 21 10;2 B 2 25 11;0 Z 0 0 0;");
    assert_ptr_equal(race_find_car(race, "?2"), race_find_car(race, "B"));
    race_free(race);
}

static void add_random_word(char *script, size_t size, const struct race *race,
                            struct random *random, int second)
{
    const struct car *car = race->cars[random_below(random, (uint32_t)race->car_count)];
    const struct crossing *crossing =
        &car->crossings[random_below(random, (uint32_t)car->crossing_count)];
    if (random_chance(random, 0.8))
        text_format(script, size, "%c%d", 'A' + random_below(random, 3), second);
    else
        text_format(script, size, "%c%s%g", "-!x+lt"[random_below(random, 6)], car -> id,
                    us_to_seconds(crossing->race_us));
}

static void undoing_everything_gives_the_raw_result(void **state)
{
    (void)state;
    const struct race_rules rules = {.laps = 12, .min_lap_us = 2 * S};
    for (uint64_t seed = 1; seed <= 50; seed++) {
        struct random random = {seed};
        struct race *race = script_race(&rules, "A1"), *raw = script_race(&rules, "A1");
        char word[32], live[PATH_SIZE];
        for (int second = 2; second < 80; second++) {
            add_random_word(word, sizeof word, race, &random, second);
            script_add(race, word);
            if (!entry_is_correction(&race->log[race->log_count - 1]))
                script_add(raw, word);
        }
        script_result(live, race);
        race_rescore(race);
        assert_result(race, live); /* as after a restart */
        while (race->correction_count > 0)
            script_add(race, "u");
        assert_result(race, script_result(live, raw));
        race_free(race);
        race_free(raw);
    }
}

static void keep_call(void *calls, const char *text, bool is_routine)
{
    (void)is_routine;
    buffer_printf(calls, "%s; ", text);
}

static void each_script_gives_its_announcements(void **state)
{
    (void)state;
    static const struct {
        struct race_rules rules;
        const char *script, *calls;
    } cases[] = {
        {{0},
         "A1 A11 A17 -A17 A21",
         "Car A, lap 1, 10.00; Car A leads; Car A, lap 2, 6.00; Car A, lap 2, 10.00; "},
        {{0}, "A1 A11 p15 r915 A921", "Car A, lap 1, 10.00; Car A leads; Car A, lap 2, 10.00; "},
        {{.laps = 3}, "A1 A6 a8 A11", "Go; Car A, lap 1, 5.00; Car A leads; Race aborted; "},
        {{.time_us = 10 * S}, "A1 a8 A11", "Go; Race aborted; "},
        {{.laps = 2},
         "A1 B2 A11 B12 B20 A21",
         "Go; Car A, lap 1, 10.00; Car A leads; Last lap; Car B, lap 1, 10.00; Car B, lap 2, 8.00; "
         "Car B wins; Car A, lap 2, 10.00; Car A has finished; "},
        {{.time_us = 130 * S},
         "A1 y69 g70.5 y71 g99 y100 g120 y125",
         "Go; 1 minute left; 30 seconds left; 10 seconds left; "},
        /* After a crash, a call that has gone stale is not made. */
        {{.time_us = 130 * S}, "A1 y80", "Go; "},
        {{.laps = 2},
         "A1 A11 B11.5 A21",
         "Go; Car A, lap 1, 10.00; Car A leads; Last lap; Car A, lap 2, 10.00; Car A wins, subject "
         "to a check; "},
        {{.laps = 9},
         "A1 B2 A11 B12 B20",
         "Go; Car A, lap 1, 10.00; Car A leads; Car B, lap 1, 10.00; Car B, lap 2, 8.00; Car B "
         "leads; "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer calls = {0};
        struct announcements announcements = {.say = keep_call, .context = &calls};
        struct race *race = race_new(&cases[i].rules, RACE_PLAIN);
        announcements_begin(&announcements, race, 0);
        for (const char *script = cases[i].script; *script;) {
            script_step(race, &script);
            const struct entry *entry = &race->log[race->log_count - 1];
            if (entry->kind == ENTRY_CROSSING)
                announcements_crossing(&announcements, race, race_find_car(race, entry->car));
            announcements_update(&announcements, race, race->latest_at_us);
        }
        /* A console that reopens the race repeats none of it. */
        announcements_begin(&announcements, race, race->latest_at_us);
        announcements_update(&announcements, race, race->latest_at_us);
        assert_string_equal(buffer_text(&calls), cases[i].calls);
        buffer_free(&calls);
        race_free(race);
    }
}

static void a_penalised_car_s_name_stays_beside_its_line_in_the_chart(void **state)
{
    (void)state;
    const struct stored_race stored = {
        .race = script_race(&(struct race_rules){0}, "A1 B2 A11 B12 A21 B22 tA5")};
    struct buffer page = {0};
    results_race_html(&page, &stored);
    assert_contains(buffer_text(&page), "cy=\"22\" r=\"4\"/><text x=\"670\" y=\"26\">Car A<");
    buffer_free(&page);
    race_free(stored.race);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_correction_gives_its_result),
        cmocka_unit_test(nothing_raw_is_lost_and_each_correction_is_explained),
        cmocka_unit_test(a_penalised_car_s_name_stays_beside_its_line_in_the_chart),
        cmocka_unit_test(gaps_allow_for_penalties),
        cmocka_unit_test(a_double_lap_is_flagged_and_split),
        cmocka_unit_test(one_of_a_unit_s_missed_laps_can_be_deleted),
        cmocka_unit_test(a_transponder_assigned_late_is_credited),
        cmocka_unit_test(undoing_everything_gives_the_raw_result),
        cmocka_unit_test(each_script_gives_its_announcements),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
