/* Waveform and histogram images, and the event file. */
#include "proto/blast/image.h"
#include "proto/blast/layout.h"
#include "proto/blast/waveform.h"
#include "src/sim/minimate_memory.h"
#include "tests/support/blast_events.h"
#include "tests/support/support.h"

#include <math.h>

#define IMAGE_HEAD "00 12 03 00 53 54 52 54 ff fe 01 11 00 00 01 11 00 00 aa bb "
#define FOOTER "00 1a " BARE_FOOTER
#define BARE_FOOTER "0e 08 03 04 07 ea 00 0f 14 11 03 04 07 ea 00 0f 15 11 00 00 00 00 00 00 00 00"
/* Four samples: 1, 2, then `closing`'s two deltas. */
#define SEGMENT(label, closing) \
    "00 12 " label " 00 00 00 02 00 00 01 00 02 40 02 " closing " 12 34 "

static struct blast_event decode_hex(const char *hex)
{
    uint8_t image[512];
    struct blast_event event;
    image_decode(&event,
                 &(struct event_facts){.image = {image, from_hex(image, sizeof image, hex)}});
    return event;
}

static void every_kind_of_block_gives_its_samples(void **state)
{
    (void)state;
    static const float expected[] = {1,   3, 4, 3, -5,  2,   2,   2,     2,     2,
                                     129, 1, 6, 1, 301, 257, 257, -1536, -1280, -1536};
    uint8_t bytes[64];
    const size_t size = from_hex(bytes, sizeof bytes,
                                 "00 01 00 03  10 04 1f 87  00 04  20 04 7f 80 05 fb"
                                 "30 04 1f 08 2c d4 00 ff  40 02 01 00 ff 00");
    struct blast_trace trace = {0};
    assert_true(waveform_read_segment(&trace, wire_reader(bytes, size)));
    assert_int_equal(trace.count, COUNT_OF(expected));
    assert_memory_equal(trace.values, expected, sizeof expected);
    assert_false(waveform_read_segment(&trace, wire_reader(bytes, size - 1)));
    blast_trace_clear(&trace);

    /* 11 90 is 400 nibbles. */
    uint8_t wide[4 + 2 + 200] = {0, 0, 0, 0, 0x11, 0x90};
    memset(wide + 6, 0x11, 200);
    assert_true(waveform_read_segment(&trace, wire_reader(wide, sizeof wide)));
    assert_int_equal(trace.count, 402);
    assert_near(trace.values[401], 400, 0);
    blast_trace_clear(&trace);
}

/* 6.206053 in/s for 32768 sixteenths of a count would give 38 % less, and 10 in/s 2.3 % less. */
static void a_count_is_five_thousandths_of_an_inch_a_second(void **state)
{
    (void)state;
    struct blast_event event = decode_hex(IMAGE_HEAD SEGMENT("46", "00 52 00 00") SEGMENT(
        "47", "fc f8 00 00") SEGMENT("48", "00 61 00 00") SEGMENT("49", "03 2b 00 00") FOOTER);
    assert_near(blast_trace_peak(&event.traces[BLAST_TRAN]), 0.420 * 25.4, 1e-4);
    assert_near(event.traces[BLAST_VERT].values[2], -3.870 * 25.4, 1e-4);
    assert_near(blast_trace_peak(&event.traces[BLAST_LONG]), 0.495 * 25.4, 1e-4);
    assert_near(blast_decibels(blast_trace_peak(&event.traces[BLAST_MIC])), 140.1, 0.05);
    assert_int_equal(event.time_s, APRIL_3_S);
    assert_int_equal(event.check, BLAST_UNCHECKED);
    assert_contains(event.assumed, "Normal is assumed");
    blast_event_free(&event);
}

static void a_unit_without_a_microphone_has_three_channels(void **state)
{
    (void)state;
    struct buffer hex = {0};
    buffer_printf(&hex, IMAGE_HEAD);
    for (int label = 0x46; label <= 0x48; label++)
        buffer_printf(&hex, "00 14 %x 00 00 00 02 00 00 01 00 02 01 fc 40 02 00 01 00 01 12 34 ",
                      label);
    buffer_printf(&hex, SEGMENT("46", "00 09 00 00") SEGMENT("47", "00 00 00 00")
                            SEGMENT("48", "00 00 00 00") FOOTER);
    struct blast_event event = decode_hex(buffer_text(&hex));
    assert_int_equal(event.traces[BLAST_TRAN].count, 516);
    assert_int_equal(event.traces[BLAST_LONG].count, 516);
    assert_int_equal(event.traces[BLAST_MIC].count, 0);
    assert_near(event.traces[BLAST_TRAN].values[515], 11 * 0.127, 1e-5);
    blast_event_free(&event);
    buffer_free(&hex);
}

