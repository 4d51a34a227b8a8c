#include "proto/mychron/session.h"

#define MS INT64_C(1000)
#define HELLO_US (750 * MS)
#define REPLY_US (5000 * MS)
#define WORK_US (15000 * MS)
#define STALL_US (3500 * MS) /* Wi-Fi stalls of up to 3 s are normal */
#define ASK_AGAIN_US (2000 * MS)
#define AFTER_DAMAGE_US (500 * MS)
#define UNASKED_US (1000 * MS)

enum {
    REPEATS = 5,
    RESUME_REPEATS = 1,
    LEFTOVER_LIMIT = 4,
    LEFTOVER_LIMIT_BYTES = 64 << 20,
    WASTE_LIMIT_BYTES = 2 * (REPEATS + 1) * MYCHRON_FRAME_LIMIT
};

static void enter(struct mychron_session *session, enum mychron_stage stage, int64_t wait_us)
{
    session->stage = stage;
    session->deadline_us = wait_us == MYCHRON_NEVER ? wait_us : session->now_us + wait_us;
    session->tries = session->damaged = 0;
    session->wasted = 0;
}

static void finish(struct mychron_session *session, enum mychron_outcome outcome)
{
    enter(session, outcome < MYCHRON_NO_HELLO ? MYCHRON_READY : MYCHRON_CLOSED, MYCHRON_NEVER);
    session->hooks->finished(session->context, outcome);
}

static void send_frame(struct mychron_session *session, const struct wire_writer *frame)
{
    session->hooks->send(session->context, frame->bytes, frame->size);
}

static void send_hello(struct mychron_session *session)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    mychron_put_hello(&frame, MYCHRON_HELLO_CLIENT);
    session->tries++;
    session->deadline_us = session->now_us + HELLO_US;
    send_frame(session, &frame);
}

static void take_hello(struct mychron_session *session, struct wire_reader payload)
{
    uint32_t flags;
    if (session->tries == 0 || !mychron_read_hello(payload, &flags))
        return;
    if (flags & MYCHRON_HELLO_PASSWORD)
        finish(session, MYCHRON_NEEDS_PASSWORD);
    else
        finish(session, flags & MYCHRON_HELLO_REFUSED ? MYCHRON_REFUSES_US : MYCHRON_OK);
}

static bool is_pulling(const struct mychron_session *session)
{
    return session->stage == MYCHRON_PULLING || session->stage == MYCHRON_DRAINING;
}

static void ask_offset(struct mychron_session *session)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    mychron_put_chunk(&frame, session->held, NULL, 0);
    session->deadline_us = session->now_us + (session->tries == 0 ? STALL_US : ASK_AGAIN_US);
    send_frame(session, &frame);
}

static void pull_from(struct mychron_session *session, enum mychron_stage stage, uint32_t offset)
{
    enter(session, stage, 0);
    session->held = offset;
    session->resuming = session->is_awaiting = false;
    ask_offset(session);
}

static void ask_offset_again(struct mychron_session *session)
{
    if (session->is_awaiting) {
        session->is_awaiting = false;
        ask_offset(session);
    } else if (session->resuming && session->tries >= RESUME_REPEATS) {
        session->would_not_seek = true;
        pull_from(session, MYCHRON_PULLING, 0);
    } else if (session->tries >= REPEATS) {
        finish(session, session->damaged > 0 ? MYCHRON_GARBLED : MYCHRON_STALLED);
    } else {
        session->tries++;
        ask_offset(session);
    }
}

static void take_chunk(struct mychron_session *session, struct wire_reader payload)
{
    uint32_t offset = wire_u32le(&payload);
    if (payload.left == 0)
        return;
    session->came_unasked |= session->is_awaiting && offset == 0;
    if (session->resuming && offset != session->held) {
        if (offset != 0) {
            pull_from(session, MYCHRON_PULLING, 0);
            return;
        }
        session->held = 0;
    }
    if (offset != session->held)
        return;

    const enum mychron_stage stage = session->stage;
    uint32_t missing = session->length - offset;
    struct wire_reader data = wire_slice(&payload, payload.left < missing ? payload.left : missing);
    bool is_last = data.left == missing;
    /* The next chunk is on its way while this one is written. */
    if (!is_last)
        pull_from(session, stage, offset + (uint32_t)data.left);
    if (stage == MYCHRON_PULLING)
        session->hooks->data(session->context, offset, data);
    if (is_last && session->stage == MYCHRON_PULLING)
        finish(session, MYCHRON_OK);
    else if (is_last && session->stage == MYCHRON_DRAINING)
        enter(session, MYCHRON_ASKING, WORK_US);
}

