/* TrackMate's lines, its relatives' lines, and a clock that cannot be trusted. */
#include "proto/trackmate/decoder.h"
#include "src/base/clock.h"
#include "src/base/random.h"
#include "src/base/text.h"
#include "tests/support/support.h"

static void the_documents_two_messages_decode(void **state)
{
    (void)state;
    uint8_t bytes[64];
    struct wire_reader input = wire_reader(
        bytes,
        from_hex(bytes, sizeof bytes,
                 "01 23 09 323032 09 31363635 09 30 09 7843323439 0D0A"
                 "01 40 09 323032 09 31363732 09 31303031323539 09 3332382E3739 09 3136 09 313131"
                 "09 30 09 7835373234 0D0A"));
    struct trackmate_parser parser = {0};
    struct trackmate_decoder decoder = {0};
    struct trackmate_message message;
    assert_true(trackmate_parse(&parser, &input, &message));
    assert_int_equal(message.type, TRACKMATE_HEARTBEAT);
    assert_int_equal(message.sequence, 1665);
    assert_int_equal(trackmate_follow(&decoder, &message, 0).lines_lost, 0);
    assert_true(trackmate_parse(&parser, &input, &message));
    assert_int_equal(message.transponder, 1001259);
    assert_int_equal(message.time_ms, 328790);
    assert_int_equal(message.hits, 16);
    assert_int_equal(trackmate_follow(&decoder, &message, 0).lines_lost, 6);
    assert_int_equal(trackmate_follow(&decoder, &message, 0).verdict, TRACKMATE_DUPLICATE);
}

static void relatives_pass_and_junk_is_counted_however_it_is_split(void **state)
{
    (void)state;
    char stream[1024];
    text_format(stream, sizeof stream,
                "\001@\t03\t23\t1837094\t89.206\t23\t208\t2\txCALXPRO\r\n"
                "\001@\t204\t3456789\t324.62\r\n"
                " @\t202\t5\t0012\t5.07\t1\t111\t0\tx5724\r\n"
                "\001$\t154\t7\t0\t1\t1\t\xF8\xF9\r\n"
                "\001@\t202\t6\t12\t3" /* cut off */
                "\001@\t202\t7\t13\t9\t1\n"
                "\001@\t202\t8\t12\t-4.0\t1\t111\t0\tx5724\r\n"
                "\001@\t202\t9\t12\t1e3\t1\t111\t0\tx5724\r\n"
                "\001@\t202\t10\t\t4.0\t1\t111\t0\tx5724\r\n"
                "\001@\t202\t11\t12\t99999999999999999999.0\t1\t111\t0\tx5724\r\n"
                "\001@\t202\t12\t12\t4.0\t1\t%0300d\r\n"
                "\001@\t202\t13\t14\t10.12345\t1\t111\t0\tx5724\textra\r\n",
                0);
    for (uint64_t seed = 0; seed < 200; seed++) {
        struct random random = {seed};
        struct trackmate_parser parser = {0};
        struct trackmate_message message;
        char passings[256] = "";
        for (struct wire_reader all = wire_reader(stream, strlen(stream)); all.left > 0;) {
            struct wire_reader piece = wire_slice(
                &all, 1 + random_below(&random, all.left < 40 ? (uint32_t)all.left : 40));
            while (trackmate_parse(&parser, &piece, &message))
                if (message.type == TRACKMATE_PASSING)
                    text_append(passings, sizeof passings, "%d@%d ", (int)message.transponder,
                                (int)message.time_ms);
        }
        assert_string_equal(passings, "1837094@89206 3456789@324620 12@5070 13@9000 14@10123 ");
        assert_int_equal(parser.rejected, 6);
    }
}

static void the_steady_clock_bridges_resets_and_bad_digits(void **state)
{
    (void)state;
    /* Passings as sequence, decoder seconds, arrival seconds and the steady seconds expected. */
    static const int cases[][4][4] = {
        {{1, 1, 1, 1}, {2, 11, 11, 11}, {3, 21, 50, 21}, {4, 31, 50, 31}},  /* reported late */
        {{1, 1, 1, 1}, {2, 11, 11, 11}, {1, 2, 21, 21}, {2, 12, 31, 31}},   /* reset */
        {{1, 1, 1, 1}, {2, 11, 11, 11}, {0, 20, 41, 41}, {1, 30, 51, 51}},  /* reset in an outage */
        {{1, 1, 1, 1}, {2, 11, 11, 11}, {3, 921, 21, 21}, {4, 31, 31, 31}}, /* a bad digit */
        {{1, 1, 0, 1}, {2, 21, 0, 21}, {1, 6, 0, 27}, {2, 16, 0, 37}},      /* reset, in a rush */
        {{1, 1, 0, 1}, {2, 11, 0, 11}, {3, 99999, 0, 0}, {4, 21, 0, 21}},   /* absurd */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct trackmate_decoder decoder = {0};
        for (size_t j = 0; j < 4; j++) {
            const int *step = cases[i][j];
            struct trackmate_message message = {
                .type = TRACKMATE_PASSING, .sequence = step[0], .time_ms = step[1] * 1000};
            assert_int_equal(trackmate_follow(&decoder, &message, step[2] * US_PER_S).steady_us,
                             step[3] * US_PER_S);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_documents_two_messages_decode),
        cmocka_unit_test(relatives_pass_and_junk_is_counted_however_it_is_split),
        cmocka_unit_test(the_steady_clock_bridges_resets_and_bad_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
