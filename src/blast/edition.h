/* Which decoders and curves a digest came from, so that a stored one is known to be out of date. */
#ifndef BLAST_EDITION_H
#define BLAST_EDITION_H

#include <stdint.h>

/* Raise this with any change that can give some event another digest, or lays a stored one out in
 * another way. tests/blast/edition_test.c pins a set of digests to it. */
enum {
    BLAST_DECODER_EDITION = 2
};

/* That number and the table of curves in one. It is positive; editions have no order. */
int64_t blast_edition(void);

#endif