static void upload_clock(struct mychron_session *session)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    struct mychron_clock clock;
    if (!session->hooks->tell_time(session->context, &clock)) {
        finish(session, MYCHRON_NO_TRUE_TIME);
        return;
    }
    mychron_put_clock(&frame, &clock);
    session->uploaded = true;
    session->deadline_us = session->now_us + REPLY_US;
    send_frame(session, &frame);
}

static void begin_pull(struct mychron_session *session, const struct mychron_block *reply)
{
    const struct mychron_request *request = &session->request;
    const bool may_resume = reply->length == request->known_length &&
                            request->resume_at < reply->length && reply->chunk_size > 0 &&
                            (request->may_overlap || request->resume_at % reply->chunk_size == 0);
    enter(session, MYCHRON_PULLING, UNASKED_US);
    session->held = may_resume ? request->resume_at / reply->chunk_size * reply->chunk_size : 0;
    session->resuming = session->held > 0;
    session->is_awaiting = request->awaits_first_chunk;
    if (!session->is_awaiting)
        ask_offset(session);
}

static void take_done(struct mychron_session *session, const struct mychron_block *reply)
{
    const struct mychron_request *request = &session->request;
    session->length = reply->length;
    if (request->command == MYCHRON_SET_CLOCK && !session->uploaded)
        finish(session, MYCHRON_CLOCK_IGNORED);
    else if (request->command == MYCHRON_DELETE || reply->length == 0)
        finish(session, MYCHRON_OK);
    else if (reply->length > request->longest)
        finish(session, MYCHRON_TOO_LONG);
    else
        begin_pull(session, reply);
}

static void take_leftover(struct mychron_session *session, const struct mychron_block *reply)
{
    if (mychron_status(reply) != MYCHRON_DONE || reply->length == 0)
        return;
    if (++session->leftovers > LEFTOVER_LIMIT || reply->length > LEFTOVER_LIMIT_BYTES) {
        finish(session, MYCHRON_GARBLED);
        return;
    }
    session->length = reply->length;
    pull_from(session, MYCHRON_DRAINING, 0);
}

/* A refusal need not echo the path. */
static bool answers(const struct mychron_block *reply, const struct mychron_block *asked)
{
    bool names_a_file = strncmp(asked->path, MYCHRON_FOLDER, strlen(MYCHRON_FOLDER)) == 0;
    return reply->code == asked->code && reply->group == asked->group &&
           (!names_a_file || !*reply->path || strcmp(reply->path, asked->path) == 0);
}

static void take_reply(struct mychron_session *session, struct wire_reader payload)
{
    struct mychron_block reply;
    if (!mychron_read_block(payload, &reply))
        return;
    if (!answers(&reply, &session->asked)) {
        take_leftover(session, &reply);
        return;
    }
    switch (mychron_status(&reply)) {
    case MYCHRON_WANTS_UPLOAD:
        if (session->asked.length > 0 && !session->uploaded)
            upload_clock(session);
        break;
    case MYCHRON_WORKING:
        if (!session->accepted)
            session->deadline_us = session->now_us + WORK_US;
        session->accepted = true;
        break;
    case MYCHRON_DONE:
        take_done(session, &reply);
        break;
    case MYCHRON_FAILED:
        finish(session, MYCHRON_NOT_THERE);
        break;
    case MYCHRON_BUSY:
        finish(session, MYCHRON_TOO_BUSY);
        break;
    }
}

/* Whatever is not known to be harmless. */
static bool is_private(const struct mychron_session *session, struct wire_reader payload)
{
    struct mychron_block reply;
    if (session->stage == MYCHRON_PULLING)
        return session->request.command == MYCHRON_INFO;
    if (session->stage == MYCHRON_GREETING)
        return payload.left != MYCHRON_HELLO_SIZE;
    return session->stage != MYCHRON_ASKING || !mychron_read_block(payload, &reply) ||
           !answers(&reply, &session->asked);
}

static void take_frame(struct mychron_session *session, const struct mychron_frame *frame)
{
    session->hooks->heard(session->context, frame, is_private(session, frame->payload));
    if (frame->tag != MYCHRON_STCP)
        return;
    if (session->stage == MYCHRON_GREETING)
        take_hello(session, frame->payload);
    else if (session->stage == MYCHRON_ASKING)
        take_reply(session, frame->payload);
    else if (is_pulling(session))
        take_chunk(session, frame->payload);
}

static void take_damage(struct mychron_session *session, enum mychron_split kind)
{
    session->hooks->heard(session->context, NULL, false);
    session->damaged++;
    /* After broken framing the chunk may still be on its way, so that gets a moment's grace. */
    if (is_pulling(session) && kind == MYCHRON_SPLIT_BAD_SUM)
        ask_offset_again(session);
    else if (session->stage > MYCHRON_READY && session->damaged == 1)
        session->deadline_us =
            session->now_us + (is_pulling(session) ? AFTER_DAMAGE_US : ASK_AGAIN_US);
}

