/* The columns of the table `run`, for the files of this folder that select them. */
#ifndef STORE_RUN_COLUMNS_H
#define STORE_RUN_COLUMNS_H

#include "src/kart/notes.h"
#include "src/store/sql.h"

enum {
    RUN_KEY_SIZE = 160
};

/* Zeroed, the run has not been analysed. */
struct run_check {
    char key[RUN_KEY_SIZE]; /* the same for a logger's file and Race Studio's copy of it */
    bool has_best, has_top; /* that differ from what a plain reading gives */
    int32_t best_ms;        /* 0 if no lap counts */
    double top_speed_kmh;
};

#define RUN_COLUMNS \
    "noted_driver, kart, sprockets, pressures, note, left_out, sound_best_ms, sound_top_kmh"

/* They may all be NULL. The check's key is left empty. */
void run_columns_read(struct run_notes *notes, struct run_check *check, sqlite3_stmt *columns,
                      int first);

#endif
