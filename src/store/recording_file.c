#include "src/store/recording_file.h"

#include "proto/xrk/file.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/kart/aim_csv.h"
#include "src/kart/retime.h"
#include "src/kart/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum {
    PIECE_SIZE = 32 * 1024
};

static bool explain(enum xrk_result result, const char *name, struct error *error)
{
    char limit[16];
    switch (result) {
    case XRK_OK:
        return true;
    case XRK_NOT_A_RECORDING:
        return fail_with(
            error,
            "%s: not an AiM recording; choose a .xrk, .xrz or .hrz file, or Race Studio's CSV",
            name);
    case XRK_ONLY_DEBUG_LOG:
        return fail_with(error, "%s: holds the logger's debug log, and no recording", name);
    case XRK_NOTHING_READABLE:
        return fail_with(error,
                         "%s: cut short or damaged before its first sample; download the "
                         "recording again if the logger still has it",
                         name);
    case XRK_TOO_LARGE:
        return fail_with(error, "%s: too large: it inflates to more than the limit of %s", name,
                         format_size(limit, sizeof limit, XRK_SIZE_LIMIT));
    default:
        return fail_errno(error, name, ENOMEM);
    }
}

static void clean(char *text, size_t size)
{
    char raw[XRK_TEXT_SIZE];
    memcpy(raw, text, size);
    text_clean(text, size, raw, size);
}

bool recording_recognise(const uint8_t *bytes, size_t size)
{
    return xrk_recognise(bytes, size) || aim_csv_recognise(bytes, size);
}

bool recording_decode(struct xrk_recording *recording, const char *name, const uint8_t *bytes,
                      size_t size, struct error *error)
{
    struct error why;
    if (aim_csv_recognise(bytes, size)) {
        if (!aim_csv_read(recording, bytes, size, &why))
            return fail_with(error, "%s: %s", name, why.text);
    } else if (!explain(xrk_decode(recording, bytes, size), name, error)) {
        return false;
    }
    kart_judge_fixes(recording);
    kart_retime_missed(recording);
    for (size_t i = 0; i < XRK_TEXT_COUNT; i++) {
        clean(recording->texts[i], XRK_TEXT_SIZE);
        const char *trimmed = text_trim(recording->texts[i]);
        memmove(recording->texts[i], trimmed, strlen(trimmed) + 1);
    }
    for (size_t i = 0; i < recording->channel_count; i++)
        clean(recording->channels[i].name, XRK_NAME_SIZE);
    for (size_t i = 0; i < recording->odometer_count; i++)
        clean(recording->odometers[i].name, XRK_NAME_SIZE);
    clean(recording->repairs.unread_channel, XRK_NAME_SIZE);
    return true;
}

bool recording_read_plain(struct buffer *out, const char *path, struct error *error)
{
    struct file_contents file;
    struct xrk_stream stream;
    if (!file_read(path, XRK_SIZE_LIMIT, &file, error))
        return false;
    if (aim_csv_recognise(file.bytes, file.size)) {
        free(file.bytes);
        return fail_with(error, "a CSV cannot be made into a .xrk; choose another format");
    }
    const enum xrk_result result = xrk_stream_open(&stream, file.bytes, file.size, XRK_SIZE_LIMIT);
    if (result == XRK_OK) {
        buffer_append(out, stream.bytes, stream.size);
        xrk_stream_close(&stream);
    }
    free(file.bytes);
    return explain(result, path, error);
}

struct pieces {
    int fd;
    int code; /* an errno, or 0 */
    uint8_t bytes[PIECE_SIZE];
};

static struct wire_reader read_piece(void *context)
{
    struct pieces *pieces = context;
    const ssize_t size = TEMP_FAILURE_RETRY(read(pieces->fd, pieces->bytes, sizeof pieces->bytes));
    if (size < 0)
        pieces->code = errno;
    return wire_reader(pieces->bytes, size > 0 ? (size_t)size : 0);
}

/* For a plain file, and for one that may have the logger's debug log in it. The condition is left
 * as it is if there is no recording inside. */
static bool check_by_decoding(enum xrk_condition *condition, const char *path, struct error *error)
{
    struct file_contents file;
    struct xrk_recording recording;
    if (!file_read(path, XRK_SIZE_LIMIT, &file, error))
        return false;
    const enum xrk_result result = xrk_decode(&recording, file.bytes, file.size);
    free(file.bytes);
    if (result == XRK_OK) {
        *condition = recording.condition;
        xrk_recording_free(&recording);
    }
    return (result != XRK_TOO_LARGE && result != XRK_NO_MEMORY) || explain(result, path, error);
}

bool recording_file_check(enum xrk_condition *condition, size_t *summed_size, const char *path,
                          struct error *error)
{
    struct pieces pieces = {.fd = open(path, O_RDONLY | O_CLOEXEC)};
    struct xrk_stream stream = {0};
    if (pieces.fd < 0)
        return fail_errno(error, path, errno);
    const enum xrk_result result = xrk_stream_measure(&stream, read_piece, &pieces, XRK_SIZE_LIMIT);
    close_quietly(&pieces.fd);
    *summed_size = stream.summed_size;
    if (pieces.code != 0)
        return fail_errno(error, path, pieces.code);
    *condition = stream.condition;
    if (result == XRK_NOT_A_RECORDING || (result == XRK_OK && stream.condition == XRK_DAMAGED))
        return check_by_decoding(condition, path, error);
    return explain(result, path, error);
}
