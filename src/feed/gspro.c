#include "src/feed/gspro.h"

#include "src/base/clock.h"
#include "src/link/alarm.h"

#define FIRST_HEARTBEAT_US US_PER_S
#define HEARTBEAT_US (10 * US_PER_S)

struct gspro {
    struct link *link;
    struct gspro_options options;
    struct gspro_listener listener;
    struct gspro_reader reader;
    struct alarm heartbeat;
    int shots_sent;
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
    return link_status(gspro->link)->state == LINK_OPEN;
}

static void send_and_free(struct gspro *gspro, struct buffer *message)
{
    link_send(gspro->link, message->bytes, message->size);
    buffer_free(message);
}

static void beat(void *context)
{
    struct gspro *gspro = context;
    struct buffer message = {0};
    gspro_write_heartbeat(&message, gspro->ready);
    send_and_free(gspro, &message);
    alarm_set(&gspro->heartbeat, HEARTBEAT_US);
}

static void on_changed(void *context)
{
    struct gspro *gspro = context;
    gspro_reader_reset(&gspro->reader);
    if (is_open(gspro))
        alarm_set(&gspro->heartbeat, FIRST_HEARTBEAT_US);
    else
        alarm_cancel(&gspro->heartbeat);
    gspro->listener.link_changed(gspro->listener.context);
}

static void on_received(void *context, const uint8_t *bytes, size_t size)
{
    struct gspro *gspro = context;
    struct gspro_reply reply;
    for (size_t i = 0; i < size; i++)
        if (gspro_read(&gspro->reader, bytes[i], &reply))
            gspro->listener.replied(gspro->listener.context, &reply);
}

struct gspro *gspro_open(struct ev_loop *loop, const struct address *address,
                         const struct gspro_options *options, const struct gspro_listener *listener)
{
    struct gspro *gspro = xcalloc(1, sizeof *gspro);
    gspro->options = *options;
    gspro->listener = *listener;
    alarm_init(&gspro->heartbeat, loop, beat, gspro);
    gspro->link = link_open(
        loop, address,
        &(struct link_options){.changed = on_changed, .received = on_received, .context = gspro});
    return gspro;
}

void gspro_close(struct gspro *gspro)
{
    if (!gspro)
        return;
    alarm_cancel(&gspro->heartbeat);
    link_close(gspro->link);
    buffer_free(&gspro->reader.pending);
    free(gspro);
}

const struct link_status *gspro_link(const struct gspro *gspro)
{
    return link_status(gspro->link);
}

bool gspro_wants(const struct gspro *gspro, const struct golf_shot *shot)
{
    return shot->reading == READING_MEASURED ||
           (shot->reading == READING_ESTIMATE && gspro->options.send_estimates);
}

bool gspro_send(struct gspro *gspro, const struct golf_shot *shot)
{
    if (!is_open(gspro))
        return false;
    struct buffer message = {0};
    gspro_write_shot(&message, shot, ++gspro->shots_sent, &gspro->options);
    send_and_free(gspro, &message);
    return true;
}

void gspro_set_ready(struct gspro *gspro, bool ready)
{
    if (ready == gspro->ready)
        return;
    gspro->ready = ready;
    if (is_open(gspro))
        beat(gspro);
}
