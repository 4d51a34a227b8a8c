#include "src/export/blast/pdf_plots.h"
#include "src/base/text.h"
#include "src/blast/chart.h"

#include <math.h>

#define LEGEND_HEIGHT 12.0
#define TITLE_HEIGHT 11.0
#define MARK_RADIUS 1.7

enum {
    TRACE_COLUMNS = 1500,
    TIME_LABELS = 14
};

static const uint32_t channel_inks[BLAST_CHANNELS] = {0x1F5FA8, 0x1B7F4B, 0xB35A00, 0x555555};

static struct lettering small(enum align align)
{
    return (struct lettering){.size = 7, .ink = INK_GREY, .align = align};
}

void pdf_axis_label(struct pdf_page *page, double x, double y, enum align align, const char *text)
{
    pdf_text(page, x, y, small(align), text);
}

static void label_number(struct pdf_page *page, double x, double y, enum align align, double value)
{
    char text[BLAST_TEXT_SIZE];
    pdf_text(page, x, y, small(align), text_format(text, sizeof text, "%g", value + 0.0));
}

/* Shapes as well as colours, for a black-and-white printer. */
static void draw_mark(struct pdf_page *page, int channel, double x, double y)
{
    const double r = MARK_RADIUS;
    pdf_pen(page, channel_inks[channel % BLAST_CHANNELS], 0.55, false);
    if (channel % BLAST_CHANNELS == BLAST_TRAN) {
        pdf_line(page, x - r, y, x + r, y);
        pdf_line(page, x, y - r, x, y + r);
    } else if (channel % BLAST_CHANNELS == BLAST_VERT) {
        pdf_line(page, x - 0.8 * r, y - 0.8 * r, x + 0.8 * r, y + 0.8 * r);
        pdf_line(page, x - 0.8 * r, y + 0.8 * r, x + 0.8 * r, y - 0.8 * r);
    } else {
        HPDF_Page_Circle(page->paper, x, page->height - y, 0.8 * r);
        pdf_stroke(page);
    }
}

double pdf_chart_x(struct box box, double hz)
{
    return box.left + box.width * log(hz) / log(CHART_HIGHEST_HZ);
}

double pdf_chart_y(struct box box, const struct blast_chart *chart, double velocity)
{
    return box.top +
           box.height * log(chart->highest / velocity) / log(chart->highest / chart->lowest);
}

void pdf_chart_grid(struct pdf_page *page, struct box box, const struct blast_chart *chart)
{
    const double bottom = box.top + box.height;
    const long steps =
        9 * lround(fmax(log10(chart->highest / chart->lowest), log10(CHART_HIGHEST_HZ)));
    for (long step = 0; step <= steps; step++) {
        const long digit = step % 9 + 1, decade = step / 9;
        const double factor = (double)digit * pow(10, (double)decade);
        const bool is_labelled = digit == 1 || digit == 2 || digit == 5;
        const double x = pdf_chart_x(box, factor),
                     y = pdf_chart_y(box, chart, chart->lowest * factor);
        pdf_pen(page, digit == 1 ? INK_RULE : INK_GRID, 0.4, false);
        if (factor <= CHART_HIGHEST_HZ) {
            pdf_line(page, x, box.top, x, bottom);
            if (is_labelled)
                label_number(page, x, bottom + 9, ALIGN_CENTRE, factor);
        }
        if (y > box.top - 0.01) {
            pdf_line(page, box.left, y, box.left + box.width, y);
            if (is_labelled)
                label_number(page, box.left - 3, y + 2.5, ALIGN_RIGHT, chart->lowest * factor);
        }
    }
    pdf_pen(page, INK_GREY, 0.6, false);
    pdf_frame(page, box);
    pdf_axis_label(page, box.left + box.width / 2, bottom + 18, ALIGN_CENTRE,
                   "Zero-crossing frequency (Hz)");
}

