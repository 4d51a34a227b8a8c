#include "src/device/mychron/decode.h"

#include "src/base/text.h"
#include "src/export/kart/rows.h"
#include "src/store/recordings.h"

void mychron_json_put_identity(json_t *object, const struct mychron_identity *identity)
{
    char firmware[16];
    text_format(firmware, sizeof firmware, "%02u.%02u.%02u", identity->firmware[0],
                identity->firmware[1], identity->firmware[2]);
    const bool is_known = identity->serial || identity->product;
    json_put(object, "model", json_text(is_known ? mychron_model(identity) : NULL));
    json_put(object, "product", is_known ? json_integer(identity->product) : json_null());
    json_put(object, "serial", is_known ? json_integer(identity->serial) : json_null());
    json_put(object, "firmware", json_text(is_known ? firmware : NULL));
}

json_t *mychron_info_json(const struct mychron_info *info)
{
    json_t *object = allocated(json_object());
    mychron_json_put_identity(object, &info->identity);
    for (int fact = 0; fact < MYCHRON_FACT_COUNT; fact++)
        json_put(object, mychron_fact_name(fact), json_text(info->facts[fact]));
    json_put(object, "clock", json_text(*info->clock ? info->clock : NULL));
    json_put(object, "memory_locked", json_boolean(info->memory_is_locked));
    return object;
}

json_t *mychron_live_json(const struct mychron_live *live)
{
    json_t *channels = allocated(json_array());
    for (size_t i = 0; i < live->count; i++) {
        json_t *channel = allocated(json_object());
        json_put(channel, "name", json_text(live->channels[i].name));
        json_put(channel, "unit", json_text(live->channels[i].unit));
        json_put(channel, "value", json_figure(live->values[i], 3));
        json_push(channels, channel);
    }
    return channels;
}

static json_t *list_json(struct wire_reader text)
{
    json_t *rows = allocated(json_array());
    struct mychron_list list;
    struct mychron_row row;
    mychron_list_open(&list, text.next, text.left);
    for (enum mychron_row_kind kind; (kind = mychron_list_next(&list, &row)) != MYCHRON_ROW_NONE;) {
        struct recording recording;
        recording_from_row(&recording, &row);
        if (kind == MYCHRON_ROW_GOOD)
            json_push(rows, recording_facts_json(&recording));
    }
    return rows;
}

static json_t *new_message(const char *type)
{
    json_t *message = allocated(json_object());
    json_put(message, "type", json_text(type));
    return message;
}

/* Bytes are never shown as they came, since the details hold the Wi-Fi password. */
static void explain_data(struct mychron_listener *listener, json_t *message,
                         struct wire_reader *list)
{
    struct mychron_info info;
    switch (mychron_block_command(&listener->pulled)) {
    case MYCHRON_LIST:
        *list = wire_reader(listener->data, listener->held);
        json_put(message, "recordings", list_json(*list));
        break;
    case MYCHRON_INFO:
        if (mychron_read_info(&info, listener->data, listener->held))
            json_put(message, "info", mychron_info_json(&info));
        break;
    case MYCHRON_LIVE_TABLE:
        mychron_read_live_table(&listener->live, listener->data, listener->held);
        json_put(message, "channels", mychron_live_json(&listener->live));
        break;
    case MYCHRON_LIVE_VALUES:
        mychron_read_snapshot(&listener->live, listener->data, listener->held);
        json_put(message, "channels", mychron_live_json(&listener->live));
        break;
    default:
        break;
    }
}

/* A chunk as long as a hello or a reply is told from them by having just the length that is due. */
static bool is_chunk(const struct mychron_listener *listener, struct wire_reader payload)
{
    const size_t size = payload.left;
    const uint32_t offset = wire_u32le(&payload);
    if (!listener->is_pulling || payload.left == 0 || offset >= listener->pulled.length)
        return false;
    return (size != MYCHRON_HELLO_SIZE && size != MYCHRON_BLOCK_SIZE) ||
           payload.left == listener->pulled.length - offset ||
           payload.left == listener->pulled.chunk_size;
}

