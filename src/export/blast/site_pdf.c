#include "src/export/blast/site_pdf.h"

#include <math.h>
#include <string.h>

#include "src/base/text.h"
#include "src/export/blast/pdf_layout.h"
#include "src/export/blast/pdf_plots.h"
#include "src/export/blast/sites.h"

#define PLOT_HEIGHT 150.0
#define CHART_HEIGHT 190.0
#define BAR_HEIGHT 11.0
#define LINE_HEIGHT 12.5
#define SERIAL_WIDTH 44.0
#define MARK_SIZE 3.4

enum {
    DATE_LABELS = 7
};

struct printing {
    struct pdf_page page;
    const struct site_summary *summary;
    struct blast_chart chart;
    struct box rest;
    int sheets;
};

static void begin_sheet(struct printing *printing)
{
    const struct site_summary *summary = printing->summary;
    char period[PERIOD_TEXT_SIZE], remark[REPORT_LINE_SIZE];
    if (printing->sheets++ > 0)
        pdf_turn(&printing->page);
    printing->rest = pdf_sheet(&printing->page);
    pdf_footer(&printing->page, &printing->rest,
               "Times are those of each unit's clock. A unit logs a stretch of monitoring when it "
               "ends, so the latest may be missing.",
               &summary->choices.limits);
    pdf_title(&printing->page, &printing->rest,
              (struct pdf_title){summary->choices.firm, "Site vibration report",
                                 period_text(period, &summary->period),
                                 text_format(remark, sizeof remark, "%s, page %d",
                                             summary->choices.limits.site, printing->sheets)});
}

static void begin_part(struct printing *printing, const char *heading, double least_height)
{
    if (printing->rest.height < least_height + 3 * GAP)
        begin_sheet(printing);
    box_take_top(&printing->rest, GAP);
    pdf_heading(&printing->page, &printing->rest, heading);
}

static void say(struct printing *printing, struct lettering lettering, const char *text)
{
    box_take_top(&printing->rest, pdf_paragraph(&printing->page, printing->rest, lettering, text));
}

/* Each column ends at a share of the width, and `aligns` has an L or an R for it. */
static void draw_row(struct printing *printing, char *const *cells, struct lettering lettering,
                     const double *ends, const char *aligns)
{
    const struct box line = box_take_top(&printing->rest, LINE_HEIGHT);
    for (size_t column = 0; aligns[column]; column++) {
        const double start = column > 0 ? line.width * ends[column - 1] + GAP : 0;
        lettering.align = aligns[column] == 'R' ? ALIGN_RIGHT : ALIGN_LEFT;
        pdf_text(&printing->page,
                 line.left + (aligns[column] == 'R' ? line.width * ends[column] : start),
                 line.top + BODY_SIZE, lettering, cells[column]);
    }
}

/* Frees the table. */
static void draw_table(struct printing *printing, struct text_table table, const double *ends,
                       const char *aligns)
{
    for (size_t first = table.columns; first < table.count; first += table.columns) {
        const bool turns = printing->rest.height < 2 * LINE_HEIGHT;
        if (turns)
            begin_sheet(printing);
        if (turns || first == table.columns)
            draw_row(printing, table.cells, pdf_faint, ends, aligns);
        draw_row(printing, table.cells + first, pdf_body, ends, aligns);
    }
    text_table_free(&table);
}

/* Shapes as well as colours, for a black-and-white printer. */
static void draw_mark(struct pdf_page *page, double x, double y, enum blast_outcome outcome)
{
    const double size = outcome > OUTCOME_WITHIN ? 1.3 * MARK_SIZE : MARK_SIZE;
    const struct box box = {x - size / 2, y - size / 2, size, size};
    pdf_pen(page, pdf_outcome_ink(outcome), 0.7, false);
    if (outcome > OUTCOME_UNDECIDED) {
        pdf_fill(page, box, pdf_outcome_ink(outcome));
    } else if (outcome == OUTCOME_UNDECIDED) {
        pdf_frame(page, box);
    } else {
        pdf_line(page, box.left, y, box.left + size, y);
        pdf_line(page, x, box.top, x, box.top + size);
    }
}