void pdf_chart_limit(struct pdf_page *page, struct box box, const struct blast_chart *chart)
{
    if (chart->has_line) {
        pdf_pen(page, INK_RED, 1.3, false);
        for (int i = 0; i < CHART_LINE_POINTS; i++)
            (i == 0 ? pdf_move : pdf_draw)(page, pdf_chart_x(box, chart->line[i].hz),
                                           pdf_chart_y(box, chart, chart->line[i].velocity));
        pdf_stroke(page);
    }
}

static void draw_legend(struct pdf_page *page, struct box line, const struct blast_report *report,
                        int first)
{
    const double y = line.top + 4;
    double x = line.left + 12;
    pdf_text(page, line.left - 3, y + 2.5, small(ALIGN_RIGHT),
             blast_unit(BLAST_TRAN, report->choices.units)->name);
    for (int channel = first; channel < first + BLAST_GEOPHONES; channel++) {
        draw_mark(page, channel, x, y);
        pdf_text(page, x + 5, y + 2.5, small(ALIGN_LEFT), blast_channel_names[channel]);
        x += 36;
    }
    pdf_pen(page, INK_RED, 1.3, false);
    pdf_line(page, x, y, x + 14, y);
    pdf_text(page, x + 18, y + 2.5, small(ALIGN_LEFT), "Limit");
}

void pdf_compliance_chart(struct pdf_page *page, struct box box, const struct blast_report *report,
                          int bank)
{
    const int first = bank * BLAST_CHANNELS;
    struct blast_chart chart;
    blast_chart_make(&chart, report);
    box_take_left(&box, GUTTER);
    draw_legend(page, box_take_top(&box, LEGEND_HEIGHT + 2), report, first);
    box.height -= AXIS_HEIGHT;
    pdf_chart_grid(page, box, &chart);
    for (int channel = first; channel < first + BLAST_GEOPHONES; channel++) {
        for (size_t i = 0; i < chart.peaks[channel].count; i++) {
            const struct chart_point point = chart.peaks[channel].points[i];
            draw_mark(page, channel, pdf_chart_x(box, point.hz),
                      pdf_chart_y(box, &chart, point.velocity));
        }
    }
    pdf_chart_limit(page, box, &chart);
    blast_chart_free(&chart);
}

/* One trace's place on the page, and its scales. */
struct strip {
    struct box box;
    double samples;
    double lowest, highest;
};

static double strip_x(const struct strip *strip, double index)
{
    return strip->box.left + strip->box.width * index / strip->samples;
}

static double strip_y(const struct strip *strip, double value)
{
    return strip->box.top +
           strip->box.height * (strip->highest - value) / (strip->highest - strip->lowest);
}

/* Where samples share a column, a waveform keeps both extremes in their order, and a histogram its
 * highest. */
static void draw_samples(struct pdf_page *page, const struct strip *strip,
                         const struct blast_trace *trace, bool as_bars)
{
    const size_t stride = trace->count / TRACE_COLUMNS + 1;
    pdf_move(page, strip->box.left, strip_y(strip, as_bars ? 0 : trace->values[0]));
    for (size_t first = 0; first < trace->count; first += stride) {
        size_t low = first, high = first;
        for (size_t i = first; i < first + stride && i < trace->count; i++) {
            low = trace->values[i] < trace->values[low] ? i : low;
            high = trace->values[i] > trace->values[high] ? i : high;
        }
        const size_t earlier = low < high ? low : high, later = low + high - earlier;
        if (as_bars) {
            pdf_move(page, strip_x(strip, (double)high + 0.5), strip_y(strip, 0));
            pdf_draw(page, strip_x(strip, (double)high + 0.5), strip_y(strip, trace->values[high]));
            continue;
        }
        pdf_draw(page, strip_x(strip, (double)earlier), strip_y(strip, trace->values[earlier]));
        if (later != earlier)
            pdf_draw(page, strip_x(strip, (double)later), strip_y(strip, trace->values[later]));
    }
    pdf_stroke(page);
}

