#include "src/device/mychron/client.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mychron/capture.h"
#include "src/link/udp.h"

#define KEEPALIVE_US (500 * US_PER_MS)
#define SILENCE_US (8 * KEEPALIVE_US)
#define IDLE_US (5 * US_PER_S)
#define BUSY_PAUSE_US US_PER_S
#define SLOW_HELLO_US (2 * US_PER_S)
#define LOOKING_TIMEOUT_US (60 * US_PER_S)

enum {
    SETBACK_LIMIT = 4
};

/* Follows every call into the session. */
static void settle(struct mychron_client *client)
{
    if (client->session.deadline_us == MYCHRON_NEVER)
        alarm_cancel(&client->due);
    else
        alarm_set(&client->due, client->session.deadline_us - monotonic_us());
}

static void on_due(void *context)
{
    struct mychron_client *client = context;
    mychron_session_tick(&client->session, monotonic_us());
    settle(client);
}

static void stop_keepalive(struct mychron_client *client)
{
    udp_close(client->keepalive);
    client->keepalive = NULL;
    alarm_cancel(&client->silence);
}

static void hang_up(struct mychron_client *client)
{
    mychron_session_close(&client->session);
    link_rest(client->device->link);
    /* The answers to the keepalive show when the logger leaves; without them it has no use. */
    if (!alarm_is_set(&client->silence))
        stop_keepalive(client);
    settle(client);
}

void mychron_client_hang_up(struct mychron_client *client)
{
    alarm_cancel(&client->idle);
    hang_up(client);
}

static void on_idle(void *client)
{
    hang_up(client);
}

/* The logger has left. Dialling again finds it, or the next kart's, when it is in reach. */
static void on_silence(void *context)
{
    struct mychron_client *client = context;
    if (client->call.done) {
        alarm_set(&client->silence, KEEPALIVE_US);
        return;
    }
    hang_up(client);
    if (client->device->app->front_end.looks_after_devices)
        link_wake(client->device->link);
}

/* Some loggers give no serial number, and then only their names differ. */
static bool is_another_logger(const struct mychron_answer *before, const struct mychron_answer *now)
{
    return before->identity.serial ? now->identity.serial != before->identity.serial
                                   : *before->name && strcmp(now->name, before->name) != 0;
}

static void on_keepalive_answered(void *context, const char *from, const uint8_t *bytes,
                                  size_t size)
{
    struct mychron_client *client = context;
    struct mychron_answer answer;
    /* Some loggers answer every search at the usual port, which may be this one. */
    if (strcmp(from, client->peer) != 0 || !mychron_read_answer(wire_reader(bytes, size), &answer))
        return;
    const bool is_another = is_another_logger(&client->known, &answer);
    if (is_another || !alarm_is_set(&client->silence))
        mychron_capture_datagram(client->device, bytes, size);
    client->known = answer;
    if (is_another)
        client->changed(client->context);
    if (is_another_logger(&client->logger, &answer)) {
        alarm_set(&client->silence, 0);
        return;
    }
    client->logger = answer;
    alarm_set(&client->silence, SILENCE_US);
}

/* A logger may do without it, so a failure is left for the connection to show. */
static void start_keepalive(struct mychron_client *client)
{
    const struct device *device = client->device;
    const struct address *address = &link_status(device->link)->address;
    const struct settings *settings = device->app->settings;
    const uint16_t port =
        device->is_demo ? 0 : (uint16_t)settings_integer(settings, "mychron-udp-port");
    if (!link_peer(device->link, client->peer, sizeof client->peer))
        text_copy(client->peer, sizeof client->peer, address->place);
    const struct udp_question question = {
        .host = client->peer,
        .port = port ? port : address->port,
        .bytes = MYCHRON_PROBE,
        .size = sizeof MYCHRON_PROBE - 1,
        .period_us = KEEPALIVE_US,
        .port_to_port = true,
        .heard = on_keepalive_answered,
        .context = client,
    };
    stop_keepalive(client);
    client->keepalive = udp_ask(device->app->loop, &question, NULL);
}

static int64_t timeout_us(const struct mychron_client *client)
{
    const struct app *app = client->device->app;
    if (app->front_end.looks_after_devices)
        return LOOKING_TIMEOUT_US;
    return driver_wait_us(app->settings, client->connections > 0);
}

