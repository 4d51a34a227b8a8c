#include "src/store/export_file.h"

#include "src/base/files.h"
#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    STEM_SIZE = 128
};

static bool reads_back(const char *path, const struct buffer *contents)
{
    struct file_contents copy;
    bool same = file_read(path, contents->size + 1, &copy, NULL);
    if (same) {
        same = copy.size == contents->size &&
               memcmp(copy.bytes, buffer_text(contents), copy.size) == 0;
        free(copy.bytes);
    }
    return same;
}

/* These return 0 or an errno. */
static int write_draft(const char *draft, const struct buffer *contents)
{
    int fd = open(draft, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
    if (fd < 0)
        return errno;
    if (!write_all(fd, buffer_text(contents), contents->size) || fsync(fd) != 0) {
        close_quietly(&fd);
        return errno;
    }
    if (close(fd) != 0)
        return errno;
    return reads_back(draft, contents) ? 0 : EIO;
}

static int create(const char *path, const struct buffer *contents)
{
    struct stat status;
    if (lstat(path, &status) == 0)
        return EEXIST;
    char *draft = xasprintf("%s.%ld.part", path, (long)getpid());
    int code = write_draft(draft, contents);
    /* NFS lacks the first way of refusing to replace a file, and FAT the second. */
    if (code == 0 && renameat2(AT_FDCWD, draft, AT_FDCWD, path, RENAME_NOREPLACE) != 0 &&
        (errno == EEXIST || link(draft, path) != 0))
        code = errno;
    unlink(draft);
    free(draft);
    return code;
}

bool export_file_create(const char *path, const struct buffer *contents, struct error *error)
{
    const int code = create(path, contents);
    if (code == EEXIST)
        return fail_with(error, "%s already exists; choose another name", path);
    return code == 0 || fail_errno(error, path, code);
}

char *export_file_add(const char *folder, const char *stem, const char *extension,
                      const struct buffer *contents, struct error *error)
{
    char name[STEM_SIZE];
    if (!folder_make(folder, error))
        return NULL;
    text_file_name(name, sizeof name, stem);
    for (unsigned copy = 1;; copy++) {
        char *path = copy == 1 ? xasprintf("%s/%s.%s", folder, name, extension)
                               : xasprintf("%s/%s-%u.%s", folder, name, copy, extension);
        const int code = create(path, contents);
        if (code == 0)
            return path;
        free(path);
        if (code != EEXIST) {
            error_from_errno(error, folder, code);
            return NULL;
        }
    }
}
