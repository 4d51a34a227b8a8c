/* Data messages. They have no length and no sum: the size comes from the definitions, and the
 * closing bracket is the only check. */
#include "proto/xrk/decoder.h"

enum {
    INDEX_SIZE = 2,
    GROUP_MEMBER_LIMIT = 8192,
    FLOAT16_SIZE = 2,
    SHORTEST_MESSAGE = 10,
    TELLING_SEAMS = 4,
    /* An expansion record's first byte, and the two after its field. */
    FORM_PLAIN = 0x008406,
    FORM_LONG = 0x008408,
    FORM_SHORT = 0x018402,
    FORM_TRIPLE = 0x018406,
    FORM_IGNORED_BIT = 0x008000
};

static struct xrk_source *source_of(const struct xrk_decoder *decoder, uint16_t index)
{
    struct xrk_source *sources = decoder->sources.items;
    const size_t place = decoder->source_places[index];
    return place ? &sources[place - 1] : NULL;
}

static struct xrk_group *group_of(const struct xrk_decoder *decoder, uint16_t index)
{
    struct xrk_group *groups = decoder->groups.items;
    const size_t place = decoder->group_places[index];
    return place ? &groups[place - 1] : NULL;
}

/* A channel may be defined again at any point, and keeps its samples. */
void xrk_take_definition(struct xrk_decoder *decoder, struct wire_reader payload)
{
    struct xrk_definition definition;
    if (!xrk_definition_read(&definition, payload))
        return;
    struct xrk_source *source = source_of(decoder, definition.index);
    if (!source && decoder->sources.count < XRK_CHANNEL_LIMIT) {
        source = xrk_list_add(decoder, &decoder->sources, sizeof *source);
        decoder->source_places[definition.index] = source ? (uint16_t)decoder->sources.count : 0;
    }
    if (!source)
        return;
    source->definition = definition;
    source->step_ms = (int32_t)(definition.period_us / 1000);
    if (source->channel.capacity == 0)
        source->channel.is_wide = xrk_type_is_wide(definition.type);
    source->quick_type = xrk_quick_type(&definition, &source->channel);
    decoder->definitions_read++;
}

void xrk_take_group(struct xrk_decoder *decoder, struct wire_reader payload)
{
    const uint16_t index = wire_u16le(&payload);
    const size_t count = wire_u16le(&payload);
    const struct wire_reader members = wire_slice(&payload, count * INDEX_SIZE);
    if (payload.overrun || count > GROUP_MEMBER_LIMIT)
        return;
    struct xrk_group *group = group_of(decoder, index);
    if (!group && decoder->groups.count < XRK_CHANNEL_LIMIT) {
        group = xrk_list_add(decoder, &decoder->groups, sizeof *group);
        decoder->group_places[index] = group ? (uint16_t)decoder->groups.count : 0;
    }
    if (!group)
        return;
    free(group->places);
    *group = (struct xrk_group){.members = members};
}

/* A group may be defined before its members, and a member's size may change. */
static size_t group_size(struct xrk_decoder *decoder, struct xrk_group *group)
{
    if (group->sized_at == decoder->definitions_read)
        return group->size;
    group->sized_at = decoder->definitions_read;
    group->size = group->place_count = 0;
    if (!group->places)
        group->places = malloc(group->members.left + 1);
    decoder->out_of_memory |= !group->places;
    for (struct wire_reader members = group->members; group->places && members.left > 0;) {
        const uint16_t index = wire_u16le(&members);
        const struct xrk_source *member = source_of(decoder, index);
        if (!member || member->definition.size == 0)
            continue;
        group->places[group->place_count++] = decoder->source_places[index] - 1;
        group->size += member->definition.size;
    }
    return group->size;
}

/* The logger can break a message off and write header messages after it. A bracket in those must
 * not pass for the end. */
static bool runs_into_header(struct xrk_decoder *decoder, const uint8_t *body, size_t size,
                             size_t bytes_after)
{
    struct wire_reader rest = wire_reader(body, size + bytes_after);
    struct xrk_header header;
    return xrk_header_find(&rest, size < XRK_USUAL_BODY_LIMIT ? size : XRK_USUAL_BODY_LIMIT,
                           &header, &decoder->search_budget);
}

/* A damaged count can reach over thousands of messages to some bracket. Their seams show it,
 * except where inflating has garbled them too; there, no unusually long message is believed. */
