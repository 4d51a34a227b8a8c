#include "src/link/listener.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/link/alarm.h"
#include "src/link/tcp.h"

#include <errno.h>

#define REST_US (250 * US_PER_MS)

struct listener {
    int fd;
    ev_io caller;
    struct alarm rest;
    bool is_held;
    void (*answer)(void *context, int fd);
    void *context;
};

static void watch(void *context)
{
    struct listener *listener = context;
    if (listener->is_held || alarm_is_set(&listener->rest))
        ev_io_stop(listener->rest.loop, &listener->caller);
    else
        ev_io_start(listener->rest.loop, &listener->caller);
}

static void on_caller(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct listener *listener = watcher->data;
    int fd = tcp_accept(listener->fd);
    if (fd >= 0) {
        listener->answer(listener->context, fd);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        /* The caller is still queued, so the socket would be ready again at once. */
        alarm_set(&listener->rest, REST_US);
        watch(listener);
    }
}

struct listener *listener_open(struct ev_loop *loop, const char *text, struct address *address,
                               void (*answer)(void *context, int fd), void *context,
                               struct error *error)
{
    int fd = tcp_listen_on(text, address, error);
    if (fd < 0)
        return NULL;
    struct listener *listener = xcalloc(1, sizeof *listener);
    *listener = (struct listener){.fd = fd, .answer = answer, .context = context};
    alarm_init(&listener->rest, loop, watch, listener);
    ev_io_init(&listener->caller, on_caller, fd, EV_READ);
    listener->caller.data = listener;
    watch(listener);
    return listener;
}

void listener_hold(struct listener *listener, bool is_held)
{
    if (!listener)
        return;
    listener->is_held = is_held;
    watch(listener);
}

void listener_close(struct listener *listener)
{
    if (!listener)
        return;
    listener_hold(listener, true);
    alarm_cancel(&listener->rest);
    close_quietly(&listener->fd);
    free(listener);
}
