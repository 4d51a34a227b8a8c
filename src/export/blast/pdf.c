/* The layout of the event report, which has a page for each bank of channels. */
#include "src/base/text.h"
#include "src/export/blast/event.h"
#include "src/export/blast/pdf_page.h"

#include <math.h>

#define MARGIN 42.0
#define GAP 12.0
#define PADDING 8.0
#define BODY_SIZE 8.5
#define ROW_HEIGHT 15.5
#define FACT_LABEL_WIDTH 62.0
#define ROW_LABEL_WIDTH 64.0
#define CHART_WIDTH 205.0
#define RESULTS_HEIGHT 196.0
#define LEAST_TRACES_HEIGHT 130.0

static const struct lettering body = {.size = BODY_SIZE, .ink = INK_BLACK};
static const struct lettering faint = {.size = BODY_SIZE, .ink = INK_GREY};
static const struct lettering strong = {.size = BODY_SIZE, .ink = INK_BLACK, .is_bold = true};

static struct box measuring(double width)
{
    return (struct box){.width = width};
}

static void draw_title(struct pdf_page *page, struct box *rest, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    const struct box box = box_take_top(rest, 36);
    const double right = box.left + box.width;
    char time[BLAST_TEXT_SIZE], text[REPORT_LINE_SIZE];
    pdf_text(
        page, box.left, box.top + 20, (struct lettering){.size = 19, INK_BLACK, true, ALIGN_LEFT},
        event->kind == BLAST_HISTOGRAM ? "Vibration histogram report" : "Vibration event report");
    pdf_text(page, right, box.top + 9, (struct lettering){11, INK_BLACK, true, ALIGN_RIGHT},
             event->time_s == BLAST_NO_TIME ? "Time unknown"
                                            : blast_time_text(time, event->time_s));
    pdf_text(page, right, box.top + 21, (struct lettering){BODY_SIZE, INK_GREY, false, ALIGN_RIGHT},
             text_format(text, sizeof text, "by the clock of seismograph %s", event->serial));
}

static void draw_verdict(struct pdf_page *page, struct box *rest, const struct blast_report *report)
{
    static const struct {
        uint32_t ink, tint;
    } looks[] = {
        [OUTCOME_WITHIN] = {0x1B6E3F, 0xEAF5EE},
        [OUTCOME_UNDECIDED] = {0x8A5A00, 0xFDF4E0},
        [OUTCOME_OVER_RANGE] = {INK_RED, 0xFBEBEA},
        [OUTCOME_EXCEEDED] = {INK_RED, 0xFBEBEA},
    };
    const uint32_t ink = looks[report->verdict.overall].ink;
    const struct {
        struct lettering lettering;
        const char *text;
    } paragraphs[] = {{{.size = 12, .ink = ink, .is_bold = true}, report->headline},
                      {body, report->reasons},
                      {strong, report->cautions}};
    const double width = rest->width - 3 * PADDING;
    double height = 2 * PADDING - 3;
    for (size_t i = 0; i < COUNT_OF(paragraphs); i++)
        height +=
            pdf_paragraph(page, measuring(width), paragraphs[i].lettering, paragraphs[i].text);

    struct box box = box_take_top(rest, height);
    pdf_fill(page, box, looks[report->verdict.overall].tint);
    pdf_fill(page, box_take_left(&box, PADDING / 2), ink);
    box_take_left(&box, PADDING);
    box_take_top(&box, PADDING - 2);
    box.width = width;
    for (size_t i = 0; i < COUNT_OF(paragraphs); i++)
        box_take_top(&box, pdf_paragraph(page, box, paragraphs[i].lettering, paragraphs[i].text));
}

static void draw_heading(struct pdf_page *page, struct box *rest, const char *text)
{
    const struct box box = box_take_top(rest, 18);
    pdf_text(page, box.left, box.top + 9,
             (struct lettering){.size = 9.5, INK_BLACK, true, ALIGN_LEFT}, text);
    pdf_pen(page, INK_RULE, 0.6, false);
    pdf_line(page, box.left, box.top + 13, box.left + box.width, box.top + 13);
}

/* Returns the height used. */
static double draw_facts(struct pdf_page *page, struct box box, const char *heading,
                         const struct report_facts *facts)
{
    const double top = box.top;
    draw_heading(page, &box, heading);
    if (facts->count == 0)
        box_take_top(&box, pdf_paragraph(page, box, faint, "None were recorded."));
    for (size_t i = 0; i < facts->count; i++) {
        struct box value = box;
        struct box label = box_take_left(&value, FACT_LABEL_WIDTH);
        label.width -= 4;
        box_take_top(&box, fmax(pdf_paragraph(page, label, faint, facts->items[i].label),
                                pdf_paragraph(page, value, body, facts->items[i].value)));
    }
    return box.top - top;
}

static void draw_row(struct pdf_page *page, struct box line, const struct report_row *row,
                     unsigned channels, struct lettering lettering)
{
    const double baseline = line.top + ROW_HEIGHT - 5;
    pdf_text(page, line.left, baseline, faint, row->label);
    box_take_left(&line, ROW_LABEL_WIDTH);
    lettering.align = ALIGN_RIGHT;
    lettering.size = 8;
    const int count = __builtin_popcount(channels);
    for (int channel = 0, column = 0; channel < BLAST_ALL_CHANNELS; channel++)
        if (channels_have(channels, channel))
            pdf_text(page, line.left + line.width * ++column / count, baseline, lettering,
                     row->cells[channel]);
}

