/* A MiniMate's list against its own figures for the memory. */
#include "proto/minimate/account.h"
#include "tests/support/support.h"

#define KEY UINT32_C(0x01110000)

enum {
    TOTAL = 983026
};

struct sum {
    struct minimate_extent extents[20];
    size_t count;
    uint32_t end;
    char problem[MINIMATE_PROBLEM_SIZE];
};

static void add(struct sum *sum, uint32_t size)
{
    sum->extents[sum->count++] = (struct minimate_extent){KEY + sum->end, size, size};
    sum->end += size;
}

static enum minimate_balance balance(struct sum *sum, int64_t used, uint32_t low, uint32_t high)
{
    const struct minimate_status status = {.memory_total = TOTAL,
                                           .memory_free = (uint32_t)(TOTAL - used)};
    return minimate_reconcile(sum->extents, sum->count, &status,
                              (struct minimate_range){low != 0, low, high}, sum->problem);
}

/* The one captured reply to 06 came from a unit with seven events and twelve log entries. */
static void both_readings_of_the_captured_range_fit(void **state)
{
    (void)state;
    uint8_t body[0x24] = {0};
    struct sum sum = {0};
    from_hex(body + sizeof body - 8, 8, "01 11 ea 60 01 11 ea a6");
    const struct minimate_range range = minimate_range_read(body, sizeof body);
    for (int i = 0; i < 17; i++)
        add(&sum, i < 6 ? 8460 : MINIMATE_LOG_SIZE);
    add(&sum, 0xEA60 - sum.end);
    add(&sum, MINIMATE_LOG_SIZE);
    assert_int_equal(balance(&sum, sum.end, range.low, range.high), BALANCE_WHOLE);
    add(&sum, MINIMATE_LOG_SIZE);
    assert_int_equal(balance(&sum, sum.end, range.low, range.high), BALANCE_WHOLE);
    assert_false(minimate_range_read(body, 7).is_known);
}

static void a_record_that_is_missing_shows_wherever_it_was(void **state)
{
    (void)state;
    struct sum sum = {0};
    add(&sum, 8760);
    add(&sum, 8760);
    const uint32_t last = KEY + 8760, end = KEY + sum.end;
    assert_int_equal(balance(&sum, 26280, KEY, last), BALANCE_OFF);
    assert_string_equal(sum.problem,
                        "the unit has 26280 bytes in use, but its list adds up to 17520");

    /* A log entry is within the slack, so only the addresses give it away. */
    const uint32_t used = sum.end + MINIMATE_LOG_SIZE;
    assert_int_equal(balance(&sum, used, KEY, last), BALANCE_WHOLE);
    assert_int_equal(balance(&sum, used, KEY, end), BALANCE_OFF);
    assert_int_equal(balance(&sum, used, end, end + MINIMATE_LOG_SIZE), BALANCE_OFF);
    assert_int_equal(balance(&sum, used, 0, 0), BALANCE_LIKELY);
    sum.extents[1].key += MINIMATE_LOG_SIZE;
    assert_int_equal(balance(&sum, used, KEY, sum.extents[1].key), BALANCE_OFF);
    sum.extents[0].key += MINIMATE_LOG_SIZE;
    assert_int_equal(balance(&sum, used, sum.extents[1].key, KEY + used), BALANCE_OFF);
}

static void the_slack_is_less_than_an_event_either_way(void **state)
{
    (void)state;
    struct sum sum = {0};
    assert_int_equal(balance(&sum, 0, KEY, KEY), BALANCE_WHOLE);
    assert_int_equal(balance(&sum, MINIMATE_LOG_SIZE, KEY, KEY), BALANCE_LIKELY);
    assert_int_equal(balance(&sum, 2200, KEY, KEY), BALANCE_OFF);
    assert_int_equal(balance(&sum, -1, KEY, KEY), BALANCE_OFF);
    assert_contains(sum.problem, "cannot be checked");
    add(&sum, 5000);
    add(&sum, 5000);
    assert_int_equal(balance(&sum, 11023, KEY, KEY + 5000), BALANCE_WHOLE);
    assert_int_equal(balance(&sum, 11024, KEY, KEY + 5000), BALANCE_OFF);
    assert_int_equal(balance(&sum, 0, KEY, KEY + 5000), BALANCE_OFF);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_readings_of_the_captured_range_fit),
        cmocka_unit_test(a_record_that_is_missing_shows_wherever_it_was),
        cmocka_unit_test(the_slack_is_less_than_an_event_either_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
