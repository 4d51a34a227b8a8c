/* Channels and their samples, in small made-up files. */
#include "proto/xrk/definition.h"
#include "tests/support/xrk_files.h"

static void define(struct buffer *file, const char *name, uint16_t index, uint8_t decoder,
                   uint8_t size, uint32_t period_us)
{
    xrk_write_channels(
        file, &(struct xrk_written_channel){name, index, 6, decoder, size, .period_us = period_us},
        1);
}

static void bytes_from_a_real_logger_decode(void **state)
{
    (void)state;
    struct buffer file = {0};
    define(&file, "Water", 12, XRK_DECODER_FLOAT16, 2, 50000);
    define(&file, "RPM", 24, XRK_DECODER_I16, 2, 20000);
    append_hex(&file, "3C 68 52 43 52 00 0C 00 00 00 01 3E 41 2E 47 49 41 52 44 45 4C 4C 49 00"
                      "3C 52 43 52 00 FC 02 3E"
                      "28 53 0A B0 00 00 0C 00 EC 4C 29"
                      "28 4D 9F 5F 01 00 18 00 05 00 75 25 6D 25 14 25 AB 24 76 24 29");
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(recording.origin_ms, 45066);
    assert_string_equal(recording.texts[XRK_DRIVER], "A.GIARDELLI");
    assert_samples(&recording, "Water", "0=19.6875");
    assert_samples(&recording, "RPM", "44949=9589 44969=9581 44989=9492 45009=9387 45029=9334");
    assert_warning(&recording, "");
    xrk_recording_free(&recording);
}

static void every_type_gives_its_value(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        uint8_t unit, decoder, size;
        uint64_t bits;
        const char *expected;
    } cases[] = {
        {"Absent", 17, 20, 2, 0x7C00, "0=nan"},
        {"Absent too", 17, 6, 4, 0xFF800000, "0=nan"},
        {"Single", 5, 6, 4, 0xC2F68000, "0=-123.25"},
        {"Signed", 15, 4, 2, 0xFFFE, "0=-2"},
        {"Signed too", 15, 11, 2, 0x8000, "0=-32768"},
        {"Unsigned", 15, 1, 2, 0xFFFE, "0=65534"},
        {"Byte in a wider slot", 6, 13, 2, 0x12FE, "0=254"},
        {"Long", 18, 3, 4, 0x7FFFFFFF, "0=2147483647"},
        {"Head of a record", 6, 27, 8, 0x11111111FFFFFFFF, "0=-1"},
        {"No gap", 18, 24, 4, 0xFFFFCFFE, "0=nan"},
        {"Labelled", 6, 15, 8, 0x4E4F0001, "0=1"},
        {"Gear as a character", 6, 15, 8, 0x340034, "0=4"},
        {"Neutral", 31, 15, 8, 'N', "0=0"},
        {"Fault code", 6, 15, 8, 0x450034, "0=52"},
        {"Calculated_Gear", 6, 15, 8, 0x35FFFF, "0=5"},
        {"PreCalcGear", 6, 15, 8, 0x0D0000, "0=0"},
        {"Volts", 0x95, 20, 2, 0x6BBF, "0=3.966"},
        {"Millivolts", 0x15, 20, 2, 0x6BBF, "0=3966"},
    };
    struct buffer file = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        xrk_write_channels(&file,
                           &(struct xrk_written_channel){cases[i].name, i, cases[i].unit,
                                                         cases[i].decoder, .size = cases[i].size},
                           1);
        xrk_write_sample(&file, 500, i, cases[i].bits, cases[i].size);
    }
    struct xrk_recording recording = decode_and_free(&file);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_samples(&recording, cases[i].name, cases[i].expected);
    assert_string_equal(channel_named(&recording, "Volts")->unit, "V");
    assert_string_equal(channel_named(&recording, "Millivolts")->unit, "mV");
    xrk_recording_free(&recording);
}

static void every_binary16_follows_its_formula(void **state)
{
    (void)state;
    for (int bits = 0; bits <= UINT16_MAX; bits++) {
        const int exponent = bits >> 10 & 31, fraction = bits & 1023;
        const double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);
        if (exponent == 31)
            assert_true(isnan(xrk_float16(bits)));
        else
            assert_near(xrk_float16(bits), bits >> 15 ? -size : size, 0);
    }
}

