#include "src/base/csv_rows.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/text.h"

struct reading {
    struct csv_row row;
    size_t line;
    bool (*take)(void *context, const struct csv_row *row);
    void *context;
    bool has_ended;
};

static void on_cell(void *bytes, size_t size, void *context)
{
    struct csv_row *row = &((struct reading *)context)->row;
    if (row->width == CSV_COLUMN_LIMIT)
        return;
    char *cell = row->cells[row->width++];
    text_trim(text_clean(cell, CSV_CELL_SIZE, size ? bytes : "", size));
    /* An apostrophe keeps a spreadsheet from evaluating a cell, and is no part of the text. */
    if (cell[0] == '\'' && cell[1] && strchr("=+-@0123456789", cell[1]))
        memmove(cell, cell + 1, strlen(cell));
    if (*cell)
        row->count = row->width;
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    struct reading *reading = context;
    if (reading->row.count > 0 && !reading->has_ended)
        reading->has_ended = !reading->take(reading->context, &reading->row);
    reading->row.count = reading->row.width = 0;
    reading->row.line = reading->line + 1;
}

static int is_blank(unsigned char character)
{
    return character == ' ';
}

bool csv_read_rows(const char *text, char delimiter,
                   bool (*take)(void *context, const struct csv_row *row), void *context,
                   struct error *error)
{
    struct csv_parser parser;
    if (csv_init(&parser, CSV_REPALL_NL) != 0)
        abort();
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_blank);
    struct reading *reading = xcalloc(1, sizeof *reading);
    reading->take = take;
    reading->context = context;
    reading->row.line = 1;
    /* Line by line, so that each row knows where it began. */
    for (reading->line = 1; *text && !reading->has_ended; reading->line++) {
        const size_t length = strcspn(text, "\n");
        if (csv_parse(&parser, text, length, on_cell, on_row, reading) != length ||
            csv_parse(&parser, "\n", 1, on_cell, on_row, reading) != 1)
            allocated(NULL);
        text += length + (text[length] == '\n');
    }
    const bool ok = reading->has_ended || reading->row.line == reading->line ||
                    fail_with(error, "line %zu: a quotation mark is not closed", reading->row.line);
    csv_free(&parser);
    free(reading);
    return ok;
}
