/* A cursor on a plot's x axis, and the stretch of that axis which is in sight. */
#ifndef UI_WIDGETS_ZOOM_H
#define UI_WIDGETS_ZOOM_H

#include "ui/keys.h"

struct zoom {
    double min, max; /* all there is */
    double finest;   /* the distance between samples */
    double from, to; /* in sight */
    double cursor;
};

/* Shows it all, with the cursor at the start. */
void zoom_reset(struct zoom *zoom, double min, double max, double finest);

/* Brings as much of that stretch into sight as there is. Move the cursor there afterwards. */
void zoom_show(struct zoom *zoom, double from, double to);

/* Moves the cursor there, and scrolls to keep it in sight. */
void zoom_go_to(struct zoom *zoom, double x);

/* Takes left, right, the jumps, first, last and the zoom keys; false for any other action.
 * `columns` is the width of the plot, as one step is one column. */
bool zoom_handle(struct zoom *zoom, enum action action, int columns);

extern const struct key_use zoom_keys[];

#endif
