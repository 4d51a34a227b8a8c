#include "src/export/text_table.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/export/csv.h"

enum {
    CELL_BYTES = 512
};

PRINTF_LIKE(2, 0) static void put(struct text_table *table, const char *format, va_list arguments)
{
    char text[CELL_BYTES];
    table->cells = xgrow(table->cells, &table->capacity, table->count + 1, sizeof(char *));
    table->cells[table->count++] = xstrdup(text_vformat(text, sizeof text, format, arguments));
}

void text_table_put(struct text_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put(table, format, arguments);
    va_end(arguments);
}

void text_table_add_title(struct text_table *table, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    put(table, format, arguments);
    va_end(arguments);
    table->columns++;
}

struct text_table text_table_titled(const char *const *titles)
{
    struct text_table table = {0};
    for (; *titles; titles++)
        text_table_add_title(&table, "%s", *titles);
    return table;
}

static const char *cell_at(const struct text_table *table, size_t row, size_t column)
{
    return table->cells[row * table->columns + column];
}

struct text_table text_table_finished(struct text_table table, enum table_reader reader)
{
    const size_t rows = table.columns > 0 ? table.count / table.columns : 0;
    if (reader == FOR_SPREADSHEETS || rows <= 1)
        return table;
    bool *is_used = xcalloc(table.columns, sizeof *is_used);
    for (size_t i = table.columns; i < table.count; i++)
        is_used[i % table.columns] |= *table.cells[i] != '\0';
    size_t kept = 0;
    for (size_t i = 0; i < table.count; i++)
        if (is_used[i % table.columns])
            table.cells[kept++] = table.cells[i];
        else
            free(table.cells[i]);
    free(is_used);
    table.count = kept;
    table.columns = kept / rows;
    return table;
}

void text_table_free(struct text_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->cells[i]);
    free(table->cells);
    *table = (struct text_table){0};
}

void text_table_write_csv(struct buffer *out, struct text_table table)
{
    struct csv_writer csv = {.out = out};
    for (size_t i = 0; i < table.count; i++) {
        csv_cell(&csv, table.cells[i]);
        if ((i + 1) % table.columns == 0)
            csv_end_row(&csv);
    }
    text_table_free(&table);
}

bool text_table_has_figures(const struct text_table *table, size_t column)
{
    for (size_t row = 1; row < table->count / table->columns; row++) {
        const char *cell = cell_at(table, row, column);
        if (*cell && !strchr("0123456789+-(", *cell))
            return false;
    }
    /* These hold words, even where all of them begin with a digit: "7 Iron". */
    return !text_lists("Note Club Wedge Kart Turn", cell_at(table, 0, column));
}
