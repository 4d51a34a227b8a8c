/* An event's stacked traces and spectra, and its compliance chart. */
#include "ui/blast/event_view.h"
#include "ui/widgets/plot.h"

#include <math.h>

#define SMALLEST_LABEL 0.04

enum {
    AXIS_ROWS = 2,
    CURSOR_MARK = '|',
    TRIGGER_MARK = ':'
};

/* Part of an array, on a plot's axes. */
struct series {
    const float *values;
    size_t first, count;
    double origin, step, unit;
};

static struct series series_in_sight(const float *values, size_t count, double from, double to)
{
    const size_t first = (size_t)fmin(floor(from), (double)count);
    const size_t end = (size_t)fmin(ceil(to) + 1, (double)count);
    return (struct series){.values = values, .first = first, .count = end - first};
}

static struct plot_point line_point(const void *context, size_t index)
{
    const struct series *series = context;
    index += series->first;
    return (struct plot_point){series->origin + (double)index * series->step,
                               series->values[index] / series->unit};
}

/* Each value makes three points: up from the axis, and down again. */
static struct plot_point bar_point(const void *context, size_t index)
{
    struct plot_point point = line_point(context, index / 3);
    point.y *= index % 3 == 1;
    return point;
}

/* Small figures, as in psi, are counted in thousandths to fit the axis. Returns the size of one. */
static double fit_axis(struct plot_axis *axis, char name[static BLAST_TEXT_SIZE],
                       const struct blast_unit *unit)
{
    const double factor = axis->max < SMALLEST_LABEL ? 0.001 : 1;
    axis->unit = text_format(name, BLAST_TEXT_SIZE, "%s%s", factor < 1 ? "0.001 " : "", unit->name);
    axis->min /= factor;
    axis->max /= factor;
    return unit->size * factor;
}

/* The channels go from the top in Blastware's order, MicL first. Returns the rows left over. */
static struct area draw_stack(struct event_view *event_view, struct area area, unsigned channels,
                              void (*draw)(struct event_view *event_view, struct plot *plot,
                                           struct area area, int channel))
{
    channels &= event_view->report.channels & channels_of_bank(event_view->bank);
    int left = __builtin_popcount(channels);
    const int rows = (area.height - AXIS_ROWS) / left;
    for (int channel = BLAST_MIC2; channel >= 0; channel--) {
        if (!(channels & 1U << channel))
            continue;
        struct plot plot = {.title = blast_channel_names[channel], .stacked = --left > 0};
        draw(event_view, &plot, area_take_top(&area, plot.stacked ? rows : rows + AXIS_ROWS),
             channel);
    }
    return area;
}

static void describe_cursor(char out[static BLAST_NOTE_SIZE], const struct event_view *event_view,
                            int channel)
{
    const struct blast_event *event = &event_view->study.event;
    const struct blast_trace *trace = &event->traces[channel];
    const size_t at = (size_t)lround(event_view->time.cursor);
    char text[BLAST_TEXT_SIZE];
    text_copy(out, BLAST_NOTE_SIZE, trace->over_range ? "OVER RANGE  " : "");
    if (trace->count == 0)
        text_append(out, BLAST_NOTE_SIZE, "no samples");
    if (at >= trace->count)
        return;
    text_append(
        out, BLAST_NOTE_SIZE, "%s",
        blast_value_text(text, trace->values[at], blast_unit(channel, event_view->choices->units)));
    if (trace->frequency_hz)
        text_append(out, BLAST_NOTE_SIZE, ", %s",
                    blast_frequency_text(text, trace->frequency_hz[at], event->rate_hz));
    /* The lowest title also names the time axis, which leaves no room for a date. */
    if (channel % BLAST_CHANNELS != BLAST_TRAN || !trace->frequency_hz)
        text_append(out, BLAST_NOTE_SIZE, " at %s", blast_moment_text(text, event, at));
}

static void draw_trace(struct event_view *event_view, struct plot *shape, struct area area,
                       int channel)
{
    const struct blast_event *event = &event_view->study.event;
    const struct blast_trace *trace = &event->traces[channel];
    const struct blast_unit *unit = blast_unit(channel, event_view->choices->units);
    const struct zoom *zoom = &event_view->time;
    const bool as_bars = event->kind == BLAST_HISTOGRAM;
    struct timeline line = blast_timeline(event);
    line.first += as_bars ? line.per_sample : 0; /* a bar stands at the end of its interval */
    const double scale = blast_trace_scale(&event_view->report, channel);
    char note[BLAST_NOTE_SIZE], unit_name[BLAST_TEXT_SIZE];
    describe_cursor(note, event_view, channel);
    struct plot plot = *shape;
    plot.note = note;
    plot.x = (struct plot_axis){"time", line.unit, line.first + zoom->from * line.per_sample,
                                line.first + zoom->to * line.per_sample, .exact = true};
    plot.y = (struct plot_axis){channel_is_air(channel) ? "pressure" : "velocity", unit->name,
                                as_bars ? 0 : -scale, scale, .exact = true};
    struct series series = series_in_sight(trace->values, trace->count, zoom->from, zoom->to);
    series.origin = line.first;
    series.step = line.per_sample;
    series.unit = fit_axis(&plot.y, unit_name, unit);

    plot_open(&plot, area);
    event_view->plot_columns = plot.canvas.columns;
    plot_series(&plot, series.count * (as_bars ? 3 : 1), as_bars ? bar_point : line_point, &series,
                LAYER_FRONT);
    if (!as_bars)
        plot_upright(&plot, 0, TRIGGER_MARK);
    const size_t at = (size_t)lround(zoom->cursor);
    const double cursor_x = line.first + (double)at * line.per_sample;
    plot_upright(&plot, cursor_x, CURSOR_MARK);
    /* A dense trace may leave the column no free cell. */
    if (at < trace->count)
        plot_mark(&plot, cursor_x, trace->values[at] / series.unit, CURSOR_MARK, LAYER_FRONT);
    plot_close(&plot);
}

