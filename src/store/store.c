#include "src/store/store.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>

#define MOVE_ASIDE "; move it aside, or choose another folder with --data"

/* Another pitwall holds the write lock only for the length of a commit. */
enum {
    BUSY_TIMEOUT_MS = 2000
};

struct compiled {
    const char *sql;
    sqlite3_stmt *statement;
};

struct store {
    char *folder, *path;
    sqlite3 *db;
    int console_lock;
    bool is_newer;
    struct error failure;
    struct compiled *compiled;
    size_t compiled_count, compiled_capacity;
};

static bool explain(const struct store *store, struct error *error)
{
    const char *advice = "";
    switch (sqlite3_errcode(store->db)) {
    case SQLITE_IOERR:
        advice = "; the disk may be full or failing";
        break;
    case SQLITE_BUSY:
        advice = "; another program is writing to it";
        break;
    case SQLITE_FULL:
        advice = "; free some space";
        break;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        advice = MOVE_ASIDE;
        break;
    case SQLITE_READONLY:
    case SQLITE_CANTOPEN:
        advice = "; check its permissions, or choose another folder with --data";
        break;
    default:
        break;
    }
    return fail_with(error, "%s: %s%s", store->path, sqlite3_errmsg(store->db), advice);
}

static bool run_script(struct store *store, const char *sql, struct error *error)
{
    return sqlite3_exec(store->db, sql, NULL, NULL, NULL) == SQLITE_OK || explain(store, error);
}

static bool read_version(struct store *store, int64_t *version, struct error *error)
{
    if (!store_integer(store, "PRAGMA user_version", NULL, version, error))
        return false;
    store->is_newer = *version < 0 || *version > SCHEMA_VERSION;
    return !store->is_newer ||
           fail_with(
               error,
               "%s: made by a newer pitwall (store version %d; this one knows %d); upgrade pitwall",
               store->path, (int)*version, SCHEMA_VERSION);
}

static bool migrate(struct store *store, struct error *error)
{
    /* Read the version again under the lock, as another pitwall may have got there first. */
    int64_t version = 0;
    bool ok = store_begin(store, error) && read_version(store, &version, error);
    for (; ok && version < SCHEMA_VERSION; version++)
        ok = run_script(store, schema_steps[version], error);
    char stamp[40];
    text_format(stamp, sizeof stamp, "PRAGMA user_version = %d", SCHEMA_VERSION);
    return store_end(store, ok && run_script(store, stamp, error), error);
}

static bool open_database(struct store *store, const char *name, struct error *error)
{
    if (sqlite3_open_v2(name, &store->db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                        NULL) != SQLITE_OK)
        return explain(store, error);
    sqlite3_busy_timeout(store->db, BUSY_TIMEOUT_MS);
    int64_t version = 0;
    return read_version(store, &version, error) &&
           run_script(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL", error) &&
           (version == SCHEMA_VERSION || migrate(store, error));
}

static void close_database(struct store *store)
{
    while (store->compiled_count > 0)
        sqlite3_finalize(store->compiled[--store->compiled_count].statement);
    sqlite3_close(store->db);
    store->db = NULL;
}

static struct store *open_store(const char *folder, bool may_stand_in, struct error *error)
{
    struct store *store = xcalloc(1, sizeof *store);
    store->folder = xstrdup(folder);
    store->path = xasprintf("%s/pitwall.db", folder);
    store->console_lock = -1;
    if (folder_make(folder, &store->failure) && open_database(store, store->path, &store->failure))
        return store;
    close_database(store);
    if (may_stand_in && !store->is_newer && open_database(store, ":memory:", NULL))
        return store;
    error_set(error, "%s", store->failure.text);
    store_close(store);
    return NULL;
}

struct store *store_open(const char *folder, struct error *error)
{
    return open_store(folder, false, error);
}

struct store *store_open_or_stand_in(const char *folder, struct error *error)
{
    return open_store(folder, true, error);
}

const char *store_failure(const struct store *store)
{
    return *store->failure.text ? store->failure.text : NULL;
}

static void take_verdict(void *is_sound, sqlite3_stmt *columns)
{
    *(bool *)is_sound = strcmp(column_text(columns, 0), "ok") == 0;
}

bool store_check(const struct store *store, struct error *error)
{
    if (store_failure(store))
        return fail_with(error, "%s", store_failure(store));
    struct store *own = store_open(store->folder, error);
    bool is_sound = false;
    const bool ok =
        own && store_select(own, "PRAGMA quick_check(1)", NULL, take_verdict, &is_sound, error) &&
        (is_sound ||
         fail_with(error, "%s: %s" MOVE_ASIDE, store->path, sqlite3_errstr(SQLITE_CORRUPT)));
    store_close(own);
    return ok;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    close_database(store);
    close_quietly(&store->console_lock);
    free(store->compiled);
    free(store->folder);
    free(store->path);
    free(store);
}

bool store_claim_for_console(struct store *store, struct error *error)
{
    if (store->console_lock < 0)
        store->console_lock = open(store->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->console_lock < 0)
        return store_failure(store) || fail_errno(error, store->folder, errno);
    return flock(store->console_lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK ||
           fail_with(error,
                     "%s: in use by another pitwall console; quit that, or choose another folder "
                     "with --data",
                     store->folder);
}

char *store_path(const struct store *store, const char *relative)
{
    return *relative == '/' ? xstrdup(relative) : xasprintf("%s/%s", store->folder, relative);
}

const char *store_relative_path(const struct store *store, const char *path)
{
    size_t length = strlen(store->folder);
    return strncmp(path, store->folder, length) == 0 && path[length] == '/' ? path + length + 1
                                                                            : path;
}

static sqlite3_stmt *compile(struct store *store, const char *sql)
{
    for (size_t i = 0; i < store->compiled_count; i++)
        if (store->compiled[i].sql == sql)
            return store->compiled[i].statement;
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL) != SQLITE_OK)
        return NULL;
    store->compiled = xgrow(store->compiled, &store->compiled_capacity, store->compiled_count + 1,
                            sizeof *store->compiled);
    store->compiled[store->compiled_count++] = (struct compiled){sql, statement};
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
    sqlite3_stmt *statement = compile(store, sql);
    if (!statement)
        return explain(store, error);
    int code = SQLITE_OK;
    int count = values ? sqlite3_bind_parameter_count(statement) : 0;
    for (int i = 0; i < count && code == SQLITE_OK; i++)
        code = bind(statement, i + 1, &values[i]);
    while (code == SQLITE_OK || code == SQLITE_ROW) {
        code = sqlite3_step(statement);
        if (code == SQLITE_ROW && row)
            row(context, statement);
    }
    bool ok = code == SQLITE_DONE || explain(store, error);
    sqlite3_reset(statement);
    return ok;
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

int64_t store_inserted_id(const struct store *store)
{
    return sqlite3_last_insert_rowid(store->db);
}

bool store_begin(struct store *store, struct error *error)
{
    return store_run(store, "BEGIN IMMEDIATE", NULL, error);
}

bool store_end(struct store *store, bool ok, struct error *error)
{
    ok = ok && store_run(store, "COMMIT", NULL, error);
    if (!sqlite3_get_autocommit(store->db))
        store_run(store, "ROLLBACK", NULL, NULL);
    return ok;
}