void mychron_session_receive(struct mychron_session *session, const uint8_t *bytes, size_t size,
                             int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct mychron_frame frame;
    enum mychron_split found;
    session->now_us = now_us;
    session->wasted += size;
    while (session->stage != MYCHRON_CLOSED &&
           (found = mychron_split(&session->splitter, &input, &frame)) != MYCHRON_SPLIT_EMPTY) {
        if (found == MYCHRON_SPLIT_FRAME)
            take_frame(session, &frame);
        else
            take_damage(session, found);
    }
    if (is_pulling(session) && session->wasted > WASTE_LIMIT_BYTES)
        finish(session, MYCHRON_GARBLED);
    else if (is_pulling(session) && mychron_splitter_is_inside(&session->splitter))
        session->deadline_us = now_us + STALL_US; /* slow is not stalled */
}

void mychron_session_tick(struct mychron_session *session, int64_t now_us)
{
    session->now_us = now_us;
    if (now_us < session->deadline_us)
        return;
    /* A damaged length can ask for bytes that will never come. */
    if (session->tries > 0)
        mychron_splitter_clear(&session->splitter);
    if (session->stage == MYCHRON_GREETING && session->tries <= REPEATS)
        send_hello(session);
    else if (session->stage == MYCHRON_GREETING)
        finish(session, MYCHRON_NO_HELLO);
    else if (session->stage == MYCHRON_ASKING)
        finish(session, session->damaged > 0 ? MYCHRON_GARBLED : MYCHRON_NO_REPLY);
    else if (is_pulling(session))
        ask_offset_again(session);
}

bool mychron_session_ask(struct mychron_session *session, const struct mychron_request *request,
                         int64_t now_us)
{
    uint8_t bytes[MYCHRON_SHORT_FRAME_SIZE];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    if (session->stage != MYCHRON_READY ||
        !mychron_command_block(&session->asked, request->command, request->name))
        return false;
    session->now_us = now_us;
    session->request = *request;
    session->request.name = NULL;
    session->accepted = session->uploaded = session->came_unasked = session->would_not_seek = false;
    session->leftovers = 0;
    enter(session, MYCHRON_ASKING, REPLY_US);
    mychron_put_block(&frame, MYCHRON_STNC, &session->asked);
    send_frame(session, &frame);
    return true;
}

void mychron_session_init(struct mychron_session *session, const struct mychron_hooks *hooks,
                          void *context)
{
    session->hooks = hooks;
    session->context = context;
    mychron_session_close(session);
}

void mychron_session_open(struct mychron_session *session, int64_t now_us, int64_t hello_wait_us)
{
    session->now_us = now_us;
    mychron_splitter_clear(&session->splitter);
    enter(session, MYCHRON_GREETING, hello_wait_us);
}

void mychron_session_close(struct mychron_session *session)
{
    enter(session, MYCHRON_CLOSED, MYCHRON_NEVER);
}

const char *mychron_outcome_text(enum mychron_outcome outcome)
{
    static const char *const texts[] = {
        [MYCHRON_OK] = "done",
        [MYCHRON_NOT_THERE] = "the logger refused, or has no such thing; read its list again",
        [MYCHRON_TOO_BUSY] = "the logger is busy; stop the engine, and try again in a moment",
        [MYCHRON_CLOCK_IGNORED] = "the logger did not ask for the time; try again",
        [MYCHRON_NO_HELLO] = ("no answer to the hello; check the address, close Race Studio and "
                              "AiM's app, or restart the logger"),
        [MYCHRON_NEEDS_PASSWORD] = "the logger asks for a password; remove it with Race Studio",
        [MYCHRON_REFUSES_US] =
            "the logger refused the connection; close other programs that use it",
        [MYCHRON_NO_REPLY] = "the logger does not answer; restart it, and try again",
        [MYCHRON_STALLED] = "the transfer stalled and timed out; move closer, and try again",
        [MYCHRON_GARBLED] = "frames keep failing their checksum; move closer, and try again",
        [MYCHRON_TOO_LONG] = "the logger announced more than pitwall can take; try again",
        [MYCHRON_NO_TRUE_TIME] = "the logger wants the time; set this computer's clock first",
        [MYCHRON_LOST] = "the logger closed the connection; move closer, and try again",
        [MYCHRON_ABSENT] = "no logger answers there; switch it on, and join its Wi-Fi",
    };
    return texts[outcome];
}