static void draw_legend(struct printing *printing)
{
    static const char *const names[] = {[OUTCOME_WITHIN] = "within limits",
                                        [OUTCOME_UNDECIDED] = "undecided",
                                        [OUTCOME_OVER_RANGE] = "exceeded, or over range"};
    const struct box line = box_take_top(&printing->rest, GAP);
    pdf_axis_label(&printing->page, line.left + SERIAL_WIDTH - 3, line.top + 5, ALIGN_RIGHT,
                   blast_unit(BLAST_TRAN, printing->summary->choices.units)->name);
    for (enum blast_outcome outcome = OUTCOME_WITHIN; outcome <= OUTCOME_OVER_RANGE; outcome++) {
        const double x = line.left + 62.0 * outcome;
        draw_mark(&printing->page, x, line.top + 2.5, outcome);
        pdf_axis_label(&printing->page, x + 6, line.top + 5, ALIGN_LEFT, names[outcome]);
    }
}

static double time_x(const struct printing *printing, struct box box, int64_t time_s)
{
    const struct period period = printing->summary->period;
    return box.left +
           box.width * (double)(time_s - period.from_s) / (double)(period.before_s - period.from_s);
}

/* One that is off the scale lies at its edge; an unknown one at the top. */
static double velocity_y(const struct printing *printing, struct box box, double mm_s)
{
    const struct blast_chart *chart = &printing->chart;
    return pdf_chart_y(
        box, chart,
        fmax(fmin(mm_s / blast_unit(BLAST_TRAN, printing->summary->choices.units)->size,
                  chart->highest),
             chart->lowest));
}

static void draw_dates(struct printing *printing, struct box box)
{
    const struct period period = printing->summary->period;
    const int64_t step_s =
        ((period.before_s - period.from_s) / SECONDS_PER_DAY / DATE_LABELS + 1) * SECONDS_PER_DAY;
    char day[TIME_TEXT_SIZE];
    pdf_pen(&printing->page, INK_GRID, 0.4, false);
    for (int64_t time_s = (period.from_s + SECONDS_PER_DAY - 1) / SECONDS_PER_DAY * SECONDS_PER_DAY;
         time_s < period.before_s; time_s += step_s) {
        const double x = time_x(printing, box, time_s);
        pdf_line(&printing->page, x, box.top, x, box.top + box.height + 2);
        pdf_axis_label(&printing->page, x, box.top + box.height + 10, ALIGN_CENTRE,
                       format_civil_day(day, time_s));
    }
}

static void draw_peaks(struct printing *printing)
{
    const struct site_summary *summary = printing->summary;
    const struct blast_chart *chart = &printing->chart;
    char text[BLAST_TEXT_SIZE];
    begin_part(printing, "Peaks over time", PLOT_HEIGHT);
    draw_legend(printing);
    struct box box = box_take_top(&printing->rest, PLOT_HEIGHT);
    box_take_left(&box, SERIAL_WIDTH);
    box.height -= GAP;
    draw_dates(printing, box);
    for (long decade = 0; decade <= lround(log10(chart->highest / chart->lowest)); decade++) {
        const double velocity = chart->lowest * pow(10, (double)decade),
                     y = pdf_chart_y(box, chart, velocity);
        pdf_line(&printing->page, box.left, y, box.left + box.width, y);
        pdf_axis_label(&printing->page, box.left - 3, y + 2.5, ALIGN_RIGHT,
                       text_format(text, sizeof text, "%g", velocity));
    }
    pdf_pen(&printing->page, INK_GREY, 0.6, false);
    pdf_frame(&printing->page, box);
    for (size_t i = 0; i < summary->count; i++)
        if (!summary->events[i].false_trigger)
            draw_mark(&printing->page, time_x(printing, box, summary->events[i].time_s),
                      velocity_y(printing, box, summary->events[i].ppv_mm_s),
                      summary->events[i].verdict.overall);
}

