#include "src/store/copy.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <nettle/sha2.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define DRAFT_PREFIX ".pitwall-draft-"

enum {
    STEM_SIZE = 128,
    BLOCK_BYTES = 65536
};

struct draft {
    char *folder, *path;
    int fd; /* locked while the draft lives, which is how a sweep tells */
    uint64_t size;
    struct sha256_ctx hash;
};

struct draft *draft_open(const char *folder, struct error *error)
{
    if (!folder_make(folder, error))
        return NULL;
    struct draft *draft = xcalloc(1, sizeof *draft);
    draft->folder = xstrdup(folder);
    sha256_init(&draft->hash);
    do {
        free(draft->path);
        draft->path = xasprintf("%s/" DRAFT_PREFIX "%" PRId64, folder, monotonic_us());
        draft->fd = open(draft->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    } while (draft->fd < 0 && errno == EEXIST);
    if (draft->fd < 0) {
        error_from_errno(error, folder, errno);
        draft_discard(draft);
        return NULL;
    }
    flock(draft->fd, LOCK_EX | LOCK_NB);
    return draft;
}

bool draft_write(struct draft *draft, const void *bytes, size_t size, struct error *error)
{
    if (size == 0)
        return true;
    draft->size += size;
    sha256_update(&draft->hash, size, bytes);
    return write_all(draft->fd, bytes, size) || fail_errno(error, draft->folder, errno);
}

const char *draft_path(const struct draft *draft)
{
    return draft->path;
}

static void hash_text(struct sha256_ctx hash, char out[static SHA256_TEXT_SIZE])
{
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_digest(&hash, sizeof digest, digest);
    text_hex(out, digest, sizeof digest);
}

void sha256_of(char out[static SHA256_TEXT_SIZE], const void *bytes, size_t size)
{
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, size, bytes);
    hash_text(hash, out);
}

void draft_sha256(const struct draft *draft, char out[static SHA256_TEXT_SIZE])
{
    hash_text(draft->hash, out);
}

void draft_discard(struct draft *draft)
{
    if (!draft)
        return;
    if (draft->fd >= 0)
        unlink(draft->path);
    close_quietly(&draft->fd);
    free(draft->folder);
    free(draft->path);
    free(draft);
}

bool copy_check(const struct copy *copy, struct error *error)
{
    int fd = open(copy->path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return fail_errno(error, copy->path, errno);
    /* It is the disk that must hold the bytes, not the kernel's cache. */
    posix_fadvise(fd, 0, 0, POSIX_FADV_DONTNEED);
    struct sha256_ctx hash;
    sha256_init(&hash);
    uint8_t block[BLOCK_BYTES];
    uint64_t size = 0;
    ssize_t count = 0;
    while (size <= copy->size && (count = read(fd, block, sizeof block)) > 0) {
        sha256_update(&hash, (size_t)count, block);
        size += (uint64_t)count;
    }
    close_quietly(&fd);
    if (count < 0)
        return fail_errno(error, copy->path, errno);
    char sha256[SHA256_TEXT_SIZE];
    hash_text(hash, sha256);
    return (size == copy->size && strcmp(sha256, copy->sha256) == 0) ||
           fail_with(error, "%s: no longer holds what was written to it", copy->path);
}

static bool flush_and_check(const struct draft *draft, struct copy *written, struct error *error)
{
    *written = (struct copy){.path = draft->path, .size = draft->size};
    draft_sha256(draft, written->sha256);
    return fsync(draft->fd) == 0 ? copy_check(written, error)
                                 : fail_errno(error, draft->folder, errno);
}

/* These return 0 or an errno. */
static int give_name(const struct draft *draft, const char *path)
{
    /* NFS lacks the first way of refusing to replace a file, and FAT the second. */
    if (renameat2(AT_FDCWD, draft->path, AT_FDCWD, path, RENAME_NOREPLACE) != 0 &&
        (errno == EEXIST || link(draft->path, path) != 0))
        return errno;
    return folder_flush(draft->folder);
}

static int take_up(const struct draft *draft, const struct copy *twin)
{
    int fd = open(twin->path, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    const bool is_same = fd >= 0 && fsync(fd) == 0 && copy_check(twin, NULL);
    close_quietly(&fd);
    return is_same ? folder_flush(draft->folder) : EEXIST;
}

static bool publish(struct draft *draft, const char *stem, const char *extension, bool once,
                    struct copy *copy, struct error *error)
{
    char name[STEM_SIZE];
    text_file_name(name, sizeof name, stem);
    bool ok = flush_and_check(draft, copy, error);
    copy->path = NULL;
    for (unsigned number = 1; ok && !copy->path; number++) {
        copy->path = number == 1 ? xasprintf("%s/%s.%s", draft->folder, name, extension)
                                 : xasprintf("%s/%s-%u.%s", draft->folder, name, number, extension);
        int code = give_name(draft, copy->path);
        if (code == EEXIST && once)
            code = take_up(draft, copy);
        if (code != 0) {
            free(copy->path);
            copy->path = NULL;
        }
        ok = code == 0 || code == EEXIST || fail_errno(error, draft->folder, code);
    }
    draft_discard(draft);
    return ok;
}

bool draft_publish(struct draft *draft, const char *stem, const char *extension, struct copy *copy,
                   struct error *error)
{
    return publish(draft, stem, extension, false, copy, error);
}

bool draft_publish_once(struct draft *draft, const char *stem, const char *extension,
                        struct copy *copy, struct error *error)
{
    return publish(draft, stem, extension, true, copy, error);
}

bool draft_publish_as(struct draft *draft, const char *path, struct error *error)
{
    struct copy written;
    bool ok = flush_and_check(draft, &written, error);
    int code = ok ? give_name(draft, path) : 0;
    draft_discard(draft);
    if (code == EEXIST)
        return fail_with(error, "%s already exists; choose another name", path);
    return code == 0 ? ok : fail_errno(error, path, code);
}

bool copy_add(const char *folder, const char *stem, const char *extension, const void *bytes,
              size_t size, struct copy *copy, struct error *error)
{
    *copy = (struct copy){0};
    struct draft *draft = draft_open(folder, error);
    if (draft && draft_write(draft, bytes, size, error))
        return draft_publish(draft, stem, extension, copy, error);
    draft_discard(draft);
    return false;
}

void drafts_sweep(const char *folder)
{
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    /* cppcheck-suppress readdirCalled ; this stream is ours alone */
    for (const struct dirent *entry; (entry = readdir(entries));) {
        if (strncmp(entry->d_name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) != 0)
            continue;
        int fd = openat(dirfd(entries), entry->d_name, O_WRONLY | O_NOFOLLOW | O_CLOEXEC);
        if (fd >= 0 && flock(fd, LOCK_EX | LOCK_NB) == 0)
            unlinkat(dirfd(entries), entry->d_name, 0);
        close_quietly(&fd);
    }
    closedir(entries);
}