static void a_500_hz_channel_keeps_every_sample(void **state)
{
    (void)state;
    struct buffer file = {0};
    define(&file, "Damper", 1, XRK_DECODER_I16, 2, 2000);
    xrk_write_burst(&file, 1000, 1, (const uint16_t[]){1, 2, 3}, 3);
    xrk_write_burst(&file, 1006, 1, (const uint16_t[]){4, 5, 6}, 3);
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "Damper", "0=1 2=2 4=3 6=4 8=5 10=6");
    xrk_recording_free(&recording);
}

static void an_overlapping_burst_loses_only_the_overlap(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    xrk_write_burst(&file, 1000, 1, (const uint16_t[]){1, 2, 3}, 3);
    xrk_write_burst(&file, 1020, 1, (const uint16_t[]){7, 8, 4, 5}, 4);
    xrk_write_burst(&file, 1090, 1, NULL, 0);
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "RPM", "0=1 20=2 40=3 60=4 80=5");
    assert_warning(&recording, "");
    xrk_recording_free(&recording);
}

static void a_group_follows_its_members_definitions(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_hex_header(&file, "GRP", "C8 00 02 00 07 00 01 00");
    define(&file, "Flag", 7, 13, 1, 0);
    append_hex(&file, "28 47 0A 00 00 00 C8 00 05 10 27 29");
    define(&file, "Wide flag", 7, 1, 2, 0);
    append_hex(&file, "28 47 14 00 00 00 C8 00 00 01 11 27 29");
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "RPM", "0=10000 10=10001");
    assert_samples(&recording, "Wide flag", "0=5 10=256");
    xrk_recording_free(&recording);
}

static void channels_are_known_by_index_and_the_last_name_wins(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    xrk_write_sample(&file, 100, 1, 1, 2);
    define(&file, "Battery", 1, XRK_DECODER_I16, 2, 0);
    define(&file, "Battery", 2, XRK_DECODER_I16, 2, 0);
    define(&file, "Never sampled", 3, XRK_DECODER_I16, 2, 0);
    define(&file, "A name that fills 24 b\xe9\033", 4, XRK_DECODER_I16, 2, 0);
    xrk_write_sample(&file, 100, 1, 9, 2);
    xrk_write_sample(&file, 200, 1, 2, 2);
    xrk_write_sample(&file, 200, 2, 3, 2);
    xrk_write_sample(&file, 200, 4, 4, 2);
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(recording.channel_count, 3);
    assert_samples(&recording, "Battery", "0=1 100=2");
    assert_samples(&recording, "Battery dup 2", "100=3");
    assert_samples(&recording, "A name that fills 24 bé?", "100=4");
    xrk_recording_free(&recording);
}

static void an_unknown_record_kind_is_reported_and_loses_nothing_else(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    xrk_write_sample(&file, 100, 1, 1, 2);
    append_hex(&file, "28 51 64 00 00 00 09 00 28 53 3C 68 29");
    xrk_write_sample(&file, 150, 99, 7, 2);
    xrk_write_text(&file, "HWNF", "passed over in silence");
    xrk_write_sample(&file, 200, 1, 2, 2);
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "RPM", "0=1 100=2");
    assert_warning(&recording, "skipped 24 bytes, with records of the unknown kind \"(Q\"");
    assert_int_equal(recording.condition, XRK_WHOLE);
    xrk_recording_free(&recording);
}

static void a_channel_that_cannot_be_read_is_named(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    define(&file, "New type", 2, 99, 3, 0);
    define(&file, "Narrow slot", 3, 6, 2, 0);
    xrk_write_sample(&file, 100, 2, 1, 3);
    xrk_write_sample(&file, 100, 3, 1, 2);
    xrk_write_sample(&file, 100, 1, 5, 2);
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(recording.channel_count, 1);
    assert_int_equal(recording.repairs.skipped_bytes, 0);
    assert_warning(&recording, "2 channels of an unknown type, first \"New type\"");
    xrk_recording_free(&recording);
}

static void a_broken_message_does_not_swallow_the_header_after_it(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    xrk_write_sample(&file, 100, 1, 5, 2);
    /* Eight samples promised and one given; the bracket in the name lies where they would end. */
    append_hex(&file, "28 4D C8 00 00 00 01 00 08 00 06 00");
    xrk_write_text(&file, "RCR", "(7) Driver");
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "RPM", "0=5");
    assert_string_equal(recording.texts[XRK_DRIVER], "(7) Driver");
    xrk_recording_free(&recording);
}

