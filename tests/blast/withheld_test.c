/* No pass while anything measured was passed over or failed its test; a second geophone is judged.
 * Every event here is made up. */
#include "proto/blast/layout.h"
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/export/blast/event_format.h"
#include "src/sim/minimate_memory.h"
#include "tests/support/blast_events.h"
#include "tests/support/support.h"

#include <math.h>

#define USBM choices_for(STANDARD_USBM, STRUCTURE_RESIDENTIAL)

static void assert_says(const struct blast_study *study, enum blast_outcome outcome,
                        const char *words)
{
    const struct blast_choices choices = USBM;
    struct blast_report report;
    struct buffer text = {0};
    blast_report_make(&report, study, &choices, NULL);
    event_write_text(&text, &report);
    assert_contains(buffer_text(&text), words);
    assert_contains(buffer_text(&text), "\nSensor check ");
    if (report.verdict.overall != outcome)
        fail_msg("not %s:\n%s", blast_outcome_name(outcome), buffer_text(&text));

    /* Nor does writing it out and reading it back gain it a pass, or lose it one. */
    struct blast_study again;
    buffer_clear(&text);
    if (event_write(&text, &report, EVENT_ASCII, NULL)) {
        assert_true(blast_study_file(&again, text.bytes, text.size, &(struct error){""}));
        assert_int_equal(blast_judge(&again.digest, &choices.limits).overall, outcome);
        blast_study_free(&again);
    }
    buffer_free(&text);
}

/* Where a record's length is; the first segment or interval is number 0. */
static size_t record_at(const struct buffer *image, size_t number)
{
    size_t at = IMAGE_BODY_AT;
    for (; number > 0; number--)
        at += RECORD_LENGTH_SIZE + ((size_t)image->bytes[at] << 8 | image->bytes[at + 1]);
    return at;
}

/* Overwrites part of a record, removes some records, or inserts others before it. */
struct damage {
    const char *words;
    size_t record, offset;
    const char *overwrite;
    size_t removed;
    const char *inserted;
};

static void do_damage(struct made_event *made, const struct damage *damage)
{
    struct buffer *image = &made->image, changed = {0};
    const size_t at = record_at(image, damage->record);
    const size_t rest = record_at(image, damage->record + damage->removed);
    uint8_t bytes[128];
    if (damage->overwrite)
        from_hex(image->bytes + at + damage->offset, sizeof bytes, damage->overwrite);
    buffer_append(&changed, image->bytes, at);
    if (damage->inserted)
        buffer_append(&changed, bytes, from_hex(bytes, sizeof bytes, damage->inserted));
    buffer_append(&changed, image->bytes + rest, image->size - rest);
    struct wire_writer end = wire_writer(changed.bytes + IMAGE_END_AT, 4);
    wire_put_be(&end, made->facts.key + changed.size, 4);
    buffer_free(image);
    *image = changed;
    made_event_update(made);
}

/* With the unit's summary and, as in a Blastware file, without. */
static void check_damage(struct blast_recipe recipe, const struct damage *damage,
                         enum blast_outcome outcome)
{
    struct simulated_memory memory;
    struct made_event made;
    memory_init(&memory, "BE11529");
    assert_null(
        minimate_setup_put_number(memory.setup, sizeof memory.setup, MINIMATE_RECORD_TIME, 2));
    recipe.setup = memory.setup;
    recipe.setup_size = sizeof memory.setup;
    recipe.interval_s = minimate_setup_read(memory.setup, sizeof memory.setup).histogram_interval_s;
    made_event_open(&made, "BE11529", recipe);
    do_damage(&made, damage);
    for (int has_summary = 1; has_summary >= 0; has_summary--) {
        struct blast_study study;
        made.facts.summary.size *= (size_t)has_summary;
        blast_study_facts(&study, &made.facts);
        assert_says(&study, outcome, damage->words);
        assert_int_equal(study.digest.check == BLAST_VERIFIED,
                         has_summary && outcome == OUTCOME_WITHIN);
        blast_study_free(&study);
    }
    made_event_close(&made);
    memory_free(&memory);
}

#define SEGMENT(label) "00 12 " label " 00 00 00 02 00 00 01 00 02 40 02 00 01 00 00 12 34 "
#define UNKNOWN_RECORD "00 0a 3c 01 02 03 04 05 06 07 08 09 "
#define ZEROS "00 00 00 00 00 00 00 00 00 00 "
#define SKIPPED "that may hold samples could not be decoded"

