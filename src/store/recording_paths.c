#include "src/store/recording_paths.h"

#include "src/base/files.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <sys/stat.h>

static void add(struct recording_paths *list, char *path)
{
    list->paths = xgrow(list->paths, &list->capacity, list->count + 1, sizeof *list->paths);
    list->paths[list->count++] = path;
}

/* Hidden ones are left out: macOS puts a "._" file beside each on a memory stick. */
static int is_recording(const struct dirent *entry)
{
    return fnmatch("*.@(xrk|xrz|hrz)", entry->d_name, FNM_PERIOD | FNM_CASEFOLD | FNM_EXTMATCH) ==
           0;
}

bool recording_paths_add(struct recording_paths *list, const char *path, struct error *error)
{
    char *expanded = path_expand(path);
    struct dirent **entries;
    const int count = scandir(expanded, &entries, is_recording, alphasort);
    if (count < 0 && (errno == ENOTDIR || errno == ENOENT)) {
        add(list, expanded);
        return true;
    }
    if (count < 0)
        error_from_errno(error, expanded, errno);
    for (int i = 0; i < count; i++) {
        char *file = xasprintf("%s/%s", expanded, entries[i]->d_name);
        struct stat status;
        /* A pipe or a device might never end. */
        if (stat(file, &status) != 0 || S_ISREG(status.st_mode))
            add(list, file);
        else
            free(file);
        free(entries[i]);
    }
    if (count >= 0)
        free(entries);
    free(expanded);
    return count >= 0;
}

void recording_paths_free(struct recording_paths *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (struct recording_paths){0};
}
