/* A table of text, so that the terminal, the CSV and the page all show the same. */
#ifndef EXPORT_TEXT_TABLE_H
#define EXPORT_TEXT_TABLE_H

#include "src/base/buffer.h"
#include "src/base/error.h"

struct text_table {
    char **cells; /* row by row, the titles first */
    size_t count, capacity;
    size_t columns;
};

/* In plain figures for a spreadsheet, or with minutes and gaps for people. */
enum table_reader {
    FOR_SPREADSHEETS,
    FOR_PEOPLE
};

/* `titles` ends with NULL. More can be added before the first row. */
struct text_table text_table_titled(const char *const *titles);
PRINTF_LIKE(2, 3) void text_table_add_title(struct text_table *table, const char *format, ...);

/* Fills the next cell. */
PRINTF_LIKE(2, 3) void text_table_put(struct text_table *table, const char *format, ...);

/* People need no column that is blank all the way down. */
struct text_table text_table_finished(struct text_table table, enum table_reader reader);

void text_table_free(struct text_table *table);

/* Frees the table. */
void text_table_write_csv(struct buffer *out, struct text_table table);

/* Whether a column lines up on the right. */
bool text_table_has_figures(const struct text_table *table, size_t column);

#endif
