/* A MiniMate session joined to the simulated unit in memory, on a made-up clock. It is all in the
 * header so that the fuzz targets can use it too. */
#ifndef TESTS_MINIMATE_LINE_H
#define TESTS_MINIMATE_LINE_H

#include "proto/minimate/walk.h"
#include "src/sim/minimate_unit.h"

struct line {
    struct simulated_unit unit; /* first, for the meddlers */
    struct minimate_session session;
    struct buffer to_unit, to_session;
    struct buffer sent; /* every request so far */
    int64_t now_us;
    unsigned timeouts;
};

static inline void line_send_request(void *context, const uint8_t *bytes, size_t size)
{
    struct line *line = context;
    buffer_append(&line->to_unit, bytes, size);
    buffer_append(&line->sent, bytes, size);
}

static inline void line_send_reply(void *context, const uint8_t *bytes, size_t size)
{
    buffer_append(&((struct line *)context)->to_session, bytes, size);
}

static inline struct line *line_new(void)
{
    struct line *line = xcalloc(1, sizeof *line);
    unit_init(&line->unit, "BE11529");
    line->unit.clock_at_zero_s = minimate_time_seconds((struct minimate_time){2026, 4, 8, 2, 3, 4});
    line->unit.send = line_send_reply;
    line->unit.context = line;
    minimate_session_init(&line->session,
                          &(struct minimate_port){.send = line_send_request, .context = line});
    return line;
}

static inline void line_free(struct line *line)
{
    minimate_session_stop(&line->session);
    memory_free(&line->unit.memory);
    buffer_free(&line->to_unit);
    buffer_free(&line->to_session);
    buffer_free(&line->sent);
    free(line);
}

/* Delivers what is under way in one direction, or else waits for the session's deadline. Replies
 * go a frame at a time. */
static inline void line_step(struct line *line)
{
    if (line->to_session.size > 0) {
        struct wire_reader rest = wire_reader(line->to_session.bytes, line->to_session.size);
        for (uint8_t byte = 0; rest.left > 0 && byte != 0x03;)
            if ((byte = wire_u8(&rest)) == 0x10)
                wire_skip(&rest, 1);
        size_t size = line->to_session.size - rest.left;
        minimate_session_feed(&line->session, line->to_session.bytes, size, line->now_us);
        buffer_consume(&line->to_session, size);
    } else if (line->to_unit.size > 0) {
        unit_receive(&line->unit, line->to_unit.bytes, line->to_unit.size, line->now_us);
        buffer_clear(&line->to_unit);
    } else {
        line->timeouts++;
        line->now_us = minimate_session_deadline(&line->session);
        minimate_session_tick(&line->session, line->now_us);
    }
}

static inline enum minimate_state line_settle(struct line *line)
{
    while (line->session.state == SESSION_BUSY)
        line_step(line);
    return line->session.state;
}

#endif