/* Five rounds of four segments, then the setup as record 20. */
#define QUIET_WAVEFORM ((struct blast_recipe){.ppv_in_s = 0.1, .record_s = 2})

static void a_waveform_that_is_not_all_decoded_is_no_pass(void **state)
{
    (void)state;
    static const struct damage damages[] = {
        {"coded in a way that is not known", 16, 6, .overwrite = "00 00"},
        {"coded in a way that is not known", 19, 6, .overwrite = "07 07"},
        {"A segment of the samples could not", 19, 12, .overwrite = "50 04"},
        {"A segment of the samples could not", 16, 12, .overwrite = "f0 04"},
        {SKIPPED, 19, 2, .overwrite = "4d"},
        {SKIPPED, 4, .inserted = SEGMENT("4a") SEGMENT("4b") SEGMENT("4c")},
        {SKIPPED, 20, .inserted = SEGMENT("4a")},
        {SKIPPED, 20, .inserted = SEGMENT("46")},
        {SKIPPED, 21, .inserted = SEGMENT("90")},
        {SKIPPED, 20, .inserted = "00 0a 4b 00 00 00 07 07 01 02 03 04"},
        {SKIPPED, 8, .inserted = UNKNOWN_RECORD},
        {SKIPPED, 16, .inserted = SEGMENT("46") SEGMENT("47") SEGMENT("48") SEGMENT("49")},
        {SKIPPED, 20, .inserted = "ff " SEGMENT("4a")},
        {"Only 1792 of at least 2304 samples", 12, .removed = 4},
        {"Only 2048 of at least 2304 samples", 16, .removed = 4},
        {"differ in length", 13, .removed = 1},
        {"differ in length", 19, .removed = 1},
    };
    for (size_t i = 0; i < COUNT_OF(damages); i++)
        check_damage(QUIET_WAVEFORM, &damages[i], OUTCOME_UNDECIDED);
}

static void padding_and_a_trailer_do_not_withhold_a_pass(void **state)
{
    (void)state;
    static const struct damage harmless[] = {
        {"not read", 0, .removed = 0},
        {"not read", 8, .inserted = "00 06 00 00 00 00 12 34"},
        {"The trailer after the samples is not decoded", 20, .inserted = UNKNOWN_RECORD},
    };
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        check_damage(QUIET_WAVEFORM, &harmless[i], OUTCOME_WITHIN);
}

static void a_breach_beside_an_unknown_channel_is_still_a_breach(void **state)
{
    (void)state;
    check_damage((struct blast_recipe){.ppv_in_s = 1.5, .ground_hz = 9, .record_s = 2},
                 &(struct damage){SKIPPED, 4, .inserted = SEGMENT("4a")}, OUTCOME_EXCEEDED);
}

static void a_histogram_that_is_not_all_decoded_is_no_pass(void **state)
{
    (void)state;
    const struct blast_recipe quiet = {.kind = BLAST_HISTOGRAM, .ppv_in_s = 0.1, .intervals = 9};
    static const struct damage damages[] = {
        {SKIPPED, 4, 2, .overwrite = "0b"},         {SKIPPED, 8, 2, .overwrite = "0b"},
        {SKIPPED, 8, 0, .overwrite = "7f"},         {SKIPPED, 4, 2, .overwrite = ZEROS ZEROS ZEROS},
        {SKIPPED, 4, .inserted = UNKNOWN_RECORD},   {SKIPPED, 9, .inserted = SEGMENT("46")},
        {"Only 8 of 9 intervals", 8, .removed = 1},
    };
    for (size_t i = 0; i < COUNT_OF(damages); i++)
        check_damage(quiet, &damages[i], OUTCOME_UNDECIDED);
    check_damage(quiet, &(struct damage){.words = "not read"}, OUTCOME_WITHIN);
}

static void a_summary_may_know_of_a_channel_that_the_image_lacks(void **state)
{
    (void)state;
    static const uint8_t second[] = {'V', 'e', 'r', 't', '2', 0, 0x40, 0x40, 0, 0}; /* 3 in/s */
    struct made_event made;
    struct blast_study study;
    made_event_open(&made, "BE11529", QUIET_WAVEFORM);
    memcpy(made.summary_body + sizeof made.summary_body - sizeof second, second, sizeof second);
    blast_study_facts(&study, &made.facts);
    assert_says(&study, OUTCOME_EXCEEDED, "Vert2 at 76.20 mm/s");
    assert_int_not_equal(study.digest.check, BLAST_VERIFIED);
    blast_study_free(&study);

    for (size_t round = 5; round > 0; round--)
        do_damage(&made, &(struct damage){.record = 4 * round - 1, .removed = 1});
    blast_study_facts(&study, &made.facts);
    assert_says(&study, OUTCOME_UNDECIDED, "MicL was measured, but its samples are missing");
    blast_study_free(&study);
    made_event_close(&made);
}

