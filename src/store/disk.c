#include "src/store/disk.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/store/connection.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* No pitwall holds the lock while it flushes, so the shorter wait outlasts another's commit. */
#define LOCK_WAIT_US (2 * US_PER_S)
#define BRIEF_LOCK_WAIT_US (2 * US_PER_MS)

enum {
    SHORTEST_NAP_US = 100,
    LONGEST_NAP_US = 10000,
    CHECKPOINT_PAGES = 1000,
    /* The log starts afresh only if no commit comes during a checkpoint. Past this, none may. */
    OVERGROWN_PAGES = 16000
};

static int on_lock(void *context, int tries)
{
    struct connection *connection = context;
    if (tries == 0)
        connection->lock_met_us = monotonic_us();
    const int64_t waited_us = monotonic_us() - connection->lock_met_us;
    if (connection->never_waits ? connection->met_lock || waited_us >= BRIEF_LOCK_WAIT_US
                                : waited_us >= LOCK_WAIT_US)
        return 0;
    usleep(waited_us < LONGEST_NAP_US ? SHORTEST_NAP_US : LONGEST_NAP_US);
    return 1;
}

static int on_commit(void *context, sqlite3 *db, const char *name, int log_pages)
{
    (void)db, (void)name;
    struct connection *connection = context;
    connection->commits++;
    connection->log_pages = log_pages;
    return SQLITE_OK;
}

void connection_watch(struct connection *connection)
{
    sqlite3_busy_handler(connection->db, on_lock, connection);
    sqlite3_wal_hook(connection->db, on_commit, connection);
}

void store_set_waiting(struct store *store, bool waits)
{
    store->connection->never_waits = !waits;
}

bool store_met_lock(const struct store *store)
{
    return store->connection->met_lock;
}

struct store_mark store_mark(const struct store *store)
{
    return (struct store_mark){store->connection->commits, store->connection->log_pages};
}

static bool flush_file(struct store *store, struct error *error)
{
    struct connection *connection = store->connection;
    int code = fdatasync(connection->log_fd) == 0 ? 0 : errno;
    /* The log may be a new file. */
    if (code == 0 && !connection->folder_is_flushed)
        code = folder_flush(store->folder);
    connection->folder_is_flushed |= code == 0;
    return code == 0 ||
           fail_with(error, "%s: %s; the disk may be full or failing", store->path, strerror(code));
}

static bool checkpoint(struct store *store, int mode, struct error *error)
{
    return sqlite3_wal_checkpoint_v2(store->connection->db, NULL, mode, NULL, NULL) == SQLITE_OK ||
           store_explain(store, error);
}

bool store_flush(struct store *store, struct store_mark mark, struct error *error)
{
    struct connection *connection = store->connection;
    /* A second flush would report success for pages that the first has dropped. A checkpoint
     * writes them anew. */
    const bool ok = flush_file(store, error) && (!connection->flush_has_failed ||
                                                 checkpoint(store, SQLITE_CHECKPOINT_FULL, error));
    connection->flush_has_failed = !ok;
    /* The commits are safe in the log, whether or not this works. */
    if (ok && mark.log_pages >= CHECKPOINT_PAGES)
        checkpoint(store,
                   mark.log_pages < OVERGROWN_PAGES ? SQLITE_CHECKPOINT_PASSIVE
                                                    : SQLITE_CHECKPOINT_FULL,
                   NULL);
    return ok;
}

bool store_flush_own_commits(struct store *store, struct error *error)
{
    struct connection *connection = store->connection;
    const bool is_due =
        !connection->never_waits && connection->flushed_commits != connection->commits;
    connection->flushed_commits = connection->commits;
    return !is_due || store_flush(store, store_mark(store), error);
}

bool store_explain(const struct store *store, struct error *error)
{
    const char *advice = "";
    switch (sqlite3_errcode(store->connection->db)) {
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
        if (*store->failure.text)
            return fail_with(error, "%s", store->failure.text);
        advice = CHECK_PERMISSIONS;
        break;
    default:
        break;
    }
    return fail_with(error, "%s: %s%s", store->path, sqlite3_errmsg(store->connection->db), advice);
}
