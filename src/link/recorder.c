#include "src/link/recorder.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum {
    BYTES_PER_LINE = 2048
};

struct recorder {
    char *path;
    int fd;
    int failure; /* an errno, or 0 */
    int64_t started_us;
};

struct recorder *recorder_open(const char *path, struct error *error)
{
    static const char heading[] = RECORDING_HEADING "\n";
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0 || !write_all(fd, heading, strlen(heading))) {
        error_from_errno(error, path, errno);
        close_quietly(&fd);
        return NULL;
    }
    struct recorder *recorder = xcalloc(1, sizeof *recorder);
    *recorder = (struct recorder){.path = xstrdup(path), .fd = fd, .started_us = monotonic_us()};
    return recorder;
}

bool recorder_write(struct recorder *recorder, const char *device, int64_t now_us,
                    const uint8_t *bytes, size_t size, struct error *error)
{
    for (size_t done = 0; done < size && !recorder->failure; done += BYTES_PER_LINE) {
        char hex[2 * BYTES_PER_LINE + 1];
        char line[sizeof hex + 64];
        text_hex(hex, bytes + done, size - done < BYTES_PER_LINE ? size - done : BYTES_PER_LINE);
        text_format(line, sizeof line, "%.6f %s %s\n", us_to_seconds(now_us - recorder->started_us),
                    device, hex);
        if (!write_all(recorder->fd, line, strlen(line))) {
            recorder->failure = errno;
            return fail_errno(error, recorder->path, errno);
        }
    }
    return true;
}

bool recorder_close(struct recorder *recorder, struct error *error)
{
    if (!recorder)
        return true;
    if (close(recorder->fd) != 0)
        recorder->failure = errno;
    bool whole = !recorder->failure || fail_errno(error, recorder->path, recorder->failure);
    free(recorder->path);
    free(recorder);
    return whole;
}
