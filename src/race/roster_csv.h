/* Reads a roster from CSV as spreadsheets save it. */
#ifndef RACE_ROSTER_CSV_H
#define RACE_ROSTER_CSV_H

#include "src/base/buffer.h"
#include "src/race/roster.h"

enum {
    ROSTER_FILE_LIMIT_BYTES = 2000000
};

struct import_report {
    size_t added, updated;
    struct buffer
        notes; /* what was taken, ignored and moved, a sentence to a line; for buffer_free() */
};

/* `text` has been through decode_text(). Drivers already in the roster are updated by name, and
 * keep what the file has no column for. On failure the roster is unchanged. `report` may be NULL.
 */
bool roster_import(struct roster *roster, const char *text, struct import_report *report,
                   struct error *error);

#endif
