#include "src/link/tcp.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/alarm.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <pthread.h>
#include <string.h>
#include <sys/socket.h>

#define CONNECT_TIMEOUT_US (5 * US_PER_S)

struct dial {
    struct ev_loop *loop;
    struct address address;
    void (*done)(void *context, int fd, const struct error *why);
    void *context;

    pthread_mutex_t lock; /* guards the next two, which the lookup thread shares */
    bool looking_up, cancelled;
    ev_async looked_up;
    int lookup_code;
    struct addrinfo *hosts, *next_host;

    int fd, last_errno;
    ev_io connected;
    struct alarm timeout;
};

static int look_up(const struct address *address, struct addrinfo **hosts)
{
    char port[8];
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    return getaddrinfo(address->place, text_format(port, sizeof port, "%d", address->port), &hints,
                       hosts);
}

static void explain_lookup(struct error *error, const struct address *address, int code)
{
    error_set(error, "%s: cannot find this host (%s); check the name, or give its IP address",
              address->place, gai_strerror(code));
}

/* Keepalives notice a pulled cable, which a listener would otherwise never do. */
static void tune(int fd)
{
    static const int options[][3] = {
        {IPPROTO_TCP, TCP_NODELAY, 1},   {SOL_SOCKET, SO_KEEPALIVE, 1},
        {IPPROTO_TCP, TCP_KEEPIDLE, 10}, {IPPROTO_TCP, TCP_KEEPINTVL, 3},
        {IPPROTO_TCP, TCP_KEEPCNT, 4},   {IPPROTO_TCP, TCP_USER_TIMEOUT, 15000},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++)
        setsockopt(fd, options[i][0], options[i][1], &options[i][2], sizeof(int));
}

static void dial_free(struct dial *dial)
{
    if (dial->hosts)
        freeaddrinfo(dial->hosts);
    pthread_mutex_destroy(&dial->lock);
    free(dial);
}

static void end_attempt(struct dial *dial)
{
    ev_io_stop(dial->loop, &dial->connected);
    alarm_cancel(&dial->timeout);
    close_quietly(&dial->fd);
}

void tcp_dial_cancel(struct dial *dial)
{
    if (!dial)
        return;
    end_attempt(dial);
    ev_async_stop(dial->loop, &dial->looked_up);
    pthread_mutex_lock(&dial->lock);
    bool thread_frees = dial->looking_up;
    dial->cancelled = true;
    pthread_mutex_unlock(&dial->lock);
    if (!thread_frees)
        dial_free(dial);
}

static void finish(struct dial *dial)
{
    struct error why = {""};
    char name[ADDRESS_SIZE];
    int fd = dial->fd;
    if (dial->lookup_code != 0)
        explain_lookup(&why, &dial->address, dial->lookup_code);
    else if (fd < 0)
        error_from_errno(&why, address_format(name, &dial->address), dial->last_errno);
    void (*done)(void *, int, const struct error *) = dial->done;
    void *context = dial->context;
    dial->fd = -1;
    tcp_dial_cancel(dial);
    done(context, fd, &why);
}

