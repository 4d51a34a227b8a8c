#include "src/link/stream.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

/* A peer with this much waiting has stopped reading. */
enum {
    UNSENT_LIMIT_BYTES = 4000000
};

/* Returns an errno, or 0. */
static int flush(struct stream *stream)
{
    struct buffer *unsent = &stream->unsent;
    ssize_t count = send(stream->writer.fd, unsent->bytes, unsent->size, MSG_NOSIGNAL);
    if (count < 0 && errno == ENOTSOCK)
        count = write(stream->writer.fd, unsent->bytes, unsent->size);
    if (count < 0)
        return errno == EAGAIN || errno == EINTR ? 0 : errno;
    buffer_consume(unsent, (size_t)count);
    return 0;
}

static void on_writable(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)events;
    struct stream *stream = watcher->data;
    int code = stream->unsent.size > UNSENT_LIMIT_BYTES ? ENOBUFS : flush(stream);
    if (code == EPIPE || code == ECONNRESET || code == EIO) {
        /* The reader meets the same end, after the bytes that came before it. */
        buffer_clear(&stream->unsent);
        code = 0;
    }
    if (code != 0)
        stream->failed(stream->context, code);
    else if (stream->unsent.size == 0)
        ev_io_stop(loop, watcher);
}

static void on_readable(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct stream *stream = watcher->data;
    uint8_t bytes[65536];
    ssize_t count = read(watcher->fd, bytes, sizeof bytes);
    if (count > 0)
        stream->received(stream->context, bytes, (size_t)count);
    else if (count == 0 || (errno != EAGAIN && errno != EINTR))
        stream->failed(stream->context, count == 0 ? 0 : errno);
}

void stream_start(struct stream *stream, int fd)
{
    ev_io_init(&stream->reader, on_readable, fd, EV_READ);
    ev_io_init(&stream->writer, on_writable, fd, EV_WRITE);
    stream->reader.data = stream->writer.data = stream;
    /* Bytes are stamped as they are read, so that comes before other work in a turn. */
    ev_set_priority(&stream->reader, EV_MAXPRI - 1);
    ev_io_start(stream->loop, &stream->reader);
}

void stream_stop(struct stream *stream)
{
    ev_io_stop(stream->loop, &stream->reader);
    ev_io_stop(stream->loop, &stream->writer);
    buffer_free(&stream->unsent);
}

bool stream_is_open(const struct stream *stream)
{
    return ev_is_active(&stream->reader);
}

void stream_send(struct stream *stream, const void *bytes, size_t size)
{
    if (!stream_is_open(stream))
        return;
    buffer_append(&stream->unsent, bytes, size);
    if (stream->unsent.size > UNSENT_LIMIT_BYTES)
        ev_feed_event(stream->loop, &stream->writer, EV_WRITE);
    else if (!ev_is_active(&stream->writer) && (flush(stream) != 0 || stream->unsent.size > 0))
        ev_io_start(stream->loop, &stream->writer);
}
