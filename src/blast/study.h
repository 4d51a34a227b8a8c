/* An event with all that is worked out from it. Its text is safe to show. */
#ifndef BLAST_STUDY_H
#define BLAST_STUDY_H

#include "proto/blast/event_file.h"
#include "src/base/buffer.h"
#include "src/base/error.h"
#include "src/blast/compliance.h"
#include "src/blast/spectrum.h"

/* The longest record, as an export of four channels in UTF-16. */
enum {
    BLAST_FILE_LIMIT_BYTES = 200 * 1000 * 1000
};

struct blast_study {
    struct blast_event event;
    struct blast_figures figures;
    struct blast_digest digest;
    struct spectrum spectra[BLAST_ALL_CHANNELS];
};

/* Leaves the spectra empty. */
void blast_study_facts(struct blast_study *study, const struct event_facts *facts);

/* Takes what the event lacks from the name of its file. */
void blast_study_name(struct blast_study *study, const char *name);
/* Appends an ASCII export as an event file keeps it. */
void blast_pack_export(struct buffer *out, const uint8_t *bytes, size_t size);

/* Whether a file that begins so is an event file, an image or an ASCII export. */
bool blast_study_recognises(const uint8_t *head, size_t size);

/* Reads any of those. After a failure there is nothing to free. */
bool blast_study_file(struct blast_study *study, const uint8_t *bytes, size_t size,
                      struct error *error);

/* One geophone's peak vector sum, as every report gives it. */
struct vector_sum {
    double mm_s;
    double time_s;      /* NAN if unknown, or if the samples disagree with the unit's own peaks */
    bool is_over_range; /* so the true sum is larger */
};

struct vector_sum blast_study_vector_sum(const struct blast_study *study, int bank);

void blast_study_free(struct blast_study *study);

#endif