static void a_damaged_count_does_not_swallow_the_messages_after_it(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    /* The 637 samples that it claims end at the bracket of the 109th message after the fix. */
    append_hex(&file, "28 4D 00 00 00 00 01 00 7D 02");
    xrk_write_fix(&file, (struct xrk_written_fix){0});
    append_rpm(&file, 0, 20000);
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(channel_named(&recording, "RPM")->count, 200);
    assert_int_equal(recording.repairs.skipped_bytes, 10);
    xrk_recording_free(&recording);
}

static void a_damaged_time_costs_one_message_wherever_it_lies(void **state)
{
    (void)state;
    static const int32_t errors_ms[] = {1 << 24, 1 << 30, INT32_MAX - 100000, -(1 << 24),
                                        INT32_MIN};
    for (size_t i = 0; i < COUNT_OF(errors_ms); i++) {
        for (int32_t damaged_ms = 0; damaged_ms <= 20000; damaged_ms += 10000) {
            struct buffer file = rpm_file();
            append_rpm(&file, 0, damaged_ms);
            xrk_write_sample(&file, damaged_ms + errors_ms[i], 1, 1, 2);
            append_rpm(&file, damaged_ms, 20000);
            struct xrk_recording recording = decode_and_free(&file);
            assert_int_equal(channel_named(&recording, "RPM")->count, 200);
            assert_int_equal(recording.duration_ms, 19900);
            xrk_recording_free(&recording);
        }
    }
}

static void a_jump_is_taken_back_only_if_the_channel_returns(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_rpm(&file, 0, 20000);
    xrk_write_sample(&file, 20000 + 65536, 1, 1, 2);
    append_rpm(&file, 20000, 30000);
    append_rpm(&file, 50000000, 50001000);
    append_rpm(&file, 30000, 40000);
    append_rpm(&file, 8000000, 8020000); /* a second outing, after a long lunch */
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(channel_named(&recording, "RPM")->count, 600);
    assert_int_equal(recording.duration_ms, 8019900);
    assert_warning(&recording, "11 samples with a damaged time");
    xrk_recording_free(&recording);
}

static void expansion_records_find_their_channels(void **state)
{
    (void)state;
    static const struct xrk_written_channel channels[] = {
        {"Second damper", 1, 12, XRK_DECODER_FLOAT16, 2, 2000, 2},
        {"First damper", 2, 12, XRK_DECODER_FLOAT16, 2, 2000, 1},
        {"Slow input", 3, 12, XRK_DECODER_FLOAT16, 2, 10000, 3},
        {"Plain", 5, 6, XRK_DECODER_I16, 2, 10000, 0},
    };
    struct buffer file = {0};
    xrk_write_channels(&file, channels, COUNT_OF(channels));
    /* In binary16, 3C00 is 1, 4000 is 2, 4200 is 3, 4400 is 4, 4500 is 5 and 4600 is 6. */
    append_hex(&file, "28 63 00 2C 00 84 06 60 00 00 00 07 00 29"
                      "28 63 00 10 00 84 08 64 00 00 00 00 42 00 3C 29"
                      "28 63 01 14 00 84 02 00 40 29"
                      "28 63 00 14 00 84 08 68 00 00 00 00 44 00 46 29"
                      "28 63 01 14 00 84 02 00 45 29"
                      "28 63 00 18 00 84 08 64 00 00 00 00 40 00 3C 29"
                      "28 63 00 1C 00 84 08 6A 00 00 00 00 44 00 42 29"
                      "28 63 00 24 00 84 08 64 00 00 00 00 46 00 45 29"
                      "28 63 00 34 00 84 08 64 00 00 00 00 46 00 45 29");
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "Plain", "0=7");
    assert_samples(&recording, "First damper", "0=1 2=2 4=3 6=4 10=5");
    assert_samples(&recording, "Second damper", "0=1 4=2 6=3 8=4");
    assert_samples(&recording, "Slow input", "0=5 2=6");
    assert_warning(&recording, "2 expansion samples matched no channel");
    xrk_recording_free(&recording);
}

static void a_fast_module_may_write_triples_and_either_flag(void **state)
{
    (void)state;
    static const struct xrk_written_channel damper = {"Damper", 1,    12, XRK_DECODER_FLOAT16,
                                                      2,        1000, 1};
    struct buffer file = {0};
    xrk_write_channels(&file, &damper, 1);
    append_hex(&file, "28 63 00 14 00 04 08 64 00 00 00 00 45 00 3C 29"
                      "28 63 01 14 00 04 06 00 40 00 42 00 44 29");
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "Damper", "0=1 1=2 2=3 3=4 4=5");
    xrk_recording_free(&recording);
}

