#include "src/link/link.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/link/playback.h"
#include "src/link/serial.h"
#include "src/link/stream.h"
#include "src/link/tcp.h"

#include <arpa/inet.h>
#include <errno.h>
#include <string.h>
#include <sys/socket.h>

#define FIRST_RETRY_US (200 * US_PER_MS)
#define LONGEST_RETRY_US (2 * US_PER_S)
#define SHORTEST_REST_US (320 * US_PER_MS)

struct link {
    struct ev_loop *loop;
    struct link_options options;
    struct link_status status;
    struct alarm retry, dropped;
    int64_t retry_us, opened_us;
    struct error drop_reason;
    bool resting;
    int64_t rested_us;
    int64_t read_us; /* of the bytes that are being handed over; else 0 */

    struct stream stream;
    struct serial *serial;
    struct dial *dial;
    int socket;
    bool is_adopted;
    struct playback playback;
};

static void hang_up(struct link *link)
{
    stream_stop(&link->stream);
    serial_close(link->serial);
    link->serial = NULL;
    /* Closing over unread bytes resets the connection, which can discard our last words. */
    uint8_t unread[65536];
    if (link->socket >= 0)
        recv(link->socket, unread, sizeof unread, MSG_DONTWAIT);
    close_quietly(&link->socket);
}

static void enter(struct link *link, enum link_state state, const struct error *problem)
{
    bool is_news = state != link->status.state ||
                   (problem && strcmp(problem->text, link->status.problem.text) != 0);
    link->status.state = state;
    link->status.opens += state == LINK_OPEN;
    if (problem)
        link->status.problem = *problem;
    if (is_news)
        link->options.changed(link->options.context);
}

static void go_down(struct link *link, const struct error *why)
{
    /* A peer that answers and hangs up at once must not restart the back-off. */
    if (link->status.state == LINK_OPEN && monotonic_us() - link->opened_us > LONGEST_RETRY_US)
        link->retry_us = FIRST_RETRY_US;
    hang_up(link);
    if (link->is_adopted) {
        enter(link, LINK_ENDED, why);
        return;
    }
    alarm_set(&link->retry, link->retry_us);
    link->retry_us = link->retry_us < LONGEST_RETRY_US / 2 ? 2 * link->retry_us : LONGEST_RETRY_US;
    enter(link, LINK_WAITING, why);
}

static void go_up(struct link *link, int fd)
{
    link->opened_us = monotonic_us();
    stream_start(&link->stream, fd);
    enter(link, LINK_OPEN, NULL);
}

static void on_received(void *context, const uint8_t *bytes, size_t size)
{
    struct link *link = context;
    link->status.bytes_in += size;
    link->read_us = monotonic_us();
    link->options.received(link->options.context, bytes, size);
    link->read_us = 0;
}

static void on_stream_failed(void *context, int code)
{
    struct link *link = context;
    struct error why;
    char name[ADDRESS_SIZE];
    address_format(name, &link->status.address);
    if (link->serial && (code == 0 || code == EIO))
        error_set(&why, "%s: unplugged; plug it in again", link->status.address.place);
    else if (code == 0)
        error_set(&why, "%s: the other end closed the connection", name);
    else
        error_from_errno(&why, name, code);
    go_down(link, &why);
}

static void on_dialled(void *context, int fd, const struct error *why)
{
    struct link *link = context;
    link->dial = NULL;
    link->socket = fd;
    if (fd >= 0)
        go_up(link, fd);
    else
        go_down(link, why);
}

static void on_replay_ended(void *context, const struct error *failure)
{
    enter(context, LINK_ENDED, failure);
}

static void attempt(void *context)
{
    struct link *link = context;
    const struct address *address = &link->status.address;
    struct error why;
    switch (address->kind) {
    case LINK_TCP:
        if (link->is_adopted)
            go_up(link, link->socket);
        else
            link->dial = tcp_dial(link->loop, address, on_dialled, link);
        break;
    case LINK_SERIAL:
        link->serial = serial_open(address->place, address->baud, link->options.rts_off, &why);
        if (link->serial)
            go_up(link, serial_fd(link->serial));
        else
            go_down(link, &why);
        break;
    case LINK_REPLAY:
        link->playback.replay =
            replay_open(address->place, link->options.device, link->options.pace, &why);
        if (link->playback.replay) {
            playback_start(&link->playback, link->loop);
            enter(link, LINK_OPEN, NULL);
        } else {
            enter(link, LINK_ENDED, &why);
        }
        break;
    }
}

