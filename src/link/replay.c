#include "src/link/replay.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/capture.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum {
    PIECE_LIMIT_BYTES = 16384,
    ZEROS_LIMIT_BYTES = 4000000 /* in a row; no frame of any device is this long */
};

enum format {
    FORMAT_UNKNOWN,
    FORMAT_RAW,
    FORMAT_CAPTURE,
    FORMAT_WIDE_CAPTURE
};

struct replay {
    char *path;
    const char *device;
    int fd;
    bool at_end;
    enum format format;
    struct buffer unread;
    pace_fn *pace_raw;
    struct pace pace;
    size_t line;
    size_t zeros; /* in the reads since the last that held anything else */
    bool gives_every_way;
    bool has_own_lines, has_other_lines;
};

struct replay *replay_open(const char *path, const char *device, pace_fn *pace, struct error *error)
{
    int fd =
        strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0) {
        error_from_errno(error, path, errno);
        return NULL;
    }
    struct replay *replay = xcalloc(1, sizeof *replay);
    *replay = (struct replay){.path = xstrdup(path), .device = device, .fd = fd, .pace_raw = pace};
    return replay;
}

void replay_every_way(struct replay *replay)
{
    replay->gives_every_way = true;
}

void replay_close(struct replay *replay)
{
    if (!replay)
        return;
    close_quietly(&replay->fd);
    buffer_free(&replay->unread);
    free(replay->path);
    free(replay);
}

int replay_fd(const struct replay *replay)
{
    return replay->fd;
}

static enum replay_result take_raw(struct replay *replay, struct capture_piece *piece)
{
    struct buffer *unread = &replay->unread;
    size_t size = unread->size < PIECE_LIMIT_BYTES ? unread->size : PIECE_LIMIT_BYTES;
    size_t taken = replay->pace_raw ? replay->pace_raw(&replay->pace, unread->bytes, size) : size;
    if (taken == 0 && (replay->at_end || size == PIECE_LIMIT_BYTES))
        taken = size;
    *piece = (struct capture_piece){CAPTURE_RECEIVED, unread->bytes, taken, replay->pace.at_us};
    buffer_consume(unread, taken);
    return taken > 0 ? REPLAY_PIECE : REPLAY_STARVED;
}

/* Decodes in place. A comment, or a line that is not wanted, gives an empty piece. */
static bool parse_line(struct replay *replay, char *line, struct capture_piece *piece)
{
    *piece = (struct capture_piece){.bytes = (uint8_t *)line};
    char *rest = line;
    const char *time = strsep(&rest, " ");
    const char *device = strsep(&rest, " ");
    double seconds;
    if ((!*time && !device) || *time == '#')
        return true;
    if (!device || !rest || !text_to_number(time, &seconds) || seconds < -1 || seconds > 1e9)
        return false;
    char label[CAPTURE_LABEL_SIZE];
    while (piece->way < CAPTURE_WAYS &&
           strcmp(device, capture_label(label, replay->device, piece->way)) != 0)
        piece->way++;
    replay->has_other_lines |= piece->way == CAPTURE_WAYS;
    replay->has_own_lines |= piece->way != CAPTURE_WAYS;
    if (piece->way == CAPTURE_WAYS || (piece->way != CAPTURE_RECEIVED && !replay->gives_every_way))
        return true;
    if (seconds_to_us(seconds) > replay->pace.at_us)
        replay->pace.at_us = seconds_to_us(seconds);
    piece->at_us = replay->pace.at_us;
    for (; isxdigit((uint8_t)rest[0]) && isxdigit((uint8_t)rest[1]); rest += 2)
        line[piece->size++] = (char)strtoul((char[]){rest[0], rest[1], '\0'}, NULL, 16);
    return !*rest;
}