#define FIRST "Tran\tVert\tLong"
#define QUIET "0.1\t0.1\t0.1"
#define BOTH FIRST "\tTran2\tVert2\tLong2"
#define WITH_AIR FIRST "\tMicL"

static const struct export_case {
    enum blast_outcome outcome;
    const char *words, *lines, *names, *peaks;
} export_cases[] = {
    {OUTCOME_WITHIN, "Tran2", "Tran2 PPV : 0.1 in/s", BOTH, QUIET "\t" QUIET},
    {OUTCOME_EXCEEDED, "Tran2 at 76.20 mm/s", "", BOTH, QUIET "\t3\t0.1\t0.1"},
    {OUTCOME_EXCEEDED, "Vert2 at 76.20 mm/s", "Vert2 PPV : 3 in/s", FIRST, QUIET},
    {OUTCOME_EXCEEDED, "Long at 76.20", "Long1 PPV : 3 in/s", "Tran1\tVert1\tLong1", "0.1\t0.1\t3"},
    {OUTCOME_EXCEEDED, "140.0 dB(L) is above", "", FIRST "\tMicL1", QUIET "\t140"},
    {OUTCOME_EXCEEDED, "MicL2 at 140.0 dB(L)", "", WITH_AIR "\tMicL2", QUIET "\t100\t140"},
    {OUTCOME_EXCEEDED, "Vert is missing", "", "Tran\tLong", "3\t0.1"},
    {OUTCOME_OVER_RANGE, "Long2 went beyond", "Long2 PPV : OORANGE in/s", BOTH, QUIET "\t" QUIET},
    {OUTCOME_OVER_RANGE, "Tran2 went beyond", "", BOTH, QUIET "\tOORANGE\t0.1\t0.1"},
    {OUTCOME_OVER_RANGE, "MicL2 went beyond", "MicL2 PSPL : OORANGE", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "but no channel", "Peak Vector Sum : OORANGE", FIRST, QUIET},

    {OUTCOME_UNDECIDED, "Vert2 did not pass", "Vert2  Test Results : Check", BOTH,
     QUIET "\t" QUIET},
    {OUTCOME_UNDECIDED, "Tran did not pass", "Tran  Test Results : Not Passed", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "MicL did not pass", "MicL1 Test Results : Check", WITH_AIR, QUIET "\t100"},
    {OUTCOME_WITHIN, "Passed", "MicL Test Results : Passed (20 Hz)", WITH_AIR, QUIET "\t100"},
    {OUTCOME_WITHIN, "Disabled", "Vert  Test Results : Disabled", FIRST, QUIET},
    {OUTCOME_WITHIN, "Vert is flat", "", FIRST, "0.1\t0\t0.1"},
    {OUTCOME_WITHIN, "Tran2 was switched off", "Tran2  Test Results : Disabled", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "Vert was switched off", "Vert  Test Results : Disabled", "Tran\tLong",
     "0.1\t0.1"},
    {OUTCOME_UNDECIDED, "Vert was switched off", "Vert  Test Results : Disabled", FIRST,
     "0.1\t0\t0.1"},

    {OUTCOME_UNDECIDED, "MicL was measured", "MicL PSPL : 100 dB(L)", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "MicL was measured", "MicL PSPL : <88 dB(L)", FIRST, QUIET},
    {OUTCOME_WITHIN, "88.0 dB(L)", "MicL PSPL : <88 dB(L)", WITH_AIR, QUIET "\t88"},
    {OUTCOME_UNDECIDED, "do not peak as", "MicL PSPL : 110 dB(L)", WITH_AIR, QUIET "\t100"},
    {OUTCOME_UNDECIDED, "in no known unit", "Units : in/s and dB(A)", WITH_AIR, QUIET "\t90"},
    {OUTCOME_UNDECIDED, "Tran2 was measured", "Tran2 PPV : 0.1 in/s", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "Vert2 and Long2 are missing", "", FIRST "\tTran2", QUIET "\t0.1"},
    {OUTCOME_UNDECIDED, "Tran is missing", "", "Vert\tLong", "0.1\t0.1"},

    {OUTCOME_UNDECIDED, "\"Tran3\" is not understood", "", FIRST "\tTran3", QUIET "\t3"},
    {OUTCOME_UNDECIDED, "\"Up\" is not understood", "", "Tran\tUp\tLong", QUIET},
    {OUTCOME_UNDECIDED, "\"Tran\" is not understood", "", FIRST "\tTran", QUIET "\t3"},
    {OUTCOME_UNDECIDED, "has no name", "", FIRST, QUIET "\t3"},
    {OUTCOME_WITHIN, "not read", "", "Time\t" FIRST, "9\t" QUIET},
    {OUTCOME_UNDECIDED, "\"Tran3 PPV\" is not", "Tran3 PPV : 3 in/s", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "\"Tran PPV\" is not", "Tran PPV : about 3 in/s", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "\"Tran2 PPV=3\" is not", "Tran2 PPV=3", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "before the channel names", "3.0\t3.0\t3.0", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "of the 51 samples", "Record Time : 0.05 sec", FIRST, QUIET},
    {OUTCOME_UNDECIDED, "Only the header", "Event Type : Histogram\nTran PPV : 0.1 in/s", FIRST,
     QUIET},
};

