/* Whole, cut and damaged files, compressed and plain. */
#include "proto/xrk/file.h"
#include "src/base/random.h"
#include "tests/support/xrk_files.h"

#include <string.h>

static struct buffer compressed(struct buffer plain)
{
    struct buffer file = {0};
    xrk_write_compressed(&file, &plain);
    buffer_free(&plain);
    return file;
}

static struct buffer short_outing(void)
{
    struct buffer file = rpm_file();
    append_rpm(&file, 0, 5000);
    return file;
}

static enum xrk_condition condition_on_disk(const void *bytes, size_t size)
{
    char path[PATH_SIZE];
    enum xrk_condition condition;
    size_t summed_size;
    assert_true(recording_file_check(&condition, &summed_size,
                                     scratch_write(path, "file", bytes, size), NULL));
    assert_true(condition == XRK_WHOLE || summed_size == 0);
    return condition;
}

static void assert_unreadable(const void *bytes, size_t size, const char *message)
{
    struct xrk_recording recording;
    struct error error;
    assert_false(recording_decode(&recording, "file", bytes, size, &error));
    assert_contains(error.text, message);
}

static void every_cut_of_a_compressed_file_is_noticed(void **state)
{
    (void)state;
    struct buffer file = compressed(short_outing());
    size_t samples = 0;
    for (size_t size = 2; size < file.size; size++) {
        struct xrk_recording recording;
        const enum xrk_result result = xrk_decode(&recording, file.bytes, size);
        assert_int_equal(condition_on_disk(file.bytes, size), XRK_CUT_SHORT);
        if (samples == 0 && result == XRK_NOTHING_READABLE)
            continue;
        assert_int_equal(result, XRK_OK);
        assert_warning(&recording, "cut short");
        assert_in_range(recording.channels[0].count, samples, 50);
        samples = recording.channels[0].count;
        xrk_recording_free(&recording);
    }
    assert_int_equal(samples, 50);
    assert_int_equal(condition_on_disk(file.bytes, file.size), XRK_WHOLE);
    buffer_free(&file);
}

static void a_plain_file_cut_inside_a_message_says_so(void **state)
{
    (void)state;
    for (size_t missing = 1; missing < 11; missing++) {
        struct buffer file = short_outing();
        file.size -= missing;
        assert_int_equal(condition_on_disk(file.bytes, file.size), XRK_CUT_SHORT);
        struct xrk_recording recording = decode_and_free(&file);
        assert_int_equal(recording.channels[0].count, 49);
        assert_warning(&recording, "cut short");
        xrk_recording_free(&recording);
    }
}

static void a_wrong_adler_is_damage_and_loses_no_sample(void **state)
{
    (void)state;
    struct buffer file = compressed(short_outing());
    file.bytes[file.size - 1] ^= 1;
    assert_int_equal(condition_on_disk(file.bytes, file.size), XRK_DAMAGED);
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(recording.channels[0].count, 50);
    assert_warning(&recording, "damaged");
    xrk_recording_free(&recording);
}

static void the_wrapping_is_judged_whatever_it_holds(void **state)
{
    (void)state;
    struct buffer other = {0};
    buffer_printf(&other, "the format of some later logger");
    assert_int_equal(condition_on_disk(other.bytes, other.size), XRK_WHOLE);
    struct buffer file = compressed(other);
    assert_int_equal(condition_on_disk(file.bytes, file.size), XRK_WHOLE);
    assert_unreadable(file.bytes, file.size, "not an AiM recording");
    buffer_free(&file);
}

static void the_loggers_debug_log_is_taken_out(void **state)
{
    (void)state;
    static const char *const lines[] = {"  412 W: wifi stalled\r\n", "12345 DB: x\r\n", ""};
    for (size_t first = 0; first < COUNT_OF(lines); first++) {
        struct buffer clean = compressed(short_outing()), file = {0};
        buffer_printf(&file, "%s", lines[first]);
        buffer_append(&file, clean.bytes, 100);
        buffer_printf(&file, "%s%s", lines[0], lines[1]);
        buffer_append(&file, clean.bytes + 100, clean.size - 100);
        buffer_free(&clean);
        assert_int_equal(condition_on_disk(file.bytes, file.size), XRK_WHOLE);
        struct xrk_recording recording = decode_and_free(&file);
        assert_int_equal(recording.channels[0].count, 50);
        assert_warning(&recording, "lines of the logger's debug log removed");
        xrk_recording_free(&recording);
    }
    assert_unreadable(lines[0], strlen(lines[0]), "debug log, and no recording");
}

