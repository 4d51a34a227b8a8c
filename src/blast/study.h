/* An event with all that is worked out from it. Its text is safe to show. */
#ifndef BLAST_STUDY_H
#define BLAST_STUDY_H

#include "proto/blast/event_file.h"
#include "src/base/error.h"
#include "src/blast/compliance.h"
#include "src/blast/spectrum.h"

struct blast_study {
    struct blast_event event;
    struct blast_figures figures;
    struct blast_digest digest;
    struct spectrum spectra[BLAST_ALL_CHANNELS];
};

/* Leaves the spectra empty. */
void blast_study_facts(struct blast_study *study, const struct event_facts *facts);

/* Whether a file that begins so is an event file, an image or an ASCII export. */
bool blast_study_recognises(const uint8_t *head, size_t size);

/* Reads any of those. After a failure there is nothing to free. */
bool blast_study_file(struct blast_study *study, const uint8_t *bytes, size_t size,
                      struct error *error);

void blast_study_free(struct blast_study *study);

#endif