static void say_why_not(struct area area, const char *text)
{
    draw_wrapped(area_inset(area, 1, 2), STYLE_FAINT, text);
}

void event_view_draw_traces(struct event_view *event_view, struct area area, unsigned channels)
{
    if (blast_event_length(&event_view->study.event) == 0)
        say_why_not(area, "There are no samples to draw.");
    else
        draw_format(draw_stack(event_view, area, channels, draw_trace), 0, 1, STYLE_FAINT,
                    "%c cursor%s", CURSOR_MARK,
                    event_view->study.event.kind == BLAST_WAVEFORM ? "   : trigger" : "");
}

/* The geophones share a scale. Drift below the instrument's band does not set it. */
static double spectrum_top(const struct blast_study *study, int channel)
{
    double top = 1e-3;
    for (int other = 0; other < BLAST_ALL_CHANNELS; other++) {
        const struct spectrum *spectrum = &study->spectra[other];
        if (channel_is_air(other) == channel_is_air(channel) && !isnan(spectrum->dominant_hz))
            top =
                fmax(top, spectrum->amplitudes[lround(spectrum->dominant_hz / spectrum->step_hz)]);
    }
    return top;
}

static void draw_spectrum(struct event_view *event_view, struct plot *shape, struct area area,
                          int channel)
{
    const struct spectrum *spectrum = &event_view->study.spectra[channel];
    const struct blast_unit *unit = blast_unit(channel, event_view->choices->units);
    const struct zoom *zoom = &event_view->frequency;
    if (spectrum->count == 0) {
        draw_format(area, 0, 1, STYLE_FAINT, "%s has no samples.", shape->title);
        return;
    }
    const size_t at =
        (size_t)fmin(round(zoom->cursor / spectrum->step_hz), (double)spectrum->count - 1);
    char note[BLAST_NOTE_SIZE], title[BLAST_NOTE_SIZE];
    char text[BLAST_TEXT_SIZE], unit_name[BLAST_TEXT_SIZE];
    struct plot plot = *shape;
    if (!isnan(spectrum->dominant_hz))
        plot.title =
            text_format(title, sizeof title, "%s %.1f Hz", shape->title, spectrum->dominant_hz);
    plot.note = text_format(note, sizeof note, "%s at %.1f Hz",
                            blast_value_text(text, spectrum->amplitudes[at], unit),
                            (double)at * spectrum->step_hz);
    plot.x = (struct plot_axis){"frequency", "Hz", zoom->from, zoom->to, .exact = true};
    plot.y =
        (struct plot_axis){"FFT", unit->name, 0,
                           spectrum_top(&event_view->study, channel) / unit->size, .exact = true};
    struct series series =
        series_in_sight(spectrum->amplitudes, spectrum->count, zoom->from / spectrum->step_hz,
                        zoom->to / spectrum->step_hz);
    series.step = spectrum->step_hz;
    series.unit = fit_axis(&plot.y, unit_name, unit);

    plot_open(&plot, area);
    event_view->plot_columns = plot.canvas.columns;
    plot_series(&plot, series.count, line_point, &series, LAYER_FRONT);
    plot_upright(&plot, zoom->cursor, CURSOR_MARK);
    plot_close(&plot);
}

void event_view_draw_spectra(void *state, struct area area)
{
    struct event_view *event_view = state;
    if (event_view->study.spectra[blast_strongest_channel(&event_view->study.figures)].count == 0)
        say_why_not(area, "A spectrum needs a waveform's samples, and this event has none.");
    else
        draw_stack(event_view, area, ~0U, draw_spectrum);
}

static struct plot_point limit_point(const void *context, size_t index)
{
    const struct chart_point *line = context;
    return (struct plot_point){line[index].hz, line[index].velocity};
}

void event_view_draw_chart(const struct event_view *event_view, struct area area)
{
    static const char marks[] = "TVL tvl ";
    const struct blast_chart *chart = &event_view->chart;
    struct plot plot = {
        .title = "Compliance",
        .note = blast_report_banks(&event_view->report) > 1 ? "Tran Vert Long; t v l: second"
                                                            : "Tran Vert Long",
        .x = {"ZC frequency", "Hz", CHART_LOWEST_HZ, CHART_HIGHEST_HZ, .logarithmic = true},
        .y = {"peaks", blast_unit(BLAST_TRAN, event_view->choices->units)->name, chart->lowest,
              chart->highest, .logarithmic = true}};
    plot_open(&plot, area);
    if (chart->has_line)
        plot_series(&plot, CHART_LINE_POINTS, limit_point, chart->line, LAYER_BEHIND);
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        for (size_t i = 0; i < chart->peaks[channel].count; i++)
            plot_mark(&plot, chart->peaks[channel].points[i].hz,
                      chart->peaks[channel].points[i].velocity, marks[channel], LAYER_FRONT);
    plot_close(&plot);
}
