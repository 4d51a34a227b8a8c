/* Checks our decoding of a binary event against Blastware's export of it. */
#ifndef BLAST_AGREEMENT_H
#define BLAST_AGREEMENT_H

#include "src/blast/study.h"

/* Sample for sample where the export has samples, and otherwise by its peaks. The error says how
 * they first differ. */
bool blast_decoding_agrees(const struct blast_event *decoded, const struct blast_event *exported,
                           struct error *difference);

#endif
