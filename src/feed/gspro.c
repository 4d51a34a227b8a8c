#include "src/feed/gspro.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/link/alarm.h"
#include "src/link/stream.h"
#include "src/link/tcp.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#define FIRST_HEARTBEAT_US US_PER_S
#define HEARTBEAT_US (10 * US_PER_S)
#define RETRY_US (US_PER_S / 2)
#define DELIVERY_LIMIT_MS 4000

struct gspro {
    struct address address;
    enum gspro_state state;
    struct dial *dial;
    int socket;
    struct stream stream;
    struct gspro_options options;
    struct gspro_listener listener;
    struct gspro_reader reader;
    struct alarm heartbeat, retry;
    int32_t shot_number; /* of the last one sent */
    bool awaits_reply;   /* to that */
    bool knows_readiness;
    bool ready;
};

bool gspro_address(struct address *address, const char *text, struct error *error)
{
    if (!address_parse(address, text, NULL) || address->kind != LINK_TCP)
        return fail_with(error, "\"%s\" is not HOST[:PORT]", text);
    if (address->port == 0)
        address->port = GSPRO_PORT;
    return true;
}

static bool is_open(const struct gspro *gspro)
{
    return gspro->state == GSPRO_CONNECTED;
}

static void send_and_free(struct gspro *gspro, struct buffer *message)
{
    stream_send(&gspro->stream, message->bytes, message->size);
    buffer_free(message);
}

static void beat(void *context)
{
    struct gspro *gspro = context;
    struct buffer message = {0};
    if (!gspro->knows_readiness) {
        gspro_write_readiness(&message, gspro->ready, false);
        send_and_free(gspro, &message);
    }
    gspro->knows_readiness = true;
    gspro_write_readiness(&message, gspro->ready, true);
    send_and_free(gspro, &message);
    alarm_set(&gspro->heartbeat, HEARTBEAT_US);
}

static void hang_up(struct gspro *gspro)
{
    alarm_cancel(&gspro->heartbeat);
    stream_stop(&gspro->stream);
    close_quietly(&gspro->socket);
    gspro_reader_reset(&gspro->reader);
    gspro->knows_readiness = gspro->awaits_reply = false;
}

static void go_down(struct gspro *gspro, const struct error *why)
{
    const bool is_news = gspro->state != GSPRO_WAITING;
    hang_up(gspro);
    gspro->state = GSPRO_WAITING;
    alarm_set(&gspro->retry, RETRY_US);
    if (is_news)
        gspro->listener.link_changed(gspro->listener.context, why->text);
}

static void on_failed(void *context, int code)
{
    struct error why;
    const struct gspro *gspro = context;
    error_set(&why, "%s%s", code == 0 ? "it closed the connection" : strerror(code),
              gspro->awaits_reply ? "; it may not have got the last shot" : "");
    go_down(context, &why);
}

static void on_dialled(void *context, int fd, const struct error *why)
{
    /* Otherwise the kernel would deliver a shot minutes later, when the network came back. */
    static const unsigned limit_ms = DELIVERY_LIMIT_MS;
    struct gspro *gspro = context;
    gspro->dial = NULL;
    gspro->socket = fd;
    if (fd < 0) {
        go_down(gspro, why);
    } else if (setsockopt(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, &limit_ms, sizeof limit_ms) != 0) {
        on_failed(gspro, errno);
    } else {
        stream_start(&gspro->stream, fd);
        gspro->state = GSPRO_CONNECTED;
        alarm_set(&gspro->heartbeat, FIRST_HEARTBEAT_US);
        gspro->listener.link_changed(gspro->listener.context, NULL);
    }
}

static void dial(void *context)
{
    struct gspro *gspro = context;
    gspro->dial = tcp_dial(gspro->stream.loop, &gspro->address, on_dialled, gspro);
}

static void on_received(void *context, const uint8_t *bytes, size_t size)
{
    struct gspro *gspro = context;
    struct gspro_reply reply;
    for (size_t i = 0; i < size; i++)
        if (gspro_read(&gspro->reader, bytes[i], &reply)) {
            gspro->awaits_reply &= reply.code == GSPRO_PLAYER_INFORMATION;
            gspro->listener.replied(gspro->listener.context, &reply);
        }
}

struct gspro *gspro_open(struct ev_loop *loop, const struct address *address,
                         const struct gspro_options *options, const struct gspro_listener *listener)
{
    struct gspro *gspro = xcalloc(1, sizeof *gspro);
    gspro->options = *options;
    gspro->listener = *listener;
    alarm_init(&gspro->heartbeat, loop, beat, gspro);
    alarm_init(&gspro->retry, loop, dial, gspro);
    gspro->address = *address;
    gspro->socket = -1;
    /* Some simulators refuse a number that is not above the last, even from an earlier run. */
    gspro->shot_number = (int32_t)(wall_clock_us() / US_PER_S % INT32_MAX);
    gspro->stream = (struct stream){
        .loop = loop, .received = on_received, .failed = on_failed, .context = gspro};
    dial(gspro);
    return gspro;
}

void gspro_close(struct gspro *gspro)
{
    if (!gspro)
        return;
    alarm_cancel(&gspro->retry);
    tcp_dial_cancel(gspro->dial);
    /* Closing over unread replies resets the connection, which can discard the last shot. */
    char unread[GSPRO_REPLY_LIMIT];
    if (is_open(gspro))
        recv(gspro->socket, unread, sizeof unread, MSG_DONTWAIT);
    hang_up(gspro);
    buffer_free(&gspro->reader.pending);
    free(gspro);
}

enum gspro_state gspro_state(const struct gspro *gspro)
{
    return gspro->state;
}

const char *gspro_send(struct gspro *gspro, const struct golf_shot *shot)
{
    const char *objection = gspro_objection(shot, &gspro->options);
    if (objection || !is_open(gspro))
        return objection ? objection : "it is not connected";
    struct buffer message = {0};
    gspro->shot_number = gspro->shot_number % INT32_MAX + 1;
    gspro_write_shot(&message, shot, gspro->shot_number, &gspro->options);
    gspro->awaits_reply = true;
    send_and_free(gspro, &message);
    return NULL;
}

void gspro_set_ready(struct gspro *gspro, bool ready)
{
    if (ready == gspro->ready)
        return;
    gspro->ready = ready;
    gspro->knows_readiness = false;
    if (is_open(gspro))
        beat(gspro);
}
