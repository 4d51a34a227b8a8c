#include "ui/widgets/plot.h"

#include "src/base/text.h"

#include <math.h>
#include <string.h>

enum {
    GUTTER_COLUMNS = 6, /* the labels of the y axis, and the axis itself */
    FRAME_ROWS = 3,     /* the title, the x axis and its labels */
    COLUMNS_PER_LABEL = 8,
    ROWS_PER_LABEL = 2,
    LABEL_SIZE = 24
};

void plot_axis_include(struct plot_axis *axis, double value)
{
    if (!isfinite(value))
        return;
    if (!(value >= axis->min))
        axis->min = value;
    if (!(value <= axis->max))
        axis->max = value;
}

/* Steps are 1, 2 or 5 times a power of ten. */
static double step_of_at_least(double least)
{
    const double power = pow(10, floor(log10(least)));
    const double digit = least / power;
    return power * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* Ending on a half step wastes less of a small plot. */
static void round_axis(struct plot_axis *axis, int most_steps)
{
    if (axis->logarithmic) {
        axis->min = fmax(axis->min, 1e-9);
        axis->max = fmax(axis->max, 2 * axis->min);
        /* A step of 1 labels 1, 2, 5 and 10; a step of 3 only the powers of ten. */
        axis->step = 3 * log10(axis->max / axis->min) <= most_steps ? 1 : 3;
        return;
    }
    if (!(axis->max > axis->min))
        axis->max = axis->min + fmax(1, fabs(axis->min));
    axis->step = step_of_at_least((axis->max - axis->min) / fmin(fmax(most_steps, 3), 8));
    if (axis->exact) {
        /* One label alone gives no scale. */
        if (floor(axis->max / axis->step) <= ceil(axis->min / axis->step))
            axis->step = step_of_at_least(axis->step / 3);
        return;
    }
    axis->min = floor(2 * axis->min / axis->step) * axis->step / 2;
    axis->max = ceil(2 * axis->max / axis->step) * axis->step / 2;
}

static void centre_axis(struct plot_axis *axis, double span)
{
    const double middle = (axis->min + axis->max) / 2;
    axis->min = middle - span / 2;
    axis->max = middle + span / 2;
    axis->exact = true;
}

/* A cell is about twice as high as wide, so dots are square. */
static void keep_to_scale(struct plot *plot)
{
    const double across = fmax(plot->canvas.columns * CANVAS_DOTS_ACROSS - 1, 1);
    const double down = fmax(plot->canvas.rows * CANVAS_DOTS_DOWN - 1, 1);
    const double per_dot =
        fmax((plot->x.max - plot->x.min) / across, (plot->y.max - plot->y.min) / down);
    centre_axis(&plot->x, per_dot * across);
    centre_axis(&plot->y, per_dot * down);
}

void plot_open(struct plot *plot, struct area area)
{
    plot->area = area;
    canvas_open(&plot->canvas, area.height - (plot->stacked ? 1 : FRAME_ROWS),
                area.width - GUTTER_COLUMNS - 1);
    if (plot->to_scale)
        keep_to_scale(plot);
    round_axis(&plot->x, plot->canvas.columns / COLUMNS_PER_LABEL);
    round_axis(&plot->y, plot->canvas.rows / ROWS_PER_LABEL);
}

static double fraction(const struct plot_axis *axis, double value)
{
    if (axis->logarithmic)
        return log(value / axis->min) / log(axis->max / axis->min);
    return (axis->reversed ? axis->max - value : value - axis->min) / (axis->max - axis->min);
}

static double dot_x(const struct plot *plot, double x)
{
    return fraction(&plot->x, x) * (plot->canvas.columns * CANVAS_DOTS_ACROSS - 1);
}

static double dot_y(const struct plot *plot, double y)
{
    return (1 - fraction(&plot->y, y)) * (plot->canvas.rows * CANVAS_DOTS_DOWN - 1);
}

void plot_line(struct plot *plot, double x0, double y0, double x1, double y1,
               enum canvas_layer layer)
{
    canvas_line(&plot->canvas, dot_x(plot, x0), dot_y(plot, y0), dot_x(plot, x1), dot_y(plot, y1),
                layer);
}

void plot_mark(struct plot *plot, double x, double y, char mark, enum canvas_layer layer)
{
    canvas_mark(&plot->canvas, dot_x(plot, x), dot_y(plot, y), mark, layer);
}

void plot_label(struct plot *plot, double x, double y, const char *text)
{
    const double last = (plot->canvas.columns - (double)strlen(text)) * CANVAS_DOTS_ACROSS;
    const double left = dot_x(plot, x) < plot->canvas.columns * CANVAS_DOTS_ACROSS
                            ? fmin(dot_x(plot, x), last)
                            : NAN;
    for (int i = 0; text[i]; i++)
        canvas_mark(&plot->canvas, left + i * CANVAS_DOTS_ACROSS, dot_y(plot, y), text[i],
                    LAYER_LABEL);
}

void plot_series(struct plot *plot, size_t count,
                 struct plot_point (*point)(const void *context, size_t index), const void *context,
                 enum canvas_layer layer)
{
    /* Points in one column of dots are drawn as one stroke, from their lowest to their highest. */
    double column = NAN, low = NAN, high = NAN, last = NAN;
    for (size_t i = 0; i <= count; i++) {
        const struct plot_point next =
            i < count ? point(context, i) : (struct plot_point){NAN, NAN};
        const double x = round(dot_x(plot, next.x)), y = dot_y(plot, next.y);
        if (x == column && !isnan(y) && !isnan(last)) {
            low = fmin(low, y);
            high = fmax(high, y);
        } else {
            canvas_line(&plot->canvas, column, low, column, high, layer);
            canvas_line(&plot->canvas, column, last, x, y, layer);
            column = x;
            low = high = y;
        }
        last = y;
    }
}

void plot_upright(struct plot *plot, double x, char mark)
{
    for (int row = 0; row < plot->canvas.rows; row++)
        canvas_mark(&plot->canvas, dot_x(plot, x), row * CANVAS_DOTS_DOWN, mark, LAYER_GUIDE);
}

/* Where a value lies, counted in labels. */
static double in_steps(const struct plot_axis *axis, double value)
{
    return (axis->logarithmic ? 3 * log10(value) : value) / axis->step;
}

/* Absorbs rounding, and that 2 and 5 are not quite at the thirds of a decade. */
static double slack(const struct plot_axis *axis)
{
    return axis->logarithmic ? 0.1 / axis->step : 1e-6;
}

static double first_step(const struct plot_axis *axis)
{
    return ceil(in_steps(axis, axis->min) - slack(axis));
}

static int step_count(const struct plot_axis *axis)
{
    const double count = floor(in_steps(axis, axis->max) + slack(axis)) - first_step(axis);
    return isfinite(count) ? (int)fmin(count, 100) : -1;
}

static double label(char out[static LABEL_SIZE], const struct plot_axis *axis, int index)
{
    double value = (first_step(axis) + index) * axis->step + 0.0;
    if (axis->logarithmic) {
        const double decade = floor(value / 3), third = value - 3 * decade;
        value = pow(10, decade) * (third < 1 ? 1 : third < 2 ? 2 : 5);
    }
    if (axis->ends && value != 0)
        text_format(out, LABEL_SIZE, "%g%c", fabs(value), axis->ends[value > 0]);
    else
        text_format(out, LABEL_SIZE, "%g", value);
    return value;
}

static const char *glyph(const struct plot *plot, const char *unicode, const char *ascii)
{
    return plot->area.theme->unicode ? unicode : ascii;
}

/* The dot of a label, kept on the canvas. */
static int label_dot(double dot, int dots)
{
    return (int)lround(fmax(0, fmin(dot, dots - 1)));
}

static void draw_y_axis(const struct plot *plot)
{
    char text[LABEL_SIZE];
    int previous = -1;
    for (int row = 1; row <= plot->canvas.rows; row++)
        draw_text(plot->area, row, GUTTER_COLUMNS - 1, STYLE_FAINT, glyph(plot, "│", "|"));
    for (int i = 0; i <= step_count(&plot->y); i++) {
        const int row = 1 + label_dot(dot_y(plot, label(text, &plot->y, i)),
                                      plot->canvas.rows * CANVAS_DOTS_DOWN) /
                                CANVAS_DOTS_DOWN;
        if (row != previous)
            draw_format(plot->area, row, 0, STYLE_FAINT, "%*s%s", GUTTER_COLUMNS - 1, text,
                        glyph(plot, "┤", "+"));
        previous = row;
    }
}

static void draw_x_axis(const struct plot *plot)
{
    const int row = plot->canvas.rows + 1;
    char text[LABEL_SIZE];
    draw_text(plot->area, row, GUTTER_COLUMNS - 1, STYLE_FAINT, glyph(plot, "└", "+"));
    for (int column = 0; column < plot->canvas.columns; column++)
        draw_text(plot->area, row, GUTTER_COLUMNS + column, STYLE_FAINT, glyph(plot, "─", "-"));
    for (int i = 0; i <= step_count(&plot->x); i++) {
        const int column = GUTTER_COLUMNS + label_dot(dot_x(plot, label(text, &plot->x, i)),
                                                      plot->canvas.columns * CANVAS_DOTS_ACROSS) /
                                                CANVAS_DOTS_ACROSS;
        const int width = (int)strlen(text);
        draw_text(plot->area, row, column, STYLE_FAINT, glyph(plot, "┬", "+"));
        draw_text(plot->area, row + 1,
                  (int)fmin(column - width / 2.0 + 0.5, plot->area.width - width), STYLE_FAINT,
                  text);
    }
}

static void draw_cells(const struct plot *plot)
{
    static const enum style styles[] = {
        [LAYER_GUIDE] = STYLE_FAINT, [LAYER_BEHIND] = STYLE_PLAIN,  [LAYER_FRONT] = STYLE_TRACE,
        [LAYER_LOSS] = STYLE_BAD,    [LAYER_RIVAL] = STYLE_CAUTION, [LAYER_LABEL] = STYLE_STRONG};
    for (int row = 0; row < plot->canvas.rows; row++) {
        for (int column = 0; column < plot->canvas.columns; column++) {
            const struct canvas_cell *cell = canvas_at(&plot->canvas, row, column);
            char text[5] = "";
            if (!cell->dots && !cell->mark)
                continue;
            text_encode(text, canvas_character(cell, plot->area.theme->unicode));
            draw_text(plot->area, row + 1, GUTTER_COLUMNS + column, styles[cell->layer], text);
        }
    }
}

static void draw_title(const struct plot *plot)
{
    struct area line = plot->area;
    if (plot->note)
        draw_text(area_take_right(&line, text_width(plot->note) + 2), 0, 1, STYLE_STRONG,
                  plot->note);
    int column = draw_text(line, 0, 1, STYLE_HEADING, plot->title);
    if (*plot->y.name)
        column = draw_text(line, 0, column + 2, STYLE_FAINT, plot->y.name);
    if (*plot->y.unit)
        column = draw_format(line, 0, column, STYLE_FAINT, " (%s)", plot->y.unit);
    char across[2 * LABEL_SIZE];
    text_format(across, sizeof across, *plot->x.unit ? " by %s (%s)" : " by %s%s", plot->x.name,
                plot->x.unit);
    if (!plot->stacked && column + text_width(across) <= line.width)
        draw_text(line, 0, column, STYLE_FAINT, across);
}

void plot_close(struct plot *plot)
{
    if (plot->canvas.rows > 0 && plot->canvas.columns > 0) {
        draw_title(plot);
        draw_y_axis(plot);
        if (!plot->stacked)
            draw_x_axis(plot);
        draw_cells(plot);
    }
    canvas_close(&plot->canvas);
}
