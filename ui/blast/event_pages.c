/* How an event's verdict, figures and plots share the room. */
#include "ui/blast/event_view.h"

#include "ui/widgets/advice.h"
#include "ui/widgets/views.h"

#include <math.h>

enum {
    LABEL_COLUMNS = 16,
    CELL_COLUMNS = 15,
    FACT_LABEL_COLUMNS = 13,
    FIGURES_COLUMNS = LABEL_COLUMNS + BLAST_CHANNELS * CELL_COLUMNS + 4,
    ROOMY_COLUMNS = FIGURES_COLUMNS + 60,
    SUMMARY_ROWS = 22,
    FOUR_TRACES_ROWS = 16
};

enum style outcome_style(enum blast_outcome outcome)
{
    if (outcome == OUTCOME_WITHIN)
        return STYLE_GOOD;
    return outcome == OUTCOME_UNDECIDED ? STYLE_CAUTION : STYLE_BAD;
}

static void draw_headline(const struct event_view *event_view, struct area *area)
{
    static const enum style banners[] = {[STYLE_GOOD] = STYLE_BANNER_GOOD,
                                         [STYLE_CAUTION] = STYLE_BANNER_CAUTION,
                                         [STYLE_BAD] = STYLE_BANNER_BAD};
    const struct blast_report *report = &event_view->report;
    const enum style style = banners[outcome_style(report->verdict.overall)];
    struct area line = area_take_top(area, 1);
    char marks[BLAST_WORD_SIZE];
    text_format(marks, sizeof marks, "%s%s%s", report->marks.false_trigger ? " FALSE TRIGGER " : "",
                report->marks.is_contradicted ? " CONTRADICTED " : "",
                event_view->study.event.check == BLAST_VERIFIED ? "" : " UNVERIFIED ");
    draw_fill(line, style);
    draw_text(area_take_right(&line, text_width(marks)), 0, 0, STYLE_SELECTED, marks);
    draw_text(line, 0, 1, style, report->headline);
}

static void draw_reasons(const struct event_view *event_view, struct area *area)
{
    area_take_top(area,
                  draw_wrapped(area_inset(*area, 0, 1), STYLE_PLAIN, event_view->report.reasons));
    area_take_top(
        area, draw_wrapped(area_inset(*area, 0, 1), STYLE_CAUTION, event_view->report.cautions));
}

static void draw_row(struct area area, int row, const struct report_row *texts, unsigned channels,
                     enum style style)
{
    draw_text(area, row, 0, STYLE_FAINT, texts->label);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++) {
        const int end = LABEL_COLUMNS + (channel % BLAST_CHANNELS + 1) * CELL_COLUMNS;
        if (channels_have(channels, channel))
            draw_text(area, row, end - text_width(texts->cells[channel]), style,
                      texts->cells[channel]);
    }
}

/* These start at `row`, which may be above the area, and return the row after. */
static int draw_figures(const struct blast_report *report, int bank, struct area area, int row)
{
    const unsigned channels = report->channels & channels_of_bank(bank);
    draw_row(area, row, &report->names, channels, STYLE_HEADING);
    for (size_t i = 0; i < report->row_count; i++)
        draw_row(area, ++row, &report->rows[i], channels, i == 0 ? STYLE_STRONG : STYLE_PLAIN);
    draw_text(area, ++row, 0, STYLE_FAINT, "Peak vector sum");
    draw_text(area, row, LABEL_COLUMNS + 5, STYLE_STRONG, report->vector_sums[bank]);
    return row + 1;
}

static int draw_facts(const struct report_facts *facts, struct area area, int row)
{
    const struct area labels = area_take_left(&area, FACT_LABEL_COLUMNS - 1);
    area_take_left(&area, 1);
    for (size_t i = 0; i < facts->count; i++) {
        draw_text(labels, row, 0, STYLE_FAINT, facts->items[i].label);
        row = draw_wrapped_from(area, row, STYLE_PLAIN, facts->items[i].value);
    }
    return row;
}

