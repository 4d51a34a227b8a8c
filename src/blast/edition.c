#include "src/blast/edition.h"

#include "src/blast/limits.h"

int64_t blast_edition(void)
{
    return (int64_t)BLAST_DECODER_EDITION << 32 | curves_checksum();
}
