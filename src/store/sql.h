/* Statements and transactions on a store, with their errors in words. */
#ifndef STORE_SQL_H
#define STORE_SQL_H

#include <sqlite3.h>

#include "proto/wire.h"
#include "src/base/error.h"
#include "src/store/transaction.h"

struct store;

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

/* The first column of the only row; 0 if there is none. */
bool store_integer(struct store *store, const char *sql, const struct sql_value *values,
                   int64_t *value, struct error *error);

/* As printable text. */
void column_copy(char *out, size_t size, sqlite3_stmt *columns, int index);

/* Never NULL. */
const char *column_text(sqlite3_stmt *columns, int index);

struct wire_reader column_bytes(sqlite3_stmt *columns, int index);

int64_t store_inserted_id(const struct store *store);

/* From another thread: makes that, or any statement under way, fail soon. */
void store_interrupt(struct store *store);

/* Differs from the last result if anything but this connection has changed the store. */
int64_t store_foreign_changes(struct store *store);

/* Whether a write would now be turned away by another program's lock; see disk.h. */
bool store_is_locked(struct store *store);

#endif
