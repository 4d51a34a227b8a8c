/* The frames of a MyChron's TCP stream. They are cut by their length alone: a payload can hold any
 * bytes, whole frames included. */
#ifndef PROTO_MYCHRON_FRAME_H
#define PROTO_MYCHRON_FRAME_H

#include "proto/wire.h"

enum {
    MYCHRON_TCP_PORT = 2000,
    MYCHRON_HEADER_SIZE = 12,
    MYCHRON_TRAILER_SIZE = 8,
    MYCHRON_FRAMING_SIZE = MYCHRON_HEADER_SIZE + MYCHRON_TRAILER_SIZE,
    MYCHRON_PAYLOAD_LIMIT = 1 << 20, /* sixteen times the largest that loggers send */
    MYCHRON_FRAME_LIMIT = MYCHRON_PAYLOAD_LIMIT + MYCHRON_FRAMING_SIZE
};

enum mychron_tag {
    MYCHRON_STCP, /* all but commands, in both directions */
    MYCHRON_STNC  /* a client's command */
};

struct mychron_frame {
    enum mychron_tag tag;
    struct wire_reader payload;
    struct wire_reader whole; /* as it was on the wire */
};

enum mychron_split {
    MYCHRON_SPLIT_EMPTY, /* the input is used up */
    MYCHRON_SPLIT_FRAME,
    MYCHRON_SPLIT_BAD_SUM, /* a frame in good shape was dropped for its checksum */
    MYCHRON_SPLIT_BROKEN   /* a header led to no trailer; the search goes on behind it */
};

/* Zeroed, it is empty. Only as much of `bytes` as the longest frame needs is ever touched. */
struct mychron_splitter {
    size_t start, end;
    uint8_t bytes[2 * MYCHRON_FRAME_LIMIT];
};

/* Call until it is empty. The frame is good until the next call. */
enum mychron_split mychron_split(struct mychron_splitter *splitter, struct wire_reader *input,
                                 struct mychron_frame *frame);

/* Whether a frame's header has come, and not yet its end. */
bool mychron_splitter_is_inside(const struct mychron_splitter *splitter);
void mychron_splitter_clear(struct mychron_splitter *splitter);

/* Write the payload between these two, at the start of a writer. */
void mychron_begin_frame(struct wire_writer *writer, enum mychron_tag tag, size_t payload_size);
void mychron_end_frame(struct wire_writer *writer, enum mychron_tag tag);

#endif
