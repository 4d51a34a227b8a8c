/* The SQLite database in the data folder. A commit survives a kill at once. It is also flushed to
 * the disk before it returns, unless the store has been told not to wait. */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include <stdint.h>

#include "src/store/disk.h"
#include "src/store/sql.h"

struct store;

/* Where the database cannot be written, a stand-in in memory may do, which refuses every change. */
enum store_need {
    STORE_TO_WRITE,
    STORE_TO_READ,    /* a copy of it can stand in */
    STORE_IF_POSSIBLE /* failing that, a blank one; only a newer store is refused */
};

/* These make the folder and the database if need be. NULL on failure. A stand-in may be asked for
 * only while the process has no other connection. */
struct store *store_open(const char *folder, struct error *error);
struct store *store_open_for(const char *folder, enum store_need need, struct error *error);

/* A copy, which leaves the files as they are. Nothing may be writing to them. */
struct store *store_open_in_memory(const char *folder, struct error *error);
/* A second connection, to hand to a job. It waits. NULL on failure. */
struct store *store_open_beside(const struct store *store, struct error *error);

void store_close(struct store *store);

/* Reads every page, as damage shows only in those that are read. A stand-in fails. */
bool store_check(struct store *store, struct error *error);
bool store_exists(const char *folder);
const char *store_folder(const struct store *store);

/* Why this is a stand-in; NULL if it is not. */
const char *store_failure(const struct store *store);
bool store_is_blank(const struct store *store);

/* Takes over `real`. False if another console has the folder by now. */
bool store_replace_stand_in(struct store *store, struct store *real);

/* Only one console may work on a store; the headless commands can share it. */
bool store_claim_for_console(struct store *store, struct error *error);

/* Only one pitwall at a time may deliver the alerts. False if another is. */
bool store_claim_alerts(struct store *store);
void store_release_alerts(struct store *store);

/* Only one pitwall at a time may add to a race. False if another has it. */
bool store_claim_race(struct store *store, int64_t id);
void store_release_race(struct store *store, int64_t id);
bool store_race_is_claimed(const struct store *store, int64_t id); /* by another */

/* Files beside the database are stored by their path from its folder, so that the folder can move.
 * The first gives a whole path, for free(); the second takes one back. */
char *store_path(const struct store *store, const char *relative);
const char *store_relative_path(const struct store *store, const char *path);

#endif
