#include "src/store/sql.h"

#include "src/base/text.h"
#include "src/store/connection.h"
#include "src/store/disk.h"

#include <string.h>

void store_interrupt(struct store *store)
{
    sqlite3_interrupt(store->connection->db);
}

static sqlite3_stmt *compile(struct connection *connection, const char *sql)
{
    for (size_t i = 0; i < connection->compiled_count; i++)
        if (connection->compiled[i].sql == sql)
            return connection->compiled[i].statement;
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(connection->db, sql, -1, &statement, NULL) != SQLITE_OK)
        return NULL;
    connection->compiled = xgrow(connection->compiled, &connection->compiled_capacity,
                                 connection->compiled_count + 1, sizeof *connection->compiled);
    connection->compiled[connection->compiled_count++] = (struct compiled){sql, statement};
    return statement;
}

static int bind(sqlite3_stmt *statement, int index, const struct sql_value *value)
{
    switch (value->type) {
    case SQLITE_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case SQLITE_FLOAT:
        return sqlite3_bind_double(statement, index, value->real);
    case SQLITE_TEXT:
        return sqlite3_bind_text(statement, index, value->bytes, -1, SQLITE_STATIC);
    default:
        return sqlite3_bind_blob64(statement, index, value->bytes, (uint64_t)value->integer,
                                   SQLITE_STATIC);
    }
}

bool store_select(struct store *store, const char *sql, const struct sql_value *values,
                  void (*row)(void *context, sqlite3_stmt *columns), void *context,
                  struct error *error)
{
    sqlite3_stmt *statement = compile(store->connection, sql);
    if (!statement)
        return store_explain(store, error);
    int code = SQLITE_OK;
    int count = values ? sqlite3_bind_parameter_count(statement) : 0;
    for (int i = 0; i < count && code == SQLITE_OK; i++)
        code = bind(statement, i + 1, &values[i]);
    while (code == SQLITE_OK || code == SQLITE_ROW) {
        code = sqlite3_step(statement);
        if (code == SQLITE_ROW && row)
            row(context, statement);
    }
    bool ok = code == SQLITE_DONE || store_explain(store, error);
    if (!sqlite3_stmt_readonly(statement))
        store->connection->met_lock = code == SQLITE_BUSY;
    sqlite3_reset(statement);
    return ok && store_flush_own_commits(store, error);
}

bool store_run(struct store *store, const char *sql, const struct sql_value *values,
               struct error *error)
{
    return store_select(store, sql, values, NULL, NULL, error);
}

static void take_integer(void *value, sqlite3_stmt *columns)
{
    *(int64_t *)value = sqlite3_column_int64(columns, 0);
}

bool store_integer(struct store *store, const char *sql, const struct sql_value *values,
                   int64_t *value, struct error *error)
{
    *value = 0;
    return store_select(store, sql, values, take_integer, value, error);
}

void column_copy(char *out, size_t size, sqlite3_stmt *columns, int index)
{
    const char *text = column_text(columns, index);
    text_clean(out, size, text, strlen(text));
}

const char *column_text(sqlite3_stmt *columns, int index)
{
    const unsigned char *text = sqlite3_column_text(columns, index);
    return text ? (const char *)text : "";
}

struct wire_reader column_bytes(sqlite3_stmt *columns, int index)
{
    const void *bytes = sqlite3_column_blob(columns, index);
    return wire_reader(bytes, (size_t)sqlite3_column_bytes(columns, index));
}

int64_t store_inserted_id(const struct store *store)
{
    return sqlite3_last_insert_rowid(store->connection->db);
}

bool store_begin(struct store *store, struct error *error)
{
    return store_run(store, "BEGIN IMMEDIATE", NULL, error);
}

bool store_end(struct store *store, bool ok, struct error *error)
{
    ok = ok && store_run(store, "COMMIT", NULL, error);
    if (!sqlite3_get_autocommit(store->connection->db))
        store_run(store, "ROLLBACK", NULL, NULL);
    return ok;
}

bool store_is_locked(struct store *store)
{
    if (!store->connection->never_waits)
        return false;
    store_end(store, store_begin(store, NULL), NULL);
    return store_met_lock(store);
}

int64_t store_foreign_changes(struct store *store)
{
    int64_t version = 0;
    store_integer(store, "PRAGMA data_version", NULL, &version, NULL);
    return version + (int64_t)(store->reopenings << 32);
}
