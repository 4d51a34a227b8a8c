#include "src/device/mychron/client.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/udp.h"

#define KEEPALIVE_US (500 * US_PER_MS)
#define SILENCE_US (8 * KEEPALIVE_US)
#define IDLE_US (5 * US_PER_S)
#define BUSY_PAUSE_US US_PER_S
#define SLOW_HELLO_US (2 * US_PER_S)
#define FIRST_PATIENCE_US (3 * US_PER_S)
#define LATER_PATIENCE_US (10 * US_PER_S)
#define CONSOLE_PATIENCE_US (60 * US_PER_S)
/* 2026. A computer without a clock battery can start in 1970. */
#define EARLIEST_TRUE_TIME_US (INT64_C(1767225600) * US_PER_S)

enum {
    SETBACK_LIMIT = 4
};

/* Follows every call into the session. */
static void settle(struct mychron_line *line)
{
    if (line->session.deadline_us == MYCHRON_NEVER)
        alarm_cancel(&line->due);
    else
        alarm_set(&line->due, line->session.deadline_us - monotonic_us());
}

static void on_due(void *context)
{
    struct mychron_line *line = context;
    mychron_session_tick(&line->session, monotonic_us());
    settle(line);
}

static void stop_keepalive(struct mychron_line *line)
{
    udp_close(line->keepalive);
    line->keepalive = NULL;
    alarm_cancel(&line->silence);
}

static void hang_up(struct mychron_line *line)
{
    mychron_session_close(&line->session);
    link_rest(line->device->link);
    /* The answers to the keepalive show when the logger leaves; without them it has no use. */
    if (!alarm_is_set(&line->silence))
        stop_keepalive(line);
    settle(line);
}

void mychron_line_hang_up(struct mychron_line *line)
{
    alarm_cancel(&line->idle);
    hang_up(line);
}

static void on_idle(void *line)
{
    hang_up(line);
}

/* The logger has left. Dialling again finds it, or the next kart's, when it is in reach. */
static void on_silence(void *context)
{
    struct mychron_line *line = context;
    if (line->errand.done) {
        alarm_set(&line->silence, KEEPALIVE_US);
        return;
    }
    hang_up(line);
    if (line->device->hub->is_console)
        link_wake(line->device->link);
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
    struct mychron_line *line = context;
    struct mychron_answer answer;
    /* Some loggers answer every search at the usual port, which may be this one. */
    if (strcmp(from, line->peer) != 0 || !mychron_read_answer(wire_reader(bytes, size), &answer))
        return;
    const bool is_another = is_another_logger(&line->known, &answer);
    line->known = answer;
    if (is_another)
        line->changed(line->context);
    if (is_another_logger(&line->logger, &answer)) {
        alarm_set(&line->silence, 0);
        return;
    }
    line->logger = answer;
    alarm_set(&line->silence, SILENCE_US);
}

/* A logger may do without it, so a failure is left for the connection to show. */
static void start_keepalive(struct mychron_line *line)
{
    const struct device *device = line->device;
    const struct address *address = &link_status(device->link)->address;
    const struct settings *settings = device->hub->settings;
    const uint16_t port =
        device->is_demo ? 0 : (uint16_t)settings_integer(settings, "mychron-udp-port");
    if (!link_peer(device->link, line->peer, sizeof line->peer))
        text_copy(line->peer, sizeof line->peer, address->place);
    const struct udp_question question = {
        .host = line->peer,
        .port = port ? port : address->port,
        .bytes = MYCHRON_PROBE,
        .size = sizeof MYCHRON_PROBE - 1,
        .period_us = KEEPALIVE_US,
        .port_to_port = true,
        .heard = on_keepalive_answered,
        .context = line,
    };
    stop_keepalive(line);
    line->keepalive = udp_ask(device->hub->loop, &question, NULL);
}

static int64_t patience_us(const struct mychron_line *line)
{
    const struct hub *hub = line->device->hub;
    if (hub->is_console)
        return CONSOLE_PATIENCE_US;
    if (settings_find(hub->settings, "wait") && settings_text(hub->settings, "wait"))
        return seconds_to_us(settings_number(hub->settings, "wait"));
    return line->connections > 0 ? LATER_PATIENCE_US : FIRST_PATIENCE_US;
}

