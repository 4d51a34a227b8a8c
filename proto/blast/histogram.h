/* The intervals of a histogram image: a peak and a half-period for each channel. */
#ifndef PROTO_BLAST_HISTOGRAM_H
#define PROTO_BLAST_HISTOGRAM_H

#include "proto/blast/chain.h"
#include "proto/blast/event.h"

bool image_is_histogram(struct wire_reader image);

/* Fills the empty traces with peaks in counts and their frequencies, and adds up what it passes
 * over. Returns NULL, or why there are none. */
const char *histogram_decode(struct blast_trace traces[static BLAST_CHANNELS],
                             struct wire_reader image, int rate_hz, struct leftovers *leftovers);

#endif
