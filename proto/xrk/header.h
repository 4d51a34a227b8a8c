/* The frame of a header message: "<h", a tag, a length, the payload, the tag again and a sum. */
#ifndef PROTO_XRK_HEADER_H
#define PROTO_XRK_HEADER_H

#include "proto/wire.h"

enum {
    XRK_TAG_SIZE = 4
};

struct xrk_header {
    char tag[XRK_TAG_SIZE + 1]; /* without its padding */
    struct wire_reader payload;
};

/* Steps over the message at the reader, if there is a sound one. Wrong sums use up `search_budget`,
 * in bytes, so that frames inside frames inside frames cannot make a scan quadratic. */
bool xrk_header_read(struct wire_reader *reader, struct xrk_header *header, size_t *search_budget);

/* The same for the first sound message that starts within `reach` bytes. */
bool xrk_header_find(struct wire_reader *reader, size_t reach, struct xrk_header *header,
                     size_t *search_budget);

/* Copies a text that may or may not end in a NUL. */
void xrk_text_read(char *out, size_t size, struct wire_reader text);

#endif
