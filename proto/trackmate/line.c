#include "proto/trackmate/line.h"

enum {
    SOH = 0x01,
    FIELD_LIMIT = 9,
    ID_DIGITS = 12,
    SECONDS_DIGITS = 7
};
enum {
    ILAP_FIELDS = 4,
    FEWEST_PASSING_FIELDS = 6,
    NUMBERED_STATUS_FIELDS = 6
};

static struct wire_reader take_until(struct wire_reader *text, uint8_t separator)
{
    const uint8_t *end = text->left > 0 ? memchr(text->next, separator, text->left) : NULL;
    struct wire_reader part = wire_slice(text, end ? (size_t)(end - text->next) : text->left);
    wire_skip(text, end != NULL);
    return part;
}

static int64_t number_in(struct wire_reader field, size_t most_digits)
{
    if (field.left == 0 || field.left > most_digits)
        return TRACKMATE_ABSENT;
    int64_t value = 0;
    while (field.left > 0) {
        uint8_t digit = wire_u8(&field) - '0';
        if (digit > 9)
            return TRACKMATE_ABSENT;
        value = value * 10 + digit;
    }
    return value;
}

static int64_t milliseconds_in(struct wire_reader field)
{
    int64_t seconds = number_in(take_until(&field, '.'), SECONDS_DIGITS);
    if (seconds == TRACKMATE_ABSENT)
        return TRACKMATE_ABSENT;
    int64_t time_ms = seconds * 1000;
    for (int64_t worth_ms = 100; field.left > 0; worth_ms /= 10) {
        uint8_t digit = wire_u8(&field) - '0';
        if (digit > 9)
            return TRACKMATE_ABSENT;
        time_ms += digit * worth_ms;
    }
    return time_ms;
}

static bool read_passing(const struct wire_reader *fields, size_t count,
                         struct trackmate_message *message)
{
    bool is_ilap = count == ILAP_FIELDS;
    message->type = TRACKMATE_PASSING;
    message->transponder = number_in(fields[is_ilap ? 2 : 3], ID_DIGITS);
    message->time_ms = milliseconds_in(fields[is_ilap ? 3 : 4]);
    message->hits = number_in(fields[5], ID_DIGITS);
    message->strength = number_in(fields[6], ID_DIGITS);
    if (is_ilap)
        message->sequence = TRACKMATE_ABSENT;
    else if (count < FEWEST_PASSING_FIELDS || message->sequence == TRACKMATE_ABSENT)
        return false;
    return message->transponder != TRACKMATE_ABSENT && message->time_ms != TRACKMATE_ABSENT;
}

/* The trailer looks like a checksum, but is a constant. */
static bool read_line(struct wire_reader line, struct trackmate_message *message)
{
    struct wire_reader fields[FIELD_LIMIT] = {0};
    size_t count = 0;
    while (count < FIELD_LIMIT && line.left > 0)
        fields[count++] = take_until(&line, '\t');
    /* One home-made timer sends a space for SOH. */
    if (fields[0].left == 2 && wire_u8(&fields[0]) != ' ')
        return false;
    if (fields[0].left != 1)
        return false;
    *message = (struct trackmate_message){.decoder = number_in(fields[1], ID_DIGITS),
                                          .sequence = number_in(fields[2], ID_DIGITS)};
    switch (wire_u8(&fields[0])) {
    case '@':
        return read_passing(fields, count, message);
    case '#':
        message->type = TRACKMATE_HEARTBEAT;
        return message->sequence != TRACKMATE_ABSENT;
    case '$':
    case '%':
        /* A CalX numbers its status lines; a reply to a command has other fields there. */
        message->type = TRACKMATE_STATUS;
        if (count != NUMBERED_STATUS_FIELDS || wire_u8(&fields[count - 1]) != 'x')
            message->sequence = TRACKMATE_ABSENT;
        return message->decoder != TRACKMATE_ABSENT;
    default:
        return false;
    }
}

bool trackmate_parse(struct trackmate_parser *parser, struct wire_reader *input,
                     struct trackmate_message *message)
{
    while (input->left > 0) {
        uint8_t byte = wire_u8(input);
        if (byte != SOH && byte != '\n') {
            if (parser->size == TRACKMATE_LINE_LIMIT)
                parser->overlong = true;
            else if (byte != '\r')
                parser->line[parser->size++] = byte;
            continue;
        }
        size_t size = parser->size;
        bool whole = byte == '\n' && !parser->overlong;
        parser->size = 0;
        parser->overlong = false;
        if (whole && read_line(wire_reader(parser->line, size), message))
            return true;
        parser->rejected += size > 0;
    }
    return false;
}
