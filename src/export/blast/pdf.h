/* Reports on events, to print. */
#ifndef EXPORT_BLAST_PDF_H
#define EXPORT_BLAST_PDF_H

#include "src/base/buffer.h"
#include "src/export/blast/listing.h"

/* A page for each bank: A4, or with imperial units US Letter. */
bool event_write_pdf(struct buffer *out, const struct blast_report *report, struct error *error);
/* The same for each event of a list, in one file. */
bool events_write_pdf(struct buffer *out, const struct listing *listing, struct error *error);

#endif
