/* The SQLite database in the data folder. A commit survives a kill at once. It is also flushed to
 * the disk before it returns, unless the store has been told not to wait. */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "proto/wire.h"
#include "src/base/error.h"

#include <sqlite3.h>
#include <stdint.h>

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

/* A second connection, to hand to a job. It waits. NULL on failure. */
struct store *store_open_beside(const struct store *store, struct error *error);

void store_close(struct store *store);

bool store_exists(const char *folder);
const char *store_folder(const struct store *store);

/* Why this is a stand-in; NULL if it is not. */
const char *store_failure(const struct store *store);
bool store_is_blank(const struct store *store);

/* Takes over `real`. False if another console has the folder by now. */
bool store_replace_stand_in(struct store *store, struct store *real);

/* Reads every page, as damage shows only in those that are read. A stand-in fails. */
bool store_check(struct store *store, struct error *error);

/* From another thread: makes that, or any statement under way, fail soon. */
void store_interrupt(struct store *store);

/* Only one console may work on a store; the headless commands can share it. */
bool store_claim_for_console(struct store *store, struct error *error);

/* Only one pitwall at a time may add to a race. False if another has it. */
bool store_claim_race(struct store *store, int64_t id);
void store_release_race(struct store *store, int64_t id);
bool store_race_is_claimed(const struct store *store, int64_t id); /* by another */

/* A store that does not wait leaves its commits to store_flush(), and a write fails while another
 * program has the lock. */
void store_set_waiting(struct store *store, bool waits);

/* Whether the last write failed for that reason; and whether one would now. */
bool store_met_lock(const struct store *store);
bool store_is_locked(struct store *store);

/* How far a connection has written. */
struct store_mark {
    uint64_t commits;
    int log_pages;
};

struct store_mark store_mark(const struct store *store);

/* Puts on the disk what any connection has committed, and folds a long log into the database. */
bool store_flush(struct store *store, struct store_mark mark, struct error *error);

/* Differs from the last result if anything but this connection has changed the store. */
int64_t store_foreign_changes(struct store *store);

/* Files beside the database are stored by their path from its folder, so that the folder can move.
 * The first gives a whole path, for free(); the second takes one back. */
char *store_path(const struct store *store, const char *relative);
const char *store_relative_path(const struct store *store, const char *path);

struct sql_value {
    int type;
    int64_t integer; /* also a blob's size */
    double real;
    const void *bytes;
};

#define SQL_INT(value)                                      \
    {                                                       \
        .type = SQLITE_INTEGER, .integer = (int64_t)(value) \
    }
#define SQL_REAL(value)                       \
    {                                         \
        .type = SQLITE_FLOAT, .real = (value) \
    }
#define SQL_TEXT(value)                       \
    {                                         \
        .type = SQLITE_TEXT, .bytes = (value) \
    }
#define SQL_BLOB(value, size)                                             \
    {                                                                     \
        .type = SQLITE_BLOB, .bytes = (value), .integer = (int64_t)(size) \
    }
#define SQL_VALUES(...) ((const struct sql_value[]){__VA_ARGS__})

/* `sql` must be a literal, as it is compiled once; `values` has one item for each '?'. */
bool store_run(struct store *store, const char *sql, const struct sql_value *values,
               struct error *error);

/* The same, calling `row` for each row. */
bool store_select(struct store *store, const char *sql, const struct sql_value *values,
                  void (*row)(void *context, sqlite3_stmt *columns), void *context,
                  struct error *error);

/* The first column of the first row; 0 if there is none. */
bool store_integer(struct store *store, const char *sql, const struct sql_value *values,
                   int64_t *value, struct error *error);

/* As printable text. */
void column_copy(char *out, size_t size, sqlite3_stmt *columns, int index);

/* Never NULL. */
const char *column_text(sqlite3_stmt *columns, int index);

struct wire_reader column_bytes(sqlite3_stmt *columns, int index);

int64_t store_inserted_id(const struct store *store);

bool store_begin(struct store *store, struct error *error);

/* Commits if `ok`, else rolls back. Returns whether it committed. */
bool store_end(struct store *store, bool ok, struct error *error);

#endif