static void draw_time_grid(struct pdf_page *page, const struct strip *strip,
                           const struct blast_event *event, bool with_labels)
{
    const struct timeline timeline = blast_timeline(event);
    const double step = blast_round_up(strip->samples * timeline.per_sample / TIME_LABELS);
    char title[BLAST_NOTE_SIZE];
    const struct box box = strip->box;
    const double bottom = box.top + box.height;
    for (int i = 0; i <= TIME_LABELS; i++) {
        const double time = (ceil(timeline.first / step) + i) * step;
        const double x = strip_x(strip, (time - timeline.first) / timeline.per_sample);
        const bool is_trigger = event->kind == BLAST_WAVEFORM && time == 0;
        if (x > box.left + box.width + 0.01)
            break;
        pdf_pen(page, is_trigger ? INK_BLACK : INK_GRID, 0.5, is_trigger);
        pdf_line(page, x, box.top, x, bottom);
        if (with_labels)
            label_number(page, x, bottom + 9, ALIGN_CENTRE, time);
    }
    if (with_labels)
        pdf_text(page, box.left + box.width / 2, bottom + 18, small(ALIGN_CENTRE),
                 text_format(title, sizeof title, "Time from the %s (%s)", timeline.origin,
                             timeline.unit));
}

static void draw_strip(struct pdf_page *page, struct box box, const struct blast_report *report,
                       int channel)
{
    const struct blast_event *event = &report->study->event;
    const struct blast_trace *trace = &event->traces[channel];
    const struct blast_unit *unit = blast_unit(channel, report->choices.units);
    const bool as_bars = event->kind == BLAST_HISTOGRAM;
    const double scale = blast_trace_scale(report, channel);
    const struct strip strip = {.box = box,
                                .samples = (double)blast_event_length(event),
                                .lowest = as_bars ? 0 : -scale * unit->size,
                                .highest = scale * unit->size};
    char title[BLAST_TEXT_SIZE];
    draw_time_grid(page, &strip, event, channel % BLAST_CHANNELS == BLAST_TRAN);
    pdf_pen(page, INK_RULE, 0.4, false);
    pdf_line(page, box.left, strip_y(&strip, 0), box.left + box.width, strip_y(&strip, 0));
    pdf_pen(page, INK_GREY, 0.6, false);
    pdf_frame(page, box);
    label_number(page, box.left - 3, box.top + 5, ALIGN_RIGHT, scale);
    label_number(page, box.left - 3, strip_y(&strip, 0) + (as_bars ? 0 : 2.5), ALIGN_RIGHT, 0);
    if (!as_bars)
        label_number(page, box.left - 3, box.top + box.height, ALIGN_RIGHT, -scale);
    pdf_pen(page, channel_inks[channel % BLAST_CHANNELS],
            as_bars ? fmax(0.4, 0.7 * box.width / strip.samples) : 0.5, false);
    if (trace->count > 0)
        draw_samples(page, &strip, trace, as_bars);
    pdf_text(page, box.left, box.top - 2.5, (struct lettering){7.5, INK_BLACK, true, ALIGN_LEFT},
             text_format(title, sizeof title, "%s (%s)", blast_channel_names[channel], unit->name));
}

void pdf_traces(struct pdf_page *page, struct box box, const struct blast_report *report, int bank)
{
    const int first = bank * BLAST_CHANNELS;
    box_take_left(&box, GUTTER);
    const int count = __builtin_popcount(report->channels & channels_of_bank(bank));
    const double height = (box.height - AXIS_HEIGHT) / count - TITLE_HEIGHT;
    for (int channel = first + count - 1; channel >= first; channel--) {
        box_take_top(&box, TITLE_HEIGHT);
        draw_strip(page, box_take_top(&box, height), report, channel);
    }
}
