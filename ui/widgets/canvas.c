#include "ui/widgets/canvas.h"

#include "src/base/alloc.h"

#include <math.h>

enum {
    BRAILLE_BLANK = 0x2800,
    UPPER_DOTS = 0x1b,
    LOWER_DOTS = 0xe4
};

void canvas_open(struct canvas *canvas, int rows, int columns)
{
    canvas->rows = rows > 0 ? rows : 0;
    canvas->columns = columns > 0 ? columns : 0;
    canvas->cells = xcalloc((size_t)canvas->rows * canvas->columns + 1, sizeof *canvas->cells);
}

void canvas_close(struct canvas *canvas)
{
    free(canvas->cells);
    *canvas = (struct canvas){0};
}

/* The cell under a whole position, emptied of lower layers; NULL if it is not to be had. */
static struct canvas_cell *claim(struct canvas *canvas, double x, double y, enum canvas_layer layer)
{
    if (!(x >= 0 && x < canvas->columns * CANVAS_DOTS_ACROSS && y >= 0 &&
          y < canvas->rows * CANVAS_DOTS_DOWN))
        return NULL;
    struct canvas_cell *cell =
        &canvas->cells[(int)y / CANVAS_DOTS_DOWN * canvas->columns + (int)x / CANVAS_DOTS_ACROSS];
    if (cell->layer < layer)
        *cell = (struct canvas_cell){.layer = layer};
    return cell->layer == layer ? cell : NULL;
}

static void dot(struct canvas *canvas, double x, double y, enum canvas_layer layer)
{
    static const uint8_t bits[CANVAS_DOTS_DOWN][CANVAS_DOTS_ACROSS] = {
        {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    struct canvas_cell *cell = claim(canvas, x, y, layer);
    if (cell)
        cell->dots |= bits[(int)y % CANVAS_DOTS_DOWN][(int)x % CANVAS_DOTS_ACROSS];
}

/* Narrows the part of a line, from 0 to 1, to what lies between -1 and `limit` on one axis. */
static bool clip(double start, double change, double limit, double *enter, double *leave)
{
    const bool starts_inside = start >= -1 && start <= limit;
    if (change == 0 || (starts_inside && start + change >= -1 && start + change <= limit))
        return starts_inside;
    const double low = (-1 - start) / change, high = (limit - start) / change;
    *enter = fmax(*enter, fmin(low, high));
    *leave = fmin(*leave, fmax(low, high));
    return *enter <= *leave;
}

void canvas_line(struct canvas *canvas, double x0, double y0, double x1, double y1,
                 enum canvas_layer layer)
{
    const double width = canvas->columns * CANVAS_DOTS_ACROSS;
    const double height = canvas->rows * CANVAS_DOTS_DOWN;
    const double dx = x1 - x0, dy = y1 - y0;
    double enter = 0, leave = 1;
    if (!isfinite(dx) || !isfinite(dy) || !clip(x0, dx, width, &enter, &leave) ||
        !clip(y0, dy, height, &enter, &leave))
        return;
    const double length = fmax(fabs(dx), fabs(dy)) * (leave - enter);
    const int steps = (int)fmax(1, ceil(fmin(length, width + height)));
    for (int i = 0; i <= steps; i++) {
        const double along = enter + (leave - enter) * i / steps;
        dot(canvas, round(x0 + dx * along), round(y0 + dy * along), layer);
    }
}

void canvas_mark(struct canvas *canvas, double x, double y, char mark, enum canvas_layer layer)
{
    struct canvas_cell *cell = claim(canvas, round(x), round(y), layer);
    if (cell)
        cell->mark = mark;
}

const struct canvas_cell *canvas_at(const struct canvas *canvas, int row, int column)
{
    return &canvas->cells[row * canvas->columns + column];
}

uint32_t canvas_character(const struct canvas_cell *cell, bool unicode)
{
    if (cell->mark)
        return (uint8_t)cell->mark;
    if (!cell->dots)
        return ' ';
    if (unicode)
        return BRAILLE_BLANK + cell->dots;
    if (cell->layer == LAYER_FRONT)
        return '*';
    if (cell->dots & UPPER_DOTS)
        return cell->dots & LOWER_DOTS ? ':' : '\'';
    return '.';
}
