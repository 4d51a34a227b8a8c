/* Text files as people save them, turned into the one form that the parsers read. */
#ifndef BASE_ENCODING_H
#define BASE_ENCODING_H

#include "src/base/buffer.h"
#include "src/base/error.h"

/* Appends the text as UTF-8 with LF line ends and no byte-order mark. It may be UTF-8, UTF-16 or
 * UTF-32, marked or not, or Windows-1252; binary data is refused. */
bool decode_text(struct buffer *out, const uint8_t *bytes, size_t size, struct error *error);

#endif
