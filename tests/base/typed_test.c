/* Figures, words and paths as people type them. */
#include "src/base/completion.h"
#include "src/base/nearest.h"
#include "src/base/quantity.h"
#include "src/base/text.h"
#include "tests/support/support.h"

#include <math.h>
#include <sys/stat.h>

static void figures_are_taken_as_shown_and_as_typed(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        enum unit unit;
        double value;
    } cases[] = {
        {"300", UNIT_SECONDS, 300},
        {"5:00", UNIT_SECONDS, 300},
        {"1:02.5", UNIT_SECONDS, 62.5},
        {" 1:02,5 ", UNIT_SECONDS, 62.5},
        {"2:11:18.905", UNIT_SECONDS, 7878.905},
        {"-0:05", UNIT_SECONDS, -5},
        {"+1.204", UNIT_SECONDS, 1.204},
        {"5 min", UNIT_SECONDS, 300},
        {"1m30s", UNIT_SECONDS, 90},
        {"0.2s", UNIT_MILLISECONDS, 200},
        {"2,5", UNIT_METRES, 2.5},
        {"250 CM", UNIT_METRES, 2.5},
        {"8ft", UNIT_METRES, 2.4384},
        {"8' 6\"", UNIT_METRES, 2.5908},
        {"1.5in", UNIT_MILLIMETRES, 38.1},
        {"304.8 m", UNIT_FEET, 1000},
        {"90 ft", UNIT_YARDS, 30},
        {"133 dB(L)", UNIT_DECIBELS, 133},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        double value = NAN;
        if (!quantity_parse(cases[i].text, cases[i].unit, &value) ||
            fabs(value - cases[i].value) > 1e-9)
            fail_msg("\"%s\" gave %g", cases[i].text, value);
    }
}

static void what_could_mean_something_else_is_refused(void **state)
{
    (void)state;
    static const char *const times[] = {"",    "-",    "5:",     ":30",   "1:2:3:4", "1,2,3",
                                        "5 5", "5 ft", "30s 1m", "1m 30", "1e3",     "nan"};
    double value;
    for (size_t i = 0; i < COUNT_OF(times); i++)
        if (quantity_parse(times[i], UNIT_SECONDS, &value))
            fail_msg("\"%s\" gave %g", times[i], value);
    assert_false(quantity_parse("2:30", UNIT_METRES, &value));
    assert_false(quantity_parse("3 m", UNIT_NONE, &value));
    assert_true(quantity_may_be_thousands("1,500 ft"));
    assert_false(quantity_may_be_thousands("0,500"));
    assert_false(quantity_may_be_thousands("1,50"));
}

static void a_slip_finds_its_word_and_nonsense_none(void **state)
{
    (void)state;
    static const char *const words[] = {"laps", "min-lap", "history", "download", "list"};
    static const char *const cases[][2] = {{"lpas", "laps"},       {"minlap", "min-lap"},
                                           {"HISTROY", "history"}, {"down", "download"},
                                           {"zebra", "none"},      {"", "none"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct nearest nearest = {.typed = cases[i][0]};
        for (size_t word = 0; word < COUNT_OF(words); word++)
            nearest_offer(&nearest, words[word]);
        assert_string_equal(nearest.word ? nearest.word : "none", cases[i][1]);
    }
}

static void a_path_is_completed_as_far_as_its_names_agree(void **state)
{
    (void)state;
    static const char *const files[] = {"round 2.csv", "round 1.csv", "café", "cafè", ".rota"};
    static const char *const cases[][3] = {{"~/rou", "~/round ", "round 1.csv  round 2.csv"},
                                           {"~/round 2", "~/round 2.csv", ""},
                                           {"~/res", "~/results/", ""},
                                           {"~/ca", "~/caf", "cafè  café"},
                                           {"~/.rot", "~/.rota", ""},
                                           {"~", "~/", ""}};
    char path[PATH_SIZE], choices[PATH_SIZE];
    for (size_t i = 0; i < COUNT_OF(files); i++)
        scratch_write(path, files[i], "", 0);
    assert_int_equal(mkdir(scratch_path(path, "results"), 0700), 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(path_complete(text_copy(path, sizeof path, cases[i][0]), sizeof path, choices,
                                  sizeof choices));
        assert_string_equal(path, cases[i][1]);
        assert_string_equal(choices, cases[i][2]);
    }
    assert_false(path_complete(text_copy(path, sizeof path, "~/none"), sizeof path, choices,
                               sizeof choices));
    assert_false(path_complete(text_copy(path, sizeof path, "~/res"), 8, choices, sizeof choices));
    assert_string_equal(path, "~/res");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(figures_are_taken_as_shown_and_as_typed),
        scratch_test(what_could_mean_something_else_is_refused),
        scratch_test(a_slip_finds_its_word_and_nonsense_none),
        scratch_test(a_path_is_completed_as_far_as_its_names_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
