/* MiniMate frames and values, against published wire bytes. */
#include "proto/minimate/frame.h"
#include "proto/minimate/setup.h"
#include "proto/minimate/status.h"
#include "src/base/random.h"
#include "tests/support/support.h"

#include <math.h>

/* Captured from an idle unit on 8 April 2026. */
#define REAL_STATUS                                                                                \
    "10 02 00 10 10 e3 00 00 2c 00 00 00 00 00 00 00 00 00 00 00 00 08 10 04 07 ea 00 01 3b 2d 00" \
    " 00 00 00 00 00 01 01 07 cb 00 06 00 00 01 01 07 cb 00 15 00 00 00 00 10 02 a8 00 0e ff f2"   \
    " 00 0e 9e 52 ef 03"

static const struct {
    uint8_t command;
    uint16_t length;
    uint32_t address, selector;
    const char *wire;
} requests[] = {
    {0x96, 0, 0, 0, "41 02 10 10 00 96 00 00 00 00 00 00 00 00 00 00 00 00 00 a6 03"},
    {0x97, 0, 0, 0, "41 02 10 10 00 97 00 00 00 00 00 00 00 00 00 00 00 00 00 a7 03"},
    {0x5B, 0, 0, 0, "41 02 10 10 00 5b 00 00 00 00 00 00 00 00 00 00 00 00 00 6b 03"},
    {0x5B, 0x30, 0, 0, "41 02 10 10 00 5b 00 00 30 00 00 00 00 00 00 00 00 00 00 9b 03"},
    {0x1E, 8, 0, 0xFE, "41 02 10 10 00 1e 00 00 08 00 00 00 00 00 00 00 fe 00 00 34 03"},
    {0x0A, 0x46, 0, 0x0111245A, "41 02 10 10 00 0a 00 00 46 00 00 00 00 01 11 24 5a 00 00 f0 03"},
    {0x0A, 0, 0, 0x01110346, "41 02 10 10 00 0a 00 00 00 00 00 00 00 01 11 10 03 46 00 00 75 03"},
    {0x0A, 0, 0, 0x011100D7, "41 02 10 10 00 0a 00 00 00 00 00 00 00 01 11 00 d7 00 00 10 03 03"},
    {0x1A, 0x400, 0x400, 0x64,
     "41 02 10 10 00 1a 00 10 04 00 00 00 10 04 00 00 00 00 64 00 00 96 03"},
    {0x5A, 0x200, 0x01110000, 0,
     "41 02 10 10 00 5a 00 10 02 00 01 11 00 00 00 00 00 00 00 00 7e 03"},
    {0x5A, 0x200, 0x01110200, 0,
     "41 02 10 10 00 5a 00 10 02 00 01 11 10 02 00 00 00 00 00 00 00 80 03"},
    {0x5A, 0x200, 0x01111000, 0,
     "41 02 10 10 00 5a 00 10 02 00 01 11 10 10 00 00 00 00 00 00 00 8e 03"},
    {0x5A, 0x5A, 0x01112400, 0, "41 02 10 10 00 5a 00 00 5a 01 11 24 00 00 00 00 00 00 00 fa 03"},
    {0xA3, 0, 0, 0xFE, "41 02 10 10 00 a3 00 00 00 00 00 00 00 00 00 00 fe 00 00 b1 03"},
    {0xA2, 0, 0, 0xFE, "41 02 10 10 00 a2 00 00 00 00 00 00 00 00 00 00 fe 00 00 b0 03"},
};

static enum minimate_split split(const uint8_t *bytes, size_t size, struct minimate_frame *frame)
{
    static struct minimate_splitter splitter;
    minimate_splitter_reset(&splitter);
    struct wire_reader input = wire_reader(bytes, size);
    return minimate_split(&splitter, &input, frame);
}

static enum minimate_split split_hex(const char *hex, struct minimate_frame *frame)
{
    uint8_t bytes[256];
    return split(bytes, from_hex(bytes, sizeof bytes, hex), frame);
}

