/* The one table: columns that give way on a narrow screen, a cursor, and scrolling. Only the rows
 * in sight are asked for. */
#ifndef UI_TABLE_H
#define UI_TABLE_H

#include "ui/area.h"
#include "ui/keys.h"

enum {
    TABLE_COLUMN_LIMIT = 32,
    CELL_SIZE = 256
};

struct column {
    const char *title;
    int width;          /* 0 hides it */
    int max_width;      /* it grows to this if there is room */
    bool right_aligned; /* holds figures, and grows rather than cut one */
    int dispensable;    /* the highest goes first when room is short; 0 never does */
};

struct cell {
    char text[CELL_SIZE];
    enum style style;
    int width;
    const struct theme *theme;
};

struct table_content {
    const struct column *columns;
    size_t column_count;
    size_t row_count;
    void (*fill)(const void *context, size_t row, size_t column, struct cell *cell);
    const void *context;
    bool without_cursor;
};

/* Zeroed, it is at the top. */
struct table {
    size_t cursor, first_row;
    size_t page_rows;
};

void table_draw(struct table *table, struct area area, const struct table_content *content);

/* False if the action is no movement. */
bool table_move(struct table *table, enum action action, size_t row_count);

PRINTF_LIKE(2, 3) void cell_format(struct cell *cell, const char *format, ...);

/* Fills the cell with a bar for a fraction from 0 to 1. */
void cell_gauge(struct cell *cell, double fraction);

#endif
