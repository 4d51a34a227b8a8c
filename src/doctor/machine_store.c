/* Whether what pitwall saves will be safe, and rightly dated. */
#include "src/doctor/machine.h"

#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/store/file_list.h"
#include "src/store/schema.h"
#include "src/store/store.h"

/* From which the console says DISK BEHIND. */
#define SLOW_FLUSH_US US_PER_S
#define CLOCK_SLACK_US (3600 * US_PER_S)

enum {
    FLUSHES = 5,
    LEAST_FREE_BYTES = 100000000
};

/* The data folder, or where it will be made. For free(). */
static char *nearest_folder(const char *data_folder)
{
    char *path = xstrdup(data_folder), *folder = path;
    while (access(folder, F_OK) != 0 && strcmp(folder, ".") != 0 && strcmp(folder, "/") != 0)
        folder = dirname(folder);
    folder = xstrdup(folder);
    free(path);
    return folder;
}

static void check_flush(struct checks *checks, const char *folder)
{
    static const uint8_t page[4096] = {1};
    char *path = xasprintf("%s/.pitwall-doctor-XXXXXX", folder);
    int fd = mkstemp(path);
    int64_t longest_us = 0;
    bool ok = fd >= 0 && unlink(path) == 0;
    for (int i = 0; ok && i < FLUSHES; i++) {
        const int64_t began_us = monotonic_us();
        ok = write_all(fd, page, sizeof page) && fdatasync(fd) == 0;
        const int64_t took_us = monotonic_us() - began_us;
        longest_us = took_us > longest_us ? took_us : longest_us;
    }
    struct error why;
    error_from_errno(&why, folder, errno);
    if (ok)
        checks_add(checks, "flush time", held_if(longest_us < SLOW_FLUSH_US),
                   "The slowest of five flushes in %s took %.1f ms.%s", folder,
                   (double)longest_us / 1000,
                   longest_us < SLOW_FLUSH_US ? ""
                                              : " A power cut can cost that much of a race; give "
                                                "--data a folder on a faster disk.");
    else
        checks_add(checks, "flush time", CHECK_DIFFERS,
                   "%s. Nothing can be saved there; mend that, or give --data another folder.",
                   why.text);
    close_quietly(&fd);
    free(path);
}

static void check_space(struct checks *checks, const char *folder)
{
    struct statvfs disk;
    char size[32];
    if (statvfs(folder, &disk) != 0) {
        checks_add(checks, "free space", CHECK_UNTESTED, "The disk of %s does not say.", folder);
        return;
    }
    const uint64_t free_bytes = (uint64_t)disk.f_bavail * disk.f_frsize;
    checks_add(checks, "free space", held_if(free_bytes >= LEAST_FREE_BYTES), "%s are free.%s",
               format_size(size, sizeof size, free_bytes),
               free_bytes >= LEAST_FREE_BYTES
                   ? ""
                   : " Free at least 100 MB, or give --data a folder on another disk.");
}

struct file_tally {
    uint64_t count, bad;
    char first_bad[ERROR_SIZE];
};

static void tally_file(void *context, const struct copy *file)
{
    struct file_tally *tally = context;
    struct stat status;
    tally->count++;
    if ((stat(file->path, &status) != 0 || (uint64_t)status.st_size != file->size) &&
        tally->bad++ == 0)
        text_copy(tally->first_bad, sizeof tally->first_bad, file->path);
}

static void check_health(struct checks *checks, const char *data_folder)
{
    struct file_tally tally = {0};
    struct error why;
    if (!store_exists(data_folder)) {
        checks_add(checks, "store", CHECK_UNTESTED,
                   "There is none in %s yet. pitwall makes it when it is first needed.",
                   data_folder);
        return;
    }
    struct store *store = store_open(data_folder, &why);
    if (!store || !store_check(store, &why) ||
        !store_each_file(store, data_folder, tally_file, &tally, &why))
        checks_add(checks, "store", CHECK_DIFFERS, "%s.", why.text);
    else if (tally.bad > 0)
        checks_add(checks, "store", CHECK_DIFFERS,
                   "%" PRIu64 " of its %" PRIu64
                   " files are missing or have another size, such as %s. Put them back from a "
                   "backup, or download them again.",
                   tally.bad, tally.count, tally.first_bad);
    else
        checks_add(checks, "store", CHECK_HELD,
                   "Its database, of format %d, is sound, and its %" PRIu64
                   " files have their sizes. A backup also checks their hashes.",
                   SCHEMA_VERSION, tally.count);
    store_close(store);
}

/* A computer without a clock battery may also start at the time when it was last shut down. */
static void check_clock(struct checks *checks, const char *data_folder)
{
    char now[TIME_TEXT_SIZE];
    struct stat folder;
    const int64_t now_us = wall_clock_us();
    const bool is_behind =
        stat(data_folder, &folder) == 0 && folder.st_mtime > (now_us + CLOCK_SLACK_US) / US_PER_S;
    const char *fault = now_us < EARLIEST_TRUE_TIME_US ? "has not been set"
                        : is_behind                    ? "is behind the store's last change"
                                                       : NULL;
    format_date(now, "%Y-%m-%d %H:%M %Z", now_us);
    if (fault)
        checks_add(checks, "clock", CHECK_DIFFERS,
                   "It says %s, and so %s. Results would get the wrong date. Set it with sudo date "
                   "-s 'YYYY-MM-DD HH:MM'.",
                   now, fault);
    else
        checks_add(checks, "clock", CHECK_HELD, "It says %s.", now);
}

void machine_check_store(struct checks *checks, const char *data_folder)
{
    char *folder = nearest_folder(data_folder);
    check_clock(checks, data_folder); /* first, as the others touch the folder */
    check_flush(checks, folder);
    check_space(checks, folder);
    check_health(checks, data_folder);
    free(folder);
}
