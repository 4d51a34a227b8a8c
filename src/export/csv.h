/* Writes RFC 4180 rows in which no cell can become a spreadsheet formula. */
#ifndef EXPORT_CSV_H
#define EXPORT_CSV_H

#include "src/base/buffer.h"

#include <stdbool.h>

struct csv_writer {
    struct buffer *out;
    bool in_row;
};

/* Text that a spreadsheet would evaluate gets a leading apostrophe; a plain number does not. */
void csv_cell(struct csv_writer *csv, const char *text);

/* To so many significant digits; NAN leaves the cell empty. Quick enough for millions. */
void csv_number(struct csv_writer *csv, int digits, double value);

void csv_end_row(struct csv_writer *csv);

#endif
