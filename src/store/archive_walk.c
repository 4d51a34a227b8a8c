#include "src/store/archive_walk.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "src/base/alloc.h"

struct archive_walk {
    char *const *paths;
    size_t paths_left;
    struct open_folder {
        DIR *entries;
        char *path;
    } * folders; /* each inside the one before */
    size_t depth, capacity;
};

struct archive_walk *archive_walk_open(char *const *paths, size_t count)
{
    return xduplicate(&(struct archive_walk){.paths = paths, .paths_left = count}, 1,
                      sizeof(struct archive_walk));
}

/* Returns whether it is a file to give, and otherwise takes over its path. */
static bool examine(struct archive_walk *walk, struct archive_file *file)
{
    struct stat status, link;
    if (stat(file->path, &status) != 0) {
        file->code = errno;
        return true;
    }
    file->size = S_ISREG(status.st_mode) ? (uint64_t)status.st_size : 0;
    if (!S_ISDIR(status.st_mode) && (S_ISREG(status.st_mode) || file->is_named)) {
        file->code = S_ISREG(status.st_mode) ? 0 : EINVAL;
        return true;
    }
    if (!S_ISDIR(status.st_mode) ||
        (!file->is_named && lstat(file->path, &link) == 0 && S_ISLNK(link.st_mode))) {
        free(file->path);
        return false;
    }
    walk->folders = xgrow(walk->folders, &walk->capacity, walk->depth + 1, sizeof *walk->folders);
    struct open_folder *folder = &walk->folders[walk->depth];
    folder->path = file->path;
    folder->entries = opendir(file->path);
    file->code = folder->entries ? 0 : errno;
    walk->depth += folder->entries != NULL;
    return !folder->entries;
}

bool archive_walk_next(struct archive_walk *walk, struct archive_file *file)
{
    while (walk->depth > 0 || walk->paths_left > 0) {
        if (walk->depth == 0) {
            walk->paths_left--;
            *file = (struct archive_file){.path = xstrdup(*walk->paths++), .is_named = true};
            if (examine(walk, file))
                return true;
            continue;
        }
        const struct open_folder folder = walk->folders[walk->depth - 1];
        errno = 0;
        /* cppcheck-suppress readdirCalled ; this stream is ours alone */
        const struct dirent *entry = readdir(folder.entries);
        if (!entry) {
            *file = (struct archive_file){.path = folder.path, .code = errno};
            closedir(folder.entries);
            walk->depth--;
            if (file->code != 0)
                return true;
            free(file->path);
        } else if (*entry->d_name != '.') {
            *file = (struct archive_file){.path = xasprintf("%s/%s", folder.path, entry->d_name)};
            if (examine(walk, file))
                return true;
        }
    }
    return false;
}

void archive_walk_close(struct archive_walk *walk)
{
    for (size_t i = 0; i < walk->depth; i++) {
        closedir(walk->folders[i].entries);
        free(walk->folders[i].path);
    }
    free(walk->folders);
    free(walk);
}
