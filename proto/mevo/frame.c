#include "proto/mevo/frame.h"

enum {
    START = 0xF0,
    END = 0xF1,
    ESCAPE = 0xFD,
    HEADER_SIZE = 3,
    SUM_SIZE = 2,
};

/* An escape is followed by the byte's position here, counted from 1. */
static const uint8_t escaped[] = {START, END, ESCAPE, 0xFA};

static uint8_t escape_code(uint8_t byte)
{
    for (size_t i = 0; i < sizeof escaped; i++)
        if (escaped[i] == byte)
            return (uint8_t)(i + 1);
    return 0;
}

/* What one byte adds to the sum once it is on the wire. */
static unsigned wire_weight(uint8_t byte)
{
    uint8_t code = escape_code(byte);
    return code ? ESCAPE + code : byte;
}

static unsigned sum_bytes(struct wire_reader bytes)
{
    enum {
        BLOCK = 16 /* a fixed count, which compilers turn into one vector operation */
    };
    unsigned sum = 0;
    while (bytes.left >= BLOCK) {
        const uint8_t *block = wire_take(&bytes, BLOCK);
        for (size_t i = 0; block && i < BLOCK; i++)
            sum += block[i];
    }
    while (bytes.left > 0)
        sum += wire_u8(&bytes);
    return sum;
}

/* How many bytes precede the first `byte`; all of them if there is none. */
static size_t span_before(struct wire_reader reader, uint8_t byte)
{
    const uint8_t *found = reader.left ? memchr(reader.next, byte, reader.left) : NULL;
    return found ? (size_t)(found - reader.next) : reader.left;
}

/* Undoes the escapes in place, a run at a time. */
static bool unescape(struct mevo_splitter *splitter)
{
    struct wire_reader rest = wire_reader(splitter->interior, splitter->size);
    size_t size = span_before(rest, ESCAPE);
    wire_skip(&rest, size);
    while (rest.left > 0) {
        wire_skip(&rest, 1);
        uint8_t code = wire_u8(&rest);
        if (code < 1 || code > sizeof escaped)
            return false;
        splitter->interior[size++] = escaped[code - 1];
        size_t run = span_before(rest, ESCAPE);
        const uint8_t *bytes = wire_take(&rest, run);
        if (bytes)
            memmove(splitter->interior + size, bytes, run);
        size += run;
    }
    splitter->size = size;
    return true;
}

static bool check_frame(struct mevo_splitter *splitter, struct mevo_frame *frame)
{
    unsigned sum = sum_bytes(wire_reader(splitter->interior, splitter->size));
    if (!unescape(splitter) || splitter->size < HEADER_SIZE + SUM_SIZE)
        return false;

    struct wire_reader reader = wire_reader(splitter->interior, splitter->size);
    frame->dest = wire_u8(&reader);
    frame->source = wire_u8(&reader);
    frame->type = wire_u8(&reader);
    frame->size = reader.left - SUM_SIZE;
    frame->payload = wire_take(&reader, frame->size);
    uint16_t stated = wire_u16be(&reader);
    sum -= wire_weight((uint8_t)(stated >> 8)) + wire_weight((uint8_t)stated);
    return (uint16_t)sum == stated;
}

enum mevo_split mevo_split(struct mevo_splitter *splitter, struct wire_reader *input,
                           struct mevo_frame *frame)
{
    if (!splitter->inside) {
        wire_skip(input, span_before(*input, START));
        if (input->left == 0)
            return MEVO_SPLIT_EMPTY;
        wire_skip(input, 1);
        splitter->inside = true;
        splitter->size = 0;
    }

    /* Looking no further than a frame can reach keeps a flood of start bytes linear. */
    size_t room = sizeof splitter->interior - splitter->size;
    struct wire_reader reach =
        wire_reader(input->next, input->left > room ? room + 1 : input->left);
    size_t length = span_before(reach, END);
    size_t before_start = span_before(wire_reader(input->next, length), START);
    if (before_start < length || length > room) {
        wire_skip(input, before_start);
        splitter->inside = false;
        return MEVO_SPLIT_DAMAGED;
    }

    const uint8_t *bytes = wire_take(input, length);
    if (bytes)
        memcpy(splitter->interior + splitter->size, bytes, length);
    splitter->size += length;
    if (input->left == 0)
        return MEVO_SPLIT_EMPTY;
    wire_skip(input, 1);
    splitter->inside = false;
    return check_frame(splitter, frame) ? MEVO_SPLIT_FRAME : MEVO_SPLIT_DAMAGED;
}

/* Returns what the byte adds to the sum. */
static unsigned put_escaped(struct wire_writer *writer, uint8_t byte)
{
    uint8_t code = escape_code(byte);
    if (code)
        wire_put_u8(writer, ESCAPE);
    wire_put_u8(writer, code ? code : byte);
    return wire_weight(byte);
}

void mevo_put_frame(struct wire_writer *writer, const struct mevo_frame *frame)
{
    wire_put_u8(writer, START);
    unsigned sum = put_escaped(writer, frame->dest);
    sum += put_escaped(writer, frame->source);
    sum += put_escaped(writer, frame->type);
    for (struct wire_reader payload = mevo_payload(frame); payload.left > 0;)
        sum += put_escaped(writer, wire_u8(&payload));
    put_escaped(writer, (uint8_t)(sum >> 8));
    put_escaped(writer, (uint8_t)sum);
    wire_put_u8(writer, END);
}

const char *mevo_node_name(uint8_t node)
{
    switch (node) {
    case MEVO_APP:
        return "APP";
    case MEVO_PI:
        return "PI";
    case MEVO_AVR:
        return "AVR";
    case MEVO_DSP:
        return "DSP";
    default:
        return "?";
    }
}
