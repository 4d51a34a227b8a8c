/* The SQLite database in the data folder. A commit is on disk when it returns. */
#ifndef STORE_STORE_H
#define STORE_STORE_H

#include "src/base/error.h"

#include <sqlite3.h>
#include <stdint.h>

struct store;

/* Makes the folder and the database if need be. NULL on failure. */
struct store *store_open(const char *folder, struct error *error);

/* For timing that must go on: a database that cannot be opened is left alone, and one in memory
 * stands in for it. A newer one is still refused. */
struct store *store_open_or_stand_in(const char *folder, struct error *error);

/* Why this is a stand-in, which keeps nothing; NULL if it is not. */
const char *store_failure(const struct store *store);

/* Reads every page, as damage shows only in those that are read. This takes a while, and so has a
 * connection of its own and may run in a job. A stand-in fails. */
bool store_check(const struct store *store, struct error *error);

void store_close(struct store *store);

/* Only one console may work on a store; the headless commands can share it. */
bool store_claim_for_console(struct store *store, struct error *error);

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

int64_t store_inserted_id(const struct store *store);

bool store_begin(struct store *store, struct error *error);

/* Commits if `ok`, else rolls back. Returns whether it committed. */
bool store_end(struct store *store, bool ok, struct error *error);

#endif
