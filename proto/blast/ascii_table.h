/* The table of an ASCII export: a row of channel names, then a row for each sample. */
#ifndef PROTO_BLAST_ASCII_TABLE_H
#define PROTO_BLAST_ASCII_TABLE_H

#include "proto/blast/ascii_text.h"

enum {
    COLUMN_LIMIT = 32
};

struct ascii_column {
    enum column_contents {
        COLUMN_UNKNOWN,
        COLUMN_SAMPLES,
        COLUMN_FREQUENCIES,
        COLUMN_TIMES /* as a spreadsheet's user may add them */
    } contents;
    enum blast_channel channel;
    struct span heading;
};

struct ascii_table {
    struct ascii_column columns[COLUMN_LIMIT];
    size_t count;
    char separator;
    bool has_frequencies; /* for every channel, as in a histogram that pitwall wrote */
};

/* Whether this is the row of channel names. The table points into it. */
bool ascii_table_open(struct ascii_table *table, struct span line);

/* Whether a line looks like a row of samples. */
bool ascii_is_row(struct span line);

/* Fills the event's traces from the rows, which follow line `line_number`. The samples are in the
 * file's own units, and infinite where over range. */
bool ascii_table_read(const struct ascii_table *table, struct blast_event *event, const char *rows,
                      size_t line_number, char problem[static BLAST_REMARK_SIZE]);

#endif
