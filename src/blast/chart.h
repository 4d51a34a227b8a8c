/* What goes on an event's charts, whether they are drawn on the screen or on paper. Figures are in
 * the display's units. */
#ifndef BLAST_CHART_H
#define BLAST_CHART_H

#include "src/blast/report.h"

enum {
    CHART_LOWEST_HZ = 1,
    CHART_HIGHEST_HZ = 100, /* every curve is level from here on */
    CHART_LINE_POINTS = 201,
    CHART_GRID = 160
};

struct chart_point {
    float hz, velocity;
};

struct blast_chart {
    double lowest, highest; /* whole decades */
    bool has_line;
    struct chart_point line[CHART_LINE_POINTS];
    /* Of peaks that would hide one another, only one is kept. One that is off the chart's side is
     * moved to the edge, and one with no frequency to the left edge. */
    struct chart_peaks {
        struct chart_point *points;
        size_t count, capacity;
    } peaks[BLAST_ALL_CHANNELS]; /* a microphone has none */
};

/* Only the scale and the limit, with room for these peaks. */
void blast_chart_frame(struct blast_chart *chart, const struct blast_choices *choices,
                       double least_mm_s, double most_mm_s);
void blast_chart_make(struct blast_chart *chart, const struct blast_report *report);
void blast_chart_free(struct blast_chart *chart);

/* The next number that is 1, 2 or 5 times a power of ten. */
double blast_round_up(double value);

/* The top of a trace's axis. The geophones share one, so that they can be compared. */
double blast_trace_scale(const struct blast_report *report, enum blast_channel channel);

/* The time axis of the traces, in a unit that suits their length. */
struct timeline {
    double first, per_sample;
    const char *origin, *unit;
};

struct timeline blast_timeline(const struct blast_event *event);

#endif
