/* The parts that the report on an event and that on a site share. */
#ifndef EXPORT_BLAST_PDF_LAYOUT_H
#define EXPORT_BLAST_PDF_LAYOUT_H

#include "src/export/blast/pdf_page.h"

#define MARGIN 42.0
#define GAP 12.0
#define PADDING 8.0
#define BODY_SIZE 8.5

extern const struct lettering pdf_body, pdf_faint, pdf_strong;

/* All of the page that is printed on. */
struct box pdf_sheet(const struct pdf_page *page);
uint32_t pdf_outcome_ink(enum blast_outcome outcome);

struct pdf_title {
    const char *firm; /* may be empty */
    const char *text, *when, *remark;
};

/* These take their room from the top of what is left, and the last from its bottom. */
void pdf_title(struct pdf_page *page, struct box *rest, struct pdf_title title);
void pdf_verdict(struct pdf_page *page, struct box *rest, enum blast_outcome outcome,
                 const char *headline, const char *reasons, const char *cautions);
void pdf_heading(struct pdf_page *page, struct box *rest, const char *text);
/* It adds the source of the limits, and pitwall's name. */
void pdf_footer(struct pdf_page *page, struct box *rest, const char *remarks,
                const struct blast_limits *limits);

#endif
