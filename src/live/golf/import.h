/* Imports FS Golf's exports. It waits for the disk, so the console runs it in a job. */
#ifndef LIVE_GOLF_IMPORT_H
#define LIVE_GOLF_IMPORT_H

#include "src/golf/shot.h"
#include "src/store/store.h"

struct golf_import {
    char player[GOLF_PLAYER_SIZE]; /* for a file that names none */
    bool insists_on_player;        /* also for a file that names one other */
    enum golf_hand hand;
    int64_t undated_us; /* for a file without times; 0 takes the time that it was saved */

    /* Optional: hears how each file went, in a sentence. */
    void (*report)(void *context, const char *path, bool ok, size_t added, const char *text);
    void *context;
    size_t added, known, failures; /* over all files */
};

/* Reads "2026-06-21", with a time or else at noon. */
bool golf_import_date(const char *text, int64_t *wall_us, struct error *error);
/* A folder stands for the .csv files in it. */
void golf_import_path(struct golf_import *import, struct store *store, const char *path);

#endif
