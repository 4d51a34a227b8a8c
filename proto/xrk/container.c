#include "proto/xrk/container.h"

#include "proto/xrk/header.h"
#include "proto/xrk/pool.h"

#define ZLIB_CONST

#include <libdeflate.h>
#include <stdlib.h>
#include <zlib.h>

enum {
    RECOGNITION_BYTES = 64 * 1024,
    SCRATCH_SIZE = 32 * 1024,
    USUAL_RATIO_LIMIT = 6, /* real recordings inflate two to three times */
    LOG_NUMBER_WIDTH = 5,
    LOG_TEXT_LIMIT = 1024,
    ZLIB_NEEDS_DICTIONARY = 0x20
};

static bool is_zlib(struct wire_reader file)
{
    const uint16_t start = wire_u16be(&file);
    return start >> 8 == 0x78 && start % 31 == 0 && !(start & ZLIB_NEEDS_DICTIONARY);
}

/* The first message may be damaged or cut, so any sound one near the start will do. */
static bool is_plain(struct wire_reader file)
{
    static const char opening[] = "<hCNF";
    struct xrk_header header;
    size_t search_budget = file.left;
    return (file.left >= strlen(opening) && memcmp(file.next, opening, strlen(opening)) == 0) ||
           xrk_header_find(&file, RECOGNITION_BYTES, &header, &search_budget);
}

/* Steps over at most `limit` bytes that lie in a range, and counts them. */
static size_t skip_range(struct wire_reader *reader, uint8_t low, uint8_t high, size_t limit)
{
    size_t count = 0;
    for (struct wire_reader ahead = *reader; count < limit; count++) {
        const uint8_t byte = wire_u8(&ahead);
        if (byte < low || byte > high)
            break;
        *reader = ahead;
    }
    return count;
}

/* Such as "  412 W: wifi stalled\r\n". */
static bool skip_log_line(struct wire_reader *reader)
{
    struct wire_reader line = *reader;
    const size_t digits = LOG_NUMBER_WIDTH - skip_range(&line, ' ', ' ', LOG_NUMBER_WIDTH - 1);
    if (skip_range(&line, '0', '9', digits) != digits || wire_u8(&line) != ' ' ||
        skip_range(&line, 'A', 'Z', 2) == 0 || wire_u16be(&line) != (':' << 8 | ' '))
        return false;
    skip_range(&line, ' ', '~', LOG_TEXT_LIMIT);
    if (wire_u16be(&line) != ('\r' << 8 | '\n'))
        return false;
    *reader = line;
    return true;
}

bool xrk_recognise(const uint8_t *bytes, size_t size)
{
    struct wire_reader file = wire_reader(bytes, size);
    return is_zlib(file) || is_plain(file) || skip_log_line(&file);
}

/* The usual case, at three times zlib's speed. libdeflate gives all or nothing. */
static bool inflate_whole(struct xrk_stream *stream, struct wire_reader file, size_t limit_bytes)
{
    const size_t capacity =
        file.left < limit_bytes / USUAL_RATIO_LIMIT ? file.left * USUAL_RATIO_LIMIT : limit_bytes;
    struct libdeflate_decompressor *decompressor = libdeflate_alloc_decompressor();
    uint8_t *inflated = xrk_allocate_large(capacity);
    const bool whole = decompressor && inflated &&
                       libdeflate_zlib_decompress(decompressor, file.next, file.left, inflated,
                                                  capacity, &stream->size) == LIBDEFLATE_SUCCESS;
    libdeflate_free_decompressor(decompressor);
    if (whole)
        stream->bytes = stream->inflated = inflated;
    else
        free(inflated);
    return whole;
}

