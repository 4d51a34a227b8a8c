/* One connection to the database, for backup.c, disk.c, sql.c and store.c. */
#ifndef STORE_CONNECTION_H
#define STORE_CONNECTION_H

#include <stdint.h>

#include "src/base/error.h"
#include "src/store/wal_restart.h"

#define DATABASE_NAME "pitwall.db"
#define MOVE_ASIDE "; move it aside, or choose another folder with --data"
#define CHECK_PERMISSIONS "; check its permissions, or choose another folder with --data"

struct compiled {
    const char *sql;
    sqlite3_stmt *statement;
};

struct connection {
    sqlite3 *db;
    struct wal_restart restart;
    char memory_name[64]; /* of a stand-in */
    struct compiled *compiled;
    size_t compiled_count, compiled_capacity;

    int log_fd;    /* the write-ahead log, or -1 */
    int log_pages; /* at the last commit */
    uint64_t commits, flushed_commits;
    bool folder_is_flushed, flush_has_failed;

    bool never_waits, met_lock;
    int64_t lock_met_us;
};

struct store {
    char *folder, *path;
    struct connection *connection;
    int console_lock;
    bool has_console_lock, is_newer, is_blank;
    struct error failure;
    uint64_t reopenings;
};

/* It takes no lock and makes no file, so it works on a full or read-only disk. NULL on failure. */
sqlite3 *database_open_without_writing(const char *path);

#endif