static void inflating_stops_at_the_limit(void **state)
{
    (void)state;
    struct buffer plain = short_outing();
    struct xrk_stream stream;
    for (int i = 0; i < 100000; i++)
        buffer_append(&plain, "", 1);
    const size_t size = plain.size;
    struct buffer file = compressed(plain);
    assert_int_equal(xrk_stream_open(&stream, file.bytes, file.size, size - 1), XRK_TOO_LARGE);
    assert_int_equal(xrk_stream_open(&stream, file.bytes, file.size, size), XRK_OK);
    assert_int_equal(stream.size, size);
    assert_int_equal(stream.condition, XRK_WHOLE);
    xrk_stream_close(&stream);
    buffer_free(&file);
}

static void other_files_are_not_taken_for_recordings(void **state)
{
    (void)state;
    static const char *const others[] = {"", "x", "x = 1\n", "<html><head></head></html>"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        assert_false(xrk_recognise((const uint8_t *)others[i], strlen(others[i])));
        assert_unreadable(others[i], strlen(others[i]), "not an AiM recording");
    }
    assert_unreadable("<hCNF", 5, "before its first sample");
}

static void a_damaged_first_byte_loses_no_channel(void **state)
{
    (void)state;
    struct buffer file = short_outing();
    file.bytes[0] = 0;
    struct xrk_recording recording = decode_and_free(&file);
    assert_int_equal(channel_named(&recording, "RPM")->count, 50);
    assert_int_equal(recording.repairs.skipped_bytes, 20);
    xrk_recording_free(&recording);
}

static void scattered_damage_costs_only_the_messages_that_it_hits(void **state)
{
    (void)state;
    struct buffer file = outing_file(1, false);
    struct xrk_recording sound = decode_and_free(&file);
    for (uint64_t seed = 1; seed <= 20; seed++) {
        struct random random = {seed};
        file = outing_file(1, false);
        for (int run = 0; run < 10; run++) {
            uint8_t *bytes = file.bytes + 1000 + random_below(&random, file.size - 2000);
            for (int i = 0; i < 100; i++)
                bytes[i] = random_below(&random, 256);
        }
        struct xrk_recording damaged = decode_and_free(&file);
        assert_int_equal(damaged.channel_count, sound.channel_count);
        assert_int_equal(damaged.duration_ms, sound.duration_ms);
        for (size_t i = 0; i < sound.channel_count; i++)
            assert_in_range(damaged.channels[i].count, sound.channels[i].count * 0.97,
                            sound.channels[i].count);
        xrk_recording_free(&damaged);
    }
    xrk_recording_free(&sound);
}

/* Inflating copies a wrong byte into the times of many later messages. */
static void one_wrong_compressed_bit_does_not_turn_minutes_into_days(void **state)
{
    (void)state;
    struct buffer file = outing_file(1, true);
    struct random random = {1};
    for (int i = 0; i < 100; i++) {
        struct xrk_recording recording;
        uint8_t *byte = file.bytes + 1000 + random_below(&random, file.size - 1000);
        *byte ^= 4;
        assert_int_equal(xrk_decode(&recording, file.bytes, file.size), XRK_OK);
        assert_in_range(recording.duration_ms, 1, 10 * 60 * 1000);
        xrk_recording_free(&recording);
        *byte ^= 4;
    }
    buffer_free(&file);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        scratch_test(every_cut_of_a_compressed_file_is_noticed),
        scratch_test(a_plain_file_cut_inside_a_message_says_so),
        scratch_test(a_wrong_adler_is_damage_and_loses_no_sample),
        scratch_test(the_wrapping_is_judged_whatever_it_holds),
        scratch_test(the_loggers_debug_log_is_taken_out),
        cmocka_unit_test(inflating_stops_at_the_limit),
        cmocka_unit_test(other_files_are_not_taken_for_recordings),
        cmocka_unit_test(a_damaged_first_byte_loses_no_channel),
        cmocka_unit_test(scattered_damage_costs_only_the_messages_that_it_hits),
        cmocka_unit_test(one_wrong_compressed_bit_does_not_turn_minutes_into_days),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
