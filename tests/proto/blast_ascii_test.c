/* Blastware's ASCII exports: the real ones against their own headers, and the forms of saving. */
#include "proto/blast/ascii_text.h"
#include "src/base/text.h"
#include "tests/support/blast_events.h"
#include "tests/support/support.h"

#include <iconv.h>
#include <math.h>

/* Within one in the last digit that the header prints. */
static void assert_as_printed(const char *text, const char *channel, const char *name, double value)
{
    char label[BLAST_NOTE_SIZE];
    const char *line = strstr(text, text_format(label, sizeof label, "\"%s%s : ", channel, name));
    assert_non_null(line);
    char *end;
    const char *number = line + strlen(label);
    const double printed = strtod(number, &end);
    const char *point = memchr(number, '.', (size_t)(end - number));
    const double scale = pow(10, point ? (double)(end - point - 1) : 0);
    assert_near(round(value * scale), round(printed * scale), 1);
}

static void check_real_export(const char *name, size_t count, double tran_fft_hz)
{
    struct file_contents file = capture_read(name);
    struct blast_study study;
    struct error error;
    char *text = allocated(strndup((const char *)file.bytes, file.size));
    assert_true(blast_study_file(&study, file.bytes, file.size, &error));
    for (int channel = 0; channel < BLAST_GEOPHONES; channel++) {
        const struct channel_figures *figures = &study.figures.channels[channel];
        const char *label = blast_channel_names[channel];
        assert_int_equal(study.event.traces[channel].count, count);
        assert_as_printed(text, label, " PPV", figures->peak);
        assert_as_printed(text, label, " ZC Freq", figures->zc_hz);
        assert_as_printed(text, label, " Time of Peak", figures->peak_s);
        assert_as_printed(text, label, " Peak Acceleration", figures->acceleration_g);
        assert_as_printed(text, label, " Peak Displacement", figures->displacement_mm);
    }
    assert_as_printed(text, "", "Peak Vector Sum", study.figures.pvs_mm_s[0]);
    assert_as_printed(text, "", "Peak Vector Sum Time", study.figures.pvs_s[0]);
    assert_near(study.spectra[BLAST_TRAN].dominant_hz, tran_fft_hz, 0.5);
    assert_int_equal(study.event.check, BLAST_VERIFIED);
    assert_string_equal(study.event.notes[0].label, "Location:");
    blast_study_free(&study);
    free(text);
    free(file.bytes);
}

static void real_exports_match_their_headers(void **state)
{
    (void)state;
    check_real_export("minimate/5m.TXT", 33493, 14);
    check_real_export("minimate/10m.TXT", 14336, 24.5);
}

/* The sample export with each `from` replaced; for free(). */
static char *edited(const char *text, const char *from, const char *to)
{
    struct buffer out = {0};
    for (const char *found; (found = strstr(text, from)); text = found + strlen(from))
        buffer_printf(&out, "%.*s%s", (int)(found - text), text, to);
    buffer_printf(&out, "%s", text);
    char *result = xstrdup(buffer_text(&out));
    buffer_free(&out);
    return result;
}

static void assert_reads_as_the_sample(const void *bytes, size_t size)
{
    struct blast_study study;
    struct error error;
    assert_true(blast_study_recognises(bytes, size));
    if (!blast_study_file(&study, bytes, size, &error))
        fail_msg("%s", error.text);
    const struct blast_event *event = &study.event;
    assert_int_equal(event->traces[BLAST_MIC].count, 8);
    assert_near(study.figures.channels[BLAST_VERT].peak, 98.298, 1e-4);
    assert_near(study.figures.channels[BLAST_VERT].zc_hz, 128, 0);
    assert_near(event->traces[BLAST_MIC].values[3], -20, 1e-4);
    assert_near(event->traces[BLAST_MIC].values[1], 0.25, 1e-3);
    assert_near(event->trigger_mm_s, 1.27, 1e-9);
    assert_int_equal(event->pretrigger, 2);
    assert_int_equal(event->time_s, APRIL_3_S);
    assert_int_equal(event->check, BLAST_VERIFIED);
    assert_string_equal(event->notes[0].text, "Café pit : north");
    assert_string_equal(event->notes[1].text, "not the firmware");
    assert_string_equal(event->notes[3].text, "Porch");
    assert_string_equal(event->firmware, "");
    blast_study_free(&study);
}

