/* A line or scatter plot with a title and labelled axes. Open it, draw in the axes' own units, and
 * close it to put it on the screen. */
#ifndef UI_WIDGETS_PLOT_H
#define UI_WIDGETS_PLOT_H

#include "ui/area.h"
#include "ui/widgets/canvas.h"

struct plot_axis {
    const char *name, *unit;
    double min, max;  /* what must fit; plot_open() widens them to round numbers */
    const char *ends; /* two letters to use in place of - and +, such as "LR"; optional */
    bool reversed;    /* rising leftwards or downwards */
    bool exact;       /* keep min and max as they are, as for a zoomed or stacked plot */
    bool logarithmic; /* min must be above 0 */
    double step;      /* between labels; set by plot_open() */
};

struct plot {
    const char *title;
    const char *note; /* at the right of the title, such as the value at the cursor; optional */
    bool stacked;     /* it shares the x axis of a plot below, and draws none */
    bool to_scale;    /* a unit is as long on one axis as on the other, as on a map */
    struct plot_axis x, y;
    struct area area;
    struct canvas canvas;
};

/* Widens the axis to take in a value, unless it is NAN. */
void plot_axis_include(struct plot_axis *axis, double value);

/* Set the title and the axes before. */
void plot_open(struct plot *plot, struct area area);
void plot_line(struct plot *plot, double x0, double y0, double x1, double y1,
               enum canvas_layer layer);
void plot_mark(struct plot *plot, double x, double y, char mark, enum canvas_layer layer);

/* A few ASCII characters, over all else. */
void plot_label(struct plot *plot, double x, double y, const char *text);
/* A line through `count` points in the order given. However many share a column, none of their
 * peaks is lost. A y of NAN leaves a gap. */
struct plot_point {
    double x, y;
};
void plot_series(struct plot *plot, size_t count,
                 struct plot_point (*point)(const void *context, size_t index), const void *context,
                 enum canvas_layer layer);

/* A column of `mark` at x, in the cells that no line has taken: a cursor, or a trigger. */
void plot_upright(struct plot *plot, double x, char mark);

void plot_close(struct plot *plot);

#endif
