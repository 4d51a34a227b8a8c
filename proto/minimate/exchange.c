#include "proto/minimate/exchange.h"

/* After a damaged reply the rest of it may still be coming. */
#define QUIET_US (100 * MINIMATE_MS)
#define LONGEST_WAIT_US (10000 * MINIMATE_MS)
/* However many bytes trickle in. */
#define LONGEST_TRY_US (20000 * MINIMATE_MS)

enum {
    DAMAGES_MAX = 6,
    SLOWEST_REPLIES_WAITED = 3
};

static int64_t least_of(int64_t one, int64_t other)
{
    return one < other ? one : other;
}

static void wait_for(struct minimate_exchange *exchange, int64_t wait_us, int64_t now_us)
{
    int64_t slow_us = least_of(SLOWEST_REPLIES_WAITED * exchange->slowest_us, LONGEST_WAIT_US);
    exchange->deadline_us = least_of(now_us + (wait_us > slow_us ? wait_us : slow_us),
                                     exchange->sent_us + LONGEST_TRY_US);
}

/* On a line slower than the usual wait, only a longer one gets a reply that can be timed. */
static int64_t first_wait_us(const struct minimate_exchange *exchange)
{
    const struct minimate_retry_policy *retry_policy = &exchange->retry_policy;
    return exchange->was_late && !retry_policy->wakes ? 2 * retry_policy->wait_us
                                                      : retry_policy->wait_us;
}

static void transmit(struct minimate_exchange *exchange, int64_t now_us)
{
    exchange->is_damaged = exchange->is_doubted = false;
    exchange->sent_us = now_us;
    wait_for(exchange, first_wait_us(exchange), now_us);
    minimate_splitter_reset(&exchange->splitter);
    exchange->port.send(exchange->port.context, exchange->wire, exchange->wire_size);
}

static void conclude(struct minimate_exchange *exchange, enum minimate_progress progress)
{
    exchange->progress = progress;
    exchange->deadline_us = MINIMATE_NEVER;
}

void minimate_ask(struct minimate_exchange *exchange, const struct minimate_frame *request,
                  const struct minimate_retry_policy *retry_policy, int64_t now_us)
{
    struct wire_writer writer = wire_writer(exchange->wire, sizeof exchange->wire);
    wire_put(&writer, minimate_wake, retry_policy->wakes ? sizeof minimate_wake : 0);
    minimate_frame_write(&writer, request);
    exchange->wire_size = writer.size;
    exchange->request = *request;
    exchange->request.body = NULL;
    exchange->retry_policy = *retry_policy;
    exchange->progress = MINIMATE_WAITING;
    exchange->silences = exchange->damages = 0;
    transmit(exchange, now_us);
}

bool minimate_met_silence(const struct minimate_exchange *exchange)
{
    return exchange->progress == MINIMATE_SILENT && exchange->damages == 0 &&
           !exchange->splitter.in_frame;
}

void minimate_exchange_drop(struct minimate_exchange *exchange)
{
    conclude(exchange, MINIMATE_SILENT);
}

/* Not every reply may echo the address and the key, so only one that differs counts against it. */
static bool answers_another(const struct minimate_exchange *exchange,
                            const struct minimate_frame *reply)
{
    const struct minimate_frame *request = &exchange->request;
    enum minimate_expectation expectation = exchange->retry_policy.expectation;
    bool is_keyed = request->selector > UINT16_MAX;
    if (reply->command != request->command)
        return true;
    return expectation != MINIMATE_EXPECT_ANY &&
           (reply->size == 0 || (reply->address && reply->address != request->address) ||
            (is_keyed && reply->selector && reply->selector != request->selector) ||
            (expectation == MINIMATE_EXPECT_PAGE && reply->size != request->length));
}

static bool is_misshapen(const struct minimate_exchange *exchange,
                         const struct minimate_frame *reply)
{
    if (exchange->retry_policy.expectation == MINIMATE_EXPECT_ANY)
        return false;
    return reply->size != reply->length || reply->size < exchange->retry_policy.least ||
           (exchange->retry_policy.expectation == MINIMATE_EXPECT_PIECE &&
            reply->size > exchange->request.length);
}