static void every_way_of_saving_reads_the_same(void **state)
{
    (void)state;
    static const char *const edits[][2] = {
        {"\n", "\n"},
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", "\t\t\r\n"},
        {"\n", "\n\n"},
        {"\"", ""},
        {".", ","},
        {"\t", ";"},
        {" ", "\xC2\xA0"},
        {"\n0.420 ", "\n\"0.420 "},
        {"\t", ","},
        {"\t", " "},
        {"é", "\xE9"},
        {"\"Event Type", "\xEF\xBB\xBF\"Event Type"},
        {"0.420 ", "4.2E-01 "},
        {"April 3, 2026", "2026-04-03"},
        {"April 3, 2026", "3 Apr 2026"},
        {"15:20:17\"", "3:20:17 PM\""},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        char *text = edited(imperial_export, edits[i][0], edits[i][1]);
        assert_reads_as_the_sample(text, strlen(text));
        free(text);
    }
    char wide[4096], *in = (char *)imperial_export, *out = wide;
    size_t left = strlen(imperial_export), room = sizeof wide;
    iconv_t converter = iconv_open("UTF-16", "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    assert_reads_as_the_sample(wide, sizeof wide - room);
}

static void what_cannot_be_read_is_named(void **state)
{
    (void)state;
    static const char *const edits[][3] = {
        {"-3.870 ", "-3.8x0 ", "line 26: \"-3.8x0\" is not a Vert sample"},
        {"-3.870 ", "\033[2J ", "\"?[2J\" is not"},
        {"\t0.495     \t-100.00   ", "", "line 27 has no Long value"},
        {"1024 sps", "fast", "Sample Rate"},
        {"in/s", "furlongs", "neither mm/s nor in/s"},
        {"   Vert   \t   Long   \t   MicL", "Up\tAlong\tAir", "no row of channel names"},
    };
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        char *text = edited(imperial_export, edits[i][0], edits[i][1]);
        struct blast_study study;
        struct error error;
        assert_false(blast_study_file(&study, (const uint8_t *)text, strlen(text), &error));
        assert_contains(error.text, edits[i][2]);
        free(text);
    }
}

static struct blast_study study_edited(const char *from, const char *to)
{
    char *text = edited(imperial_export, from, to);
    struct blast_study study;
    assert_true(blast_study_file(&study, (const uint8_t *)text, strlen(text), &(struct error){""}));
    free(text);
    return study;
}

static void doubts_are_marked(void **state)
{
    (void)state;
    struct blast_study study = study_edited("0.006 sec", "3.0 sec");
    assert_int_equal(study.event.check, BLAST_MISMATCH);
    assert_contains(study.event.doubt, "8 of the 3074 samples");
    blast_study_free(&study);

    study = study_edited("PPV : 3.870", "PPV : 5.000");
    assert_int_equal(study.event.check, BLAST_MISMATCH);
    assert_near(study.figures.channels[BLAST_VERT].peak, 98.298, 1e-4);
    assert_near(study.digest.peak[BLAST_VERT], 127, 1e-4);
    blast_study_free(&study);

    study = study_edited("April 3, 2026", "03/04/2026");
    assert_int_equal(study.event.time_s, BLAST_NO_TIME);
    assert_contains(study.event.assumed, "03/04/2026");
    blast_study_free(&study);
}

static void over_range_is_seen_in_the_header_or_the_samples(void **state)
{
    (void)state;
    static const char *const edits[][2] = {
        {"PPV : 3.870", "PPV : OORANGE"}, {"-3.870 ", "OORANGE"}, {"3.870", "10.000"}};
    for (size_t i = 0; i < COUNT_OF(edits); i++) {
        struct blast_study study = study_edited(edits[i][0], edits[i][1]);
        assert_int_equal(study.digest.over_range, 1U << BLAST_VERT);
        blast_study_free(&study);
    }
}

static void a_histogram_export_gives_its_headers_peaks(void **state)
{
    (void)state;
    struct blast_study study = study_edited("Full Waveform", "Full Histogram");
    assert_int_equal(study.event.traces[BLAST_VERT].count, 0);
    assert_near(study.digest.peak[BLAST_VERT], 98.298, 1e-4);
    assert_int_equal(study.event.check, BLAST_UNCHECKED);
    blast_study_free(&study);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(real_exports_match_their_headers),
        cmocka_unit_test(every_way_of_saving_reads_the_same),
        cmocka_unit_test(what_cannot_be_read_is_named),
        cmocka_unit_test(doubts_are_marked),
        cmocka_unit_test(over_range_is_seen_in_the_header_or_the_samples),
        cmocka_unit_test(a_histogram_export_gives_its_headers_peaks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