static void requests_are_the_published_bytes(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        uint8_t expected[64];
        uint8_t bytes[64];
        struct wire_writer writer = wire_writer(bytes, sizeof bytes);
        struct minimate_frame frame = {.command = requests[i].command,
                                       .length = requests[i].length,
                                       .address = requests[i].address,
                                       .selector = requests[i].selector};
        minimate_frame_write(&writer, &frame);
        assert_int_equal(writer.size, from_hex(expected, sizeof expected, requests[i].wire));
        assert_memory_equal(bytes, expected, writer.size);

        assert_int_equal(split_hex(requests[i].wire, &frame), MINIMATE_SPLIT_FRAME);
        assert_false(frame.is_reply);
        assert_int_equal(frame.command, requests[i].command);
        assert_int_equal(frame.length, requests[i].length);
        assert_int_equal(frame.address, requests[i].address);
        assert_int_equal(frame.selector, requests[i].selector);
    }
    assert_int_equal(split_hex("41 03", &(struct minimate_frame){0}), MINIMATE_SPLIT_WAKE);
}

static void assert_real_status(const struct minimate_frame *frame)
{
    struct minimate_status status;
    char time[MINIMATE_TIME_TEXT_SIZE];
    assert_true(frame->is_reply);
    assert_int_equal(frame->command, MINIMATE_READ_STATUS);
    assert_int_equal(frame->size, 0x2C);
    assert_true(minimate_status_read(&status, frame->body, frame->size));
    assert_false(status.is_monitoring);
    assert_string_equal(minimate_time_format(time, status.clock, 'T'), "2026-04-08T01:59:45");
    assert_float_equal(status.battery_v, 6.80, 1e-6);
    assert_int_equal(status.memory_total, 983026);
    assert_int_equal(status.memory_free, 958034);
}

static void the_real_status_reply_is_read_and_written_back(void **state)
{
    (void)state;
    uint8_t wire[128];
    uint8_t again[128];
    struct minimate_frame frame;
    size_t size = from_hex(wire, sizeof wire, REAL_STATUS);
    assert_int_equal(split(wire, size, &frame), MINIMATE_SPLIT_FRAME);
    assert_real_status(&frame);
    struct wire_writer writer = wire_writer(again, sizeof again);
    minimate_frame_write(&writer, &frame);
    assert_int_equal(writer.size, size);
    assert_memory_equal(again, wire, size);
}

static void the_captured_file_holds_that_reply(void **state)
{
    (void)state;
    char path[PATH_SIZE];
    struct buffer dump = {0};
    struct buffer hex = {0};
    struct minimate_frame frame;
    assert_true(
        file_read_text(capture_path(path, "minimate/status_1c_reply.hex"), 1000, &dump, NULL));
    buffer_printf(&hex, "10 02 00 10 10 e3 00 00 %s 03", buffer_text(&dump));
    assert_int_equal(split_hex(buffer_text(&hex), &frame), MINIMATE_SPLIT_FRAME);
    assert_real_status(&frame);
    buffer_free(&dump);
    buffer_free(&hex);
}

static void any_flag_but_zero_means_monitoring(void **state)
{
    (void)state;
    uint8_t body[MINIMATE_STATUS_SIZE] = {0};
    struct minimate_status status;
    for (body[1] = 1; body[1] <= 0x10; body[1]++) {
        assert_true(minimate_status_read(&status, body, sizeof body));
        assert_true(status.is_monitoring);
    }
    assert_false(minimate_status_read(&status, body, sizeof body - 1));
}

static void noise_before_a_reply_is_passed_over(void **state)
{
    (void)state;
    static const char *const noises[] = {
        "Operating System", "\r\nRING\r\n\r\nCONNECT\r\nA", "\x10", "\x10\x02", "A\x02",
        "\x10\x02x"};
    for (size_t i = 0; i < COUNT_OF(noises); i++) {
        uint8_t wire[256];
        size_t size = strlen(noises[i]);
        struct minimate_frame frame;
        memcpy(wire, noises[i], size);
        size += from_hex(wire + size, sizeof wire - size, REAL_STATUS);
        assert_int_equal(split(wire, size, &frame), MINIMATE_SPLIT_FRAME);
        assert_real_status(&frame);
    }
}

static void no_damaged_or_endless_frame_passes(void **state)
{
    (void)state;
    uint8_t wire[2 * MINIMATE_BODY_MAX] = {0};
    struct minimate_frame frame;
    size_t size = from_hex(wire, sizeof wire, REAL_STATUS);
    for (size_t i = 0; i < size; i++) {
        wire[i] ^= 0x80;
        assert_int_not_equal(split(wire, size, &frame), MINIMATE_SPLIT_FRAME);
        wire[i] ^= 0x80;
    }
    wire[size - 1] = 0;
    assert_int_equal(split(wire, sizeof wire, &frame), MINIMATE_SPLIT_DAMAGED);
    assert_int_equal(split_hex("10 02 00 10 10 10 10 03", &frame), MINIMATE_SPLIT_DAMAGED);
}

