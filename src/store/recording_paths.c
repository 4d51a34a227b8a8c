#include "src/store/recording_paths.h"

#include "src/base/files.h"
#include "src/kart/aim_csv.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>
#include <unistd.h>

static void add(struct recording_paths *list, char *path)
{
    list->paths = xgrow(list->paths, &list->capacity, list->count + 1, sizeof *list->paths);
    list->paths[list->count++] = path;
}

/* Hidden ones are left out: macOS puts a "._" file beside each on a memory stick. */
static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static bool is_csv(const char *path)
{
    return fnmatch("*.csv", path, FNM_CASEFOLD) == 0;
}

/* Most CSV files are something else. */
static bool is_recording(const char *path)
{
    uint8_t head[256];
    if (!is_csv(path))
        return fnmatch("*.@(xrk|xrz|hrz)", path, FNM_CASEFOLD | FNM_EXTMATCH) == 0;
    int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    const ssize_t size = fd < 0 ? -1 : read(fd, head, sizeof head);
    close_quietly(&fd);
    return size < 0 || aim_csv_recognise(head, (size_t)size);
}

/* A pipe or a device might never end, and a link to a folder might lead in a circle. */
static void sort_out(struct recording_paths *list, struct recording_paths *folders, char *path)
{
    struct stat status;
    if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
        add(folders, path);
    else if ((stat(path, &status) != 0 || S_ISREG(status.st_mode)) && is_recording(path))
        add(list, path);
    else
        free(path);
}

bool recording_paths_add(struct recording_paths *list, const char *path, struct error *error)
{
    struct recording_paths folders = {0};
    bool ok = true;
    add(&folders, path_expand(path));
    for (size_t next = 0; ok && next < folders.count; next++) {
        const char *folder = folders.paths[next];
        struct dirent **entries = NULL;
        const int count = scandir(folder, &entries, is_visible, alphasort);
        /* As a file, a folder below that cannot be read fails by itself, and the rest go on. */
        if (count < 0 && (errno == ENOTDIR || errno == ENOENT || next > 0))
            add(list, xstrdup(folder));
        else if (count < 0)
            ok = fail_errno(error, folder, errno);
        for (int i = 0; i < count; i++) {
            sort_out(list, &folders, xasprintf("%s/%s", folder, entries[i]->d_name));
            free(entries[i]);
        }
        free(entries);
    }
    recording_paths_free(&folders);
    return ok;
}

void recording_paths_put_csv_last(struct recording_paths *list)
{
    struct recording_paths sorted = {0};
    for (int takes_csv = 0; takes_csv <= 1; takes_csv++)
        for (size_t i = 0; i < list->count; i++)
            if (is_csv(list->paths[i]) == takes_csv)
                add(&sorted, list->paths[i]);
    free(list->paths);
    *list = sorted;
}

void recording_paths_free(struct recording_paths *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (struct recording_paths){0};
}
