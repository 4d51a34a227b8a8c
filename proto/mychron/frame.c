#include "proto/mychron/frame.h"

enum {
    TAG_SIZE = 4
};

static const char *const tags[] = {[MYCHRON_STCP] = "STCP", [MYCHRON_STNC] = "STNC"};

static uint16_t checksum(struct wire_reader payload)
{
    size_t size = payload.left;
    const uint8_t *bytes = wire_take(&payload, size);
    uint32_t sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += bytes[i];
    return (uint16_t)sum;
}

static bool take_text(struct wire_reader *reader, const char *text)
{
    const uint8_t *bytes = wire_take(reader, strlen(text));
    return bytes && memcmp(bytes, text, strlen(text)) == 0;
}

static bool read_header(struct wire_reader *reader, enum mychron_tag *tag, uint32_t *size)
{
    if (!take_text(reader, "<h"))
        return false;
    struct wire_reader ahead = *reader;
    *tag = take_text(&ahead, tags[MYCHRON_STNC]) ? MYCHRON_STNC : MYCHRON_STCP;
    if (!take_text(reader, tags[*tag]))
        return false;
    *size = wire_u32le(reader);
    wire_skip(reader, 1);
    return take_text(reader, ">") && *size <= MYCHRON_PAYLOAD_LIMIT;
}

/* Takes no more than it must, so that the splitter is empty again after each frame. */
static bool hold(struct mychron_splitter *splitter, struct wire_reader *input, size_t wanted)
{
    size_t held = splitter->end - splitter->start;
    if (held >= wanted)
        return true;
    /* Moving no more than was passed over keeps a long search linear. */
    if (splitter->start >= held) {
        memmove(splitter->bytes, splitter->bytes + splitter->start, held);
        splitter->start = 0;
        splitter->end = held;
    }
    size_t size = wanted - held < input->left ? wanted - held : input->left;
    if (size > 0)
        memcpy(splitter->bytes + splitter->end, wire_take(input, size), size);
    splitter->end += size;
    return held + size == wanted;
}

enum mychron_split mychron_split(struct mychron_splitter *splitter, struct wire_reader *input,
                                 struct mychron_frame *frame)
{
    uint32_t size = 0;
    for (;; splitter->start++) {
        if (!hold(splitter, input, MYCHRON_HEADER_SIZE))
            return MYCHRON_SPLIT_EMPTY;
        struct wire_reader header =
            wire_reader(splitter->bytes + splitter->start, MYCHRON_HEADER_SIZE);
        if (read_header(&header, &frame->tag, &size))
            break;
    }
    if (!hold(splitter, input, MYCHRON_FRAMING_SIZE + size))
        return MYCHRON_SPLIT_EMPTY;

    frame->whole = wire_reader(splitter->bytes + splitter->start, MYCHRON_FRAMING_SIZE + size);
    struct wire_reader rest = wire_at(frame->whole, MYCHRON_HEADER_SIZE);
    frame->payload = wire_slice(&rest, size);
    bool is_closed = take_text(&rest, "<") && take_text(&rest, tags[frame->tag]);
    uint16_t sum = wire_u16le(&rest);
    if (!is_closed || !take_text(&rest, ">")) {
        splitter->start++;
        return MYCHRON_SPLIT_BROKEN;
    }
    splitter->start += frame->whole.left;
    return sum == checksum(frame->payload) ? MYCHRON_SPLIT_FRAME : MYCHRON_SPLIT_BAD_SUM;
}

bool mychron_splitter_is_inside(const struct mychron_splitter *splitter)
{
    return splitter->end - splitter->start >= MYCHRON_HEADER_SIZE;
}

void mychron_splitter_clear(struct mychron_splitter *splitter)
{
    splitter->start = splitter->end = 0;
}

void mychron_begin_frame(struct wire_writer *writer, enum mychron_tag tag, size_t payload_size)
{
    wire_put(writer, "<h", 2);
    wire_put(writer, tags[tag], TAG_SIZE);
    wire_put_le(writer, payload_size, 4);
    wire_put_u8(writer, 0);
    wire_put_u8(writer, '>');
}

void mychron_end_frame(struct wire_writer *writer, enum mychron_tag tag)
{
    uint16_t sum = checksum(wire_at(wire_reader(writer->bytes, writer->size), MYCHRON_HEADER_SIZE));
    wire_put_u8(writer, '<');
    wire_put(writer, tags[tag], TAG_SIZE);
    wire_put_le(writer, sum, 2);
    wire_put_u8(writer, '>');
}