static void every_body_survives_the_wire_byte_by_byte(void **state)
{
    (void)state;
    struct random random = {1};
    struct minimate_splitter splitter = {0};
    for (int round = 0; round < 200; round++) {
        uint8_t body[MINIMATE_PIECE_MAX];
        uint8_t wire[MINIMATE_WIRE_MAX];
        struct minimate_frame frame = {.is_reply = round & 1, .command = 0x5A, .body = body};
        frame.size = frame.length = (uint16_t)random_below(&random, sizeof body + 1);
        for (size_t i = 0; i < frame.size; i++)
            body[i] = (uint8_t)random_below(&random, 0x12);
        struct wire_writer writer = wire_writer(wire, sizeof wire);
        minimate_frame_write(&writer, &frame);
        struct minimate_frame read = {0};
        for (size_t i = 0; i < writer.size; i++) {
            struct wire_reader input = wire_reader(wire + i, 1);
            assert_int_equal(minimate_split(&splitter, &input, &read),
                             i + 1 < writer.size ? MINIMATE_SPLIT_EMPTY : MINIMATE_SPLIT_FRAME);
        }
        assert_int_equal(read.size, frame.size);
        assert_memory_equal(read.body, body, frame.size);
    }
}

/* Blastware reported this event at 15:20:17 on 3 April 2026. */
static void the_captured_timestamp_is_eight_bytes_with_two_escapes(void **state)
{
    (void)state;
    struct minimate_frame frame;
    char text[MINIMATE_TIME_TEXT_SIZE];
    assert_int_equal(split_hex("10 02 00 10 10 f3 00 00 08 00 00 00 00 00 00 00 00 00 00"
                               " 10 03 10 04 07 ea 00 0f 14 11 37 03",
                               &frame),
                     MINIMATE_SPLIT_FRAME);
    struct minimate_time time = minimate_summary_read(frame.body, frame.size).time;
    assert_string_equal(minimate_time_format(text, time, 'T'), "2026-04-03T15:20:17");
    assert_int_equal(minimate_time_seconds(time), 1775229617);
}

static void times_agree_with_the_calendar(void **state)
{
    (void)state;
    for (int64_t seconds = 473385600; seconds < INT64_C(4200000000); seconds += 86400 * 3 + 3661) {
        uint8_t bytes[MINIMATE_TIME_SIZE];
        struct wire_writer writer = wire_writer(bytes, sizeof bytes);
        minimate_time_write(&writer, minimate_time_at(seconds));
        struct wire_reader reader = wire_reader(bytes, sizeof bytes);
        assert_int_equal(minimate_time_seconds(minimate_time_read(&reader)), seconds);
    }
    static const char *const impossible[] = {"1d 02 07 ea 00 00 00 00", "01 0d 07 ea 00 00 00 00",
                                             "01 01 07 ea 00 18 00 00", "01 01 00 00 00 00 00 00",
                                             "01 01 07 ea 00 00 00"};
    for (size_t i = 0; i < COUNT_OF(impossible); i++) {
        uint8_t bytes[MINIMATE_TIME_SIZE];
        struct wire_reader reader =
            wire_reader(bytes, from_hex(bytes, sizeof bytes, impossible[i]));
        assert_int_equal(minimate_time_read(&reader).year, 0);
    }
}

static void put_hex(uint8_t *block, size_t offset, const char *hex)
{
    from_hex(block + offset, strlen(hex), hex);
}

