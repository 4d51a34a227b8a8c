/* Copies the events of Blastware folders into the store, a batch at a time, in jobs. */
#ifndef LIVE_BLAST_IMPORT_H
#define LIVE_BLAST_IMPORT_H

#include "src/base/progress.h"
#include "src/live/app.h"

struct event_import_counts {
    size_t added, known;        /* events */
    size_t skipped, unreadable; /* files */
    size_t compared, agreed;    /* binary files with an export beside them */
};

struct event_import_listener {
    void (*remark)(void *context, const char *text); /* on a file that is unreadable or differs */
    /* The import is gone by then. `problem` is why it ended early, or NULL. */
    void (*finished)(void *context, const struct event_import_counts *counts, const char *problem);
    void *context;
};

struct event_import;

struct event_import *event_import_start(struct app *app, const char *const *paths, size_t count,
                                        const struct event_import_listener *listener);
const struct progress *event_import_progress(const struct event_import *import);
/* It finishes soon, and keeps what it has stored. */
void event_import_cancel(struct event_import *import);
/* The same, but waits for it. NULL does nothing. */
void event_import_join(struct event_import *import);

/* "Imported 12 events; 3 were stored already..." Returns `out`. */
char *event_import_summary(char out[static ERROR_SIZE], const struct event_import_counts *counts);

#endif
