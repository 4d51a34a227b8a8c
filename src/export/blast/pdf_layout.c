#include "src/export/blast/pdf_layout.h"

#include "src/base/text.h"

const struct lettering pdf_body = {.size = BODY_SIZE, .ink = INK_BLACK};
const struct lettering pdf_faint = {.size = BODY_SIZE, .ink = INK_GREY};
const struct lettering pdf_strong = {.size = BODY_SIZE, .ink = INK_BLACK, .is_bold = true};

static const struct {
    uint32_t ink, tint;
} looks[] = {
    [OUTCOME_NOT_JUDGED] = {INK_GREY, 0xF0F0F0}, [OUTCOME_WITHIN] = {0x1B6E3F, 0xEAF5EE},
    [OUTCOME_UNDECIDED] = {0x8A5A00, 0xFDF4E0},  [OUTCOME_OVER_RANGE] = {INK_RED, 0xFBEBEA},
    [OUTCOME_EXCEEDED] = {INK_RED, 0xFBEBEA},
};

struct box pdf_sheet(const struct pdf_page *page)
{
    return (struct box){MARGIN, MARGIN - 4, page->width - 2 * MARGIN,
                        page->height - 2 * MARGIN + 12};
}

uint32_t pdf_outcome_ink(enum blast_outcome outcome)
{
    return looks[outcome].ink;
}

void pdf_title(struct pdf_page *page, struct box *rest, struct pdf_title title)
{
    const struct box box = box_take_top(rest, 36);
    const double right = box.left + box.width;
    if (*title.firm)
        pdf_text(page, box.left, box.top - 1, (struct lettering){9.5, INK_GREY, true, ALIGN_LEFT},
                 title.firm);
    pdf_text(page, box.left, box.top + 20, (struct lettering){19, INK_BLACK, true, ALIGN_LEFT},
             title.text);
    pdf_text(page, right, box.top + 9, (struct lettering){11, INK_BLACK, true, ALIGN_RIGHT},
             title.when);
    pdf_text(page, right, box.top + 21, (struct lettering){BODY_SIZE, INK_GREY, false, ALIGN_RIGHT},
             title.remark);
}

void pdf_verdict(struct pdf_page *page, struct box *rest, enum blast_outcome outcome,
                 const char *headline, const char *reasons, const char *cautions)
{
    const uint32_t ink = looks[outcome].ink;
    const struct {
        struct lettering lettering;
        const char *text;
    } paragraphs[] = {{{.size = 12, .ink = ink, .is_bold = true}, headline},
                      {pdf_body, reasons},
                      {pdf_strong, cautions}};
    const double width = rest->width - 3 * PADDING;
    double height = 2 * PADDING - 3;
    for (size_t i = 0; i < COUNT_OF(paragraphs); i++)
        height += pdf_paragraph(page, (struct box){.width = width}, paragraphs[i].lettering,
                                paragraphs[i].text);

    struct box box = box_take_top(rest, height);
    pdf_fill(page, box, looks[outcome].tint);
    pdf_fill(page, box_take_left(&box, PADDING / 2), ink);
    box_take_left(&box, PADDING);
    box_take_top(&box, PADDING - 2);
    box.width = width;
    for (size_t i = 0; i < COUNT_OF(paragraphs); i++)
        box_take_top(&box, pdf_paragraph(page, box, paragraphs[i].lettering, paragraphs[i].text));
}

void pdf_heading(struct pdf_page *page, struct box *rest, const char *text)
{
    const struct box box = box_take_top(rest, 18);
    pdf_text(page, box.left, box.top + 9,
             (struct lettering){.size = 9.5, INK_BLACK, true, ALIGN_LEFT}, text);
    pdf_pen(page, INK_RULE, 0.6, false);
    pdf_line(page, box.left, box.top + 13, box.left + box.width, box.top + 13);
}

void pdf_footer(struct pdf_page *page, struct box *rest, const char *remarks,
                const struct blast_limits *limits)
{
    const struct lettering print = {.size = 6.5, .ink = INK_GREY};
    char text[REPORT_PARAGRAPH_SIZE];
    text_format(text, sizeof text, "%s %sMade with pitwall " PACKAGE_VERSION ".", remarks,
                limits->curve != CURVE_NONE
                    ? "The curve is taken from secondary sources; the published standard governs. "
                    : "");
    const double height = pdf_paragraph(page, (struct box){.width = rest->width}, print, text);
    rest->height -= height + PADDING;
    const double top = rest->top + rest->height + PADDING;
    pdf_pen(page, INK_RULE, 0.6, false);
    pdf_line(page, rest->left, top - 3, rest->left + rest->width, top - 3);
    pdf_paragraph(page, (struct box){rest->left, top, rest->width, height}, print, text);
}