/* The figures of a real event: 0.420, 3.870 and 0.495 in/s, 3.906 in sum, six counts of air. */
static void peaks_are_found_by_their_labels(void **state)
{
    (void)state;
    uint8_t body[MINIMATE_SUMMARY_SIZE] = {0};
    memcpy(body + 20, "Project:\0\0Long Tran Road  ", sizeof "Project:\0\0Long Tran Road  ");
    put_hex(body, 87, "40 79 fb e7");
    put_hex(body, 99, "54 72 61 6e 00 00 3e d7 0a 3d");
    put_hex(body, 125, "56 65 72 74 00 00 40 77 ae 14");
    put_hex(body, 150, "4c 6f 6e 67 00 00 3e fd 70 a4");
    put_hex(body, 177, "4d 69 63 4c 00 00 39 64 1d aa");
    struct minimate_summary summary = minimate_summary_read(body, sizeof body);
    assert_float_equal(summary.peak_in_s[0], 0.420, 1e-5);
    assert_float_equal(summary.peak_in_s[1], 3.870, 1e-5);
    assert_float_equal(summary.peak_in_s[2], 0.495, 1e-5);
    assert_float_equal(summary.vector_sum_in_s, 3.906, 1e-5);
    assert_float_equal(summary.microphone_psi, 0.00021755, 1e-8);
    assert_string_equal(summary.project, "Long Tran Road");

    static const char *const wrong_sums[] = {"40 00 00 00", "40 a0 00 00", "7f c0 00 00"};
    for (size_t i = 0; i < COUNT_OF(wrong_sums); i++) {
        put_hex(body, 87, wrong_sums[i]);
        summary = minimate_summary_read(body, sizeof body);
        assert_true(isnan(summary.vector_sum_in_s) && isnan(summary.peak_in_s[1]));
    }
}

static void a_log_entry_has_two_times_and_a_level(void **state)
{
    (void)state;
    uint8_t body[0x2C] = {0};
    char text[MINIMATE_TIME_TEXT_SIZE];
    put_hex(body, 0, "0b 04 07 ea 00 10 02 00 0b 04 07 ea 00 10 02 00");
    memcpy(body + 20, "BE11529\0Geo: 0.254 in/s", sizeof "BE11529\0Geo: 0.254 in/s");
    struct minimate_log_entry entry = minimate_log_entry_read(body, sizeof body);
    assert_string_equal(minimate_time_format(text, entry.start, ' '), "2026-04-11 16:02:00");
    assert_string_equal(minimate_time_format(text, entry.stop, ' '), "2026-04-11 16:02:00");
    assert_float_equal(entry.trigger_in_s, 0.254, 1e-6);
    assert_true(isnan(minimate_log_entry_read(body, 36).trigger_in_s));
}

static void identity_is_searched_for(void **state)
{
    (void)state;
    char serial[MINIMATE_SERIAL_SIZE];
    assert_true(minimate_serial_read(serial, (const uint8_t *)"BE11529\0\x79\x11", 10));
    assert_string_equal(serial, "BE11529");
    assert_true(minimate_serial_read(serial, (const uint8_t *)"BA9558\0\0\x79\x11", 10));
    assert_false(minimate_serial_read(serial, (const uint8_t *)"../../x\0\0\0", 10));
    assert_true(minimate_serial_read(serial, (const uint8_t *)"../E\x1b[2J\0\0", 10));
    assert_string_equal(serial, "___E__2J");
    assert_false(minimate_serial_read(serial, (uint8_t[10]){0}, 10));

    uint8_t body[0x98] = {0};
    assert_string_equal(minimate_identity_read(body, sizeof body).firmware, "");
    memcpy(body + 0x29, "S338.17", sizeof "S338.17");
    put_hex(body, 0x4B, "07 e9");
    assert_string_equal(minimate_identity_read(body, sizeof body).firmware, "S338.17");
    assert_int_equal(minimate_identity_read(body, sizeof body).calibration_year, 2025);
}

static void write_setup(uint8_t block[static MINIMATE_SETUP_SIZE])
{
    static const char *const names[] = {"Tran2", "Tran", "Vert", "Long"};
    memset(block, 0, MINIMATE_SETUP_SIZE);
    put_hex(block, 5, "04 10 00 01 2c 00 00 be 80 00 00 00 00 40 40 00 00");
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        memcpy(block + 100 + 64 * i, minimate_note_labels[i], strlen(minimate_note_labels[i]) + 1);
    memcpy(block + 122, "Long Road", sizeof "Long Road");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        memcpy(block + 1000 + 60 * i, names[i], strlen(names[i]) + 1);
        put_hex(block, 1024 + 60 * i,
                i == 0 ? "40 c6 97 fc 00 00 41 10 00 00 69 6e 2e 00 41 10 00 00 2f 73"
                       : "40 c6 97 fc 00 01 3f 00 00 00 69 6e 2e 00 3f 80 00 00 2f 73");
    }
}