static void draw_figures(struct pdf_page *page, struct box box, const struct blast_report *report,
                         int bank)
{
    const char *heading = bank == 0 ? "Results, first geophone (page 1 of 2)"
                                    : "Results, second geophone (page 2 of 2)";
    const unsigned channels = report->channels & channels_of_bank(bank);
    draw_heading(page, &box, blast_report_banks(report) > 1 ? heading : "Results");
    draw_row(page, box_take_top(&box, ROW_HEIGHT), &report->names, channels, faint);
    for (size_t i = 0; i <= report->row_count; i++) {
        pdf_pen(page, INK_GRID, 0.5, false);
        if (i == report->row_count || *report->rows[i].label)
            pdf_line(page, box.left, box.top, box.left + box.width, box.top);
        if (i < report->row_count)
            draw_row(page, box_take_top(&box, ROW_HEIGHT), &report->rows[i], channels,
                     i == 0 ? strong : body);
    }
    pdf_text(page, box.left, box.top + ROW_HEIGHT - 3, faint, "Peak vector sum");
    pdf_text(page, box.left + ROW_LABEL_WIDTH + GAP, box.top + ROW_HEIGHT - 3, strong,
             report->vector_sums[bank]);
}

/* Takes its room from the bottom of the page. */
static void draw_footer(struct pdf_page *page, struct box *rest, const struct blast_report *report)
{
    const struct lettering print = {.size = 6.5, .ink = INK_GREY};
    char text[REPORT_PARAGRAPH_SIZE];
    const bool is_waveform = report->study->event.kind == BLAST_WAVEFORM;
    text_format(text, sizeof text,
                "%s Peaks above 100 Hz are charted at the right edge, and those below 1 Hz or with "
                "no frequency at the left. ",
                is_waveform ? "Every half-cycle peak of each geophone is judged at its "
                              "zero-crossing (ZC) frequency."
                            : "Only each interval's largest peak is kept, so a pass must hold at "
                              "every frequency.");
    if (is_waveform)
        text_append(text, sizeof text,
                    "FFT frequency is that of the largest amplitude from 2 to 250 Hz. ");
    if (report->choices.limits.curve != CURVE_NONE)
        text_append(text, sizeof text,
                    "The curve is taken from secondary sources; the published standard governs. ");
    text_append(text, sizeof text, "Made with pitwall " PACKAGE_VERSION ".");
    const double height = pdf_paragraph(page, measuring(rest->width), print, text);
    rest->height -= height + PADDING;
    const double top = rest->top + rest->height + PADDING;
    pdf_pen(page, INK_RULE, 0.6, false);
    pdf_line(page, rest->left, top - 3, rest->left + rest->width, top - 3);
    pdf_paragraph(page, (struct box){rest->left, top, rest->width, height}, print, text);
}

static void draw_page(struct pdf_page *page, const struct blast_report *report, int bank)
{
    const struct blast_event *event = &report->study->event;
    struct box rest = {MARGIN, MARGIN - 4, page->width - 2 * MARGIN,
                       page->height - 2 * MARGIN + 12};
    const double left_width = rest.width - CHART_WIDTH - GAP;
    draw_footer(page, &rest, report);
    draw_title(page, &rest, report);
    draw_verdict(page, &rest, report);
    box_take_top(&rest, GAP);

    struct box right = rest;
    right.height -= RESULTS_HEIGHT + LEAST_TRACES_HEIGHT;
    const double notes_height =
        draw_facts(page, box_take_left(&right, left_width), "Site and notes", &report->notes);
    box_take_left(&right, GAP);
    box_take_top(
        &rest, fmax(notes_height, draw_facts(page, right, "Recording", &report->recording)) + GAP);

    right = box_take_top(&rest, RESULTS_HEIGHT);
    draw_figures(page, box_take_left(&right, left_width), report, bank);
    box_take_left(&right, GAP);
    draw_heading(page, &right, "Compliance");
    pdf_compliance_chart(page, right, report, bank);

    box_take_top(&rest, GAP / 3);
    draw_heading(page, &rest,
                 event->kind == BLAST_HISTOGRAM   ? "Peak of each interval"
                 : event->check == BLAST_VERIFIED ? "Waveform"
                                                  : "Waveform (unverified)");
    if (blast_event_length(event) > 0)
        pdf_traces(page, rest, report, bank);
    else
        pdf_paragraph(page, rest, faint, "There are no samples to draw.");
}

bool event_write_pdf(struct buffer *out, const struct blast_report *report, struct error *error)
{
    struct pdf_page page;
    pdf_open(&page, report->choices.units == BLAST_IMPERIAL, report->title);
    for (int bank = 0; bank < blast_report_banks(report); bank++) {
        if (bank > 0)
            pdf_turn(&page);
        draw_page(&page, report, bank);
    }
    return pdf_close(&page, out, error);
}
