/* Lets SQLite start its write-ahead log afresh without waiting for the disk.
 *
 * It would write a new header and flush it before reusing the file, lest a power cut leave the old
 * header over half of the old frames. That is the only flush in a commit at synchronous = NORMAL.
 * Emptying the file first is as safe on a journalling file system, so this VFS does that. */
#ifndef STORE_WAL_RESTART_H
#define STORE_WAL_RESTART_H

#include <sqlite3.h>

struct wal_restart {
    sqlite3_vfs vfs;
    sqlite3_vfs *base;
    char name[32]; /* for sqlite3_open_v2() */
};

/* It must stay in place until its connection is closed. Returns an SQLite code. */
int wal_restart_register(struct wal_restart *restart);
void wal_restart_unregister(struct wal_restart *restart);

#endif
