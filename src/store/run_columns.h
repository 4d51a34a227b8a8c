/* The columns of the table `run`, for the files of this folder that select them. */
#ifndef STORE_RUN_COLUMNS_H
#define STORE_RUN_COLUMNS_H

#include "src/store/runs.h"
#include "src/store/sql.h"

#define RUN_COLUMNS \
    "noted_driver, kart, sprockets, pressures, note, left_out, sound_best_ms, sound_top_kmh"

/* They may all be NULL. The check's key is left empty. */
void run_columns_read(struct run_notes *notes, struct run_check *check, sqlite3_stmt *columns,
                      int first);

#endif