static json_t *take_chunk(struct mychron_listener *listener, struct wire_reader payload,
                          struct wire_reader *list)
{
    json_t *message = new_message("chunk");
    const uint32_t offset = wire_u32le(&payload);
    const size_t missing = listener->pulled.length - offset;
    const size_t size = payload.left < missing ? payload.left : missing;
    json_put(message, "offset", json_integer(offset));
    json_put(message, "size", json_integer((json_int_t)size));
    listener->is_pulling = size < missing;
    if (offset == listener->held && mychron_block_command(&listener->pulled) != MYCHRON_READ &&
        listener->pulled.length <= sizeof listener->data) {
        memcpy(listener->data + offset, payload.next, size);
        listener->held += (uint32_t)size;
        if (!listener->is_pulling)
            explain_data(listener, message, list);
    }
    return message;
}

static json_t *take_block(struct mychron_listener *listener, enum mychron_tag tag,
                          const struct mychron_block *block)
{
    const enum mychron_command command = mychron_block_command(block);
    const enum mychron_status status = mychron_status(block);
    json_t *message = new_message(tag == MYCHRON_STNC ? "command" : "reply");
    json_put(message, "command", json_text(mychron_command_name(command)));
    json_put(message, "code", json_integer(block->code));
    json_put(message, "group", json_integer(block->group));
    json_put(message, "length", json_integer(block->length));
    if (command == MYCHRON_READ || command == MYCHRON_DELETE)
        json_put(message, "path", json_text(block->path));
    listener->is_pulling = tag == MYCHRON_STCP && status == MYCHRON_DONE && block->length > 0;
    listener->pulled = *block;
    listener->held = 0;
    if (tag == MYCHRON_STNC)
        return message;
    json_put(message, "status", json_text(mychron_status_name(status)));
    json_put(message, "chunk_size", json_integer(block->chunk_size));
    if (command == MYCHRON_LIST && !listener->is_pulling &&
        (status == MYCHRON_DONE || status == MYCHRON_FAILED))
        json_put(message, "recordings", allocated(json_array()));
    return message;
}

static json_t *take_frame(struct mychron_listener *listener, const struct mychron_frame *frame,
                          struct wire_reader *list)
{
    struct wire_reader payload = frame->payload;
    struct mychron_block block;
    struct mychron_clock clock;
    char time[MYCHRON_TIME_SIZE];
    uint32_t flags;
    json_t *message;
    if (frame->tag == MYCHRON_STCP && is_chunk(listener, payload))
        return take_chunk(listener, payload, list);
    if (mychron_read_block(payload, &block))
        return take_block(listener, frame->tag, &block);
    if (mychron_read_hello(payload, &flags)) {
        message = new_message("hello");
        json_put(message, "flags", json_integer(flags));
    } else if (mychron_read_clock(payload, &clock)) {
        message = new_message("clock");
        json_put(message, "utc", json_text(mychron_format_time(time, &clock.utc)));
        json_put(message, "local", json_text(mychron_format_time(time, &clock.local)));
    } else if (payload.left == MYCHRON_OFFSET_SIZE) {
        message = new_message("offset");
        json_put(message, "offset", json_integer(wire_u32le(&payload)));
    } else {
        message = new_message("unknown");
        json_put(message, "size", json_integer((json_int_t)payload.left));
    }
    return message;
}

json_t *mychron_listen(struct mychron_listener *listener, struct wire_reader *input,
                       struct wire_reader *list)
{
    struct mychron_frame frame;
    *list = (struct wire_reader){0};
    switch (mychron_split(&listener->splitter, input, &frame)) {
    case MYCHRON_SPLIT_EMPTY:
        return NULL;
    case MYCHRON_SPLIT_FRAME:
        return take_frame(listener, &frame, list);
    default:
        return new_message("damaged");
    }
}

size_t mychron_json_feed(void *state, const uint8_t *bytes, size_t size, FILE *out)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct wire_reader list;
    size_t count = 0;
    for (json_t *message; (message = mychron_listen(state, &input, &list)); count++)
        json_write_line(out, message);
    return count;
}
