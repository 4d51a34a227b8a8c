#include "src/store/store.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/connection.h"
#include "src/store/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool run_script(struct store *store, const char *sql, struct error *error)
{
    return sqlite3_exec(store->connection->db, sql, NULL, NULL, NULL) == SQLITE_OK ||
           store_explain(store, error);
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

static void disconnect(struct store *store)
{
    struct connection *connection = store->connection;
    if (!connection)
        return;
    while (connection->compiled_count > 0)
        sqlite3_finalize(connection->compiled[--connection->compiled_count].statement);
    sqlite3_close(connection->db);
    wal_restart_unregister(&connection->restart);
    close_quietly(&connection->log_fd);
    free(connection->compiled);
    free(connection);
    store->connection = NULL;
}

static bool connect_to(struct store *store, const char *name, int flags, struct error *error)
{
    disconnect(store);
    struct connection *connection = store->connection = xcalloc(1, sizeof *connection);
    connection->log_fd = -1;
    if (wal_restart_register(&connection->restart) != SQLITE_OK ||
        sqlite3_open_v2(name, &connection->db, flags | SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                        connection->restart.name) != SQLITE_OK)
        return store_explain(store, error);
    connection_watch(connection);
    return true;
}

static bool open_log(struct store *store, struct error *error)
{
    char *path = xasprintf("%s-wal", sqlite3_db_filename(store->connection->db, "main"));
    store->connection->log_fd = open(path, O_RDWR | O_CLOEXEC);
    const bool ok = store->connection->log_fd >= 0 || fail_errno(error, path, errno);
    free(path);
    return ok;
}

/* SQLite opens a file that it may only read without a word, and a first read opens the log. */
static bool open_file(struct store *store, int flags, struct error *error)
{
    int64_t version = 0;
    return connect_to(store, store->path, flags, error) &&
           (!sqlite3_db_readonly(store->connection->db, "main") ||
            fail_with(error, "%s: %s" CHECK_PERMISSIONS, store->path,
                      sqlite3_errstr(SQLITE_READONLY))) &&
           read_version(store, &version, error) &&
           run_script(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL", error) &&
           read_version(store, &version, error) && open_log(store, error) &&
           (version == SCHEMA_VERSION || migrate(store, error));
}

/* "immutable" alone would miss the commits that are still in the log. */
sqlite3 *database_open_without_writing(const char *path)
{
    struct buffer uri = {0};
    struct stat log;
    sqlite3 *db = NULL;
    char *log_path = xasprintf("%s-wal", path);
    buffer_printf(&uri, "file:");
    for (const char *at = path; *at; at++)
        buffer_printf(&uri, "%%%02x", (unsigned char)*at);
    buffer_printf(&uri,
                  stat(log_path, &log) == 0 && log.st_size > 0 ? "?vfs=unix-none" : "?immutable=1");
    if (sqlite3_open_v2(buffer_text(&uri), &db, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL) !=
            SQLITE_OK ||
        sqlite3_db_config(db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL) != SQLITE_OK ||
        sqlite3_exec(db, "PRAGMA locking_mode = EXCLUSIVE", NULL, NULL, NULL) != SQLITE_OK) {
        sqlite3_close(db);
        db = NULL;
    }
    free(log_path);
    buffer_free(&uri);
    return db;
}

/* Closing that file drops the locks of any other connection in the process, so it is done at once,
 * while there is none. */
static bool copy_file(struct store *store)
{
    sqlite3 *file = database_open_without_writing(store->path);
    sqlite3_backup *backup =
        file ? sqlite3_backup_init(store->connection->db, "main", file, "main") : NULL;
    const bool is_copied = backup && sqlite3_backup_step(backup, -1) == SQLITE_DONE;
    sqlite3_backup_finish(backup);
    sqlite3_close(file);
    return is_copied;
}

static bool connect_to_memory(struct store *store, const char *name)
{
    if (!connect_to(store, name, SQLITE_OPEN_CREATE | SQLITE_OPEN_URI, NULL))
        return false;
    text_copy(store->connection->memory_name, sizeof store->connection->memory_name, name);
    return true;
}

static bool stand_in(struct store *store, bool as_copy)
{
    char name[sizeof store->connection->memory_name];
    struct error why;
    text_format(name, sizeof name, "file:%p?mode=memory&cache=shared", (void *)store);
    store->is_blank = !as_copy;
    if (!connect_to_memory(store, name) || (as_copy && !copy_file(store)))
        return false;
    if (migrate(store, &why))
        return run_script(store, "PRAGMA query_only = ON", NULL);
    if (store->is_newer)
        store->failure = why;
    return false;
}

static struct store *new_store(const char *folder)
{
    struct store *store = xcalloc(1, sizeof *store);
    store->folder = xstrdup(folder);
    store->path = xasprintf("%s/" DATABASE_NAME, folder);
    store->console_lock = -1;
    return store;
}

struct store *store_open_for(const char *folder, enum store_need need, struct error *error)
{
    struct store *store = new_store(folder);
    struct error why;
    if (folder_make_private(folder, &why) && open_file(store, SQLITE_OPEN_CREATE, &why))
        return store;
    store->failure = why;
    const bool is_changing =
        store->connection && sqlite3_errcode(store->connection->db) == SQLITE_BUSY;
    if ((need != STORE_TO_WRITE && !store->is_newer && !is_changing && stand_in(store, true)) ||
        (need == STORE_IF_POSSIBLE && !store->is_newer && stand_in(store, false)))
        return store;
    error_set(error, "%s", store->failure.text);
    store_close(store);
    return NULL;
}

struct store *store_open(const char *folder, struct error *error)
{
    return store_open_for(folder, STORE_TO_WRITE, error);
}

struct store *store_open_in_memory(const char *folder, struct error *error)
{
    struct store *store = new_store(folder);
    if (stand_in(store, true))
        return store;
    if (store->is_newer)
        error_set(error, "%s", store->failure.text);
    else
        error_set(error, "%s: %s", store->path, sqlite3_errstr(SQLITE_CORRUPT));
    store_close(store);
    return NULL;
}

struct store *store_open_beside(const struct store *store, struct error *error)
{
    struct store *beside = new_store(store->folder);
    beside->failure = store->failure;
    beside->is_blank = store->is_blank;
    if (store_failure(store) ? connect_to_memory(beside, store->connection->memory_name) &&
                                   run_script(beside, "PRAGMA query_only = ON", error)
                             : open_file(beside, 0, error))
        return beside;
    store_close(beside);
    return NULL;
}

static void take_verdict(void *is_sound, sqlite3_stmt *columns)
{
    *(bool *)is_sound = strcmp(column_text(columns, 0), "ok") == 0;
}

bool store_check(struct store *store, struct error *error)
{
    bool is_sound = false;
    if (*store->failure.text)
        return fail_with(error, "%s", store->failure.text);
    return store_select(store, "PRAGMA quick_check(1)", NULL, take_verdict, &is_sound, error) &&
           (is_sound ||
            fail_with(error, "%s: %s" MOVE_ASIDE, store->path, sqlite3_errstr(SQLITE_CORRUPT)));
}

bool store_exists(const char *folder)
{
    struct store *store = new_store(folder);
    const bool exists = access(store->path, F_OK) == 0;
    store_close(store);
    return exists;
}

const char *store_folder(const struct store *store)
{
    return store->folder;
}

const char *store_failure(const struct store *store)
{
    return *store->failure.text ? store->failure.text : NULL;
}

bool store_is_blank(const struct store *store)
{
    return store->is_blank;
}

bool store_replace_stand_in(struct store *store, struct store *real)
{
    const bool is_free =
        !store->has_console_lock || store_claim_for_console(store, &store->failure);
    if (is_free) {
        struct connection *memory = store->connection;
        real->connection->never_waits = memory->never_waits;
        store->connection = real->connection;
        real->connection = memory;
        store->failure.text[0] = '\0';
        store->is_blank = false;
        store->reopenings++;
    }
    store_close(real);
    return is_free;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    disconnect(store);
    close_quietly(&store->console_lock);
    free(store->folder);
    free(store->path);
    free(store);
}

bool store_claim_for_console(struct store *store, struct error *error)
{
    store->has_console_lock = true;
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

/* A byte of the log stands for each race. SQLite locks none of that file, which lasts as long as
 * any connection, and a crash lets go of them. */
static bool lock_race(const struct store *store, int64_t id, short type)
{
    const struct flock range = {.l_type = type, .l_start = (off_t)id, .l_len = 1};
    return fcntl(store->connection->log_fd, F_OFD_SETLK, &range) == 0 ||
           (errno != EAGAIN && errno != EACCES);
}

/* No race has the number 0. */
bool store_claim_alerts(struct store *store)
{
    return lock_race(store, 0, F_WRLCK);
}

void store_release_alerts(struct store *store)
{
    lock_race(store, 0, F_UNLCK);
}

bool store_claim_race(struct store *store, int64_t id)
{
    return lock_race(store, id, F_WRLCK);
}

void store_release_race(struct store *store, int64_t id)
{
    lock_race(store, id, F_UNLCK);
}

bool store_race_is_claimed(const struct store *store, int64_t id)
{
    struct flock range = {.l_type = F_WRLCK, .l_start = (off_t)id, .l_len = 1};
    return fcntl(store->connection->log_fd, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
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