static void exports_are_judged_by_all_that_they_hold(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(export_cases); i++) {
        const struct export_case *item = &export_cases[i];
        struct blast_study study;
        char *text = made_export(item->lines, item->names, item->peaks);
        assert_true(
            blast_study_file(&study, (const uint8_t *)text, strlen(text), &(struct error){""}));
        assert_says(&study, item->outcome, item->words);
        blast_study_free(&study);
        free(text);
    }
}

static void a_failed_microphone_is_no_pass_even_with_no_air_limit(void **state)
{
    (void)state;
    const struct blast_choices din = choices_for(STANDARD_DIN, STRUCTURE_COMMERCIAL);
    struct blast_study study;
    char *text = made_export("MicL Test Results : Check", WITH_AIR, QUIET "\t100");
    assert_true(blast_study_file(&study, (const uint8_t *)text, strlen(text), &(struct error){""}));
    assert_int_equal(blast_judge(&study.digest, &din.limits).ground, OUTCOME_WITHIN);
    assert_int_equal(blast_judge(&study.digest, &din.limits).overall, OUTCOME_UNDECIDED);
    blast_study_free(&study);
    free(text);
}

static void every_format_has_the_second_bank(void **state)
{
    (void)state;
    static const char *const marks[] = {[EVENT_PDF] = "/Count 2\n",
                                        [EVENT_CSV] =
                                            "long_mm_s,tran2_mm_s,vert2_mm_s,long2_mm_s,mic2_pa",
                                        [EVENT_JSON] = "\"MicL2\"",
                                        [EVENT_ASCII] = "\"Tran2 PPV : 76.20 mm/s\""};
    const struct blast_choices choices = USBM;
    struct blast_study study;
    struct blast_report report;
    char *text = made_export("", BOTH "\tMicL2", QUIET "\t3\t4\t0\t100");
    assert_true(blast_study_file(&study, (const uint8_t *)text, strlen(text), &(struct error){""}));
    assert_near(study.figures.pvs_mm_s[1], 5 * 25.4, 1e-4);
    blast_report_make(&report, &study, &choices, NULL);
    for (size_t format = 0; format < COUNT_OF(marks); format++) {
        struct buffer out = {0};
        assert_true(event_write(&out, &report, format, NULL));
        assert_non_null(memmem(out.bytes, out.size, marks[format], strlen(marks[format])));
        buffer_free(&out);
    }
    blast_study_free(&study);
    free(text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_waveform_that_is_not_all_decoded_is_no_pass),
        cmocka_unit_test(padding_and_a_trailer_do_not_withhold_a_pass),
        cmocka_unit_test(a_breach_beside_an_unknown_channel_is_still_a_breach),
        cmocka_unit_test(a_histogram_that_is_not_all_decoded_is_no_pass),
        cmocka_unit_test(a_summary_may_know_of_a_channel_that_the_image_lacks),
        cmocka_unit_test(exports_are_judged_by_all_that_they_hold),
        cmocka_unit_test(a_failed_microphone_is_no_pass_even_with_no_air_limit),
        cmocka_unit_test(every_format_has_the_second_bank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