static void the_trailer_is_not_taken_for_samples(void **state)
{
    (void)state;
#define ROUND                    \
    SEGMENT("46", "00 01 00 01") \
    SEGMENT("47", "00 01 00 01") SEGMENT("48", "00 01 00 01") SEGMENT("49", "00 01 00 01")
    const char *const images[] = {IMAGE_HEAD ROUND SEGMENT("46", "07 00 00 00") FOOTER,
                                  IMAGE_HEAD ROUND
                                  "40 02 07 00 07 00 00 00 00 00 00 00 00 00 02 00 " FOOTER};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        struct blast_event event = decode_hex(images[i]);
        for (int channel = 0; channel < BLAST_CHANNELS; channel++)
            assert_int_equal(event.traces[channel].count, 4);
        blast_event_free(&event);
    }
}

static void an_unknown_mode_gives_no_samples(void **state)
{
    (void)state;
#define FULL(label) "00 14 " label " 00 00 00 02 00 00 01 00 02 01 fc 40 02 00 01 00 01 12 34 "
#define ABSOLUTE "00 0c 46 00 00 00 01 00 00 01 00 02 12 34 "
#define FULL_ROUND FULL("46") FULL("47") FULL("48") FULL("49")
    /* In the last the lengths do not add up, and what comes before looks like a whole event. */
    const char *const images[] = {IMAGE_HEAD ABSOLUTE FOOTER, IMAGE_HEAD FULL_ROUND ABSOLUTE FOOTER,
                                  IMAGE_HEAD ABSOLUTE BARE_FOOTER,
                                  IMAGE_HEAD FULL_ROUND ABSOLUTE "ff " FOOTER};
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        struct blast_event event = decode_hex(images[i]);
        assert_int_equal(event.traces[BLAST_TRAN].count, 0);
        assert_int_equal(event.check, BLAST_MISMATCH);
        assert_contains(event.doubt, "not known");
        blast_event_free(&event);
    }
}

static void break_the_lengths(struct buffer *image)
{
    for (size_t at = IMAGE_BODY_AT; at + IMAGE_FOOTER_SIZE + 2 < image->size;) {
        const size_t length = (size_t)image->bytes[at] << 8 | image->bytes[at + 1];
        image->bytes[at] = 0x7F;
        at += 2 + length;
    }
}

static void made_blasts_decode_by_their_lengths_or_by_their_tags(void **state)
{
    (void)state;
    for (int seed = 0; seed < 24; seed++) {
        const struct blast_recipe recipe = {.seed = (uint64_t)seed,
                                            .ppv_in_s = seed % 4 == 0 ? 9.5 : 0,
                                            .is_sensitive = seed % 4 == 1,
                                            .rate_hz = 1024 << seed % 3,
                                            .record_s = 1 + seed % 2};
        struct made_event made;
        struct blast_event chained, scanned;
        made_event_open(&made, "BE11529", recipe);
        image_decode(&chained, &made.facts);
        break_the_lengths(&made.image);
        image_decode(&scanned, &made.facts);
        assert_int_equal(chained.check, BLAST_VERIFIED);
        assert_int_equal(scanned.check, BLAST_VERIFIED);
        assert_int_equal(chained.rate_hz, recipe.rate_hz);
        assert_int_equal(chained.pretrigger, recipe.rate_hz / 4);
        assert_near(chained.range_mm_s, recipe.is_sensitive ? 31.75 : 254, 1e-9);
        for (int channel = 0; channel < BLAST_CHANNELS; channel++) {
            const struct blast_trace *trace = &chained.traces[channel];
            assert_near(trace->count, (recipe.record_s + 0.25) * recipe.rate_hz, 0);
            assert_near(blast_trace_peak(trace), trace->reported_peak, 1e-3);
            assert_memory_equal(trace->values, scanned.traces[channel].values,
                                trace->count * sizeof(float));
        }
        blast_event_free(&chained);
        blast_event_free(&scanned);
        made_event_close(&made);
    }
}

