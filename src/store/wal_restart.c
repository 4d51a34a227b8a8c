#include "src/store/wal_restart.h"

#include "src/base/text.h"

#include <stddef.h>

/* It lies behind the base VFS's own part of the file. */
struct log_file {
    sqlite3_io_methods methods;
    const sqlite3_io_methods *base;
    bool has_only_header;
};

static size_t base_size(const sqlite3_vfs *base)
{
    const size_t step = _Alignof(max_align_t);
    return ((size_t)base->szOsFile + step - 1) / step * step;
}

static struct log_file *log_of(const sqlite3_file *file)
{
    return (struct log_file *)file->pMethods;
}

static int write_log(sqlite3_file *file, const void *bytes, int size, sqlite3_int64 offset)
{
    struct log_file *log = log_of(file);
    log->has_only_header = offset == 0;
    const int code = offset == 0 ? log->base->xTruncate(file, 0) : SQLITE_OK;
    return code == SQLITE_OK ? log->base->xWrite(file, bytes, size, offset) : code;
}

static int flush_log(sqlite3_file *file, int flags)
{
    struct log_file *log = log_of(file);
    const bool is_needless = log->has_only_header;
    log->has_only_header = false;
    return is_needless ? SQLITE_OK : log->base->xSync(file, flags);
}

static int open_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
                     int *out_flags)
{
    sqlite3_vfs *base = ((struct wal_restart *)vfs)->base;
    const int code = base->xOpen(base, name, file, flags, out_flags);
    if (code != SQLITE_OK || !(flags & SQLITE_OPEN_WAL))
        return code;
    struct log_file *log = (void *)((char *)file + base_size(base));
    *log = (struct log_file){.methods = *file->pMethods, .base = file->pMethods};
    log->methods.xWrite = write_log;
    log->methods.xSync = flush_log;
    file->pMethods = &log->methods;
    return SQLITE_OK;
}

int wal_restart_register(struct wal_restart *restart)
{
    restart->base = sqlite3_vfs_find(NULL);
    if (!restart->base)
        return SQLITE_NOMEM;
    /* Other threads relink the list of VFSs, and the base's link is among what is copied. */
    sqlite3_mutex *list = sqlite3_mutex_alloc(SQLITE_MUTEX_STATIC_MAIN);
    sqlite3_mutex_enter(list);
    restart->vfs = *restart->base;
    sqlite3_mutex_leave(list);
    restart->vfs.zName = text_format(restart->name, sizeof restart->name, "%p", (void *)restart);
    restart->vfs.szOsFile = (int)(base_size(restart->base) + sizeof(struct log_file));
    restart->vfs.xOpen = open_file;
    return sqlite3_vfs_register(&restart->vfs, 0);
}

void wal_restart_unregister(struct wal_restart *restart)
{
    if (restart->base)
        sqlite3_vfs_unregister(&restart->vfs);
}
