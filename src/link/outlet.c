#include "src/link/outlet.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* The user's shell shares the descriptor's flags, so they are changed for one write only. Opening
 * the terminal anew is for its owner alone. */
static void send_some(struct outlet *outlet)
{
    const int fd = outlet->writable.fd;
    const int flags = fcntl(fd, F_GETFL);
    fcntl(fd, F_SETFL, flags | O_NONBLOCK);
    const ssize_t count = write(fd, outlet->unsent.bytes, outlet->unsent.size);
    outlet->failure = count >= 0 || errno == EAGAIN || errno == EINTR ? 0 : errno;
    fcntl(fd, F_SETFL, flags);
    if (count > 0)
        buffer_consume(&outlet->unsent, (size_t)count);
    if (outlet->unsent.size > 0 && !outlet->failure)
        ev_io_start(outlet->loop, &outlet->writable);
    else
        ev_io_stop(outlet->loop, &outlet->writable);
}

static void on_writable(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    send_some(watcher->data);
}

void outlet_init(struct outlet *outlet, struct ev_loop *loop, int fd)
{
    *outlet = (struct outlet){.loop = loop};
    ev_io_init(&outlet->writable, on_writable, fd, EV_WRITE);
    outlet->writable.data = outlet;
}

void outlet_write(struct outlet *outlet, const void *bytes, size_t size)
{
    buffer_append(&outlet->unsent, bytes, size);
    if (size > 0 && !outlet_is_busy(outlet))
        send_some(outlet);
}

bool outlet_is_busy(const struct outlet *outlet)
{
    return ev_is_active(&outlet->writable);
}

void outlet_clear(struct outlet *outlet)
{
    ev_io_stop(outlet->loop, &outlet->writable);
    buffer_free(&outlet->unsent);
}