static void try_next_host(struct dial *dial)
{
    end_attempt(dial);
    while (dial->next_host) {
        const struct addrinfo *host = dial->next_host;
        dial->next_host = host->ai_next;
        dial->fd = socket(host->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        if (dial->fd >= 0 &&
            (connect(dial->fd, host->ai_addr, host->ai_addrlen) == 0 || errno == EINPROGRESS)) {
            tune(dial->fd);
            ev_io_set(&dial->connected, dial->fd, EV_WRITE);
            ev_io_start(dial->loop, &dial->connected);
            alarm_set(&dial->timeout, CONNECT_TIMEOUT_US);
            return;
        }
        dial->last_errno = errno;
        close_quietly(&dial->fd);
    }
    finish(dial);
}

static void on_connected(struct ev_loop *loop, ev_io *watcher, int events)
{
    (void)loop, (void)events;
    struct dial *dial = watcher->data;
    socklen_t size = sizeof dial->last_errno;
    if (getsockopt(dial->fd, SOL_SOCKET, SO_ERROR, &dial->last_errno, &size) != 0)
        dial->last_errno = errno;
    if (dial->last_errno == 0)
        finish(dial);
    else
        try_next_host(dial);
}

static void on_timeout(void *context)
{
    struct dial *dial = context;
    dial->last_errno = ETIMEDOUT;
    try_next_host(dial);
}

static void on_looked_up(struct ev_loop *loop, ev_async *watcher, int events)
{
    (void)loop, (void)events;
    struct dial *dial = watcher->data;
    dial->next_host = dial->hosts;
    try_next_host(dial);
}

static void *run_lookup(void *context)
{
    struct dial *dial = context;
    dial->lookup_code = look_up(&dial->address, &dial->hosts);
    pthread_mutex_lock(&dial->lock);
    bool cancelled = dial->cancelled;
    dial->looking_up = false;
    if (!cancelled)
        ev_async_send(dial->loop, &dial->looked_up);
    pthread_mutex_unlock(&dial->lock);
    if (cancelled)
        dial_free(dial);
    return NULL;
}

struct dial *tcp_dial(struct ev_loop *loop, const struct address *address,
                      void (*done)(void *context, int fd, const struct error *why), void *context)
{
    struct dial *dial = xcalloc(1, sizeof *dial);
    *dial = (struct dial){.loop = loop,
                          .address = *address,
                          .done = done,
                          .context = context,
                          .looking_up = true,
                          .fd = -1};
    pthread_mutex_init(&dial->lock, NULL);
    alarm_init(&dial->timeout, loop, on_timeout, dial);
    ev_init(&dial->connected, on_connected);
    ev_async_init(&dial->looked_up, on_looked_up);
    dial->connected.data = dial->looked_up.data = dial;
    ev_async_start(loop, &dial->looked_up);

    pthread_t thread;
    int code = pthread_create(&thread, NULL, run_lookup, dial);
    if (code == 0) {
        pthread_detach(thread);
    } else {
        dial->looking_up = false;
        dial->last_errno = code;
        ev_async_send(loop, &dial->looked_up);
    }
    return dial;
}

static bool parse_listen(const char *text, struct address *address, struct error *error)
{
    char whole[ADDRESS_SIZE];
    bool is_bare = *text && !text[strspn(text, "0123456789")];
    text_format(whole, sizeof whole, "%s%s%s", is_bare || *text == ':' ? "127.0.0.1" : "",
                is_bare ? ":" : "", text);
    return address_parse(address, whole, error) &&
           (address->kind == LINK_TCP || fail_with(error, "\"%s\" is not HOST:PORT", text));
}

bool tcp_check_listen(const char *text, struct error *error)
{
    struct address address;
    return parse_listen(text, &address, error);
}

int tcp_listen_on(const char *text, struct address *address, struct error *error)
{
    if (!parse_listen(text, address, error))
        return -1;
    struct addrinfo *hosts;
    int code = look_up(address, &hosts);
    if (code != 0) {
        explain_lookup(error, address, code);
        return -1;
    }
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } bound;
    memset(&bound, 0, sizeof bound);
    socklen_t size = sizeof bound;
    char name[ADDRESS_SIZE];
    int fd = socket(hosts->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd >= 0 && setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(fd, hosts->ai_addr, hosts->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0 &&
        getsockname(fd, &bound.any, &size) == 0) {
        address->port = ntohs(hosts->ai_family == AF_INET ? bound.v4.sin_port : bound.v6.sin6_port);
    } else {
        code = errno;
        error_from_errno(error, address_format(name, address), code);
        close_quietly(&fd);
    }
    freeaddrinfo(hosts);
    return fd;
}

int tcp_accept(int listening_fd)
{
    int fd = accept4(listening_fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (fd >= 0)
        tune(fd);
    return fd;
}

void tcp_peer(int fd, struct address *peer)
{
    struct sockaddr_storage other;
    socklen_t size = sizeof other;
    char port[8];
    int64_t number = 0;
    *peer = (struct address){.kind = LINK_TCP, .place = "unknown"};
    if (getpeername(fd, (struct sockaddr *)&other, &size) == 0 &&
        getnameinfo((struct sockaddr *)&other, size, peer->place, sizeof peer->place, port,
                    sizeof port, NI_NUMERICHOST | NI_NUMERICSERV) == 0 &&
        text_to_integer(port, &number))
        peer->port = (uint16_t)number;
}
