#include "src/base/completion.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "src/base/files.h"
#include "src/base/text.h"

enum {
    ENTRY_LIMIT = 20000, /* so that a vast folder does not hold the loop */
    CHOICES_SHOWN = 8
};

struct matches {
    char common[NAME_MAX + 1];
    char shown[CHOICES_SHOWN][NAME_MAX + 1]; /* the first in order */
    size_t count;
};

static void add_match(struct matches *matches, const char *name)
{
    size_t length = 0;
    if (matches->count == 0)
        text_copy(matches->common, sizeof matches->common, name);
    while (name[length] && name[length] == matches->common[length])
        length++;
    while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80)
        length--;
    matches->common[length] = '\0';

    size_t at = matches->count < CHOICES_SHOWN ? matches->count : CHOICES_SHOWN;
    for (; at > 0 && strcmp(name, matches->shown[at - 1]) < 0; at--)
        if (at < CHOICES_SHOWN)
            memcpy(matches->shown[at], matches->shown[at - 1], sizeof matches->shown[at]);
    if (at < CHOICES_SHOWN)
        text_copy(matches->shown[at], sizeof matches->shown[at], name);
    matches->count++;
}

/* False if the folder could not be read to its end. Hidden names match only a typed dot. */
static bool find_matches(struct matches *matches, const char *folder, const char *start)
{
    DIR *entries = opendir(*folder ? folder : ".");
    if (!entries)
        return false;
    size_t seen = 0;
    /* cppcheck-suppress readdirCalled ; this stream is ours alone */
    for (const struct dirent *entry; seen < ENTRY_LIMIT && (entry = readdir(entries)); seen++)
        if (strncmp(entry->d_name, start, strlen(start)) == 0 && (*start || *entry->d_name != '.'))
            add_match(matches, entry->d_name);
    return closedir(entries) == 0 && seen < ENTRY_LIMIT;
}

static bool is_folder(const char *typed)
{
    struct stat status;
    char *path = path_expand(typed);
    const bool is = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    free(path);
    return is;
}

bool path_complete(char *path, size_t size, char *choices, size_t choices_size)
{
    struct matches matches = {0};
    choices[0] = '\0';
    if (strcmp(path, "~") == 0)
        return *text_append(path, size, "/");
    char *start = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    char *typed_folder = xasprintf("%.*s", (int)(start - path), path);
    char *folder = path_expand(typed_folder);
    const bool is_read = find_matches(&matches, folder, start);
    free(typed_folder);
    free(folder);
    const size_t room = size - (size_t)(start - path);
    if (!is_read || matches.count == 0 || strlen(matches.common) + 1 >= room)
        return false;

    text_copy(start, room, matches.common);
    if (matches.count == 1 && is_folder(path))
        text_append(path, size, "/");
    for (size_t i = 0; matches.count > 1 && i < matches.count && i < CHOICES_SHOWN; i++)
        text_append(choices, choices_size, "%s%s", i > 0 ? "  " : "", matches.shown[i]);
    if (matches.count > CHOICES_SHOWN)
        text_append(choices, choices_size, "  and %zu more", matches.count - CHOICES_SHOWN);
    return true;
}
