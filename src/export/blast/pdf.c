/* The layout of the event report, which has a page for each bank of channels. */
#include "src/export/blast/pdf.h"
#include "src/base/text.h"
#include "src/export/blast/pdf_layout.h"
#include "src/export/blast/pdf_plots.h"
#include "src/store/event_load.h"

#include <math.h>
#include <stdlib.h>

#define ROW_HEIGHT 15.5
#define FACT_LABEL_WIDTH 62.0
#define ROW_LABEL_WIDTH 64.0
#define CHART_WIDTH 205.0
#define RESULTS_HEIGHT 196.0
#define LEAST_TRACES_HEIGHT 130.0

enum {
    BATCH_LIMIT = 1000
};

static void draw_title(struct pdf_page *page, struct box *rest, const struct blast_report *report)
{
    const struct blast_event *event = &report->study->event;
    char time[BLAST_TEXT_SIZE], remark[REPORT_LINE_SIZE];
    pdf_title(
        page, rest,
        (struct pdf_title){
            report->choices.firm,
            event->kind == BLAST_HISTOGRAM ? "Vibration histogram report"
                                           : "Vibration event report",
            event->time_s == BLAST_NO_TIME ? "Time unknown" : blast_time_text(time, event->time_s),
            text_format(remark, sizeof remark, "by the clock of seismograph %s", event->serial)});
}

/* Returns the height used. */
static double draw_facts(struct pdf_page *page, struct box box, const char *heading,
                         const struct report_facts *facts)
{
    const double top = box.top;
    pdf_heading(page, &box, heading);
    if (facts->count == 0)
        box_take_top(&box, pdf_paragraph(page, box, pdf_faint, "None were recorded."));
    for (size_t i = 0; i < facts->count; i++) {
        struct box value = box;
        struct box label = box_take_left(&value, FACT_LABEL_WIDTH);
        label.width -= 4;
        box_take_top(&box, fmax(pdf_paragraph(page, label, pdf_faint, facts->items[i].label),
                                pdf_paragraph(page, value, pdf_body, facts->items[i].value)));
    }
    return box.top - top;
}

static void draw_row(struct pdf_page *page, struct box line, const struct report_row *row,
                     unsigned channels, struct lettering lettering)
{
    const double baseline = line.top + ROW_HEIGHT - 5;
    pdf_text(page, line.left, baseline, pdf_faint, row->label);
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
    pdf_heading(page, &box, blast_report_banks(report) > 1 ? heading : "Results");
    draw_row(page, box_take_top(&box, ROW_HEIGHT), &report->names, channels, pdf_faint);
    for (size_t i = 0; i <= report->row_count; i++) {
        pdf_pen(page, INK_GRID, 0.5, false);
        if (i == report->row_count || *report->rows[i].label)
            pdf_line(page, box.left, box.top, box.left + box.width, box.top);
        if (i < report->row_count)
            draw_row(page, box_take_top(&box, ROW_HEIGHT), &report->rows[i], channels,
                     i == 0 ? pdf_strong : pdf_body);
    }
    pdf_text(page, box.left, box.top + ROW_HEIGHT - 3, pdf_faint, "Peak vector sum");
    pdf_text(page, box.left + ROW_LABEL_WIDTH + GAP, box.top + ROW_HEIGHT - 3, pdf_strong,
             report->vector_sums[bank]);
}

static void draw_footer(struct pdf_page *page, struct box *rest, const struct blast_report *report)
{
    char text[REPORT_PARAGRAPH_SIZE];
    const bool is_waveform = report->study->event.kind == BLAST_WAVEFORM;
    text_format(text, sizeof text,
                "%s Peaks above 100 Hz are charted at the right edge, and those below 1 Hz or with "
                "no frequency at the left.",
                is_waveform ? "Every half-cycle peak of each geophone is judged at its "
                              "zero-crossing (ZC) frequency."
                            : "Only each interval's largest peak is kept, so a pass must hold at "
                              "every frequency.");
    if (is_waveform)
        text_append(text, sizeof text,
                    " FFT frequency is that of the largest amplitude from 2 to 250 Hz.");
    pdf_footer(page, rest, text, &report->choices.limits);
}

static void draw_page(struct pdf_page *page, const struct blast_report *report, int bank)
{
    const struct blast_event *event = &report->study->event;
    struct box rest = pdf_sheet(page);
    const double left_width = rest.width - CHART_WIDTH - GAP;
    draw_footer(page, &rest, report);
    draw_title(page, &rest, report);
    pdf_verdict(page, &rest, report->verdict.overall, report->headline, report->reasons,
                report->cautions);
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
    pdf_heading(page, &right, "Compliance");
    pdf_compliance_chart(page, right, report, bank);

    box_take_top(&rest, GAP / 3);
    pdf_heading(page, &rest,
                event->kind == BLAST_HISTOGRAM   ? "Peak of each interval"
                : event->check == BLAST_VERIFIED ? "Waveform"
                                                 : "Waveform (unverified)");
    if (blast_event_length(event) > 0)
        pdf_traces(page, rest, report, bank);
    else
        pdf_paragraph(page, rest, pdf_faint, "There are no samples to draw.");
}

static void draw_pages(struct pdf_page *page, const struct blast_report *report)
{
    for (int bank = 0; bank < blast_report_banks(report); bank++) {
        if (bank > 0)
            pdf_turn(page);
        draw_page(page, report, bank);
    }
}

bool event_write_pdf(struct buffer *out, const struct blast_report *report, struct error *error)
{
    struct pdf_page page;
    pdf_open(&page, report->choices.units == BLAST_IMPERIAL, report->title);
    draw_pages(&page, report);
    return pdf_close(&page, out, error);
}

struct batch {
    struct store *store;
    struct pdf_page page;
    size_t count;
};

static bool add_to_batch(void *context, const struct stored_event *event,
                         const struct blast_choices *choices, struct error *error)
{
    struct batch *batch = context;
    struct blast_study study;
    struct blast_report report;
    if (batch->count == BATCH_LIMIT)
        return fail_with(error, "one PDF holds at most %d events; choose fewer", BATCH_LIMIT);
    struct copy copy = events_copy(batch->store, event);
    const struct event_marks marks = events_marks(event);
    const bool ok = event_load_copy(&study, &copy, error);
    free(copy.path);
    if (!ok)
        return false;
    if (batch->count++ > 0)
        pdf_turn(&batch->page);
    blast_report_make(&report, &study, choices, &marks);
    draw_pages(&batch->page, &report);
    blast_study_free(&study);
    return true;
}

bool events_write_pdf(struct buffer *out, const struct listing *listing, struct error *error)
{
    struct batch batch = {.store = listing->store};
    pdf_open(&batch.page, listing->choices.units == BLAST_IMPERIAL, "Vibration event reports");
    const bool ok = listing_visit_events(listing, add_to_batch, &batch, error) &&
                    (batch.count > 0 || fail_with(error, "no stored event is like that"));
    return pdf_close(&batch.page, out, ok ? error : NULL) && ok;
}