static void advance(void *context)
{
    struct mychron_line *line = context;
    if (line->session.stage == MYCHRON_READY) {
        buffer_clear(&line->answer);
        line->is_sent = mychron_session_ask(&line->session, &line->errand.request, monotonic_us());
        settle(line);
    } else if (line->session.stage == MYCHRON_CLOSED) {
        start_keepalive(line);
        link_wake(line->device->link);
        line->sought_us = monotonic_us();
        alarm_set(&line->patience, patience_us(line));
    }
}

static void drop_errand(struct mychron_line *line)
{
    line->errand = (struct mychron_errand){0};
    line->is_sent = false;
    alarm_cancel(&line->pause);
    alarm_cancel(&line->patience);
    if (line->session.stage != MYCHRON_CLOSED)
        alarm_set(&line->idle, IDLE_US);
}

static void deliver(struct mychron_line *line, enum mychron_outcome outcome)
{
    const struct mychron_errand errand = line->errand;
    drop_errand(line);
    errand.done(errand.context, outcome);
}

static void on_patience_spent(void *context)
{
    struct mychron_line *line = context;
    const struct link_status *status = link_status(line->device->link);
    char address[ADDRESS_SIZE];
    /* However short the wait, a dial that is under way gets the usual time. */
    if ((status->state == LINK_CONNECTING || status->state == LINK_RESTING) &&
        monotonic_us() < line->sought_us + FIRST_PATIENCE_US) {
        alarm_set(&line->patience, US_PER_S / 10);
        return;
    }
    if (*status->problem.text)
        line->problem = status->problem;
    else
        error_set(&line->problem, "%s: %s", address_format(address, &status->address),
                  mychron_outcome_text(MYCHRON_ABSENT));
    stop_keepalive(line);
    deliver(line, MYCHRON_ABSENT);
}

static bool deserves_another_try(struct mychron_line *line, enum mychron_outcome outcome)
{
    if (line->errand.data || line->errand.request.command == MYCHRON_DELETE)
        return false;
    if (outcome == MYCHRON_STALLED || outcome == MYCHRON_NO_HELLO)
        line->setbacks += SETBACK_LIMIT / 2;
    else if (outcome == MYCHRON_LOST || outcome == MYCHRON_GARBLED || outcome == MYCHRON_TOO_BUSY)
        line->setbacks++;
    else
        return false;
    return line->setbacks < SETBACK_LIMIT;
}

static void on_finished(void *context, enum mychron_outcome outcome)
{
    struct mychron_line *line = context;
    const bool was_sent = line->is_sent;
    line->is_sent = false;
    line->greets_slowly = outcome == MYCHRON_NO_HELLO;
    error_set(&line->problem, "%s", mychron_outcome_text(outcome));
    if (outcome != MYCHRON_OK)
        device_log(line->device, "%s", line->problem.text);
    if (line->session.stage == MYCHRON_CLOSED)
        hang_up(line);
    if (!line->errand.done)
        drop_errand(line);
    else if (outcome == MYCHRON_OK && !was_sent)
        advance(line);
    else if (deserves_another_try(line, outcome))
        alarm_set(&line->pause, outcome == MYCHRON_TOO_BUSY ? BUSY_PAUSE_US : 0);
    else
        deliver(line, outcome);
}

static void on_data(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct mychron_line *line = context;
    if (line->errand.data)
        line->errand.data(line->errand.context, offset, bytes);
    else
        buffer_append(&line->answer, bytes.next, bytes.left);
}

