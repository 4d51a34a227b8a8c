/* A live MiniMate conversation with the simulated unit. The input is a list of things that go
 * wrong in it and of what is asked next; whatever they were, each operation must come to an end. */
#include "tests/fuzz/fuzz.h"

#include "tests/support/minimate_line.h"

enum action {
    CONVERSE,
    FORGE_REPLY,
    FORGE_REQUEST,
    ADD_NOISE,
    LOSE_REPLIES,
    ACTION_COUNT
};

enum {
    ACTION_LIMIT = 60,
    STEPS_TO_END = 20000
};

static void begin_something(struct line *line, unsigned choice)
{
    static const struct minimate_block parts[MINIMATE_PARTS] = {{.size = 90}, {.size = 2092}};
    static const enum minimate_script scripts[] = {SCRIPT_INFO, SCRIPT_TEST, SCRIPT_WRITE_SETUP};
    struct minimate_session *session = &line->session;
    session->runner.parts = parts;
    if (session->state == SESSION_AT_RECORD && !session->walk.is_log && choice % 4 > 0)
        minimate_walk_read(session, choice % 4 == 1,
                           choice & 4 ? MINIMATE_LARGE_PIECE : MINIMATE_SMALL_PIECE, line->now_us);
    else if (session->state == SESSION_AT_RECORD || session->state == SESSION_HAS_IMAGE)
        minimate_walk_on(session, line->now_us);
    else if (choice % 8 < COUNT_OF(scripts))
        minimate_perform(session, scripts[choice % 8], line->now_us);
    else if (choice % 8 == 3)
        minimate_greet(session, choice & 8, line->now_us);
    else if (choice % 8 == 4)
        minimate_set_monitoring(session, choice & 8, line->now_us);
    else if (choice % 8 == 5)
        minimate_erase_all(session,
                           (struct minimate_range){choice & 8, MINIMATE_FIRST_KEY,
                                                   line->unit.memory.records[1].key},
                           line->now_us);
    else
        minimate_walk_begin(session, choice & 8, line->now_us);
}

static void converse(struct line *line, unsigned steps)
{
    for (; steps > 0 && line->session.state == SESSION_BUSY; steps--) {
        require(minimate_session_deadline(&line->session) != MINIMATE_NEVER);
        line_step(line);
    }
}

static void forge(struct line *line, bool is_reply, struct wire_reader piece)
{
    uint8_t wire[MINIMATE_WIRE_MAX];
    struct wire_writer writer = wire_writer(wire, sizeof wire);
    struct minimate_frame frame = line->session.runner.exchange.request;
    frame.is_reply = is_reply;
    if (wire_u8(&piece) & 1) {
        frame.command = wire_u8(&piece);
        frame.address = wire_u32be(&piece);
    }
    frame.body = piece.next;
    frame.size = frame.length = (uint16_t)piece.left;
    minimate_frame_write(&writer, &frame);
    buffer_append(is_reply ? &line->to_session : &line->to_unit, wire, writer.size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct line *line = line_new();
    line->unit.quirks = wire_u8(&input) & 1 ? QUIRK(UNIT_TERSE) : 0;
    memory_add_event(&line->unit.memory,
                     (struct blast_recipe){.kind = BLAST_HISTOGRAM, .intervals = 2});
    memory_add_log_entry(&line->unit.memory, 0, 0);
    for (int i = 0; i < ACTION_LIMIT && input.left > 0; i++) {
        unsigned choice = wire_u8(&input);
        enum action action = choice % ACTION_COUNT;
        if (line->session.state != SESSION_BUSY) {
            begin_something(line, choice);
        } else if (action == FORGE_REPLY || action == FORGE_REQUEST) {
            forge(line, action == FORGE_REPLY, fuzz_piece(&input));
        } else if (action == ADD_NOISE) {
            struct wire_reader noise = fuzz_piece(&input);
            buffer_append(&line->to_session, noise.next, noise.left);
        } else if (action == LOSE_REPLIES) {
            buffer_clear(&line->to_session);
        } else {
            converse(line, wire_u8(&input));
        }
    }
    converse(line, STEPS_TO_END);
    require(line->session.state != SESSION_BUSY);
    line_free(line);
    return 0;
}
