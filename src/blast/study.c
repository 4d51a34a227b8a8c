#include "src/blast/study.h"

#include "proto/blast/ascii.h"
#include "proto/blast/image.h"
#include "src/base/encoding.h"
#include "src/base/text.h"

#include <math.h>

enum {
    WIDEST_CHARACTER = 4
};

static void clean(char *text, size_t size)
{
    char raw[BLAST_REMARK_SIZE];
    memcpy(raw, text, size);
    text_clean(text, size, raw, size);
}

#define CLEAN(array) clean(array, sizeof(array))

static void work_out(struct blast_study *study)
{
    struct blast_event *event = &study->event;
    CLEAN(event->serial);
    CLEAN(event->firmware);
    CLEAN(event->calibration);
    CLEAN(event->file_name);
    CLEAN(event->extended_notes);
    CLEAN(event->trigger_source);
    CLEAN(event->unread);
    CLEAN(event->assumed);
    for (int i = 0; i < BLAST_NOTES; i++) {
        CLEAN(event->notes[i].label);
        CLEAN(event->notes[i].text);
    }
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        CLEAN(event->traces[channel].sensor_check);
        study->spectra[channel] = (struct spectrum){.dominant_hz = NAN};
    }
    blast_figures_compute(&study->figures, event);
    blast_digest_compute(&study->digest, event, &study->figures);
}

void blast_study_facts(struct blast_study *study, const struct event_facts *facts)
{
    image_decode(&study->event, facts);
    work_out(study);
}

bool blast_study_recognises(const uint8_t *head, size_t size)
{
    if (event_file_recognise(head, size))
        return true;
    /* The head may end in the middle of a wide character. */
    struct buffer text = {0};
    size -= size % WIDEST_CHARACTER;
    const bool is_text = decode_text(&text, head, size, NULL) ||
                         (size > 2 && decode_text(&text, head, size - 2, NULL));
    const bool is_export = is_text && ascii_recognise(buffer_text(&text));
    buffer_free(&text);
    return is_export;
}

static bool study_export(struct blast_study *study, const uint8_t *bytes, size_t size,
                         struct error *error)
{
    struct buffer text = {0};
    char problem[BLAST_REMARK_SIZE] = "not a seismograph event or a Blastware ASCII export";
    blast_event_init(&study->event);
    bool ok = decode_text(&text, bytes, size, error);
    if (ok && !(ascii_recognise(buffer_text(&text)) &&
                ascii_read(&study->event, buffer_text(&text), problem))) {
        CLEAN(problem);
        ok = fail_with(error, "%s", problem);
        blast_event_free(&study->event);
    }
    buffer_free(&text);
    if (ok)
        work_out(study);
    return ok;
}

bool blast_study_file(struct blast_study *study, const uint8_t *bytes, size_t size,
                      struct error *error)
{
    if (event_file_recognise(bytes, size)) {
        struct event_facts facts;
        const char *problem = event_file_read(&facts, bytes, size);
        if (problem)
            return fail_with(error, "%s", problem);
        blast_study_facts(study, &facts);
    } else if (!study_export(study, bytes, size, error)) {
        return false;
    }
    const struct blast_event *event = &study->event;
    for (int channel = 0; event->kind == BLAST_WAVEFORM && channel < BLAST_ALL_CHANNELS; channel++)
        spectrum_compute(&study->spectra[channel], &event->traces[channel], event->rate_hz);
    return true;
}

struct vector_sum blast_study_vector_sum(const struct blast_study *study, int bank)
{
    return (struct vector_sum){
        .mm_s = bank == 0 ? study->digest.pvs_mm_s : study->figures.pvs_mm_s[bank],
        .time_s = study->event.check == BLAST_MISMATCH ? NAN : study->figures.pvs_s[bank],
        .is_over_range = study->digest.over_range & channels_of_bank(bank) & CHANNELS_IN_THE_GROUND,
    };
}

void blast_study_free(struct blast_study *study)
{
    blast_event_free(&study->event);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        spectrum_free(&study->spectra[channel]);
}
