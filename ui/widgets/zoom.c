#include "ui/widgets/zoom.h"

#include <math.h>

enum {
    STEPS_PER_JUMP = 10,
    FEWEST_SAMPLES = 16
};

const struct key_use zoom_keys[] = {
    {ACTION_RIGHT, "cursor", "cursor right", NULL},
    {ACTION_LEFT, NULL, "cursor left", NULL},
    {ACTION_JUMP_RIGHT, NULL, "cursor ten steps right", NULL},
    {ACTION_JUMP_LEFT, NULL, "cursor ten steps left", NULL},
    {ACTION_ZOOM_IN, "zoom", "zoom in at the cursor", NULL},
    {ACTION_ZOOM_OUT, NULL, "zoom out", NULL},
    {ACTION_ZOOM_WHOLE, NULL, "zoom all the way out", NULL},
    {0},
};

void zoom_reset(struct zoom *zoom, double min, double max, double finest)
{
    *zoom = (struct zoom){min, max, finest, min, max, min};
}

static void show(struct zoom *zoom, double from, double span)
{
    span = fmin(fmax(span, FEWEST_SAMPLES * zoom->finest), zoom->max - zoom->min);
    zoom->from = fmax(zoom->min, fmin(from, zoom->max - span));
    zoom->to = zoom->from + span;
}

void zoom_show(struct zoom *zoom, double from, double to)
{
    show(zoom, from, to - from);
}

void zoom_go_to(struct zoom *zoom, double x)
{
    const double span = zoom->to - zoom->from;
    zoom->cursor = fmax(zoom->min, fmin(x, zoom->max));
    if (zoom->cursor < zoom->from || zoom->cursor > zoom->to)
        show(zoom, zoom->cursor - span / 2, span);
}

static void scale(struct zoom *zoom, double factor)
{
    const double span = fmax((zoom->to - zoom->from) * factor, FEWEST_SAMPLES * zoom->finest);
    show(zoom, zoom->cursor - span / 2, span);
}

bool zoom_handle(struct zoom *zoom, enum action action, int columns)
{
    const double step = fmax(zoom->finest, (zoom->to - zoom->from) / fmax(columns, 1));
    if (action == ACTION_LEFT || action == ACTION_RIGHT)
        zoom_go_to(zoom, zoom->cursor + (action == ACTION_LEFT ? -step : step));
    else if (action == ACTION_JUMP_LEFT || action == ACTION_JUMP_RIGHT)
        zoom_go_to(zoom,
                   zoom->cursor + STEPS_PER_JUMP * (action == ACTION_JUMP_LEFT ? -step : step));
    else if (action == ACTION_FIRST || action == ACTION_LAST)
        zoom_go_to(zoom, action == ACTION_FIRST ? zoom->min : zoom->max);
    else if (action == ACTION_ZOOM_IN || action == ACTION_ZOOM_OUT)
        scale(zoom, action == ACTION_ZOOM_IN ? 0.5 : 2);
    else if (action == ACTION_ZOOM_WHOLE)
        show(zoom, zoom->min, zoom->max - zoom->min);
    else
        return false;
    return true;
}