static void draw_summary(struct event_view *event_view, struct area area)
{
    draw_reasons(event_view, &area);
    area = area_inset(area, 0, 1);
    struct area whole = area;
    const struct area last_line = area_take_bottom(&whole, 1);
    event_view->scrolled = event_view->scrolled < event_view->scroll_limit
                               ? event_view->scrolled
                               : event_view->scroll_limit;
    int row = -event_view->scrolled;
    for (int bank = 0; bank < blast_report_banks(&event_view->report); bank++)
        row = draw_figures(&event_view->report, bank, area, row) + 1;
    struct area left =
        area_take_left(&area, event_view->report.notes.count > 0 ? area.width / 2 : 0);
    area_take_right(&left, 2);
    const int end = (int)fmax(draw_facts(&event_view->report.notes, left, row),
                              draw_facts(&event_view->report.recording, area, row));
    event_view->scroll_limit = (int)fmax(0, end + event_view->scrolled - area.height);
    if (event_view->scrolled < event_view->scroll_limit) {
        draw_fill(last_line, STYLE_PLAIN);
        draw_right(last_line, 0, STYLE_KEY, "Down for more");
    }
}

static void draw_summary_page(void *state, struct area area)
{
    struct event_view *event_view = state;
    struct area top = area;
    if (area.height >= SUMMARY_ROWS + FOUR_TRACES_ROWS) {
        top = area_take_top(&area,
                            SUMMARY_ROWS + (area.height - SUMMARY_ROWS - FOUR_TRACES_ROWS) / 6);
        event_view_draw_traces(event_view, area, ~0U);
    }
    if (top.width >= ROOMY_COLUMNS)
        event_view_draw_chart(event_view,
                              area_take_right(&top, (top.width - FIGURES_COLUMNS) * 3 / 4));
    draw_summary(event_view, top);
}

static void draw_traces_page(void *state, struct area area)
{
    event_view_draw_traces(state, area, ~0U);
}

static void draw_compliance_page(void *state, struct area area)
{
    draw_reasons(state, &area);
    event_view_draw_chart(state, area);
}

static const struct page *const pages[EVENT_PAGES] = {
    [EVENT_PAGE_SUMMARY] = &(const struct page){.name = "Summary", .draw = draw_summary_page},
    [EVENT_PAGE_TRACES] = &(const struct page){.name = "Traces", .draw = draw_traces_page},
    [EVENT_PAGE_SPECTRUM] =
        &(const struct page){.name = "Spectrum", .draw = event_view_draw_spectra},
    [EVENT_PAGE_COMPLIANCE] =
        &(const struct page){.name = "Compliance", .draw = draw_compliance_page},
};

static bool draw_if_not_loaded(const struct event_view *event_view, struct area area)
{
    if (!event_view->is_loaded && *event_view->problem.text)
        advice_draw_problem(area, event_view->problem.text);
    else if (!event_view->is_loaded && event_view->source.copy.path)
        advice_draw(area, "Reading the event...");
    return !event_view->is_loaded;
}

void event_view_draw(struct event_view *event_view, struct area area)
{
    views_draw(&area, &(struct views){pages, EVENT_PAGES, (int)event_view->page,
                                      event_view->is_loaded ? event_view->report.title : NULL,
                                      STYLE_STRONG});
    if (draw_if_not_loaded(event_view, area))
        return;
    draw_headline(event_view, &area);
    pages[event_view->page]->draw(event_view, area);
}

void event_view_draw_preview(struct event_view *event_view, struct area area)
{
    if (draw_if_not_loaded(event_view, area))
        return;
    draw_headline(event_view, &area);
    draw_reasons(event_view, &area);
    if (area.width >= ROOMY_COLUMNS)
        event_view_draw_chart(event_view, area_take_right(&area, area.width * 2 / 5));
    event_view_draw_traces(event_view, area,
                           area.height >= FOUR_TRACES_ROWS
                               ? ~0U
                               : 1U << blast_strongest_channel(&event_view->study.figures));
}
