/* Reads a roster from CSV as spreadsheets save it. */
#ifndef RACE_ROSTER_CSV_H
#define RACE_ROSTER_CSV_H

#include "src/race/roster.h"

enum {
    ROSTER_FILE_LIMIT_BYTES = 2000000
};

struct import_counts {
    size_t added, updated;
};

/* `text` has been through decode_text(). Drivers already in the roster are updated by name, and
 * keep what the file has no column for. On failure the roster is unchanged. */
bool roster_import(struct roster *roster, const char *text, struct import_counts *counts,
                   struct error *error);

#endif