static void draw_chart(struct printing *printing)
{
    const struct site_summary *summary = printing->summary;
    begin_part(printing, "Compliance: the peak of each event that came nearest to the limit",
               CHART_HEIGHT);
    draw_legend(printing);
    struct box box = box_take_top(&printing->rest, CHART_HEIGHT);
    box_take_left(&box, SERIAL_WIDTH);
    box.height -= AXIS_HEIGHT;
    pdf_chart_grid(&printing->page, box, &printing->chart);
    pdf_chart_limit(&printing->page, box, &printing->chart);
    for (size_t i = 0; i < summary->count; i++) {
        const struct site_event *event = &summary->events[i];
        if (!event->false_trigger)
            draw_mark(
                &printing->page,
                pdf_chart_x(box, fmin(fmax(event->deciding.hz, CHART_LOWEST_HZ), CHART_HIGHEST_HZ)),
                velocity_y(printing, box, event->deciding.mm_s), event->verdict.overall);
    }
}

static void draw_monitoring(struct printing *printing)
{
    static const double ends[] = {0.1, 0.3, 0.5, 0.62, 1};
    const struct site_summary *summary = printing->summary;
    struct box bar = {0};
    begin_part(printing, "Monitoring: dark where the unit's log shows it", 4 * BAR_HEIGHT);
    for (size_t i = 0; i < summary->stretch_count; i++) {
        const struct site_stretch *stretch = &summary->stretches[i];
        if (i == 0 || strcmp(stretch->serial, stretch[-1].serial) != 0) {
            if (printing->rest.height < 3 * BAR_HEIGHT)
                begin_sheet(printing);
            bar = box_take_top(&printing->rest, BAR_HEIGHT);
            pdf_axis_label(&printing->page, box_take_left(&bar, SERIAL_WIDTH).left, bar.top + 7,
                           ALIGN_LEFT, stretch->serial);
        }
        const double left = time_x(printing, bar, stretch->period.from_s);
        pdf_fill(&printing->page,
                 (struct box){left, bar.top, time_x(printing, bar, stretch->period.before_s) - left,
                              BAR_HEIGHT - 2},
                 stretch->was_monitoring ? pdf_outcome_ink(OUTCOME_WITHIN) : INK_GRID);
    }
    if (summary->stretch_count == 0) {
        say(printing, pdf_body, "No unit was deployed here in this period.");
        return;
    }
    draw_dates(printing, (struct box){bar.left, bar.top + BAR_HEIGHT, bar.width, 0});
    box_take_top(&printing->rest, 1.5 * GAP);
    draw_table(printing, site_summary_stretches(summary), ends, "LLLRL");
}

static void draw_exceedances(struct printing *printing)
{
    static const double ends[] = {0.06, 0.26, 0.37, 0.5, 0.59, 0.67, 1};
    struct text_table table = site_summary_events(printing->summary);
    begin_part(printing, "Exceedances, and other events that did not simply pass", 3 * LINE_HEIGHT);
    if (table.count > table.columns) {
        draw_table(printing, table, ends, "RLLRRRL");
    } else {
        say(printing, pdf_body, "There were none.");
        text_table_free(&table);
    }
}

bool site_write_pdf(struct buffer *out, const struct site_summary *summary, struct error *error)
{
    struct printing printing = {.summary = summary};
    char text[REPORT_PARAGRAPH_SIZE];
    double least_mm_s = NAN, most_mm_s = NAN;
    for (size_t i = 0; i < summary->count; i++) {
        const double ppv_mm_s =
            summary->events[i].false_trigger ? NAN : summary->events[i].ppv_mm_s;
        least_mm_s = fmin(least_mm_s, ppv_mm_s);
        most_mm_s = fmax(most_mm_s, ppv_mm_s);
    }
    blast_chart_frame(&printing.chart, &summary->choices, least_mm_s, most_mm_s);
    pdf_open(&printing.page, summary->choices.units == BLAST_IMPERIAL,
             summary->choices.limits.site);
    begin_sheet(&printing);
    say(&printing, (struct lettering){13, INK_BLACK, true, ALIGN_LEFT},
        summary->choices.limits.site);
    say(&printing, pdf_body, limits_text(text, &summary->choices.limits, summary->choices.units));
    box_take_top(&printing.rest, PADDING);
    pdf_verdict(&printing.page, &printing.rest, summary->outcome, summary->headline,
                summary->reasons, "");
    draw_exceedances(&printing);
    draw_peaks(&printing);
    draw_chart(&printing);
    draw_monitoring(&printing);
    return pdf_close(&printing.page, out, error);
}
