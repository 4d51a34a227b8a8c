#include "src/export/blast/pdf_page.h"

#include "src/base/text.h"

#include <limits.h>
#include <math.h>
#include <unistd.h>

#define LINE_SPACING 1.3
#define EMBEDDED_SCALE 0.92 /* which makes it look as large as the standard font */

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

/* The standard fonts, which every reader has, take Windows-1252. 0 if it has no such character. */
static char to_windows_1252(uint32_t character)
{
    if (character < 0x80 || (character >= 0xA0 && character <= 0xFF))
        return (char)character;
    for (int byte = 0x80; byte < 0xA0; byte++) {
        const char *text = (const char[]){(char)byte, '\0'};
        if (text_next(&text, NULL) == character)
            return (char)byte;
    }
    return 0;
}

/* Returns whether that took UTF-8, of which the library reads up to three bytes. */
static bool encode(char out[static TEXT_LIMIT], const char *text)
{
    bool is_wide = false;
    size_t length = 0;
    for (const char *at = text; *at && !is_wide;)
        is_wide = !to_windows_1252(text_next(&at, NULL));
    while (*text && length + 4 < TEXT_LIMIT) {
        const uint32_t character = text_next(&text, NULL);
        if (is_wide)
            length += text_encode(out + length, character <= 0xFFFF ? character : '?');
        else
            out[length++] = to_windows_1252(character);
    }
    out[length] = '\0';
    return is_wide;
}

static HPDF_Font embedded_font(struct pdf_page *page, bool is_bold)
{
    static const char *const folders[] = {"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF",
                                          "truetype"};
    char path[PATH_MAX];
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        text_format(path, sizeof path, "/usr/share/fonts/%s/DejaVuSans%s.ttf", folders[i],
                    is_bold ? "-Bold" : "");
        if (access(path, R_OK) != 0)
            continue;
        if (!page->fonts[true][!is_bold])
            HPDF_UseUTFEncodings(page->document);
        return HPDF_GetFont(page->document,
                            HPDF_LoadTTFontFromFile(page->document, path, HPDF_TRUE), "UTF-8");
    }
    page->lacks_font = true;
    return page->fonts[false][is_bold];
}

/* Encodes the text, and chooses the font for it. Returns its width. */
static double prepare_text(struct pdf_page *page, char encoded[static TEXT_LIMIT],
                           struct lettering lettering, const char *text)
{
    const bool is_wide = encode(encoded, text);
    HPDF_Font *font = &page->fonts[is_wide][lettering.is_bold];
    if (!*font)
        *font = embedded_font(page, lettering.is_bold);
    HPDF_Page_SetFontAndSize(page->paper, *font, lettering.size * (is_wide ? EMBEDDED_SCALE : 1));
    return HPDF_Page_TextWidth(page->paper, encoded);
}

void pdf_open(struct pdf_page *page, bool is_letter, const char *title)
{
    char encoded[TEXT_LIMIT];
    *page = (struct pdf_page){.is_letter = is_letter};
    page->document = allocated(HPDF_New(note_failure, page));
    HPDF_SetCompressionMode(page->document, HPDF_COMP_ALL);
    HPDF_SetInfoAttr(page->document, HPDF_INFO_TITLE,
                     encode(encoded, title) ? "Vibration report" : encoded);
    HPDF_SetInfoAttr(page->document, HPDF_INFO_CREATOR, "pitwall " PACKAGE_VERSION);
    page->fonts[false][false] = HPDF_GetFont(page->document, "Helvetica", "WinAnsiEncoding");
    page->fonts[false][true] = HPDF_GetFont(page->document, "Helvetica-Bold", "WinAnsiEncoding");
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
    bool ok =
        !page->has_failed && !page->lacks_font && HPDF_SaveToStream(page->document) == HPDF_OK;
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
    if (page->lacks_font)
        return fail_with(
            error, "a name in this report needs the font DejaVu Sans; install fonts-dejavu-core");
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

void pdf_text(struct pdf_page *page, double x, double y, struct lettering lettering,
              const char *text)
{
    char encoded[TEXT_LIMIT];
    const double width = prepare_text(page, encoded, lettering, text);
    set_fill(page, lettering.ink);
    HPDF_Page_BeginText(page->paper);
    HPDF_Page_TextOut(page->paper, x - width * lettering.align / ALIGN_RIGHT, page->height - y,
                      encoded);
    HPDF_Page_EndText(page->paper);
}

/* The whole words that fit; or failing that, the characters. */
static int line_length(struct pdf_page *page, double width, struct lettering lettering,
                       const char *text)
{
    char line[TEXT_LIMIT], encoded[TEXT_LIMIT];
    const char *end = text;
    for (int by_words = 1; by_words >= 0 && end == text; by_words--)
        for (const char *next = text; *next; end = next) {
            text_next(&next, NULL);
            next += by_words ? strcspn(next, " ") : 0;
            text_format(line, sizeof line, "%.*s", (int)(next - text), text);
            if (prepare_text(page, encoded, lettering, line) > width && (by_words || end > text))
                break;
        }
    return (int)(end - text);
}

double pdf_paragraph(struct pdf_page *page, struct box box, struct lettering lettering,
                     const char *text)
{
    char line[TEXT_LIMIT];
    double used = 0;
    for (const char *rest = text; *rest; rest += strspn(rest, " ")) {
        const int length = line_length(page, box.width, lettering, rest);
        if (used + lettering.size <= box.height)
            pdf_text(page, box.left, box.top + used + lettering.size, lettering,
                     text_format(line, sizeof line, "%.*s", length, rest));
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
