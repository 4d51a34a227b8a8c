#include "src/feed/rmonitor.h"

#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/link/alarm.h"
#include "src/link/listener.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

enum {
    CLIENT_LIMIT = 64,
    BACKLOG_LIMIT_BYTES = 1000000,
    BEATS_PER_REFRESH = 30
};

/* Clients only read, so they need no watcher: each heartbeat finds out how they are. */
struct client {
    int fd;
    struct buffer backlog;
};

struct rmonitor {
    struct board (*look)(void *context);
    void *context;
    struct address address;
    bool is_utf8;
    struct listener *listener;
    struct client clients[CLIENT_LIMIT];
    size_t client_count;

    struct rmonitor_told told;
    struct buffer crossings;
    struct alarm heartbeat;
    unsigned beats;
};

static void encode(const struct rmonitor *feed, struct buffer *text)
{
    if (feed->is_utf8)
        return;
    struct buffer latin1 = {0};
    for (const char *rest = buffer_text(text); *rest;) {
        const uint32_t character = text_next(&rest, NULL);
        const uint8_t byte = character <= 0xFF ? (uint8_t)character : '?';
        buffer_append(&latin1, &byte, 1);
    }
    buffer_free(text);
    *text = latin1;
}

/* False if the client has gone, or is too far behind. */
static bool send_to(struct client *client, const struct buffer *text)
{
    struct buffer *backlog = &client->backlog;
    buffer_append(backlog, text->bytes, text->size);
    ssize_t sent = send(client->fd, backlog->bytes, backlog->size, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent > 0)
        buffer_consume(backlog, (size_t)sent);
    return (sent >= 0 || errno == EAGAIN || errno == EINTR) && backlog->size <= BACKLOG_LIMIT_BYTES;
}

static void drop(struct rmonitor *feed, size_t index)
{
    struct client *client = &feed->clients[index];
    /* Closing over unread bytes resets the connection, which can discard the last records. */
    uint8_t unread[4096];
    recv(client->fd, unread, sizeof unread, MSG_DONTWAIT);
    close_quietly(&client->fd);
    buffer_free(&client->backlog);
    *client = feed->clients[--feed->client_count];
}

/* Frees the text. */
static void send_to_all(struct rmonitor *feed, struct buffer *text)
{
    encode(feed, text);
    for (size_t i = feed->client_count; text->size > 0 && i-- > 0;)
        if (!send_to(&feed->clients[i], text))
            drop(feed, i);
    buffer_free(text);
}

/* A car is introduced before its $J, which comes before the places that it changes. */
static void catch_up(struct rmonitor *feed)
{
    const struct board board = feed->look(feed->context);
    struct buffer changes = {0};
    struct buffer text = {0};
    rmonitor_write_changes(&changes, &feed->told, &board, wall_clock_us());
    const char *places = buffer_text(&changes);
    while (*places && strncmp(places, "$G", 2) != 0 && strncmp(places, "$H", 2) != 0)
        places += strcspn(places, "\n") + 1;
    buffer_append(&text, changes.bytes, (size_t)(places - buffer_text(&changes)));
    buffer_printf(&text, "%s%s", buffer_text(&feed->crossings), places);
    buffer_clear(&feed->crossings);
    buffer_free(&changes);
    send_to_all(feed, &text);
}

void rmonitor_update(struct rmonitor *feed)
{
    if (feed->client_count > 0)
        catch_up(feed);
}

void rmonitor_crossing(struct rmonitor *feed, const struct race *race, const struct car *car)
{
    if (feed->client_count > 0)
        rmonitor_write_crossing(&feed->crossings, race, car);
}

static void write_flag(struct buffer *out, const struct rmonitor *feed)
{
    const struct board board = feed->look(feed->context);
    rmonitor_write_flag(out, &board, wall_clock_us());
}

static void beat(void *context)
{
    struct rmonitor *feed = context;
    struct buffer text = {0};
    if (++feed->beats % BEATS_PER_REFRESH == 0)
        rmonitor_write_refresh(&text, &feed->told);
    write_flag(&text, feed);
    send_to_all(feed, &text);
    if (feed->client_count > 0)
        alarm_set(&feed->heartbeat, US_PER_S - wall_clock_us() % US_PER_S + US_PER_S / 100);
}

static void on_caller(void *context, int fd)
{
    struct rmonitor *feed = context;
    if (feed->client_count == CLIENT_LIMIT) {
        close_quietly(&fd);
        return;
    }
    catch_up(feed);
    struct buffer greeting = {0};
    rmonitor_write_reset(&greeting, wall_clock_us());
    rmonitor_write_refresh(&greeting, &feed->told);
    write_flag(&greeting, feed);
    encode(feed, &greeting);
    feed->clients[feed->client_count] = (struct client){.fd = fd};
    if (!send_to(&feed->clients[feed->client_count++], &greeting))
        drop(feed, feed->client_count - 1);
    buffer_free(&greeting);
    if (!alarm_is_set(&feed->heartbeat))
        alarm_set(&feed->heartbeat, US_PER_S);
}

struct rmonitor *rmonitor_open(struct ev_loop *loop, const char *listen, bool is_utf8,
                               struct board (*look)(void *context), void *context,
                               struct error *error)
{
    struct rmonitor *feed = xcalloc(1, sizeof *feed);
    *feed = (struct rmonitor){.is_utf8 = is_utf8, .look = look, .context = context};
    alarm_init(&feed->heartbeat, loop, beat, feed);
    feed->listener = listener_open(loop, listen, &feed->address, on_caller, feed, error);
    if (feed->listener)
        return feed;
    free(feed);
    return NULL;
}

void rmonitor_close(struct rmonitor *feed)
{
    if (!feed)
        return;
    while (feed->client_count > 0)
        drop(feed, 0);
    alarm_cancel(&feed->heartbeat);
    listener_close(feed->listener);
    rmonitor_told_free(&feed->told);
    buffer_free(&feed->crossings);
    free(feed);
}

const struct address *rmonitor_address(const struct rmonitor *feed)
{
    return &feed->address;
}

size_t rmonitor_client_count(const struct rmonitor *feed)
{
    return feed->client_count;
}
