#include "src/store/backup.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "src/base/files.h"
#include "src/store/archive_walk.h"
#include "src/store/connection.h"
#include "src/store/file_list.h"
#include "src/store/store.h"

#define SNAPSHOT_NAME ".pitwall-snapshot"

enum {
    LOCK_WAIT_MS = 10000
};

static void note_flaw(struct backup *backup, const struct error *why)
{
    backup->flaws++;
    backup->flawed(backup->context, why->text);
}

static int is_any_entry(const struct dirent *entry)
{
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int is_beside_database(const struct dirent *entry)
{
    static const char *const own[] = {DATABASE_NAME, DATABASE_NAME "-wal", DATABASE_NAME "-shm",
                                      DATABASE_NAME "-journal", "lost+found"};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (strcmp(entry->d_name, own[i]) == 0)
            return false;
    return *entry->d_name != '.';
}

/* The paths of a folder's entries, for free_paths(); NULL on failure. */
static char **list_folder(const char *folder, int (*is_wanted)(const struct dirent *),
                          size_t *count, struct error *error)
{
    struct dirent **entries;
    const int found = scandir(folder, &entries, is_wanted, alphasort);
    if (found < 0) {
        error_from_errno(error, folder, errno);
        return NULL;
    }
    *count = (size_t)found;
    char **paths = xcalloc(*count + 1, sizeof *paths);
    for (size_t i = 0; i < *count; i++) {
        paths[i] = xasprintf("%s/%s", folder, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return paths;
}

static void free_paths(char **paths)
{
    for (char **path = paths; path && *path; path++)
        free(*path);
    free(paths);
}

static bool prepare_folder(const char *folder, const char *data_folder, struct error *error)
{
    char inner[PATH_MAX], outer[PATH_MAX];
    size_t count = 0;
    const bool is_new = access(folder, F_OK) != 0;
    if (!folder_make_private(folder, error))
        return false;
    if (!realpath(folder, inner) || !realpath(data_folder, outer))
        return fail_errno(error, folder, errno);
    if (strncmp(inner, outer, strlen(outer)) == 0 && strchr("/", inner[strlen(outer)])) {
        if (is_new)
            rmdir(folder);
        return fail_with(
            error, "%s is in the data folder; choose another place, if you can on another disk",
            folder);
    }
    char **paths = list_folder(folder, is_any_entry, &count, error);
    const bool is_listed = paths != NULL;
    free_paths(paths);
    return is_listed &&
           (count == 0 ||
            fail_with(error, "%s is not empty; a backup replaces nothing, so choose a new folder",
                      folder));
}

/* Not as a store, so that an older one is not upgraded before it has been saved. */
static sqlite3 *open_original(const char *data_folder)
{
    char *path = xasprintf("%s/" DATABASE_NAME, data_folder);
    sqlite3 *db = NULL;
    int code = sqlite3_open_v2(path, &db, SQLITE_OPEN_READWRITE, NULL);
    if (code == SQLITE_OK && sqlite3_busy_timeout(db, LOCK_WAIT_MS) == SQLITE_OK)
        code = sqlite3_exec(db, "PRAGMA user_version", NULL, NULL, NULL);
    if (code == SQLITE_CANTOPEN || code == SQLITE_READONLY || code == SQLITE_IOERR ||
        code == SQLITE_FULL) {
        sqlite3_close(db);
        db = database_open_without_writing(path);
    }
    free(path);
    return db;
}

/* In one step it reads under one snapshot, which keeps no writer waiting. */
static bool take_snapshot(const char *data_folder, const char *path, struct error *error)
{
    sqlite3 *original = open_original(data_folder), *copy = NULL;
    int code = original ? sqlite3_open(path, &copy) : SQLITE_CANTOPEN;
    if (code == SQLITE_OK) {
        sqlite3_backup *backup = sqlite3_backup_init(copy, "main", original, "main");
        code = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(copy);
        sqlite3_backup_finish(backup);
    }
    sqlite3_close(original);
    if (sqlite3_close(copy) != SQLITE_OK || code != SQLITE_DONE)
        return fail_with(error, "copying %s/" DATABASE_NAME ": %s", data_folder,
                         sqlite3_errstr(code));
    return true;
}

/* False if the copy cannot be written. A file that cannot be read is only a flaw. */
static bool copy_file(const char *from, const char *to, struct backup *backup, struct error *error)
{
    uint8_t block[65536];
    struct error why;
    char *folder = xstrdup(to);
    *strrchr(folder, '/') = '\0';
    struct draft *draft = draft_open(folder, error);
    int fd = open(from, O_RDONLY | O_CLOEXEC);
    ssize_t count = -1;
    bool ok = draft != NULL;
    while (ok && fd >= 0 && (count = read(fd, block, sizeof block)) > 0) {
        ok = draft_write(draft, block, (size_t)count, error);
        backup->bytes += (uint64_t)count;
    }
    if (ok && count < 0) {
        error_from_errno(&why, from, errno);
        note_flaw(backup, &why);
    }
    close_quietly(&fd);
    free(folder);
    if (!ok || count < 0) {
        draft_discard(draft);
        return ok;
    }
    backup->files++;
    backup->copied(backup->context, backup);
    return draft_publish_as(draft, to, error);
}

/* Each entry is walked by its name, so that one that is a link to another disk is followed. */
static bool copy_files(const char *data_folder, const char *folder, struct backup *backup,
                       struct error *error)
{
    size_t count = 0;
    char **paths = list_folder(data_folder, is_beside_database, &count, error);
    struct archive_walk *walk = archive_walk_open(paths, count);
    bool ok = paths != NULL;
    for (struct archive_file file; ok && archive_walk_next(walk, &file); free(file.path)) {
        char *to = xasprintf("%s/%s", folder, file.path + strlen(data_folder) + 1);
        struct error why;
        error_from_errno(&why, file.path, file.code);
        if (file.code == 0)
            ok = copy_file(file.path, to, backup, error);
        else if (file.code != EINVAL) /* a pipe or a socket */
            note_flaw(backup, &why);
        free(to);
    }
    archive_walk_close(walk);
    free_paths(paths);
    return ok;
}

/* The database gets its name last, so that half a backup is no store. */
static bool name_snapshot(const char *snapshot, const char *folder, struct backup *backup,
                          struct error *error)
{
    char *path = xasprintf("%s/" DATABASE_NAME, folder);
    int fd = open(snapshot, O_RDONLY | O_CLOEXEC);
    int code =
        fd >= 0 && fsync(fd) == 0 && rename(snapshot, path) == 0 ? folder_flush(folder) : errno;
    if (code == 0) {
        backup->files++;
        backup->bytes += (uint64_t)lseek(fd, 0, SEEK_END);
        posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED); /* so that it is checked on the disk */
    }
    close_quietly(&fd);
    free(path);
    return code == 0 || fail_errno(error, folder, code);
}

static void check_file(void *backup, const struct copy *file)
{
    struct error why;
    if (!copy_check(file, &why)) {
        error_set(&why, "%s; the store's own file is missing or altered", why.text);
        note_flaw(backup, &why);
    }
}

static bool check_copy(const char *folder, struct backup *backup, struct error *error)
{
    struct store *copy = store_open_in_memory(folder, error);
    const bool ok = copy && store_check(copy, error) &&
                    store_each_file(copy, folder, check_file, backup, error);
    store_close(copy);
    return ok;
}

bool store_back_up(const char *data_folder, const char *folder, struct backup *backup,
                   struct error *error)
{
    if (!store_exists(data_folder))
        return fail_with(error, "there is no store in %s; name its folder with --data",
                         data_folder);
    if (!prepare_folder(folder, data_folder, error))
        return false;
    /* A file is written before its row, so every file that the snapshot names is there by then. */
    char *snapshot = xasprintf("%s/" SNAPSHOT_NAME, folder);
    const bool ok = take_snapshot(data_folder, snapshot, error) &&
                    copy_files(data_folder, folder, backup, error) &&
                    name_snapshot(snapshot, folder, backup, error) &&
                    check_copy(folder, backup, error);
    unlink(snapshot);
    free(snapshot);
    return ok || fail_with(error, "%s. What is in %s is no backup", error->text, folder);
}
