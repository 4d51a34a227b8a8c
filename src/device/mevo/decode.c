#include "src/device/mevo/decode.h"

#include "proto/mevo/catalogue.h"
#include "proto/mevo/message.h"
#include "src/base/text.h"

#include <math.h>

enum {
    DECIMALS = 9,
    LABEL_MIN = 4, /* shorter runs of printable bytes are chance */
};

static json_t *chars_json(struct wire_reader chars)
{
    char text[MEVO_INTERIOR_MAX] = "";
    if (chars.left > 0)
        text_clean(text, sizeof text, chars.next, chars.left);
    return json_text(text_trim(text));
}

static json_t *number_json(const struct mevo_layout *layout, const struct mevo_field *field,
                           size_t index, struct wire_reader payload)
{
    double value = mevo_field_value(layout, field, index, payload);
    bool is_whole = field->format < MEVO_FLOAT40 && field->divisor == 1;
    return is_whole ? json_integer((json_int_t)value) : json_figure(value, DECIMALS);
}

static json_t *address_json(struct wire_reader reader)
{
    char text[sizeof "255.255.255.255"] = "";
    for (int i = 0; i < 4; i++)
        text_append(text, sizeof text, "%s%u", i ? "." : "", wire_u8(&reader));
    return json_text(text);
}

static json_t *field_json(const struct mevo_layout *layout, const struct mevo_field *field,
                          struct wire_reader payload)
{
    struct wire_reader at = wire_at(payload, field->offset);
    if (field->format == MEVO_IPV4)
        return address_json(at);
    if (field->format == MEVO_CHARS || field->format == MEVO_BYTES) {
        at = wire_slice(&at, field->count ? field->count : at.left);
        return field->format == MEVO_CHARS ? chars_json(at) : json_hex(at.next, at.left);
    }
    if (field->count == 1)
        return number_json(layout, field, 0, payload);
    json_t *array = allocated(json_array());
    for (size_t i = 0; i < field->count; i++)
        json_push(array, number_json(layout, field, i, payload));
    return array;
}

static void put_fields(json_t *object, const struct mevo_layout *layout, struct wire_reader payload)
{
    for (size_t i = 0; i < layout->field_count; i++)
        json_put(object, layout->fields[i].name, field_json(layout, &layout->fields[i], payload));
}

static json_t *records_json(const struct mevo_layout *layout, struct wire_reader records,
                            size_t limit)
{
    json_t *array = allocated(json_array());
    for (size_t i = 0; i < limit && records.left >= layout->size; i++) {
        json_t *record = allocated(json_object());
        put_fields(record, layout, wire_slice(&records, layout->size));
        json_push(array, record);
    }
    return array;
}

static json_t *samples_json(const struct mevo_frame *frame)
{
    struct mevo_message message;
    json_t *array = allocated(json_array());
    size_t count = mevo_decode(frame, &message) ? message.profile.count : 0;
    for (size_t i = 0; i < count; i++)
        json_push(array, json_figure(message.profile.speed_mps[i], 3));
    return array;
}

/* The size of a page's header is not published, so the entries start at the first that parses. */
static json_t *parameters_json(struct wire_reader dump)
{
    enum {
        HEADER_MAX = 8
    };
    json_t *array = allocated(json_array());
    struct mevo_parameter parameter;
    for (int skipped = 0; skipped < HEADER_MAX && json_array_size(array) == 0; skipped++) {
        wire_skip(&dump, 1);
        while (mevo_next_parameter(&dump, &parameter)) {
            json_t *entry = allocated(json_object());
            json_put(entry, "parameter", json_integer(parameter.id));
            json_put(entry, "value", json_figure(parameter.value, DECIMALS));
            json_push(array, entry);
        }
    }
    return array;
}

/* Names and dates, in a payload whose offsets are not published. */
static json_t *labels_json(struct wire_reader payload)
{
    json_t *array = allocated(json_array());
    wire_skip(&payload, 1);
    while (payload.left > 0) {
        struct wire_reader start = payload;
        size_t length = 0;
        for (uint8_t byte; (byte = wire_u8(&payload)) >= ' ' && byte <= '~';)
            length++;
        if (length >= LABEL_MIN)
            json_push(array, chars_json(wire_slice(&start, length)));
    }
    return array;
}

static void put_extra(json_t *object, enum mevo_extra extra, const struct mevo_frame *frame)
{
    struct wire_reader payload = mevo_payload(frame);
    switch (extra) {
    case MEVO_EXTRA_NONE:
        break;
    case MEVO_EXTRA_TEXT:
        json_put(object, "text", chars_json(mevo_text(frame)));
        break;
    case MEVO_EXTRA_ANTENNAS:
        json_put(object, "antennas",
                 records_json(&mevo_antenna_layout, wire_at(payload, 1), MEVO_ANTENNAS));
        break;
    case MEVO_EXTRA_SAMPLES:
        json_put(object, "speeds_mps", samples_json(frame));
        break;
    case MEVO_EXTRA_BALL_POINTS:
        json_put(object, "points",
                 records_json(&mevo_ball_point_layout, wire_at(payload, MEVO_BALL_PAGE_HEADER),
                              mevo_has_ball_points(frame) ? SIZE_MAX : 0));
        break;
    case MEVO_EXTRA_CLUB_POINTS:
        json_put(object, "points",
                 records_json(&mevo_club_point_layout, wire_at(payload, 1), SIZE_MAX));
        break;
    case MEVO_EXTRA_PARAMETERS:
        json_put(object, "parameters", parameters_json(payload));
        /* fall through */
    case MEVO_EXTRA_BYTES:
        json_put(object, "labels", labels_json(payload));
        json_put(object, "payload", json_hex(frame->payload, frame->size));
        break;
    }
}

json_t *mevo_frame_json(const struct mevo_frame *frame)
{
    const struct mevo_entry *entry = mevo_look_up(frame);
    char code[3];
    json_t *object = allocated(json_object());
    json_put(object, "type", json_text(entry ? entry->name : "unknown"));
    json_put(object, "code", json_text(text_format(code, sizeof code, "%02X", frame->type)));
    json_put(object, "source", json_text(mevo_node_name(frame->source)));
    json_put(object, "dest", json_text(mevo_node_name(frame->dest)));
    json_put(object, "size", json_integer((json_int_t)frame->size));
    if (entry && entry->layout && entry->layout->size > frame->size) {
        json_put(object, "error", json_text("short payload"));
        return object;
    }
    if (entry && entry->layout)
        put_fields(object, entry->layout, mevo_payload(frame));
    put_extra(object, entry ? entry->extra : MEVO_EXTRA_BYTES, frame);
    return object;
}

size_t mevo_json_feed(void *state, const uint8_t *bytes, size_t size, FILE *out)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct mevo_frame frame;
    enum mevo_split found;
    size_t count = 0;
    while ((found = mevo_split(state, &input, &frame)) != MEVO_SPLIT_EMPTY) {
        if (found == MEVO_SPLIT_FRAME) {
            json_write_line(out, mevo_frame_json(&frame));
            count++;
        }
    }
    return count;
}
