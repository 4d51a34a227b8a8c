#include "src/base/files.h"

#include "src/base/encoding.h"
#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns an errno, or 0. */
static int read_all(int fd, size_t limit_bytes, struct file_contents *contents)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return errno;
    if ((uint64_t)status.st_size > limit_bytes)
        return EFBIG;
    /* /dev/null is an empty file, and /dev/zero is not worth reading up to the limit. */
    if (S_ISCHR(status.st_mode) && !isatty(fd) && read(fd, &(char){0}, 1) != 0)
        return ENODEV;
    for (size_t capacity = 0;;) {
        if (contents->size == capacity) {
            capacity = capacity ? 2 * capacity : (size_t)status.st_size + 4096;
            capacity = capacity > limit_bytes ? limit_bytes + 1 : capacity;
            uint8_t *grown = realloc(contents->bytes, capacity);
            if (!grown)
                return ENOMEM;
            contents->bytes = grown;
        }
        ssize_t count = read(fd, contents->bytes + contents->size, capacity - contents->size);
        if (count == 0)
            return 0;
        if (count < 0 && errno != EINTR)
            return errno;
        contents->size += count > 0 ? (size_t)count : 0;
        if (contents->size > limit_bytes)
            return EFBIG;
    }
}

bool file_read(const char *path, size_t limit_bytes, struct file_contents *contents,
               struct error *error)
{
    *contents = (struct file_contents){0};
    int fd = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return fail_errno(error, path, errno);
    int code = read_all(fd, limit_bytes, contents);
    close_quietly(&fd);
    if (code == 0)
        return true;

    free(contents->bytes);
    *contents = (struct file_contents){0};
    char limit[16];
    if (code == ENODEV)
        return fail_with(error, "%s: a device, not a file", path);
    if (code == EFBIG)
        return fail_with(error, "%s: larger than the limit of %s", path,
                         format_size(limit, sizeof limit, limit_bytes));
    return fail_errno(error, path, code);
}

bool file_read_text(const char *path, size_t limit_bytes, struct buffer *text, struct error *error)
{
    struct file_contents contents;
    if (!file_read(path, limit_bytes, &contents, error))
        return false;
    struct error why;
    bool ok = decode_text(text, contents.bytes, contents.size, &why);
    free(contents.bytes);
    return ok || fail_with(error, "%s: %s", path, why.text);
}

bool file_replace(const char *path, const void *bytes, size_t size, struct error *error)
{
    /* Write beside the real file, so that a symbolic link to it stays a link. */
    char *real = realpath(path, NULL);
    char *temporary = xasprintf("%s.XXXXXX", real ? real : path);
    int fd = mkostemp(temporary, O_CLOEXEC);
    struct stat old;
    bool ok = fd >= 0 && (stat(path, &old) != 0 || fchmod(fd, old.st_mode) == 0) &&
              write_all(fd, bytes, size) && fsync(fd) == 0 &&
              rename(temporary, real ? real : path) == 0;
    if (!ok) {
        error_from_errno(error, path, errno);
        if (fd >= 0)
            unlink(temporary);
    }
    close_quietly(&fd);
    free(temporary);
    free(real);
    return ok;
}

bool write_all(int fd, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(fd, (const uint8_t *)bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            return false;
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

void close_quietly(int *fd)
{
    int code = errno;
    if (*fd >= 0 && close(*fd) != 0)
        errno = code;
    *fd = -1;
}

static bool make_folders(const char *path, mode_t last_mode, struct error *error)
{
    char *partial = xasprintf("%s/", path);
    bool ok = true;
    for (char *slash = strchr(partial + 1, '/'); ok && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, slash[1 + strspn(slash + 1, "/")] ? 0777 : last_mode) != 0 &&
            errno != EEXIST)
            ok = fail_errno(error, partial, errno);
        *slash = '/';
    }
    if (ok && access(partial, F_OK) != 0)
        ok = fail_errno(error, path, errno);
    free(partial);
    return ok;
}

bool folder_make(const char *path, struct error *error)
{
    return make_folders(path, 0777, error);
}

bool folder_make_private(const char *path, struct error *error)
{
    return make_folders(path, 0700, error);
}

int folder_flush(const char *path)
{
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int code = folder >= 0 && fsync(folder) != 0 && errno != EINVAL ? errno : 0;
    close_quietly(&folder);
    return code;
}

char *folder_make_temporary(struct error *error)
{
    const char *parent = getenv("TMPDIR");
    char *path = xasprintf("%s/pitwall-XXXXXX", parent && *parent ? parent : "/tmp");
    if (mkdtemp(path))
        return path;
    error_from_errno(error, path, errno);
    free(path);
    return NULL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

bool folder_remove(const char *path)
{
    return nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0;
}

static const char *home_folder(void)
{
    const char *home = getenv("HOME");
    return home && *home ? home : ".";
}

char *path_expand(const char *path)
{
    return strcmp(path, "~") == 0 || strncmp(path, "~/", 2) == 0
               ? xasprintf("%s%s", home_folder(), path + 1)
               : xstrdup(path);
}

static bool check_kind(const char *path, unsigned kinds, struct error *error)
{
    static const char *const names[] = {[PATH_FILE] = "a plain file",
                                        [PATH_FOLDER] = "a folder",
                                        [PATH_FILE | PATH_FOLDER] = "a plain file or a folder"};
    const char *wanted = names[kinds & (PATH_FILE | PATH_FOLDER)];
    struct stat status;
    if (!*path)
        return fail_with(error, "Type the path of %s.", wanted);
    if (strcmp(path, "-") == 0)
        return fail_with(error, "\"-\" would be this terminal; type the path of %s.", wanted);
    if (stat(path, &status) != 0)
        return (errno == ENOENT && kinds & PATH_NEW) || fail_errno(error, path, errno);
    return (S_ISREG(status.st_mode) && kinds & PATH_FILE) ||
           (S_ISDIR(status.st_mode) && kinds & PATH_FOLDER) ||
           fail_with(error, "%s is not %s.", path, wanted);
}

char *path_from_dialog(const char *typed, unsigned kinds, struct error *error)
{
    char *trimmed = xstrdup(typed);
    char *path = path_expand(text_trim(trimmed));
    free(trimmed);
    if (check_kind(path, kinds, error))
        return path;
    free(path);
    return NULL;
}

char *path_from_xdg(const char *variable, const char *fallback, const char *name)
{
    const char *base = getenv(variable);
    if (base && *base == '/')
        return xasprintf("%s/%s", base, name);
    return xasprintf("%s/%s/%s", home_folder(), fallback, name);
}
