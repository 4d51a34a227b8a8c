/* A rectangle of the screen, and the drawing of text in it. Everything is clipped to the area, and
 * no control character gets through. Rows and columns count from the area's corner. */
#ifndef UI_AREA_H
#define UI_AREA_H

#include "src/base/text.h"
#include "ui/theme.h"

struct area {
    const struct theme *theme;
    int top, left, height, width;
};

/* These cut a strip off the area and return it. */
struct area area_take_top(struct area *area, int rows);
struct area area_take_bottom(struct area *area, int rows);
struct area area_take_left(struct area *area, int columns);
struct area area_take_right(struct area *area, int columns);

struct area area_inset(struct area area, int rows, int columns);
struct area area_centred(struct area area, int height, int width);

void draw_fill(struct area area, enum style style);

/* These return the column after the text. Text that does not fit ends in an ellipsis. */
int draw_text(struct area area, int row, int column, enum style style, const char *text);
PRINTF_LIKE(5, 6)
int draw_format(struct area area, int row, int column, enum style style, const char *format, ...);

void draw_right(struct area area, int row, enum style style, const char *text);
void draw_centred(struct area area, int row, enum style style, const char *text);

/* Breaks lines at spaces and at '\n'. Returns the rows needed, whether or not they fit. */
int draw_wrapped(struct area area, enum style style, const char *text);

/* The same from `row`, which may be above the area. Returns the row after the text. */
int draw_wrapped_from(struct area area, int row, enum style style, const char *text);

/* A line across the top row, with a title in it. */
void draw_rule(struct area area, const char *title);

/* Clears and frames the area, and returns the inside. */
struct area draw_box(struct area area, const char *title);

#endif
