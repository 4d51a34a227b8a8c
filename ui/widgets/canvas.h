/* A grid of terminal cells to draw on in braille dots, two across and four down in each. */
#ifndef UI_WIDGETS_CANVAS_H
#define UI_WIDGETS_CANVAS_H

#include <stdbool.h>
#include <stdint.h>

enum {
    CANVAS_DOTS_ACROSS = 2,
    CANVAS_DOTS_DOWN = 4
};

/* A cell has one colour, so it shows only the highest layer that touched it. */
enum canvas_layer {
    LAYER_GUIDE,
    LAYER_BEHIND,
    LAYER_FRONT,
    LAYER_LOSS,  /* as the front, in the colour of what is bad */
    LAYER_RIVAL, /* what the front is set against, where it must not be hidden */
    LAYER_LABEL
};

struct canvas_cell {
    uint8_t dots;
    uint8_t layer;
    char mark; /* shown in place of the dots, if set */
};

struct canvas {
    int rows, columns;
    struct canvas_cell *cells;
};

void canvas_open(struct canvas *canvas, int rows, int columns);
void canvas_close(struct canvas *canvas);

/* Positions are in dots from the top left. What lies outside, or is not a number, is clipped. */
void canvas_line(struct canvas *canvas, double x0, double y0, double x1, double y1,
                 enum canvas_layer layer);
void canvas_mark(struct canvas *canvas, double x, double y, char mark, enum canvas_layer layer);

const struct canvas_cell *canvas_at(const struct canvas *canvas, int row, int column);

/* The character for a cell. In ASCII the layers differ in shape, as they may not in colour. */
uint32_t canvas_character(const struct canvas_cell *cell, bool unicode);

#endif