static void the_images_own_setup_beats_the_one_at_the_download(void **state)
{
    (void)state;
    struct simulated_memory then, now;
    struct made_event made;
    struct blast_event event;
    memory_init(&then, "BE11529");
    memory_init(&now, "BE11529");
    assert_null(
        minimate_setup_put_number(then.setup, sizeof then.setup, MINIMATE_SAMPLE_RATE, 2048));
    assert_null(minimate_setup_put_note(then.setup, sizeof then.setup, MINIMATE_CLIENT, "Then"));
    struct blast_recipe recipe = {
        .rate_hz = 2048, .record_s = 1.5, .setup = then.setup, .setup_size = sizeof then.setup};
    made_event_open(&made, "BE11529", recipe);
    made.facts.setup = (struct event_bytes){now.setup, sizeof now.setup};
    image_decode(&event, &made.facts);
    assert_int_equal(event.rate_hz, 2048);
    assert_string_equal(event.assumed, "");
    assert_false(event.is_rate_guessed);
    assert_string_equal(event.notes[MINIMATE_PROJECT].text, "North quarry"); /* the summary's */
    assert_string_equal(event.notes[MINIMATE_CLIENT].text, "Then");
    blast_event_free(&event);
    made_event_close(&made);

    recipe.setup_size = 0;
    made_event_open(&made, "BE11529", recipe);
    made.facts.setup = (struct event_bytes){then.setup, sizeof then.setup};
    image_decode(&event, &made.facts);
    assert_int_equal(event.rate_hz, 2048);
    assert_contains(event.assumed, "set at the download");
    assert_true(event.is_rate_guessed);
    assert_string_equal(event.notes[MINIMATE_CLIENT].text, "");
    blast_event_free(&event);
    made_event_close(&made);
    memory_free(&then);
    memory_free(&now);
}

static void a_later_sensitive_range_needs_the_summary_to_confirm_it(void **state)
{
    (void)state;
    enum {
        RANGE_BEFORE_UNIT = 5
    };
    struct simulated_memory now;
    struct made_event made;
    struct blast_event event;
    memory_init(&now, "BE11529");
    uint8_t *unit = memmem(now.setup, sizeof now.setup, "in.", sizeof "in.");
    assert_non_null(unit);
    unit[-RANGE_BEFORE_UNIT] = 1;
    made_event_open(&made, "BE11529", (struct blast_recipe){.record_s = 1, .ppv_in_s = 4});
    made.facts.setup = (struct event_bytes){now.setup, sizeof now.setup};
    made.facts.summary.size = 0;
    image_decode(&event, &made.facts);
    assert_int_equal(event.check, BLAST_MISMATCH);
    assert_contains(event.doubt, "eight times");
    blast_event_free(&event);
    made_event_close(&made);
    memory_free(&now);
}

static enum blast_check check_with_error(struct made_event *made, float counts)
{
    struct blast_event event;
    made->summary.microphone_psi += counts * (float)(MICROPHONE_STEP_PA / PA_PER_PSI);
    made_event_update(made);
    image_decode(&event, &made->facts);
    blast_event_free(&event);
    return event.check;
}

static void peaks_may_differ_by_two_counts_and_no_more(void **state)
{
    (void)state;
    struct made_event made;
    made_event_open(&made, "BE11529", (struct blast_recipe){.seed = 3});
    assert_int_equal(check_with_error(&made, 2), BLAST_VERIFIED);
    assert_int_equal(check_with_error(&made, 1), BLAST_MISMATCH);
    made.image.size--;
    assert_int_equal(check_with_error(&made, -3), BLAST_MISMATCH);
    made_event_close(&made);
}

static void full_scale_is_over_range_in_either_range(void **state)
{
    (void)state;
    for (int is_sensitive = 0; is_sensitive < 2; is_sensitive++) {
        struct made_event made;
        struct blast_event event;
        made_event_open(&made, "BE11529",
                        (struct blast_recipe){.ppv_in_s = is_sensitive ? 1.3 : 10.4,
                                              .is_sensitive = is_sensitive});
        image_decode(&event, &made.facts);
        assert_true(event.traces[BLAST_TRAN].over_range);
        assert_false(event.traces[BLAST_VERT].over_range);
        assert_int_equal(event.check, BLAST_VERIFIED);
        blast_event_free(&event);
        made.facts.image.size = IMAGE_BODY_AT; /* the summary alone */
        image_decode(&event, &made.facts);
        assert_true(event.traces[BLAST_TRAN].over_range);
        blast_event_free(&event);
        made_event_close(&made);
    }
}

static void samples_that_ran_wild_are_a_mismatch_and_not_over_range(void **state)
{
    (void)state;
    struct made_event made;
    struct blast_event event;
    made_event_open(&made, "BE11529", (struct blast_recipe){.ppv_in_s = 0.2});
    made.image.bytes[30] = 0x30; /* the second sample, which every delta builds on */
    image_decode(&event, &made.facts);
    assert_int_equal(event.check, BLAST_MISMATCH);
    assert_false(event.traces[BLAST_TRAN].over_range);
    blast_event_free(&event);
    made_event_close(&made);
}

