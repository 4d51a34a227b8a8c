#include "ui/widgets/text_table.h"

#include <string.h>

#include "src/base/text.h"

enum {
    KEPT_COLUMNS = 3 /* however narrow the screen */
};

static void fill_text(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct text_table *text = context;
    cell_format(cell, "%s", text->cells[(row + 1) * text->columns + column]);
    if (strcmp(text->cells[column], "Note") == 0 ||
        strncmp(cell->text, "NOT ", strlen("NOT ")) == 0)
        cell->style = STYLE_CAUTION;
}

size_t table_draw_text(struct table *table, struct area area, struct text_table text)
{
    struct column columns[TABLE_COLUMN_LIMIT];
    const size_t count = text.columns < TABLE_COLUMN_LIMIT ? text.columns : TABLE_COLUMN_LIMIT;
    const size_t rows = text.count / text.columns - 1;
    struct table unmoved = {0};
    for (size_t i = 0; i < count; i++) {
        columns[i] = (struct column){.title = text.cells[i],
                                     .right_aligned = i > 0 && text_table_has_figures(&text, i),
                                     .dispensable = i < KEPT_COLUMNS ? 0 : (int)i};
        for (size_t row = 0; row <= rows; row++)
            if (text_width(text.cells[row * text.columns + i]) > columns[i].width)
                columns[i].width = text_width(text.cells[row * text.columns + i]);
    }
    table_draw(table ? table : &unmoved, area,
               &(struct table_content){columns, count, rows, fill_text, &text, !table});
    text_table_free(&text);
    return rows;
}