static void the_setup_is_read_from_its_anchors(void **state)
{
    (void)state;
    uint8_t block[MINIMATE_SETUP_SIZE];
    write_setup(block);
    struct minimate_setup setup = minimate_setup_read(block, sizeof block);
    assert_int_equal(setup.mode, MINIMATE_HISTOGRAM_COMBO);
    assert_int_equal(setup.sample_rate_hz, 4096);
    assert_int_equal(setup.histogram_interval_s, 300);
    assert_float_equal(setup.pretrigger_s, 0.25, 0);
    assert_float_equal(setup.record_time_s, 3, 0);
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        assert_float_equal(setup.geophones[i].trigger_in_s, 0.5, 0);
        assert_float_equal(setup.geophones[i].alarm_in_s, 1, 0);
        assert_float_equal(setup.geophones[i].range_in_s, 1.25, 0);
    }
    assert_string_equal(setup.notes[MINIMATE_PROJECT], "Long Road");
    assert_string_equal(setup.notes[MINIMATE_CLIENT], "");
}

static void a_change_touches_only_its_own_bytes(void **state)
{
    (void)state;
    uint8_t block[MINIMATE_SETUP_SIZE];
    uint8_t expected[MINIMATE_SETUP_SIZE];
    write_setup(block);
    write_setup(expected);
    assert_non_null(minimate_setup_put_number(block, sizeof block, MINIMATE_SAMPLE_RATE, 1000));
    assert_non_null(minimate_setup_put_number(block, sizeof block, MINIMATE_ALARM_LEVEL, 1.3));
    assert_non_null(minimate_setup_put_number(block, sizeof block, MINIMATE_TRIGGER_LEVEL, NAN));
    assert_non_null(minimate_setup_put_number(block, sizeof block, MINIMATE_RECORD_TIME, 0));
    assert_non_null(minimate_setup_put_number(block, 900, MINIMATE_TRIGGER_LEVEL, 1));
    assert_non_null(minimate_setup_put_note(block, sizeof block, MINIMATE_USER, "caf\xc3\xa9"));
    assert_non_null(minimate_setup_put_note(block, sizeof block, MINIMATE_PROJECT, "a Client: b"));
    assert_non_null(minimate_setup_put_note(block, sizeof block, MINIMATE_PROJECT,
                                            "12345678901234567890123456789012345678901"));
    assert_memory_equal(block, expected, sizeof block);

    assert_null(minimate_setup_put_number(block, sizeof block, MINIMATE_SAMPLE_RATE, 1024));
    assert_null(minimate_setup_put_number(block, sizeof block, MINIMATE_RECORD_TIME, 8));
    assert_null(minimate_setup_put_number(block, sizeof block, MINIMATE_TRIGGER_LEVEL, 0.25));
    assert_null(minimate_setup_put_note(block, sizeof block, MINIMATE_CLIENT, "Me"));
    assert_null(minimate_setup_put_note(block, sizeof block, MINIMATE_PROJECT, "Pit"));
    put_hex(expected, 6, "04 00");
    put_hex(expected, 18, "41 00 00 00");
    for (size_t i = 1; i <= MINIMATE_GEOPHONES; i++)
        put_hex(expected, 1030 + 60 * i, "3e 80 00 00");
    put_hex(expected, 122, "50 69 74 00 00 00 00 00 00");
    put_hex(expected, 186, "4d 65");
    assert_memory_equal(block, expected, sizeof block);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_are_the_published_bytes),
        cmocka_unit_test(the_real_status_reply_is_read_and_written_back),
        cmocka_unit_test(the_captured_file_holds_that_reply),
        cmocka_unit_test(any_flag_but_zero_means_monitoring),
        cmocka_unit_test(noise_before_a_reply_is_passed_over),
        cmocka_unit_test(no_damaged_or_endless_frame_passes),
        cmocka_unit_test(every_body_survives_the_wire_byte_by_byte),
        cmocka_unit_test(the_captured_timestamp_is_eight_bytes_with_two_escapes),
        cmocka_unit_test(times_agree_with_the_calendar),
        cmocka_unit_test(peaks_are_found_by_their_labels),
        cmocka_unit_test(a_log_entry_has_two_times_and_a_level),
        cmocka_unit_test(identity_is_searched_for),
        cmocka_unit_test(the_setup_is_read_from_its_anchors),
        cmocka_unit_test(a_change_touches_only_its_own_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
