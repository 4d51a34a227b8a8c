/* Collecting an event's memory image: which bytes to ask for next, and whether they are all in. */
#ifndef PROTO_MINIMATE_IMAGE_H
#define PROTO_MINIMATE_IMAGE_H

#include "proto/minimate/record.h"

/* Zeroed, it is empty. */
struct minimate_image {
    uint32_t key;
    uint32_t listed_size; /* 0 if the list gave none */
    uint32_t limit;       /* the unit's memory */
    uint8_t *bytes;
    uint32_t size, total;
    enum minimate_kind kind; /* known from the first piece on */
    const char *flaw;        /* why it is not a whole event; NULL so far, if it is */
};

void minimate_image_begin(struct minimate_image *image, uint32_t key, uint32_t listed_size,
                          uint32_t limit);
void minimate_image_free(struct minimate_image *image);

/* How many bytes to ask for at key + size; 0 when there are no more. */
uint16_t minimate_image_wanted(const struct minimate_image *image);

/* Takes at most that many. */
void minimate_image_add(struct minimate_image *image, const uint8_t *bytes, size_t size);

#endif
