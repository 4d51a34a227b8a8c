/* Clubs and bags as people type them. */
#include "src/base/text.h"
#include "src/golf/bag.h"
#include "tests/support/golf_shots.h"

static void every_spelling_finds_its_club(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"7i", "I7", "7 Iron"},
        {"7-iron", "I7", "7 Iron"},
        {"Iron 7", "I7", "7 Iron"},
        {"driver", "DR", "Driver"},
        {"1w", "DR", "Driver"},
        {"9w", "W9", "9 Wood"},
        {"p", "PW", "Pitching Wedge"},
        {"aw", "AW", "Approach Wedge"},
        {"48", "48", "48 Wedge"},
        {"54.5°", "54.5", "54.5 Wedge"},
        {" 56 wedge  3/4 ", "56 3/4", "56 Wedge 3/4"},
        {"sand wedge 9:00", "SW 9:00", "Sand Wedge 9:00"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char name[CLUB_TEXT_SIZE];
        struct golf_club club;
        for (size_t spelling = 0; spelling < COUNT_OF(cases[i]); spelling++) {
            assert_true(golf_club_parse(&club, cases[i][spelling], NULL));
            assert_club(club, cases[i][1]);
        }
        assert_string_equal(golf_club_name(name, &club), cases[i][2]);
    }
}

static void what_is_no_club_is_refused_or_kept_as_text(void **state)
{
    (void)state;
    static const char *const refused[] = {
        "", "RD", "7", "0i", "99", "banana 7i", "7i with a label that is far too long"};
    struct golf_club club;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(golf_club_parse(&club, refused[i], NULL));
    club = golf_club_guess("Blade 7 Iron");
    assert_club(club, "I7 Blade");
    club = golf_club_guess("mashie");
    assert_club(club, "Other mashie");
    club = golf_club_guess("Other mashie");
    assert_club(club, "Other mashie");
}

static void a_bag_is_put_in_order_and_stepped_through(void **state)
{
    (void)state;
    char text[BAG_TEXT_SIZE];
    struct golf_bag bag;
    struct error error;
    assert_true(golf_bag_parse(&bag, "pt 54 dr 8i-pw 3w", NULL));
    assert_string_equal(golf_bag_text(text, &bag), "DR, W3, I8, I9, PW, 54, PT");
    assert_true(golf_bag_parse(&bag, "54 half, 54; 7 iron, 54,", NULL));
    assert_string_equal(golf_bag_text(text, &bag), "I7, 54, 54 half");

    struct golf_club club = golf_club_guess("I9");
    club = golf_bag_step(&bag, &club, 1);
    assert_club(club, "54");
    club = golf_bag_step(&bag, &bag.clubs[0], -1);
    assert_club(club, "54 half");
    club = golf_club_guess("SW");
    club = golf_bag_match(&bag, &club);
    assert_club(club, "54");

    assert_false(golf_bag_parse(&bag, "DR, spoon", &error));
    assert_contains(error.text, "\"spoon\" is not a club");
    assert_false(golf_bag_parse(&bag, " , ", NULL));
    assert_int_equal(golf_usual_bag().count, 14);
}

static void a_bag_keeps_swings_longest_first_and_a_lone_label_whole(void **state)
{
    (void)state;
    struct golf_bag bag;
    char text[BAG_TEXT_SIZE];
    assert_true(golf_bag_parse(&bag, "56 1/2, 56, 56 1/4, 56 3/4", NULL));
    assert_string_equal(golf_bag_text(text, &bag), "56, 56 3/4, 56 1/2, 56 1/4");
    assert_true(golf_bag_parse(&bag, "5i 7i,", NULL));
    assert_true(golf_bag_parse(&bag, golf_bag_text(text, &bag), NULL));
    assert_int_equal(bag.count, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_finds_its_club),
        cmocka_unit_test(what_is_no_club_is_refused_or_kept_as_text),
        cmocka_unit_test(a_bag_is_put_in_order_and_stepped_through),
        cmocka_unit_test(a_bag_keeps_swings_longest_first_and_a_lone_label_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
