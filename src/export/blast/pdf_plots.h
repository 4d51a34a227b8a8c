/* The compliance chart and the traces of the PDF reports. */
#ifndef EXPORT_BLAST_PDF_PLOTS_H
#define EXPORT_BLAST_PDF_PLOTS_H

#include "src/blast/chart.h"
#include "src/export/blast/pdf_page.h"

#define GUTTER 30.0
#define AXIS_HEIGHT 22.0

void pdf_compliance_chart(struct pdf_page *page, struct box box, const struct blast_report *report,
                          int bank);
void pdf_traces(struct pdf_page *page, struct box box, const struct blast_report *report, int bank);

/* For a chart with other marks: its grid and labels, with room around the box for those; then its
 * limit; and places on it. */
void pdf_chart_grid(struct pdf_page *page, struct box box, const struct blast_chart *chart);
void pdf_chart_limit(struct pdf_page *page, struct box box, const struct blast_chart *chart);
double pdf_chart_x(struct box box, double hz);
double pdf_chart_y(struct box box, const struct blast_chart *chart, double velocity);
void pdf_axis_label(struct pdf_page *page, double x, double y, enum align align, const char *text);

#endif