/* Without an echo, a piece sent twice looks just like the next one. */
static bool repeats_the_last(const struct minimate_exchange *exchange,
                             const struct minimate_frame *reply)
{
    const struct minimate_frame *last = &exchange->reply;
    return reply->size > 0 && exchange->request.address != 0 && reply->address == 0 &&
           reply->command == last->command && reply->size == last->size &&
           memcmp(reply->body, exchange->reply_body, reply->size) == 0;
}

/* The reply to a wake-up may be that to an earlier one, so it says nothing of the line. */
static void time_reply(struct minimate_exchange *exchange, int64_t now_us)
{
    exchange->was_late =
        exchange->silences > 0 || (exchange->was_late && exchange->retry_policy.wakes);
    if (!exchange->was_late && now_us - exchange->sent_us > exchange->slowest_us)
        exchange->slowest_us = now_us - exchange->sent_us;
}

static void consider(struct minimate_exchange *exchange, const struct minimate_frame *reply,
                     bool is_sound, int64_t now_us)
{
    if (is_sound && answers_another(exchange, reply))
        return;
    if (!is_sound && exchange->retry_policy.is_token &&
        reply->command == exchange->request.command) {
        exchange->reply = (struct minimate_frame){.body = exchange->reply_body};
        exchange->is_doubted = true;
    } else if (!is_sound || is_misshapen(exchange, reply)) {
        exchange->is_damaged = true;
        exchange->is_doubted = false;
    } else if (repeats_the_last(exchange, reply)) {
        exchange->is_doubted = true;
    } else {
        exchange->reply = *reply;
        exchange->reply.body = memcpy(exchange->reply_body, reply->body, reply->size);
        time_reply(exchange, now_us);
        conclude(exchange, MINIMATE_ANSWERED);
    }
}

void minimate_exchange_feed(struct minimate_exchange *exchange, const uint8_t *bytes, size_t size,
                            int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct minimate_frame frame;
    enum minimate_split found;
    while ((found = minimate_split(&exchange->splitter, &input, &frame)) != MINIMATE_SPLIT_EMPTY) {
        if (found == MINIMATE_SPLIT_WAKE || !frame.is_reply)
            continue;
        if (exchange->port.heard)
            exchange->port.heard(exchange->port.context, &frame, found == MINIMATE_SPLIT_FRAME);
        if (exchange->progress == MINIMATE_WAITING)
            consider(exchange, &frame, found == MINIMATE_SPLIT_FRAME, now_us);
    }
    if (exchange->progress != MINIMATE_WAITING)
        return;
    bool is_arriving = minimate_reply_is_arriving(&exchange->splitter, exchange->request.command);
    /* Endless noise after a damaged reply must not put off the next try. */
    if (exchange->is_damaged && now_us > exchange->sent_us + exchange->retry_policy.wait_us)
        return;
    if (is_arriving && !exchange->retry_policy.wakes)
        wait_for(exchange, first_wait_us(exchange), now_us);
    else if (exchange->is_damaged || exchange->is_doubted)
        wait_for(exchange, QUIET_US, now_us);
}

static void repeat(struct minimate_exchange *exchange, int64_t now_us)
{
    exchange->repeats += exchange->request.length > 0;
    transmit(exchange, now_us);
}

void minimate_exchange_tick(struct minimate_exchange *exchange, int64_t now_us)
{
    if (exchange->progress != MINIMATE_WAITING || now_us < exchange->deadline_us)
        return;
    if (exchange->is_doubted && !exchange->splitter.in_frame)
        conclude(exchange, MINIMATE_ANSWERED);
    else if (exchange->is_damaged &&
             (exchange->retry_policy.only_once || ++exchange->damages >= DAMAGES_MAX))
        conclude(exchange, MINIMATE_GARBLED);
    else if (!exchange->is_damaged && ++exchange->silences >= exchange->retry_policy.tries)
        conclude(exchange, MINIMATE_SILENT);
    else
        repeat(exchange, now_us);
}
