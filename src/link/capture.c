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
    bool blanks_names;
};

char *capture_label(char out[static CAPTURE_LABEL_SIZE], const char *device, enum capture_way way)
{
    return text_format(out, CAPTURE_LABEL_SIZE, "%s%s%s", way == CAPTURE_SENT ? ">" : "", device,
                       way == CAPTURE_DATAGRAM ? "/udp" : "");
}

struct capture *capture_open(const char *path, bool blanks_names, struct error *error)
{
    static const char heading[] = CAPTURE_HEADING "\n";
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (fd < 0 || !write_all(fd, heading, strlen(heading))) {
        error_from_errno(error, path, errno);
        close_quietly(&fd);
        return NULL;
    }
    struct capture *capture = xcalloc(1, sizeof *capture);
    *capture = (struct capture){.path = xstrdup(path),
                                .fd = fd,
                                .started_us = monotonic_us(),
                                .blanks_names = blanks_names};
    return capture;
}

bool capture_blanks_names(const struct capture *capture)
{
    return capture->blanks_names;
}

void capture_format(const struct capture *capture, const char *device,
                    const struct capture_piece *piece, struct buffer *lines)
{
    char label[CAPTURE_LABEL_SIZE], hex[2 * BYTES_PER_LINE + 1];
    for (size_t done = 0; done < piece->size; done += BYTES_PER_LINE) {
        const size_t left = piece->size - done;
        buffer_printf(
            lines, "%.6f %s %s\n", us_to_seconds(piece->at_us - capture->started_us),
            capture_label(label, device, piece->way),
            text_hex(hex, piece->bytes + done, left < BYTES_PER_LINE ? left : BYTES_PER_LINE));
    }
}

bool capture_write(struct capture *capture, struct buffer *lines, struct error *error)
{
    const bool has_failed = !capture->failure && !write_all(capture->fd, lines->bytes, lines->size);
    if (has_failed)
        capture->failure = errno;
    buffer_clear(lines);
    return !has_failed || fail_errno(error, capture->path, capture->failure);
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
