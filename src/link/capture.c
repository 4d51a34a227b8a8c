#include "src/link/capture.h"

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

struct capture {
    char *path;
    int fd;
    int failure; /* an errno, or 0 */
    int64_t started_us;
};

struct capture *capture_open(const char *path, struct error *error)
{
    static const char heading[] = CAPTURE_HEADING "\n";
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0 || !write_all(fd, heading, strlen(heading))) {
        error_from_errno(error, path, errno);
        close_quietly(&fd);
        return NULL;
    }
    struct capture *capture = xcalloc(1, sizeof *capture);
    *capture = (struct capture){.path = xstrdup(path), .fd = fd, .started_us = monotonic_us()};
    return capture;
}

bool capture_write(struct capture *capture, const char *device, int64_t now_us,
                   const uint8_t *bytes, size_t size, struct error *error)
{
    for (size_t done = 0; done < size && !capture->failure; done += BYTES_PER_LINE) {
        char hex[2 * BYTES_PER_LINE + 1];
        char line[sizeof hex + 64];
        text_hex(hex, bytes + done, size - done < BYTES_PER_LINE ? size - done : BYTES_PER_LINE);
        text_format(line, sizeof line, "%.6f %s %s\n", us_to_seconds(now_us - capture->started_us),
                    device, hex);
        if (!write_all(capture->fd, line, strlen(line))) {
            capture->failure = errno;
            return fail_errno(error, capture->path, errno);
        }
    }
    return true;
}

bool capture_close(struct capture *capture, struct error *error)
{
    if (!capture)
        return true;
    if (close(capture->fd) != 0)
        capture->failure = errno;
    bool whole = !capture->failure || fail_errno(error, capture->path, capture->failure);
    free(capture->path);
    free(capture);
    return whole;
}
