/* A MyChron's frames, through a live session, `pitwall decode` and a replay. The input is a list of
 * steps, so that most frames get a right checksum. */
#include "tests/fuzz/playback.h"

#include "proto/mychron/session.h"
#include "src/base/clock.h"
#include "src/device/mychron/driver.h"

enum step {
    NOISE,
    FRAME,
    REPLY,
    CHUNK,
    WAIT,
    STEP_COUNT
};

enum {
    TICKS_TO_GIVE_UP = 20
};

struct talk {
    struct mychron_session session;
    struct buffer stream;
    int64_t now_us;
    uint32_t next_offset;
};

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    (void)context;
    require(size <= MYCHRON_SHORT_FRAME_SIZE && bytes[size - 1] == '>');
}

static bool tell_time(void *context, struct mychron_clock *clock)
{
    *clock = (struct mychron_clock){0};
    return ((struct talk *)context)->now_us % 2 == 0;
}

static void on_heard(void *context, const struct mychron_frame *frame, bool is_private)
{
    (void)context, (void)frame, (void)is_private;
}

static void on_data(void *context, uint32_t offset, struct wire_reader bytes)
{
    struct talk *talk = context;
    require(offset == talk->next_offset || (offset == 0 && talk->session.request.resume_at > 0));
    talk->next_offset = offset + (uint32_t)bytes.left;
    require(talk->next_offset <= talk->session.request.longest);
}

static void on_finished(void *context, enum mychron_outcome outcome)
{
    const struct talk *talk = context;
    if (outcome == MYCHRON_OK && talk->session.request.command == MYCHRON_READ)
        require(talk->session.length == 0 || talk->next_offset == talk->session.length);
}

static void keep_busy(struct talk *talk, uint8_t choice)
{
    const struct mychron_request request = {.command = choice % MYCHRON_UNKNOWN,
                                            .name = "a.xrz",
                                            .longest = 2000,
                                            .known_length = talk->session.length,
                                            .resume_at = choice & 0xC0,
                                            .awaits_first_chunk = choice & 0x20};
    if (talk->session.stage == MYCHRON_CLOSED) {
        talk->session.request.command = MYCHRON_UNKNOWN;
        mychron_session_open(&talk->session, talk->now_us - US_PER_S, 0);
        mychron_session_tick(&talk->session, talk->now_us);
    } else if (mychron_session_ask(&talk->session, &request, talk->now_us)) {
        talk->next_offset = request.resume_at;
    }
}

static void take_step(struct talk *talk, enum step step, struct wire_reader piece)
{
    uint8_t bytes[512];
    struct wire_writer frame = wire_writer(bytes, sizeof bytes);
    struct mychron_block reply = talk->session.asked;
    if (step == NOISE) {
        wire_put(&frame, piece.next, piece.left);
    } else if (step == FRAME) {
        mychron_begin_frame(&frame, MYCHRON_STCP, piece.left);
        wire_put(&frame, piece.next, piece.left);
        mychron_end_frame(&frame, MYCHRON_STCP);
    } else if (step == REPLY) {
        reply.flags = wire_u8(&piece);
        reply.length = wire_u16le(&piece);
        reply.chunk_size = wire_u8(&piece);
        reply.code ^= wire_u8(&piece);
        mychron_put_block(&frame, MYCHRON_STCP, &reply);
    } else if (step == CHUNK) {
        mychron_put_chunk(&frame, talk->session.held, piece.next, piece.left);
    } else {
        talk->now_us += 99999 * (int64_t)piece.left;
        mychron_session_tick(&talk->session, talk->now_us);
    }
    buffer_append(&talk->stream, bytes, frame.size);
    mychron_session_receive(&talk->session, bytes, frame.size, talk->now_us);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const struct mychron_hooks hooks = {on_send, tell_time, on_heard, on_data, on_finished};
    struct wire_reader input = wire_reader(bytes, size);
    struct talk *talk = xcalloc(1, sizeof *talk);
    mychron_session_init(&talk->session, &hooks, talk);
    while (input.left > 0) {
        keep_busy(talk, wire_u8(&input));
        const enum step step = wire_u8(&input) % STEP_COUNT;
        take_step(talk, step, fuzz_piece(&input));
    }
    for (int ticks = 0; talk->session.deadline_us != MYCHRON_NEVER; ticks++) {
        require(ticks < TICKS_TO_GIVE_UP);
        mychron_session_tick(&talk->session, talk->session.deadline_us);
    }

    /* A listener is large, and so slow to set up under the sanitizers. */
    if (size % 16 == 0) {
        fuzz_decode(&mychron_driver, talk->stream.bytes, talk->stream.size);
        struct hub hub = fuzz_hub_open(true);
        fuzz_play(&hub, &mychron_driver, talk->stream.bytes, talk->stream.size);
        fuzz_hub_close(&hub);
    }
    buffer_free(&talk->stream);
    free(talk);
    return 0;
}