static enum replay_result take_line(struct replay *replay, struct capture_piece *piece,
                                    struct error *error)
{
    struct buffer *unread = &replay->unread;
    while (unread->size > 0) {
        char *line = (char *)unread->bytes;
        char *end = memchr(line, '\n', unread->size);
        if (!end && (replay->at_end || unread->size >= PIECE_LIMIT_BYTES))
            end = memchr(line, '\r', unread->size);
        if (!end && !replay->at_end && unread->size < PIECE_LIMIT_BYTES)
            break;
        buffer_consume(unread, end ? (size_t)(end - line) + 1 : unread->size);
        if (end)
            *end = '\0';
        if (++replay->line == 1)
            continue;
        /* A crash can cut the last line short. */
        if (!parse_line(replay, text_trim(line), piece) && (end || !replay->at_end)) {
            error_set(error, "%s: line %zu is not \"SECONDS DEVICE HEX\"", replay->path,
                      replay->line);
            return REPLAY_FAILED;
        }
        if (piece->size > 0)
            return REPLAY_PIECE;
    }
    return REPLAY_STARVED;
}

static void detect_format(struct replay *replay)
{
    static const char *const headings[] = {CAPTURE_HEADING, "\xEF\xBB\xBF" CAPTURE_HEADING};
    const struct buffer *unread = &replay->unread;
    enum format format = FORMAT_RAW;
    for (size_t i = 0; i < COUNT_OF(headings); i++) {
        size_t length = strlen(headings[i]);
        if (memcmp(unread->bytes, headings[i], unread->size < length ? unread->size : length) != 0)
            continue;
        if (unread->size >= length)
            format = FORMAT_CAPTURE;
        else if (!replay->at_end)
            format = FORMAT_UNKNOWN;
    }
    static const char wide_heading[] = "\xFF\xFEp\0i\0t\0w";
    if (unread->size >= sizeof wide_heading &&
        memcmp(unread->bytes, wide_heading, sizeof wide_heading) == 0)
        format = FORMAT_WIDE_CAPTURE;
    replay->format = format;
}

static enum replay_result take(struct replay *replay, struct capture_piece *piece,
                               struct error *error)
{
    if (replay->unread.size == 0)
        return REPLAY_STARVED;
    if (replay->format == FORMAT_UNKNOWN)
        detect_format(replay);
    if (replay->format == FORMAT_WIDE_CAPTURE) {
        error_set(error, "%s: a capture saved as UTF-16; save it as UTF-8", replay->path);
        return REPLAY_FAILED;
    }
    if (replay->format == FORMAT_CAPTURE)
        return take_line(replay, piece, error);
    return replay->format == FORMAT_RAW ? take_raw(replay, piece) : REPLAY_STARVED;
}

/* /dev/zero, a blank card or the hole in a sparse file would otherwise play for hours. */
static bool add_bytes(struct replay *replay, const uint8_t *bytes, size_t size, struct error *error)
{
    const bool is_blank = size > 0 && !*bytes && memcmp(bytes, bytes + 1, size - 1) == 0;
    replay->zeros = is_blank ? replay->zeros + size : 0;
    replay->at_end = size == 0;
    buffer_append(&replay->unread, bytes, size);
    return replay->zeros <= ZEROS_LIMIT_BYTES ||
           fail_with(error, "%s: 4 MB of nothing but zeros; this is no capture", replay->path);
}

enum replay_result replay_next(struct replay *replay, struct capture_piece *piece,
                               struct error *error)
{
    for (;;) {
        enum replay_result result = take(replay, piece, error);
        if (result != REPLAY_STARVED)
            return result;
        if (replay->at_end && replay->has_other_lines && !replay->has_own_lines) {
            error_set(error, "%s: this capture has no %s lines; check the device type",
                      replay->path, replay->device);
            return REPLAY_FAILED;
        }
        if (replay->at_end)
            return REPLAY_ENDED;
        if (poll(&(struct pollfd){.fd = replay->fd, .events = POLLIN}, 1, 0) <= 0)
            return REPLAY_STARVED;

        uint8_t bytes[65536];
        ssize_t count = read(replay->fd, bytes, sizeof bytes);
        if (count < 0 && (errno == EAGAIN || errno == EINTR))
            return REPLAY_STARVED;
        if (count < 0) {
            error_from_errno(error, replay->path, errno);
            return REPLAY_FAILED;
        }
        if (!add_bytes(replay, bytes, (size_t)count, error))
            return REPLAY_FAILED;
    }
}

enum replay_result replay_wait_next(struct replay *replay, struct capture_piece *piece,
                                    struct error *error)
{
    enum replay_result result;
    while ((result = replay_next(replay, piece, error)) == REPLAY_STARVED)
        poll(&(struct pollfd){.fd = replay->fd, .events = POLLIN}, 1, -1);
    return result;
}
