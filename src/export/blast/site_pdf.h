/* The report on a site and a period, to print. */
#ifndef EXPORT_BLAST_SITE_PDF_H
#define EXPORT_BLAST_SITE_PDF_H

#include "src/export/blast/site_summary.h"

bool site_write_pdf(struct buffer *out, const struct site_summary *summary, struct error *error);

#endif
