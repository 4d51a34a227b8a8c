/* Drawing on the page of an event's PDF report. Lengths are in points, from the top left. */
#ifndef EXPORT_BLAST_PDF_PAGE_H
#define EXPORT_BLAST_PDF_PAGE_H

#include "src/base/buffer.h"
#include "src/blast/report.h"

#include <hpdf.h>

struct page {
    HPDF_Doc document;
    HPDF_Page paper;
    HPDF_Font regular, bold;
    double width, height;
    bool is_letter;
    bool has_failed; /* a call of the library's; check it once, at the end */
};

struct box {
    double left, top, width, height;
};

/* These cut a strip off the box and return it. */
struct box box_take_top(struct box *box, double height);
struct box box_take_left(struct box *box, double width);

/* Colours are 0xRRGGBB. */
enum {
    INK_BLACK = 0x1A1A1A,
    INK_GREY = 0x666666,
    INK_RULE = 0xBBBBBB,
    INK_GRID = 0xE4E4E4,
    INK_RED = 0xB3261E
};

enum align {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT
};

struct lettering {
    double size;
    uint32_t ink;
    bool is_bold;
    enum align align;
};

/* The page must stay where it is until page_close(). */
void page_open(struct page *page, bool is_letter, const char *title);

/* Goes on to a fresh sheet. */
void page_turn(struct page *page);

/* Appends the file, and frees the page either way. */
bool page_close(struct page *page, struct buffer *out, struct error *error);

/* `y` is the baseline. A character that the font lacks becomes a question mark. */
void page_text(struct page *page, double x, double y, struct lettering lettering, const char *text);

/* Breaks lines to the box's width and returns the height needed; a box without height only
 * measures. */
double page_paragraph(struct page *page, struct box box, struct lettering lettering,
                      const char *text);

void page_pen(struct page *page, uint32_t ink, double width, bool is_dashed);
void page_move(struct page *page, double x, double y);
void page_draw(struct page *page, double x, double y);
void page_stroke(struct page *page);
void page_line(struct page *page, double x0, double y0, double x1, double y1);
void page_frame(struct page *page, struct box box);
void page_fill(struct page *page, struct box box, uint32_t ink);

/* event_plots.c */
void page_compliance_chart(struct page *page, struct box box, const struct blast_report *report,
                           int bank);
void page_traces(struct page *page, struct box box, const struct blast_report *report, int bank);

#endif
