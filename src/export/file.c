#include "src/export/file.h"

#include "src/store/copy.h"

#include <errno.h>
#include <libgen.h>
#include <unistd.h>

bool export_file_create(const char *path, const struct buffer *contents, struct error *error)
{
    char *parent = xstrdup(path);
    const char *folder = dirname(parent);
    /* A mistyped folder is an error, not a wish for a new one. */
    bool exists = access(folder, F_OK) == 0 || fail_errno(error, path, errno);
    struct draft *draft = exists ? draft_open(folder, error) : NULL;
    free(parent);
    if (draft && draft_write(draft, contents->bytes, contents->size, error))
        return draft_publish_as(draft, path, error);
    draft_discard(draft);
    return false;
}

char *export_file_add(const char *folder, const char *stem, const char *extension,
                      const struct buffer *contents, struct error *error)
{
    struct copy copy;
    copy_add(folder, stem, extension, contents->bytes, contents->size, &copy, error);
    return copy.path;
}