static void advance(void *context)
{
    struct mychron_client *client = context;
    if (client->session.stage == MYCHRON_READY) {
        buffer_clear(&client->answer);
        client->is_sent =
            mychron_session_ask(&client->session, &client->call.request, monotonic_us());
        settle(client);
    } else if (client->session.stage == MYCHRON_CLOSED) {
        start_keepalive(client);
        link_wake(client->device->link);
        client->sought_us = monotonic_us();
        alarm_set(&client->timeout, timeout_us(client));
    }
}

static void drop_call(struct mychron_client *client)
{
    client->call = (struct mychron_call){0};
    client->is_sent = false;
    alarm_cancel(&client->pause);
    alarm_cancel(&client->timeout);
    if (client->session.stage != MYCHRON_CLOSED)
        alarm_set(&client->idle, IDLE_US);
}

static void deliver(struct mychron_client *client, enum mychron_outcome outcome)
{
    const struct mychron_call call = client->call;
    drop_call(client);
    call.done(call.context, outcome);
}

static void on_timeout(void *context)
{
    struct mychron_client *client = context;
    const struct link_status *status = link_status(client->device->link);
    char address[ADDRESS_SIZE];
    /* However short the wait, a dial that is under way gets the usual time. */
    if ((status->state == LINK_CONNECTING || status->state == LINK_RESTING) &&
        monotonic_us() < client->sought_us + FIRST_WAIT_US) {
        alarm_set(&client->timeout, US_PER_S / 10);
        return;
    }
    if (*status->problem.text)
        client->problem = status->problem;
    else
        error_set(&client->problem, "%s: %s", address_format(address, &status->address),
                  mychron_outcome_text(MYCHRON_ABSENT));
    stop_keepalive(client);
    deliver(client, MYCHRON_ABSENT);
}

static bool deserves_another_try(struct mychron_client *client, enum mychron_outcome outcome)
{
    if (client->call.data || client->call.request.command == MYCHRON_DELETE)
        return false;
    if (outcome == MYCHRON_STALLED || outcome == MYCHRON_NO_HELLO)
        client->setbacks += SETBACK_LIMIT / 2;
    else if (outcome == MYCHRON_LOST || outcome == MYCHRON_GARBLED || outcome == MYCHRON_TOO_BUSY)
        client->setbacks++;
    else
        return false;
    return client->setbacks < SETBACK_LIMIT;
}

static void on_finished(void *context, enum mychron_outcome outcome)
{
    struct mychron_client *client = context;
    const bool was_sent = client->is_sent;
    client->is_sent = false;
    client->greets_slowly = outcome == MYCHRON_NO_HELLO;
    error_set(&client->problem, "%s", mychron_outcome_text(outcome));
    if (outcome != MYCHRON_OK)
        device_log(client->device, "%s", client->problem.text);
    if (client->session.stage == MYCHRON_CLOSED)
        hang_up(client);
    if (!client->call.done)
        drop_call(client);
    else if (outcome == MYCHRON_OK && !was_sent)
        advance(client);
    else if (deserves_another_try(client, outcome))
        alarm_set(&client->pause, outcome == MYCHRON_TOO_BUSY ? BUSY_PAUSE_US : 0);
    else
        deliver(client, outcome);
}

static void on_data(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct mychron_client *client = context;
    if (client->call.data)
        client->call.data(client->call.context, offset, bytes);
    else
        buffer_append(&client->answer, bytes.next, bytes.left);
}

static void on_heard(void *context, const struct mychron_frame *frame, bool is_private)
{
    const struct mychron_client *client = context;
    struct device *device = client->device;
    struct mychron_block reply;
    if (!frame) {
        device->rejected++;
        device->bytes_unparsed = 0; /* a weak signal, and not some other device */
        return;
    }
    mychron_capture_frame(device, &client->session, frame, is_private, &client->answer);
    if (client->heard)
        client->heard(client->context, frame);
    if (client->session.stage == MYCHRON_ASKING && !is_private &&
        mychron_read_block(frame->payload, &reply))
        device_heard(device, "%s: %s, %u bytes",
                     mychron_command_name(mychron_block_command(&reply)),
                     mychron_status_name(mychron_status(&reply)), reply.length);
    else
        device_heard(device, "%s, %zu bytes",
                     client->session.stage == MYCHRON_GREETING ? "hello" : "data",
                     frame->payload.left);
}

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    struct device *device = ((struct mychron_client *)context)->device;
    device_send(device, bytes, size);
    device_capture(device, CAPTURE_SENT, bytes, size);
}

