/* A live Mevo+ conversation with the simulated radar. The input is a list of things that go wrong
 * in it and of what the user asks for; whatever they were, hanging up must come to an end. */
#include "tests/fuzz/fuzz.h"

#include "tests/support/mevo_rig.h"

enum action {
    CONVERSE,
    FORGE_ANSWER,
    FORGE_REQUEST,
    ADD_NOISE,
    LOSE_ANSWERS,
    STALL,
    PAUSE,
    CHANGE_MODE,
    RECONNECT,
    ACTION_COUNT
};

enum {
    ACTION_LIMIT = 40,
    STEPS_TO_HANG_UP = 10000
};

static bool has_ended(const struct mevo_rig *rig)
{
    return rig->session.stage == MEVO_STAGE_FAILED || rig->session.stage == MEVO_STAGE_FINISHED;
}

static void converse(struct mevo_rig *rig, unsigned steps)
{
    for (; steps > 0 && !has_ended(rig); steps--) {
        require(mevo_session_deadline(&rig->session) != MEVO_NEVER);
        mevo_rig_step(rig);
    }
}

static void forge(struct buffer *queue, struct wire_reader piece)
{
    uint8_t bytes[MEVO_WIRE_MAX];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    struct mevo_frame frame;
    frame.dest = wire_u8(&piece);
    frame.source = wire_u8(&piece);
    frame.type = wire_u8(&piece);
    frame.payload = piece.next;
    frame.size = piece.left;
    mevo_put_frame(&writer, &frame);
    buffer_append(queue, bytes, writer.size);
}

static void act(struct mevo_rig *rig, enum action action, struct wire_reader *input)
{
    static const enum mevo_mode modes[] = {MEVO_MODE_NET, MEVO_MODE_OUTDOOR, MEVO_MODE_CHIPPING,
                                           MEVO_MODE_PUTTING};
    struct mevo_setup setup = rig->session.wanted;
    switch (action) {
    case FORGE_ANSWER:
    case FORGE_REQUEST:
        forge(action == FORGE_ANSWER ? &rig->to_session : &rig->to_radar, fuzz_piece(input));
        break;
    case ADD_NOISE: {
        struct wire_reader noise = fuzz_piece(input);
        buffer_append(&rig->to_session, noise.next, noise.left);
        break;
    }
    case LOSE_ANSWERS:
        buffer_consume(&rig->to_session, wire_u8(input));
        break;
    case STALL:
        rig->now_us += MEVO_MS(100) * wire_u8(input);
        mevo_session_tick(&rig->session, rig->now_us);
        break;
    case PAUSE:
        mevo_session_pause(&rig->session, !rig->session.paused);
        break;
    case CHANGE_MODE:
        setup.mode = modes[wire_u8(input) % COUNT_OF(modes)];
        setup.tee_height_mm = wire_u8(input);
        mevo_session_set_up(&rig->session, &setup);
        break;
    case RECONNECT:
        mevo_session_disconnect(&rig->session);
        mevo_radar_disconnect(&rig->radar);
        mevo_rig_connect(rig);
        break;
    default:
        converse(rig, wire_u8(input));
        break;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    void *state;
    mevo_rig_setup(&state);
    struct mevo_rig *rig = state;
    rig->radar.options.gen2 = wire_u8(&input) & 1;
    rig->radar.options.refusal_us = MEVO_MS(20) * wire_u8(&input);
    rig->radar.options.oddity_chance = wire_u8(&input) / 255.0;
    mevo_rig_connect(rig);
    for (int i = 0; i < ACTION_LIMIT && input.left > 0; i++)
        act(rig, has_ended(rig) ? RECONNECT : wire_u8(&input) % ACTION_COUNT, &input);

    mevo_session_finish(&rig->session);
    converse(rig, STEPS_TO_HANG_UP);
    require(has_ended(rig));
    mevo_rig_teardown(&state);
    return 0;
}
