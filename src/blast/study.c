#include "src/blast/study.h"

#include "proto/blast/ascii.h"
#include "proto/blast/file_name.h"
#include "proto/blast/image.h"
#include "src/base/alloc.h"
#include "src/base/encoding.h"
#include "src/base/text.h"

#include <math.h>
#include <stdlib.h>
#include <zlib.h>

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
    CLEAN(event->scaled_distance);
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

static bool study_packed_export(struct blast_study *study, struct event_bytes packed)
{
    struct wire_reader reader = wire_reader(packed.bytes, packed.size);
    uLongf size = wire_u32be(&reader);
    uint8_t *text = size <= BLAST_FILE_LIMIT_BYTES ? malloc(size + 1) : NULL;
    const bool ok = text && uncompress(text, &size, reader.next, reader.left) == Z_OK &&
                    study_export(study, text, size, NULL);
    free(text);
    return ok;
}

void blast_pack_export(struct buffer *out, const uint8_t *bytes, size_t size)
{
    uLongf room = compressBound(size);
    struct wire_writer packed = wire_writer(xcalloc(sizeof(uint32_t) + room, 1), sizeof(uint32_t));
    wire_put_be(&packed, size, sizeof(uint32_t));
    if (compress2(packed.bytes + packed.size, &room, bytes, size, Z_BEST_SPEED) != Z_OK)
        allocated(NULL);
    buffer_append(out, packed.bytes, packed.size + room);
    free(packed.bytes);
}

void blast_study_name(struct blast_study *study, const char *name)
{
    struct blast_event *event = &study->event;
    event_take_file_name(event, name);
    if (!*event->file_name)
        text_clean(event->file_name, sizeof event->file_name, name, strlen(name));
}

/* Blastware's own reading of an event goes before ours. */
void blast_study_facts(struct blast_study *study, const struct event_facts *facts)
{
    char name[BLAST_WORD_SIZE];
    if (facts->text.size == 0 || !study_packed_export(study, facts->text)) {
        image_decode(&study->event, facts);
        if (facts->text.size > 0)
            blast_remark(study->event.unread, "The export in this file could not be read.");
        work_out(study);
    }
    if (facts->name.size > 0)
        blast_study_name(study, text_clean(name, sizeof name, facts->name.bytes, facts->name.size));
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
