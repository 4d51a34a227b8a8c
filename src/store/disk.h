/* All that a connection can have to wait for: the disk, and another program's lock. */
#ifndef STORE_DISK_H
#define STORE_DISK_H

#include <stdbool.h>
#include <stdint.h>

#include "src/base/error.h"

struct connection;
struct store;

/* A store that does not wait leaves its commits to store_flush(), and a write fails while another
 * program has the lock. */
void store_set_waiting(struct store *store, bool waits);

/* Whether the last write failed for that reason. */
bool store_met_lock(const struct store *store);

/* How far a connection has written. */
struct store_mark {
    uint64_t commits;
    int log_pages;
};

struct store_mark store_mark(const struct store *store);

/* Puts on the disk what any connection has committed, and folds a long log into the database. */
bool store_flush(struct store *store, struct store_mark mark, struct error *error);

/* The rest is for sql.c and store.c. */

void connection_watch(struct connection *connection);

/* Follows each statement: a store that waits is flushed. */
bool store_flush_own_commits(struct store *store, struct error *error);

/* Words the last error. Returns false. */
bool store_explain(const struct store *store, struct error *error);

#endif
