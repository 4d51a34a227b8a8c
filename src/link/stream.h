/* A non-blocking descriptor on the loop, with a queue for what cannot be written yet. */
#ifndef LINK_STREAM_H
#define LINK_STREAM_H

#include "src/base/buffer.h"

#include <ev.h>
#include <stdbool.h>

struct stream {
    struct ev_loop *loop;
    void (*received)(void *context, const uint8_t *bytes, size_t size);
    void (*failed)(void *context, int code); /* an errno, or 0 if the other end closed */
    void *context;
    ev_io reader, writer;
    struct buffer unsent;
};

/* Set the first four members before. The descriptor stays the caller's to close. */
void stream_start(struct stream *stream, int fd);
void stream_stop(struct stream *stream);
bool stream_is_open(const struct stream *stream);

/* Never calls back; a failure is reported on the loop's next turn. */
void stream_send(struct stream *stream, const void *bytes, size_t size);

#endif
