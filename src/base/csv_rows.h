/* Reads CSV text row by row, with each cell trimmed and safe to show. */
#ifndef BASE_CSV_ROWS_H
#define BASE_CSV_ROWS_H

#include <stdbool.h>
#include <stddef.h>

#include "src/base/error.h"

#define CSV_DELIMITERS ",;\t"

enum {
    CSV_COLUMN_LIMIT = 128,
    CSV_CELL_SIZE = 256
};

struct csv_row {
    char cells[CSV_COLUMN_LIMIT][CSV_CELL_SIZE];
    size_t count; /* up to the last cell that is not blank */
    size_t width; /* with the blank ones after it */
    size_t line;  /* where it begins */
};

/* Hands over each row that is not blank, until `take` returns false. Fails only if a quotation
 * mark is not closed. */
bool csv_read_rows(const char *text, char delimiter,
                   bool (*take)(void *context, const struct csv_row *row), void *context,
                   struct error *error);

#endif
