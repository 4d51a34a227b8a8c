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
    double step;      /* between labels; set by plot_open() */
};

struct plot {
    const char *title;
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
void plot_close(struct plot *plot);

#endif