static void a_group_member_without_a_definition_has_no_bytes(void **state)
{
    (void)state;
    struct buffer file = rpm_file();
    append_hex_header(&file, "GRP", "C8 00 02 00 07 00 01 00");
    append_hex(&file, "28 47 0A 00 00 00 C8 00 10 27 29");
    struct xrk_recording recording = decode_and_free(&file);
    assert_samples(&recording, "RPM", "0=10000");
    xrk_recording_free(&recording);
}

static void a_few_fragments_are_no_damage_but_many_are(void **state)
{
    (void)state;
    for (int count = 3; count <= 30; count += 27) {
        struct buffer file = rpm_file();
        for (int i = 0; i < count; i++) {
            append_hex(&file, "01 00 10 27 29");
            append_rpm(&file, 1000 * i, 1000 * i + 1000);
        }
        struct xrk_recording recording = decode_and_free(&file);
        assert_int_equal(recording.repairs.fragments, count);
        assert_warning(&recording, count == 3 ? "" : "skipped 150 bytes");
        xrk_recording_free(&recording);
    }
}

/* Long files take the quick way, and short ones do not. */
static void every_pattern_reads_the_same_in_bursts_of_any_length(void **state)
{
    (void)state;
    static const struct {
        uint8_t decoder, words;
        enum xrk_type type;
    } kinds[] = {{1, 1, XRK_TYPE_U16},
                 {4, 1, XRK_TYPE_I16},
                 {20, 1, XRK_TYPE_FLOAT16},
                 {6, 2, XRK_TYPE_FLOAT32},
                 {24, 2, XRK_TYPE_TIME_GAP}};
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        const size_t size = 2 * (size_t)kinds[k].words;
        struct buffer file = {0}, slots = {0};
        define(&file, "Any", 1, kinds[k].decoder, (uint8_t)size, 2000);
        for (uint64_t bits = 0; bits <= UINT16_MAX; bits++)
            xrk_write_le(&slots, size == 2 ? bits : bits << 16 | (bits & 1 ? 0xCFFE : 0), size);
        for (size_t at = 0, count = 1; at + count <= UINT16_MAX + 1;
             at += count, count = count % 11 + 1) {
            buffer_append(&file, count == 1 ? "(S" : "(M", 2);
            xrk_write_le(&file, 2 * at | UINT64_C(1) << 32 | (uint64_t)count << 48,
                         count == 1 ? 6 : 8);
            buffer_append(&file, slots.bytes + at * size, count * size);
            buffer_append(&file, ")", 1);
        }
        struct xrk_recording recording = decode_and_free(&file);
        const struct xrk_channel *channel = channel_named(&recording, "Any");
        assert_true(channel->count > UINT16_MAX - 11);
        for (size_t i = 0; i < channel->count; i++) {
            const double expected =
                xrk_number(kinds[k].type, wire_reader(slots.bytes + i * size, size));
            assert_true(isnan(expected) ? isnan(xrk_value(channel, i))
                                        : xrk_value(channel, i) == expected);
            assert_int_equal(channel->times_ms[i], 2 * i);
        }
        xrk_recording_free(&recording);
        buffer_free(&slots);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_from_a_real_logger_decode),
        cmocka_unit_test(every_type_gives_its_value),
        cmocka_unit_test(every_binary16_follows_its_formula),
        cmocka_unit_test(a_500_hz_channel_keeps_every_sample),
        cmocka_unit_test(an_overlapping_burst_loses_only_the_overlap),
        cmocka_unit_test(a_group_follows_its_members_definitions),
        cmocka_unit_test(channels_are_known_by_index_and_the_last_name_wins),
        cmocka_unit_test(an_unknown_record_kind_is_reported_and_loses_nothing_else),
        cmocka_unit_test(a_channel_that_cannot_be_read_is_named),
        cmocka_unit_test(a_broken_message_does_not_swallow_the_header_after_it),
        cmocka_unit_test(a_damaged_count_does_not_swallow_the_messages_after_it),
        cmocka_unit_test(a_damaged_time_costs_one_message_wherever_it_lies),
        cmocka_unit_test(a_jump_is_taken_back_only_if_the_channel_returns),
        cmocka_unit_test(expansion_records_find_their_channels),
        cmocka_unit_test(a_fast_module_may_write_triples_and_either_flag),
        cmocka_unit_test(a_group_member_without_a_definition_has_no_bytes),
        cmocka_unit_test(a_few_fragments_are_no_damage_but_many_are),
        cmocka_unit_test(every_pattern_reads_the_same_in_bursts_of_any_length),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
