/* Collecting an event's memory image: which bytes to ask for next, and whether they are all in. */
#ifndef PROTO_MINIMATE_IMAGE_H
#define PROTO_MINIMATE_IMAGE_H

#include "proto/minimate/record.h"

/* Blastware has been captured reading in each of these sizes, and never in a mix. */
enum minimate_piece {
    MINIMATE_SMALL_PIECE = 0x200,
    MINIMATE_LARGE_PIECE = 0x400
};

/* Zeroed, it is empty. */
struct minimate_image {
    uint32_t key;
    uint32_t listed_size; /* 0 if the list gave none */
    uint32_t limit;       /* the unit's memory */
    enum minimate_piece piece;
    uint8_t *bytes;
    uint32_t size, total;
    bool skips_to_end;       /* no more of it is wanted */
    bool is_open;            /* the unit has sent a piece, and not yet the last one */
    enum minimate_kind kind; /* known from the first piece on */
    const char *flaw;        /* why it is not a whole event; NULL so far, if it is */
};

void minimate_image_begin(struct minimate_image *image, uint32_t key, uint32_t listed_size,
                          uint32_t limit, enum minimate_piece piece);
void minimate_image_free(struct minimate_image *image);

struct minimate_span {
    uint32_t address;
    uint16_t length; /* 0 when the read is over */
};

/* What to ask for next. Every captured read ends with the event's last piece, so even one that
 * skips the rest asks for that. */
struct minimate_span minimate_image_wanted(const struct minimate_image *image);

/* Takes at most that many bytes. */
void minimate_image_add(struct minimate_image *image, const uint8_t *bytes, size_t size);

#endif
