#include "src/export/blast/pdf_page.h"

#include "src/base/text.h"

#include <math.h>

#define LINE_SPACING 1.3

enum {
    TEXT_LIMIT = REPORT_PARAGRAPH_SIZE,
    CHUNK_SIZE = 4096
};

struct box box_take_top(struct box *box, double height)
{
    const struct box strip = {box->left, box->top, box->width, fmin(height, box->height)};
    box->top += strip.height;
    box->height -= strip.height;
    return strip;
}

struct box box_take_left(struct box *box, double width)
{
    const struct box strip = {box->left, box->top, fmin(width, box->width), box->height};
    box->left += strip.width;
    box->width -= strip.width;
    return strip;
}

static void note_failure(HPDF_STATUS code, HPDF_STATUS detail, void *page)
{
    (void)detail;
    ((struct pdf_page *)page)->has_failed |= code != HPDF_STREAM_EOF;
}

/* The standard fonts, which every reader has, take Windows-1252. */
static char to_font(uint32_t character)
{
    if (character < 0x80 || (character >= 0xA0 && character <= 0xFF))
        return (char)character;
    for (int byte = 0x80; byte < 0xA0; byte++) {
        const char *text = (const char[]){(char)byte, '\0'};
        if (text_next(&text, NULL) == character)
            return (char)byte;
    }
    return '?';
}

static char *encode(char out[static TEXT_LIMIT], const char *text)
{
    size_t length = 0;
    while (*text && length + 1 < TEXT_LIMIT)
        out[length++] = to_font(text_next(&text, NULL));
    out[length] = '\0';
    return out;
}

void pdf_open(struct pdf_page *page, bool is_letter, const char *title)
{
    char encoded[TEXT_LIMIT];
    *page = (struct pdf_page){.is_letter = is_letter};
    page->document = allocated(HPDF_New(note_failure, page));
    HPDF_SetCompressionMode(page->document, HPDF_COMP_ALL);
    HPDF_SetInfoAttr(page->document, HPDF_INFO_TITLE, encode(encoded, title));
    HPDF_SetInfoAttr(page->document, HPDF_INFO_CREATOR, "pitwall " PACKAGE_VERSION);
    page->regular = HPDF_GetFont(page->document, "Helvetica", "WinAnsiEncoding");
    page->bold = HPDF_GetFont(page->document, "Helvetica-Bold", "WinAnsiEncoding");
    pdf_turn(page);
}

void pdf_turn(struct pdf_page *page)
{
    page->paper = HPDF_AddPage(page->document);
    HPDF_Page_SetSize(page->paper, page->is_letter ? HPDF_PAGE_SIZE_LETTER : HPDF_PAGE_SIZE_A4,
                      HPDF_PAGE_PORTRAIT);
    HPDF_Page_SetLineJoin(page->paper, HPDF_ROUND_JOIN);
    page->width = HPDF_Page_GetWidth(page->paper);
    page->height = HPDF_Page_GetHeight(page->paper);
}

bool pdf_close(struct pdf_page *page, struct buffer *out, struct error *error)
{
    bool ok = !page->has_failed && HPDF_SaveToStream(page->document) == HPDF_OK;
    for (HPDF_UINT32 left = ok ? HPDF_GetStreamSize(page->document) : 0; ok && left > 0;) {
        HPDF_BYTE chunk[CHUNK_SIZE];
        HPDF_UINT32 size = left < sizeof chunk ? left : sizeof chunk;
        HPDF_ReadFromStream(page->document, chunk, &size);
        buffer_append(out, chunk, size);
        left -= size;
        ok = size > 0 && !page->has_failed;
    }
    const HPDF_STATUS code = HPDF_GetError(page->document);
    HPDF_Free(page->document);
    return ok || fail_with(error,
                           "the PDF could not be made (libharu error %04lx); export the "
                           "event in another format",
                           (unsigned long)code);
}

static HPDF_REAL part_of(uint32_t ink, int shift)
{
    return (HPDF_REAL)(ink >> shift & 0xFF) / 0xFF;
}

static void set_fill(struct pdf_page *page, uint32_t ink)
{
    HPDF_Page_SetRGBFill(page->paper, part_of(ink, 16), part_of(ink, 8), part_of(ink, 0));
}

static void set_font(struct pdf_page *page, struct lettering lettering)
{
    HPDF_Page_SetFontAndSize(page->paper, lettering.is_bold ? page->bold : page->regular,
                             lettering.size);
}

static void put_encoded(struct pdf_page *page, double x, double y, struct lettering lettering,
                        const char *encoded)
{
    set_fill(page, lettering.ink);
    HPDF_Page_BeginText(page->paper);
    HPDF_Page_TextOut(page->paper,
                      x - HPDF_Page_TextWidth(page->paper, encoded) * lettering.align / ALIGN_RIGHT,
                      page->height - y, encoded);
    HPDF_Page_EndText(page->paper);
}

void pdf_text(struct pdf_page *page, double x, double y, struct lettering lettering,
              const char *text)
{
    char encoded[TEXT_LIMIT];
    set_font(page, lettering);
    put_encoded(page, x, y, lettering, encode(encoded, text));
}

double pdf_paragraph(struct pdf_page *page, struct box box, struct lettering lettering,
                     const char *text)
{
    char encoded[TEXT_LIMIT], line[TEXT_LIMIT];
    double used = 0;
    set_font(page, lettering);
    for (const char *rest = encode(encoded, text); *rest; rest += strspn(rest, " ")) {
        size_t length = HPDF_Page_MeasureText(page->paper, rest, box.width, HPDF_TRUE, NULL);
        if (length == 0)
            length = HPDF_Page_MeasureText(page->paper, rest, box.width, HPDF_FALSE, NULL);
        length += length == 0;
        memcpy(line, rest, length);
        line[length] = '\0';
        if (used + lettering.size <= box.height)
            put_encoded(page, box.left, box.top + used + lettering.size, lettering, line);
        used += LINE_SPACING * lettering.size;
        rest += length;
    }
    return used;
}

void pdf_pen(struct pdf_page *page, uint32_t ink, double width, bool is_dashed)
{
    HPDF_Page_SetRGBStroke(page->paper, part_of(ink, 16), part_of(ink, 8), part_of(ink, 0));
    HPDF_Page_SetLineWidth(page->paper, width);
    /* The type of the pattern's items differs between releases of the library. */
    HPDF_DashMode dashes = {.ptn = {3, 2}};
    HPDF_Page_SetDash(page->paper, dashes.ptn, is_dashed ? 2 : 0, 0);
}

void pdf_move(struct pdf_page *page, double x, double y)
{
    HPDF_Page_MoveTo(page->paper, x, page->height - y);
}

void pdf_draw(struct pdf_page *page, double x, double y)
{
    HPDF_Page_LineTo(page->paper, x, page->height - y);
}

void pdf_stroke(struct pdf_page *page)
{
    HPDF_Page_Stroke(page->paper);
}

void pdf_line(struct pdf_page *page, double x0, double y0, double x1, double y1)
{
    pdf_move(page, x0, y0);
    pdf_draw(page, x1, y1);
    pdf_stroke(page);
}

static void trace_box(struct pdf_page *page, struct box box)
{
    HPDF_Page_Rectangle(page->paper, box.left, page->height - box.top - box.height, box.width,
                        box.height);
}

void pdf_frame(struct pdf_page *page, struct box box)
{
    trace_box(page, box);
    pdf_stroke(page);
}

void pdf_fill(struct pdf_page *page, struct box box, uint32_t ink)
{
    set_fill(page, ink);
    trace_box(page, box);
    HPDF_Page_Fill(page->paper);
}