static bool swallows_messages(const struct xrk_recording *recording, const uint8_t *long_body)
{
    if (recording->condition == XRK_DAMAGED && recording->repairs.skipped_bytes > 0)
        return true;
    struct wire_reader start = wire_reader(long_body, XRK_USUAL_BODY_LIMIT);
    size_t seams = 0;
    for (uint16_t pair = 0; start.left > 0;) {
        pair = (uint16_t)(pair << 8 | wire_u8(&start));
        struct wire_reader after = start;
        const uint8_t kind = wire_u8(&after);
        seams += pair == (')' << 8 | '(') && (kind == 'S' || kind == 'M' || kind == 'G');
    }
    return seams >= TELLING_SEAMS;
}

/* Takes the rest of a message: `size` bytes of samples, and the bracket. NULL if it is not sound.
 */
static const uint8_t *take_body(struct xrk_decoder *decoder, struct wire_reader *message,
                                size_t size)
{
    const uint8_t *body = wire_take(message, size);
    if (size == 0 || wire_u8(message) != ')')
        return NULL;
    struct wire_reader after = *message;
    const uint8_t next = wire_u8(&after);
    const bool leads_on = next == '(' || (next == '<' && wire_u8(&after) == 'h');
    if (size > XRK_USUAL_BODY_LIMIT && swallows_messages(decoder->recording, body))
        return NULL;
    return leads_on || !runs_into_header(decoder, body, size, message->left + 1) ? body : NULL;
}

static bool take_samples(struct xrk_decoder *decoder, struct wire_reader *message,
                         struct xrk_source *source, int32_t time_ms, size_t count)
{
    if (!source || count == 0)
        return source && wire_u8(message) == ')';
    const uint8_t *slots = take_body(decoder, message, count * source->definition.size);
    if (!slots)
        return false;
    xrk_clock_tick(&decoder->clock, time_ms);
    xrk_add_samples(decoder, source, time_ms, slots, count);
    return true;
}

static bool take_group_samples(struct xrk_decoder *decoder, struct wire_reader *message,
                               struct xrk_group *group, int32_t time_ms)
{
    const uint8_t *slots = group ? take_body(decoder, message, group_size(decoder, group)) : NULL;
    if (!slots)
        return false;
    xrk_clock_tick(&decoder->clock, time_ms);
    for (size_t i = 0; i < group->place_count; i++) {
        struct xrk_source *member = (struct xrk_source *)decoder->sources.items + group->places[i];
        xrk_add_samples(decoder, member, time_ms, slots, 1);
        slots += member->definition.size;
    }
    return true;
}

static bool take_expansion(struct xrk_decoder *decoder, struct wire_reader *message)
{
    uint32_t form = (uint32_t)wire_u8(message) << 16;
    const uint16_t field = wire_u16le(message);
    form |= wire_u16be(message) | FORM_IGNORED_BIT;
    const int32_t time_ms =
        form == FORM_SHORT || form == FORM_TRIPLE ? 0 : wire_signed(wire_u32le(message), 32);
    if (form == FORM_PLAIN)
        return (field & 7) == 4 &&
               take_samples(decoder, message, source_of(decoder, field >> 3), time_ms, 1);
    const bool is_long = form == FORM_LONG;
    const size_t count = is_long ? 2 : form == FORM_TRIPLE ? 3 : 1;
    if (count == 1 && form != FORM_SHORT)
        return false;
    const uint8_t *values = take_body(decoder, message, count * FLOAT16_SIZE);
    if (!values)
        return false;
    if (is_long)
        xrk_clock_tick(&decoder->clock, time_ms);
    xrk_take_expansion(decoder, field, time_ms, values, count);
    return true;
}

static bool take_message(struct xrk_decoder *decoder, struct wire_reader *message)
{
    if (message->left < SHORTEST_MESSAGE || wire_u8(message) != '(')
        return false;
    const uint8_t kind = wire_u8(message);
    if (kind == 'c')
        return take_expansion(decoder, message);
    const int32_t time_ms = wire_signed(wire_u32le(message), 32);
    const uint16_t index = wire_u16le(message);
    if (kind == 'S')
        return take_samples(decoder, message, source_of(decoder, index), time_ms, 1);
    if (kind == 'M')
        return take_samples(decoder, message, source_of(decoder, index), time_ms,
                            wire_u16le(message));
    return kind == 'G' && take_group_samples(decoder, message, group_of(decoder, index), time_ms);
}

bool xrk_take_data(struct xrk_decoder *decoder, struct wire_reader *reader)
{
    struct wire_reader stream = wire_reader(reader->next, reader->left);
    do {
        xrk_take_quickly(decoder, &stream);
        decoder->bytes_left = stream.left;
    } while (take_message(decoder, &stream));
    const size_t taken = reader->left - decoder->bytes_left;
    wire_skip(reader, taken);
    return taken > 0;
}
