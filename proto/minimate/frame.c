#include "proto/minimate/frame.h"

enum {
    STX = 0x02,
    ETX = 0x03,
    EOT = 0x04,
    DLE = 0x10,
    ACK = 0x41
};

const uint8_t minimate_wake[] = {ACK, ETX};

const char *minimate_command_name(uint8_t command)
{
    static const char *const names[UINT8_MAX + 1] = {
        [MINIMATE_READ_IDENTITY] = "identity",
        [MINIMATE_READ_RANGE] = "stored range",
        [MINIMATE_READ_SETTINGS] = "settings",
        [MINIMATE_READ_HEADER] = "record header",
        [MINIMATE_READ_SUMMARY] = "event summary",
        [MINIMATE_READ_CHANNEL] = "channel test",
        [MINIMATE_READ_SERIAL] = "serial number",
        [MINIMATE_READ_SETUP] = "setup",
        [MINIMATE_READ_STATUS] = "status",
        [MINIMATE_FIRST_RECORD] = "first record",
        [MINIMATE_NEXT_RECORD] = "next record",
        [MINIMATE_READ_DIALLING] = "call-home settings",
        [MINIMATE_READ_MEMORY] = "event memory",
        [MINIMATE_POLL] = "poll",
        [MINIMATE_WRITE_SETTINGS] = "write settings",
        [MINIMATE_WRITE_WAVEFORM] = "write waveform block",
        [MINIMATE_WRITE_SETUP] = "write setup",
        [MINIMATE_COMMIT_SETUP] = "confirm setup",
        [MINIMATE_COMMIT_SETTINGS] = "confirm settings",
        [MINIMATE_COMMIT_WAVEFORM] = "confirm waveform block",
        [MINIMATE_WRITE_TRIGGER] = "write trigger block",
        [MINIMATE_COMMIT_TRIGGER] = "confirm trigger block",
        [MINIMATE_START_MONITORING] = "start monitoring",
        [MINIMATE_STOP_MONITORING] = "stop monitoring",
        [MINIMATE_TEST_TRIGGER] = "trigger test",
        [MINIMATE_COMMIT_ERASE] = "confirm erase",
        [MINIMATE_BEGIN_ERASE] = "begin erase",
    };
    return names[command];
}

/* Returns the sum of the bytes. */
static uint8_t put_escaped(struct wire_writer *writer, const uint8_t *bytes, size_t size)
{
    uint8_t sum = 0;
    for (size_t i = 0; i < size; i++) {
        if (bytes[i] == STX || bytes[i] == ETX || bytes[i] == EOT || bytes[i] == DLE)
            wire_put_u8(writer, DLE);
        wire_put_u8(writer, bytes[i]);
        sum += bytes[i];
    }
    return sum;
}

void minimate_frame_write(struct wire_writer *writer, const struct minimate_frame *frame)
{
    uint8_t bytes[MINIMATE_HEADER_SIZE] = {0};
    struct wire_writer header = wire_writer(bytes, sizeof bytes);
    wire_put_be(&header, frame->is_reply ? DLE : DLE << 8, 2);
    wire_put_u8(&header, frame->is_reply ? UINT8_MAX - frame->command : frame->command);
    wire_put_be(&header, frame->length, 3);
    wire_put_be(&header, frame->address, 4);
    wire_put_be(&header, frame->selector, 4);

    wire_put_u8(writer, frame->is_reply ? DLE : ACK);
    wire_put_u8(writer, STX);
    uint8_t sum = put_escaped(writer, bytes, sizeof bytes);
    sum += put_escaped(writer, frame->body, frame->size);
    put_escaped(writer, &sum, 1);
    wire_put_u8(writer, ETX);
}

bool minimate_reply_is_arriving(const struct minimate_splitter *splitter, uint8_t command)
{
    return splitter->in_frame && splitter->is_reply &&
           (splitter->size < 3 || splitter->payload[2] == UINT8_MAX - command);
}

