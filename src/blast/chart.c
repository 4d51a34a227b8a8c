#include "src/blast/chart.h"

#include <math.h>

#define SMALLEST_SCALE 0.5 /* mm/s or Pa */

enum {
    DECADE_LIMIT = 4
};

struct gathering {
    struct blast_chart *chart;
    double unit_mm_s;
    bool is_taken[BLAST_ALL_CHANNELS][CHART_GRID + 1][CHART_GRID + 1];
};

static size_t grid_place(double value, double lowest, double highest)
{
    return (size_t)(CHART_GRID * log(value / lowest) / log(highest / lowest));
}

static void gather(void *context, const struct blast_point *point)
{
    struct gathering *gathering = context;
    struct blast_chart *chart = gathering->chart;
    const double hz = fmin(fmax(point->frequency_hz, CHART_LOWEST_HZ), CHART_HIGHEST_HZ);
    const double velocity = fmin(point->velocity_mm_s / gathering->unit_mm_s, chart->highest);
    if (velocity < chart->lowest)
        return;
    bool *is_taken =
        &gathering->is_taken[point->channel][grid_place(hz, CHART_LOWEST_HZ, CHART_HIGHEST_HZ)]
                            [grid_place(velocity, chart->lowest, chart->highest)];
    if (*is_taken)
        return;
    *is_taken = true;
    struct chart_peaks *peaks = &chart->peaks[point->channel];
    peaks->points = xgrow(peaks->points, &peaks->capacity, peaks->count + 1, sizeof *peaks->points);
    peaks->points[peaks->count++] = (struct chart_point){(float)hz, (float)velocity};
}

void blast_chart_frame(struct blast_chart *chart, const struct blast_choices *choices,
                       double least_mm_s, double most_mm_s)
{
    const struct blast_limits *limits = &choices->limits;
    const double unit_mm_s = blast_unit(BLAST_TRAN, choices->units)->size;
    const double top_mm_s = fmax(fmax(most_mm_s, blast_limit_at(limits, CHART_HIGHEST_HZ)), 1);
    const double bottom_mm_s = fmin(least_mm_s, blast_limit_at(limits, CHART_LOWEST_HZ) / 1.5);
    *chart = (struct blast_chart){.highest = pow(10, ceil(log10(1.05 * top_mm_s / unit_mm_s))),
                                  .has_line = !isnan(blast_limit_at(limits, CHART_LOWEST_HZ))};
    chart->lowest = fmax(fmin(pow(10, floor(log10(bottom_mm_s / unit_mm_s))), chart->highest / 100),
                         chart->highest / pow(10, DECADE_LIMIT));
    for (int i = 0; i < CHART_LINE_POINTS; i++) {
        const double hz = pow(CHART_HIGHEST_HZ, i / (CHART_LINE_POINTS - 1.0));
        chart->line[i] = (struct chart_point){
            (float)hz, (float)fmax(blast_limit_at(limits, hz) / unit_mm_s, chart->lowest)};
    }
}

void blast_chart_make(struct blast_chart *chart, const struct blast_report *report)
{
    const double ppv_mm_s = blast_digest_ppv(&report->study->digest);
    blast_chart_frame(chart, &report->choices, ppv_mm_s / 3, ppv_mm_s);
    struct gathering *gathering = xcalloc(1, sizeof *gathering);
    gathering->chart = chart;
    gathering->unit_mm_s = blast_unit(BLAST_TRAN, report->choices.units)->size;
    blast_each_point(&report->study->event, gather, gathering);
    free(gathering);
}

void blast_chart_free(struct blast_chart *chart)
{
    for (int channel = 0; channel < BLAST_ALL_CHANNELS; channel++)
        free(chart->peaks[channel].points);
    *chart = (struct blast_chart){0};
}

double blast_round_up(double value)
{
    const double power = pow(10, floor(log10(value)));
    const double digit = value / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

double blast_trace_scale(const struct blast_report *report, enum blast_channel channel)
{
    double peak = SMALLEST_SCALE;
    for (int other = 0; other < BLAST_ALL_CHANNELS; other++)
        if (channel_is_air(other) == channel_is_air(channel))
            peak = fmax(peak, report->study->figures.channels[other].peak);
    peak /= blast_unit(channel, report->choices.units)->size;
    const double step = blast_round_up(peak / 6);
    return ceil(peak / step) * step;
}

struct timeline blast_timeline(const struct blast_event *event)
{
    const double hours = event->interval_s / 3600;
    if (event->kind == BLAST_WAVEFORM)
        return (struct timeline){blast_event_seconds(event, 0), 1.0 / event->rate_hz, "trigger",
                                 "s"};
    if (isnan(hours))
        return (struct timeline){0, 1, "start", "intervals"};
    if (hours * (double)blast_event_length(event) > 4)
        return (struct timeline){0, hours, "start", "h"};
    return (struct timeline){0, 60 * hours, "start", "min"};
}