static void on_heard(void *context, const struct mychron_frame *frame, bool is_private)
{
    const struct mychron_line *line = context;
    struct device *device = line->device;
    struct mychron_block reply;
    if (!frame) {
        device->rejected++;
        device->bytes_unparsed = 0; /* a weak signal, and not some other device */
        return;
    }
    if (!is_private)
        device_record(device, frame->whole.next, frame->whole.left);
    if (line->session.stage == MYCHRON_ASKING && !is_private &&
        mychron_read_block(frame->payload, &reply))
        device_heard(device, "%s: %s, %u bytes",
                     mychron_command_name(mychron_block_command(&reply)),
                     mychron_status_name(mychron_status(&reply)), reply.length);
    else
        device_heard(device, "%s, %zu bytes",
                     line->session.stage == MYCHRON_GREETING ? "hello" : "data",
                     frame->payload.left);
}

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    device_send(((struct mychron_line *)context)->device, bytes, size);
}

bool mychron_may_send_time(const struct hub *hub, struct error *error)
{
    if (settings_on(hub->settings, "keep-logger-clock"))
        return fail_with(error, "this would set the logger's clock, and keep-logger-clock is on");
    return wall_clock_us() >= EARLIEST_TRUE_TIME_US ||
           fail_with(error, "%s", mychron_outcome_text(MYCHRON_NO_TRUE_TIME));
}

static bool tell_time(void *context, struct mychron_clock *clock)
{
    const time_t now = wall_clock_us() / US_PER_S;
    return mychron_may_send_time(((struct mychron_line *)context)->device->hub, NULL) &&
           gmtime_r(&now, &clock->utc) && localtime_r(&now, &clock->local);
}

void mychron_line_init(struct mychron_line *line, struct device *device,
                       void (*changed)(void *context), void *context)
{
    static const struct mychron_hooks hooks = {.send = on_send,
                                               .tell_time = tell_time,
                                               .heard = on_heard,
                                               .data = on_data,
                                               .finished = on_finished};
    struct ev_loop *loop = device->hub->loop;
    line->device = device;
    line->changed = changed;
    line->context = context;
    mychron_session_init(&line->session, &hooks, line);
    alarm_init(&line->due, loop, on_due, line);
    alarm_init(&line->pause, loop, advance, line);
    alarm_init(&line->patience, loop, on_patience_spent, line);
    alarm_init(&line->idle, loop, on_idle, line);
    alarm_init(&line->silence, loop, on_silence, line);
}

void mychron_line_stop(struct mychron_line *line)
{
    mychron_session_close(&line->session);
    settle(line);
    drop_errand(line);
    stop_keepalive(line);
    alarm_cancel(&line->idle);
    buffer_free(&line->answer);
    line->logger = line->known = (struct mychron_answer){0};
}

void mychron_line_opened(struct mychron_line *line)
{
    line->connections++;
    line->logger = (struct mychron_answer){0};
    alarm_cancel(&line->patience);
    alarm_cancel(&line->idle);
    start_keepalive(line);
    const int64_t usual_us =
        seconds_to_us(settings_number(line->device->hub->settings, "mychron-hello-wait"));
    mychron_session_open(&line->session, monotonic_us(),
                         line->greets_slowly ? usual_us + SLOW_HELLO_US : usual_us);
    settle(line);
}

void mychron_line_closed(struct mychron_line *line)
{
    if (line->session.stage == MYCHRON_CLOSED)
        return;
    alarm_cancel(&line->idle);
    mychron_session_close(&line->session);
    on_finished(line, MYCHRON_LOST);
}

void mychron_line_received(struct mychron_line *line, const uint8_t *bytes, size_t size)
{
    mychron_session_receive(&line->session, bytes, size, monotonic_us());
    /* A chunk takes a while to come, and is no garbage meanwhile. */
    if (mychron_splitter_is_inside(&line->session.splitter))
        line->device->bytes_unparsed = 0;
    settle(line);
}

void mychron_line_ask(struct mychron_line *line, const struct mychron_errand *errand)
{
    line->errand = *errand;
    line->setbacks = 0;
    alarm_cancel(&line->idle);
    advance(line);
}

bool mychron_line_is_ready(const struct mychron_line *line)
{
    return line->session.stage == MYCHRON_READY && !line->errand.done;
}

void mychron_line_abandon(struct mychron_line *line)
{
    if (line->is_sent)
        hang_up(line);
    else if (line->session.stage == MYCHRON_CLOSED && !alarm_is_set(&line->silence))
        stop_keepalive(line);
    drop_errand(line);
}
