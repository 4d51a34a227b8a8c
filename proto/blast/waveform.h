/* The samples of a waveform image: delta-coded segments of one channel each, in rotation. */
#ifndef PROTO_BLAST_WAVEFORM_H
#define PROTO_BLAST_WAVEFORM_H

#include "proto/blast/chain.h"
#include "proto/blast/event.h"

/* Appends a segment's samples in counts, from its two leading ones on. False unless its blocks
 * fill the reader exactly. */
bool waveform_read_segment(struct blast_trace *trace, struct wire_reader segment);

/* Fills the empty traces with counts, and adds up what it passes over. Returns NULL, or why there
 * are none. */
const char *waveform_decode(struct blast_trace traces[static BLAST_CHANNELS],
                            struct wire_reader image, struct leftovers *leftovers);

#endif
