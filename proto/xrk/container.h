/* The wrapping of an AiM recording. A .xrk is a plain stream of messages; a .xrz or .hrz is the
 * same inside one zlib stream. The content decides, never the name. */
#ifndef PROTO_XRK_CONTAINER_H
#define PROTO_XRK_CONTAINER_H

#include "proto/wire.h"

/* For a file, and for what it inflates to. Real recordings reach some tens of megabytes. */
#define XRK_SIZE_LIMIT ((size_t)256 * 1000 * 1000)

enum xrk_result {
    XRK_OK,
    XRK_NOT_A_RECORDING,
    XRK_ONLY_DEBUG_LOG,   /* the logger wrote its debug log in place of the recording */
    XRK_NOTHING_READABLE, /* it begins like a recording, and ends before anything of use */
    XRK_TOO_LARGE,
    XRK_NO_MEMORY
};

enum xrk_condition {
    XRK_WHOLE,     /* if compressed, proved by the Adler-32 */
    XRK_CUT_SHORT, /* sound as far as it goes */
    XRK_DAMAGED    /* the compressed data or its Adler-32 is wrong */
};

struct xrk_stream {
    const uint8_t *bytes;
    size_t size;
    bool compressed;
    enum xrk_condition condition; /* of the wrapping; a plain stream has none to fault */
    size_t summed_size;           /* how much of the file a right Adler-32 covers, once measured */
    size_t log_lines;             /* of the logger's debug log, taken out before inflating */
    uint8_t *inflated;
};

/* A quick look at the first bytes. */
bool xrk_recognise(const uint8_t *bytes, size_t size);

/* Gives the next piece of a file, which is empty at the end. */
typedef struct wire_reader xrk_piece_fn(void *context);

/* Finds the condition and the inflated size of a zlib stream, whatever it holds, in constant
 * memory. XRK_NOT_A_RECORDING if it is no zlib stream. There is nothing to close. */
enum xrk_result xrk_stream_measure(struct xrk_stream *stream, xrk_piece_fn *next_piece,
                                   void *context, size_t limit_bytes);

/* The stream may point into `bytes`. Close it only after XRK_OK. */
enum xrk_result xrk_stream_open(struct xrk_stream *stream, const uint8_t *bytes, size_t size,
                                size_t limit_bytes);
void xrk_stream_close(struct xrk_stream *stream);

#endif