bool mychron_may_send_time(const struct app *app, struct error *error)
{
    if (settings_on(app->settings, "keep-logger-clock"))
        return fail_with(error, "this would set the logger's clock, and keep-logger-clock is on");
    return wall_clock_us() >= EARLIEST_TRUE_TIME_US ||
           fail_with(error, "%s", mychron_outcome_text(MYCHRON_NO_TRUE_TIME));
}

static bool tell_time(void *context, struct mychron_clock *clock)
{
    const time_t now = wall_clock_us() / US_PER_S;
    return mychron_may_send_time(((struct mychron_client *)context)->device->app, NULL) &&
           gmtime_r(&now, &clock->utc) && localtime_r(&now, &clock->local);
}

void mychron_client_init(struct mychron_client *client, struct device *device,
                         void (*changed)(void *context), void *context)
{
    static const struct mychron_hooks hooks = {.send = on_send,
                                               .tell_time = tell_time,
                                               .heard = on_heard,
                                               .data = on_data,
                                               .finished = on_finished};
    struct ev_loop *loop = device->app->loop;
    client->device = device;
    client->changed = changed;
    client->context = context;
    mychron_session_init(&client->session, &hooks, client);
    alarm_init(&client->due, loop, on_due, client);
    alarm_init(&client->pause, loop, advance, client);
    alarm_init(&client->timeout, loop, on_timeout, client);
    alarm_init(&client->idle, loop, on_idle, client);
    alarm_init(&client->silence, loop, on_silence, client);
}

void mychron_client_stop(struct mychron_client *client)
{
    mychron_session_close(&client->session);
    settle(client);
    drop_call(client);
    stop_keepalive(client);
    alarm_cancel(&client->idle);
    buffer_free(&client->answer);
    client->logger = client->known = (struct mychron_answer){0};
}

void mychron_client_opened(struct mychron_client *client)
{
    client->connections++;
    client->logger = (struct mychron_answer){0};
    alarm_cancel(&client->timeout);
    alarm_cancel(&client->idle);
    start_keepalive(client);
    const int64_t usual_us =
        seconds_to_us(settings_number(client->device->app->settings, "mychron-hello-wait"));
    mychron_session_open(&client->session, monotonic_us(),
                         client->greets_slowly ? usual_us + SLOW_HELLO_US : usual_us);
    settle(client);
}

void mychron_client_closed(struct mychron_client *client)
{
    if (client->session.stage == MYCHRON_CLOSED)
        return;
    alarm_cancel(&client->idle);
    mychron_session_close(&client->session);
    on_finished(client, MYCHRON_LOST);
}

void mychron_client_received(struct mychron_client *client, const uint8_t *bytes, size_t size)
{
    mychron_session_receive(&client->session, bytes, size, monotonic_us());
    /* A chunk takes a while to come, and is no garbage meanwhile. */
    if (mychron_splitter_is_inside(&client->session.splitter))
        client->device->bytes_unparsed = 0;
    settle(client);
}

void mychron_client_ask(struct mychron_client *client, const struct mychron_call *call)
{
    client->call = *call;
    client->setbacks = 0;
    alarm_cancel(&client->idle);
    advance(client);
}

bool mychron_client_is_ready(const struct mychron_client *client)
{
    return client->session.stage == MYCHRON_READY && !client->call.done;
}

void mychron_client_abandon(struct mychron_client *client)
{
    if (client->is_sent)
        hang_up(client);
    else if (client->session.stage == MYCHRON_CLOSED && !alarm_is_set(&client->silence))
        stop_keepalive(client);
    drop_call(client);
}

void mychron_client_withhold_keepalive(struct mychron_client *client)
{
    stop_keepalive(client);
}
