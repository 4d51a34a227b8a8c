#include "src/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void make_room(struct buffer *buffer, size_t extra)
{
    size_t consumed = buffer->block ? (size_t)(buffer->bytes - buffer->block) : 0;
    /* Sliding only once half is consumed keeps appending linear. */
    if (consumed > buffer->size) {
        memmove(buffer->block, buffer->bytes, buffer->size);
        consumed = 0;
    }
    buffer->block = xgrow(buffer->block, &buffer->capacity, consumed + buffer->size + extra + 1, 1);
    buffer->bytes = buffer->block + consumed;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    make_room(buffer, size);
    if (size > 0)
        memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = 0;
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    buffer_append(buffer, allocated(length < 0 ? NULL : text), (size_t)length);
    free(text);
}

void buffer_consume(struct buffer *buffer, size_t size)
{
    if (size > buffer->size)
        size = buffer->size;
    if (size > 0) {
        buffer->bytes += size;
        buffer->size -= size;
    }
}

void buffer_clear(struct buffer *buffer)
{
    buffer_consume(buffer, buffer->size);
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->block);
    *buffer = (struct buffer){0};
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->bytes ? (const char *)buffer->bytes : "";
}
