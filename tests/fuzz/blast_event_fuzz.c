/* Event files, images and Blastware's ASCII exports, through the analysis to every export. */
#include "tests/fuzz/fuzz.h"

#include "src/export/blast/event.h"
#include "src/export/blast/event_format.h"

#include <math.h>

/* Longer ones take the same paths, only slower. */
enum {
    EXPORTED_SAMPLE_LIMIT = 2000
};

static void check_report(const struct blast_report *report)
{
    const struct blast_study *study = report->study;
    require(is_printable(report->title) && is_printable(report->reasons) &&
            is_printable(report->cautions));
    for (size_t i = 0; i < report->notes.count; i++)
        require(is_printable(report->notes.items[i].label) &&
                is_printable(report->notes.items[i].value));
    for (size_t i = 0; i < report->recording.count; i++)
        require(is_printable(report->recording.items[i].value));
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        require(!isinf(study->figures.channels[channel].peak));
    if (report->verdict.overall == OUTCOME_WITHIN)
        require(!study->digest.over_range && !*study->event.unread &&
                study->event.check != BLAST_MISMATCH &&
                !channels_in_state(&study->event, CHANNEL_MISSING) &&
                blast_digest_ppv(&study->digest) <=
                    1.001 * blast_limit_at(&report->choices.limits, INFINITY));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const struct limit_choice choice = {size % STANDARD_SITE, size % 3, NAN, NAN, NAN};
    const struct blast_choices choices = {blast_limits_for(&choice), size / 12 % 2};
    struct blast_study study;
    struct blast_report report;
    struct error error = {""};
    blast_study_recognises(bytes, size);
    if (!blast_study_file(&study, bytes, size, &error)) {
        require(*error.text && is_printable(error.text));
        return 0;
    }
    blast_report_make(&report, &study, &choices, NULL);
    check_report(&report);
    struct buffer out = {0};
    const enum event_format format = size / 24 % (EVENT_ASCII + 1);
    size_t samples = 0;
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        samples += study.event.traces[channel].count;
    event_write_text(&out, &report);
    if (samples <= EXPORTED_SAMPLE_LIMIT)
        require(event_write(&out, &report, format, &error) ||
                (format != EVENT_PDF && samples == 0));
    buffer_free(&out);
    blast_study_free(&study);
    return 0;
}
