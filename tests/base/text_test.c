/* Other people's text stays text, and times are written right. */
#include "src/base/clock.h"
#include "src/base/text.h"
#include "tests/support/support.h"

#include <string.h>

static void control_sequences_and_bad_bytes_become_printable(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"\033]0;title\a", "?]0;title?"},
        {"a\tb\r\n", "a b  "},
        {"\xC2\x9B"
         "2J",
         "?2J"}, /* the one-character CSI */
        {"Jos\xE9", "José"},
        {"José 東", "José 東"},
        {"\xED\xA0\x80", "í\xC2\xA0€"}, /* a surrogate is not UTF-8 */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char clean[64];
        assert_string_equal(text_clean(clean, sizeof clean, cases[i][0], strlen(cases[i][0])),
                            cases[i][1]);
    }
}

static void text_is_cut_between_characters(void **state)
{
    (void)state;
    char small[5];
    assert_string_equal(text_copy(small, sizeof small, "ab東"), "ab");
    assert_string_equal(text_format(small, sizeof small, "a%s", "東京"), "a東");
}

static void durations_round_before_they_carry(void **state)
{
    (void)state;
    char text[TIME_TEXT_SIZE];
    assert_string_equal(format_duration(text, 1392640, 3), "1.393");
    assert_string_equal(format_duration(text, 59999600, 3), "1:00.000");
    assert_string_equal(format_duration(text, INT64_C(7878905000), 1), "2:11:18.9");
    assert_string_equal(format_duration(text, -500000, 3), "-0.500");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(control_sequences_and_bad_bytes_become_printable),
        cmocka_unit_test(text_is_cut_between_characters),
        cmocka_unit_test(durations_round_before_they_carry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