static void on_dropped(void *context)
{
    struct link *link = context;
    if (*link->drop_reason.text) {
        go_down(link, &link->drop_reason);
    } else {
        hang_up(link);
        enter(link, LINK_RESTING, &link->drop_reason);
    }
}

struct link *link_open(struct ev_loop *loop, const struct address *address,
                       const struct link_options *options)
{
    struct link *link = xcalloc(1, sizeof *link);
    *link = (struct link){
        .loop = loop,
        .options = *options,
        .status.address = *address,
        .retry_us = FIRST_RETRY_US,
        .socket = -1,
        .stream = {.loop = loop,
                   .received = on_received,
                   .failed = on_stream_failed,
                   .context = link},
        .playback = {.speed = options->speed,
                     .received = on_received,
                     .ended = on_replay_ended,
                     .context = link,
                     .started_us = monotonic_us()},
    };
    alarm_init(&link->dropped, loop, on_dropped, link);
    alarm_init(&link->retry, loop, attempt, link);
    alarm_set(&link->retry, 0);
    return link;
}

struct link *link_adopt(struct ev_loop *loop, int fd, const struct link_options *options)
{
    struct address peer;
    tcp_peer(fd, &peer);
    struct link *link = link_open(loop, &peer, options);
    link->socket = fd;
    link->is_adopted = true;
    return link;
}

void link_close(struct link *link)
{
    if (!link)
        return;
    alarm_cancel(&link->retry);
    alarm_cancel(&link->dropped);
    tcp_dial_cancel(link->dial);
    playback_stop(&link->playback);
    hang_up(link);
    free(link);
}

const struct link_status *link_status(const struct link *link)
{
    return &link->status;
}

void link_send(struct link *link, const void *bytes, size_t size)
{
    if (stream_is_open(&link->stream))
        link->status.bytes_out += size;
    stream_send(&link->stream, bytes, size);
}

void link_drop(struct link *link, const char *reason)
{
    if (!stream_is_open(&link->stream))
        return;
    stream_stop(&link->stream);
    error_set(&link->drop_reason, "%s", reason);
    alarm_set(&link->dropped, 0);
}

void link_rest(struct link *link)
{
    if (link->resting || link->status.address.kind == LINK_REPLAY)
        return;
    link->resting = true;
    link->rested_us = monotonic_us();
    link->retry_us = FIRST_RETRY_US;
    stream_stop(&link->stream);
    tcp_dial_cancel(link->dial);
    link->dial = NULL;
    alarm_cancel(&link->retry);
    link->drop_reason = (struct error){""};
    alarm_set(&link->dropped, 0);
}

void link_wake(struct link *link)
{
    if (link->resting)
        alarm_set(&link->retry, link->rested_us + SHORTEST_REST_US - monotonic_us());
    link->resting = false;
}

bool link_peer(const struct link *link, char *out, size_t size)
{
    struct sockaddr_in peer = {0};
    socklen_t peer_size = sizeof peer;
    return link->socket >= 0 &&
           getpeername(link->socket, (struct sockaddr *)&peer, &peer_size) == 0 &&
           peer.sin_family == AF_INET && inet_ntop(AF_INET, &peer.sin_addr, out, (socklen_t)size);
}

bool link_set_baud(struct link *link, int baud)
{
    if (!link->serial || !serial_set_baud(link->serial, baud))
        return false;
    link->status.address.baud = baud;
    return true;
}

int64_t link_now_us(const struct link *link)
{
    if (link->status.address.kind == LINK_REPLAY)
        return playback_now_us(&link->playback);
    return link->read_us ? link->read_us : monotonic_us();
}
