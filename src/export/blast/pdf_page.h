/* Drawing on the pages of a PDF report. Lengths are in points, from the top left. */
#ifndef EXPORT_BLAST_PDF_PAGE_H
#define EXPORT_BLAST_PDF_PAGE_H

#include "src/base/buffer.h"
#include "src/blast/report.h"

#include <hpdf.h>

struct pdf_page {
    HPDF_Doc document;
    HPDF_Page paper;
    HPDF_Font fonts[2][2]; /* standard or embedded, regular or bold; loaded when needed */
    bool lacks_font;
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

/* The page must stay where it is until pdf_close(). */
void pdf_open(struct pdf_page *page, bool is_letter, const char *title);

/* Goes on to a fresh sheet. */
void pdf_turn(struct pdf_page *page);

/* Appends the file, and frees the page either way. */
bool pdf_close(struct pdf_page *page, struct buffer *out, struct error *error);

/* `y` is the baseline. Text beyond Windows-1252 is set in an embedded font. */
void pdf_text(struct pdf_page *page, double x, double y, struct lettering lettering,
              const char *text);

/* Breaks lines to the box's width and returns the height needed; a box without height only
 * measures. */
double pdf_paragraph(struct pdf_page *page, struct box box, struct lettering lettering,
                     const char *text);

void pdf_pen(struct pdf_page *page, uint32_t ink, double width, bool is_dashed);
void pdf_move(struct pdf_page *page, double x, double y);
void pdf_draw(struct pdf_page *page, double x, double y);
void pdf_stroke(struct pdf_page *page);
void pdf_line(struct pdf_page *page, double x0, double y0, double x1, double y1);
void pdf_frame(struct pdf_page *page, struct box box);
void pdf_fill(struct pdf_page *page, struct box box, uint32_t ink);

#endif
