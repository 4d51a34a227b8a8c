/* What is kept about a kart's run besides its file: the team's notes, what an analysis found wrong
 * with the logger's summary, and the reference lap. A run is known by its file's hash. */
#ifndef STORE_RUNS_H
#define STORE_RUNS_H

#include <limits.h>

#include "src/kart/run.h"
#include "src/store/copy.h"
#include "src/store/run_columns.h"
#include "src/store/store.h"

/* A worker thread may call it, with a connection of its own or with NULL. It reads the file, and
 * joins it with its notes and its track. `sha256` gets the hash. Free the run either way. */
bool run_open(struct kart_run *run, char sha256[static SHA256_TEXT_SIZE], struct store *store,
              const char *path, struct error *error);
/* Needs the run's laps. */
struct run_check run_check_of(const struct kart_run *run);

bool run_save_notes(struct store *store, const char *sha256, const struct run_notes *notes,
                    struct error *error);
bool run_save_check(struct store *store, const char *sha256, const struct run_check *check,
                    struct error *error);

struct reference_lap {
    char path[PATH_MAX]; /* empty if there is none */
    char name[RUN_KEY_SIZE];
    int32_t time_ms; /* within it */
};

bool reference_lap_load(struct store *store, struct reference_lap *reference, struct error *error);
bool reference_lap_save(struct store *store, const struct reference_lap *reference,
                        struct error *error);

#endif