/* Eight bits would stop at 1.275 in/s, and lose the high byte of a slow half-period. */
static void histogram_peaks_have_sixteen_bits(void **state)
{
    (void)state;
    struct blast_event event =
        decode_hex(IMAGE_HEAD "00 1e 0a 00 00 00 00 00 00 00  00 06 00 18  03 06 01 00  00 04 00 "
                              "05  00 05 00 00  00 00 00 00 00 00 "
                              "00 1e 0a 00 00 00 00 00 00 01  01 00 00 10  00 01 00 10  00 01 00 "
                              "10  00 01 00 10  00 00 00 00 00 00 " FOOTER);
    const struct blast_trace *traces = event.traces;
    assert_int_equal(event.kind, BLAST_HISTOGRAM);
    assert_int_equal(traces[BLAST_TRAN].count, 2);
    assert_near(traces[BLAST_VERT].values[0], 3.870 * 25.4, 1e-4);
    assert_near(traces[BLAST_TRAN].values[1], 1.280 * 25.4, 1e-4);
    assert_near(traces[BLAST_TRAN].frequency_hz[0], 512.0 / 24, 1e-4);
    assert_near(traces[BLAST_VERT].frequency_hz[0], 2, 0);
    assert_true(isnan(traces[BLAST_MIC].frequency_hz[0]));
    assert_near(event.interval_s, 30, 0);
    blast_event_free(&event);
}

static void the_file_ends_with_the_image_and_reads_back(void **state)
{
    (void)state;
    struct made_event made;
    struct event_facts facts;
    made_event_open(&made, "BE11529", (struct blast_recipe){.record_s = 1});
    const size_t size = event_file_head_size(&made.facts) + made.image.size;
    struct wire_writer file = wire_writer(xcalloc(size + 1, 1), size);
    event_file_write_head(&file, &made.facts);
    wire_put(&file, made.image.bytes, made.image.size);
    assert_int_equal(file.size, size);
    assert_null(event_file_read(&facts, file.bytes, size));
    assert_string_equal(facts.serial, "BE11529");
    assert_int_equal(facts.key, 0x01110000);
    assert_ptr_equal(facts.image.bytes, file.bytes + size - made.image.size);
    assert_memory_equal(facts.summary.bytes, made.summary_body, MINIMATE_SUMMARY_SIZE);
    assert_non_null(event_file_read(&facts, file.bytes, size + 1));
    for (size_t cut = 0; cut < size; cut += 7)
        assert_non_null(event_file_read(&facts, file.bytes, cut));
    free(file.bytes);
    made_event_close(&made);
}

static void a_blastware_file_is_a_prefix_and_the_image(void **state)
{
    (void)state;
#define PREFIX "10 00 01 80 00 00 49 6e 73 74 61 6e 74 65 6c 00 07 2c "
    uint8_t bytes[128];
    struct event_facts facts;
    assert_null(
        event_file_read(&facts, bytes, from_hex(bytes, sizeof bytes, PREFIX IMAGE_HEAD FOOTER)));
    assert_ptr_equal(facts.image.bytes, bytes + 18);
    assert_int_equal(facts.key, 0x01110000);
    assert_contains(
        event_file_read(&facts, bytes, from_hex(bytes, sizeof bytes, PREFIX "22 01 0e a0")),
        "monitor logs");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_block_gives_its_samples),
        cmocka_unit_test(a_count_is_five_thousandths_of_an_inch_a_second),
        cmocka_unit_test(a_unit_without_a_microphone_has_three_channels),
        cmocka_unit_test(the_trailer_is_not_taken_for_samples),
        cmocka_unit_test(an_unknown_mode_gives_no_samples),
        cmocka_unit_test(made_blasts_decode_by_their_lengths_or_by_their_tags),
        cmocka_unit_test(the_images_own_setup_beats_the_one_at_the_download),
        cmocka_unit_test(a_later_sensitive_range_needs_the_summary_to_confirm_it),
        cmocka_unit_test(peaks_may_differ_by_two_counts_and_no_more),
        cmocka_unit_test(full_scale_is_over_range_in_either_range),
        cmocka_unit_test(samples_that_ran_wild_are_a_mismatch_and_not_over_range),
        cmocka_unit_test(histogram_peaks_have_sixteen_bits),
        cmocka_unit_test(the_file_ends_with_the_image_and_reads_back),
        cmocka_unit_test(a_blastware_file_is_a_prefix_and_the_image),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