/* If the stream has been measured before and given a buffer, this fills it. */
enum xrk_result xrk_stream_measure(struct xrk_stream *stream, xrk_piece_fn *next_piece,
                                   void *context, size_t limit_bytes)
{
    uint8_t scratch[SCRATCH_SIZE] = {0};
    struct wire_reader piece = next_piece(context);
    z_stream zlib = {.next_in = piece.next, .avail_in = (uInt)piece.left};
    if (!is_zlib(piece))
        return XRK_NOT_A_RECORDING;
    int status = inflateInit(&zlib);
    while (status == Z_OK && zlib.total_out <= limit_bytes) {
        if (zlib.avail_in == 0) {
            piece = next_piece(context);
            zlib.next_in = piece.next;
            zlib.avail_in = (uInt)piece.left;
        }
        zlib.next_out = scratch;
        zlib.avail_out = sizeof scratch;
        status = inflate(&zlib, Z_NO_FLUSH);
        const size_t fresh = sizeof scratch - zlib.avail_out;
        if (stream->inflated)
            memcpy(stream->inflated + zlib.total_out - fresh, scratch, fresh);
    }
    stream->size = zlib.total_out;
    stream->summed_size = status == Z_STREAM_END ? zlib.total_in : 0;
    inflateEnd(&zlib);
    if (status == Z_MEM_ERROR)
        return XRK_NO_MEMORY;
    stream->condition = status == Z_STREAM_END  ? XRK_WHOLE
                        : status == Z_BUF_ERROR ? XRK_CUT_SHORT
                                                : XRK_DAMAGED;
    return stream->size > limit_bytes ? XRK_TOO_LARGE : XRK_OK;
}

static struct wire_reader all_at_once(void *context)
{
    struct wire_reader *file = context;
    return wire_slice(file, file->left);
}

static enum xrk_result inflate_stepwise(struct xrk_stream *stream, struct wire_reader file,
                                        size_t limit_bytes)
{
    return xrk_stream_measure(stream, all_at_once, &file, limit_bytes);
}

/* Inflates as far as the data allows. Measuring first means that a refusal costs no memory. */
static enum xrk_result salvage(struct xrk_stream *stream, struct wire_reader file,
                               size_t limit_bytes)
{
    enum xrk_result result = inflate_stepwise(stream, file, limit_bytes);
    if (result != XRK_OK)
        return result;
    stream->bytes = stream->inflated = xrk_allocate_large(stream->size);
    return stream->inflated ? inflate_stepwise(stream, file, limit_bytes) : XRK_NO_MEMORY;
}

static enum xrk_result salvage_without_log(struct xrk_stream *stream, struct wire_reader file,
                                           size_t limit_bytes)
{
    uint8_t *bytes = malloc(file.left + 1);
    if (!bytes)
        return XRK_NO_MEMORY;
    struct wire_writer kept = wire_writer(bytes, file.left);
    while (file.left > 0) {
        if (skip_log_line(&file))
            stream->log_lines++;
        else
            wire_put_u8(&kept, wire_u8(&file));
    }
    const struct wire_reader rest = wire_reader(bytes, kept.size);
    enum xrk_result result = XRK_ONLY_DEBUG_LOG;
    if (is_zlib(rest))
        result = salvage(stream, rest, limit_bytes);
    free(bytes);
    return result;
}

static enum xrk_result unwrap(struct xrk_stream *stream, struct wire_reader file,
                              size_t limit_bytes)
{
    if (inflate_whole(stream, file, limit_bytes))
        return XRK_OK;
    if (!is_zlib(file))
        return salvage_without_log(stream, file, limit_bytes);
    /* What looks like a log line in a stream that inflates is part of the recording. */
    const enum xrk_result result = inflate_stepwise(stream, file, limit_bytes);
    if (result != XRK_OK)
        return result;
    return stream->condition == XRK_WHOLE ? salvage(stream, file, limit_bytes)
                                          : salvage_without_log(stream, file, limit_bytes);
}

enum xrk_result xrk_stream_open(struct xrk_stream *stream, const uint8_t *bytes, size_t size,
                                size_t limit_bytes)
{
    const struct wire_reader file = wire_reader(bytes, size);
    struct wire_reader past_log = file;
    *stream = (struct xrk_stream){.bytes = bytes, .size = size};
    if (size > limit_bytes)
        return XRK_TOO_LARGE;
    stream->compressed = is_zlib(file) || skip_log_line(&past_log);
    enum xrk_result result = stream->compressed ? unwrap(stream, file, limit_bytes) : XRK_OK;
    if (result == XRK_OK && !is_plain(wire_reader(stream->bytes, stream->size)))
        result = stream->condition != XRK_WHOLE && stream->size < RECOGNITION_BYTES
                     ? XRK_NOTHING_READABLE
                     : XRK_NOT_A_RECORDING;
    if (result != XRK_OK)
        xrk_stream_close(stream);
    return result;
}

void xrk_stream_close(struct xrk_stream *stream)
{
    free(stream->inflated);
    stream->inflated = NULL;
}