bool minimate_splitter_is_busy(const struct minimate_splitter *splitter)
{
    return splitter->in_frame || splitter->previous == DLE;
}

void minimate_splitter_reset(struct minimate_splitter *splitter)
{
    splitter->in_frame = splitter->is_escaped = false;
    splitter->previous = 0;
}

static enum minimate_split end_frame(struct minimate_splitter *splitter,
                                     struct minimate_frame *frame)
{
    struct wire_reader payload = wire_reader(splitter->payload, splitter->size);
    struct wire_reader summed = payload;
    uint8_t sum = 0;
    while (summed.left > 1)
        sum += wire_u8(&summed);
    minimate_splitter_reset(splitter);

    *frame = (struct minimate_frame){.is_reply = splitter->is_reply};
    wire_skip(&payload, 2);
    frame->command = wire_u8(&payload);
    if (frame->is_reply)
        frame->command = UINT8_MAX - frame->command;
    wire_skip(&payload, 1);
    frame->length = wire_u16be(&payload);
    frame->address = wire_u32be(&payload);
    frame->selector = wire_u32be(&payload);
    wire_skip(&payload, 2);
    if (payload.left == 0)
        return MINIMATE_SPLIT_DAMAGED;
    frame->size = payload.left - 1;
    frame->body = wire_take(&payload, frame->size);
    return wire_u8(&payload) == sum ? MINIMATE_SPLIT_FRAME : MINIMATE_SPLIT_DAMAGED;
}

static enum minimate_split hunt(struct minimate_splitter *splitter, uint8_t byte)
{
    uint8_t previous = splitter->previous;
    splitter->previous = byte;
    splitter->in_frame = byte == STX && (previous == DLE || previous == ACK);
    splitter->is_reply = previous == DLE;
    splitter->is_escaped = false;
    splitter->size = 0;
    return previous == ACK && byte == ETX ? MINIMATE_SPLIT_WAKE : MINIMATE_SPLIT_EMPTY;
}

static enum minimate_split take(struct minimate_splitter *splitter, uint8_t byte,
                                struct minimate_frame *frame)
{
    bool was_escaped = splitter->is_escaped;
    splitter->is_escaped = byte == DLE && !was_escaped;
    if (splitter->is_escaped) {
        splitter->previous = byte;
        return MINIMATE_SPLIT_EMPTY;
    }
    /* Noise can look like a start, but seldom goes on as a header does. */
    if (splitter->size < 2 && byte != ((splitter->size == 1) == splitter->is_reply ? DLE : 0))
        return hunt(splitter, byte);
    if (byte == ETX && !was_escaped)
        return end_frame(splitter, frame);
    if (splitter->size == sizeof splitter->payload) {
        end_frame(splitter, frame);
        return MINIMATE_SPLIT_DAMAGED;
    }
    splitter->previous = byte;
    splitter->payload[splitter->size++] = byte;
    return MINIMATE_SPLIT_EMPTY;
}

enum minimate_split minimate_split(struct minimate_splitter *splitter, struct wire_reader *input,
                                   struct minimate_frame *frame)
{
    enum minimate_split found = MINIMATE_SPLIT_EMPTY;
    while (found == MINIMATE_SPLIT_EMPTY && input->left > 0) {
        uint8_t byte = wire_u8(input);
        found = splitter->in_frame ? take(splitter, byte, frame) : hunt(splitter, byte);
    }
    return found;
}

void minimate_count_leads(struct minimate_leads *leads, const uint8_t *bytes, size_t size)
{
    /* With the first byte of a header, as the same three can lie within a body. */
    for (size_t i = 0; i < size; i++) {
        leads->last_bytes = leads->last_bytes << 8 | bytes[i];
        leads->count += leads->last_bytes == (ACK << 24 | DLE << 16 | STX << 8);
    }
}
