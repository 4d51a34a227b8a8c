/* A growing queue of bytes: append at the back, consume from the front. Zeroed, it is empty. */
#ifndef BASE_BUFFER_H
#define BASE_BUFFER_H

#include "src/base/alloc.h"

#include <stdint.h>

struct buffer {
    uint8_t *bytes; /* followed by a NUL, so that text can be used in place */
    size_t size;
    uint8_t *block;
    size_t capacity;
};

void buffer_append(struct buffer *buffer, const void *bytes, size_t size);
PRINTF_LIKE(2, 3) void buffer_printf(struct buffer *buffer, const char *format, ...);
void buffer_consume(struct buffer *buffer, size_t size);
void buffer_clear(struct buffer *buffer);
void buffer_free(struct buffer *buffer);
const char *buffer_text(const struct buffer *buffer);

#endif
