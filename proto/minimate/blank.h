/* Takes people's text out of a MiniMate's blocks, for a capture that is to be shared. The places of
 * the notes are not known, so they are told by their labels, or by looking like text. */
#ifndef PROTO_MINIMATE_BLANK_H
#define PROTO_MINIMATE_BLANK_H

#include "proto/minimate/frame.h"

enum {
    MINIMATE_BLANK_CONTEXT = 128
};

/* A note can run from one piece of a block into the next. Zeroed, it has seen none. */
struct minimate_blanker {
    uint8_t command;
    uint32_t next_address;
    size_t size;
    uint8_t tail[MINIMATE_BLANK_CONTEXT];
};

/* Copies the frame's body to `out`, with an x for each character of a note. `address` is where the
 * body lies in its block, which a reply need not say. */
void minimate_blank(struct minimate_blanker *blanker, const struct minimate_frame *frame,
                    uint32_t address, uint8_t out[static MINIMATE_BODY_MAX]);

#endif
