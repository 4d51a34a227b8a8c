#include "proto/minimate/setup.h"

#include "proto/minimate/search.h"

#include <math.h>

enum {
    /* From the pre-trigger, -0.25 s, which anchors the recording fields. */
    MODE_BEFORE = 7,
    RATE_BEFORE = 6,
    RECORD_TIME_AFTER = 6,
    /* From a channel's unit, "in.". */
    RANGE_BEFORE = 5,
    TRIGGER_BEFORE = 4,
    ALARM_AFTER = 4,
    PER_SECOND_AFTER = 8,
    UNIT_WITHIN = 96, /* of the channel's name */

    NOTE_PADDING_MAX = 24,
    NOTE_LENGTH_MAX = 40,
    LONGEST_RECORD_S = 500
};

const char *const minimate_note_labels[] = {"Project:", "Client:", "User Name:", "Seis Loc:"};

const char *minimate_mode_name(enum minimate_mode mode)
{
    static const char *const names[] = {"unknown", "single shot", "continuous", "histogram",
                                        "histogram and continuous"};
    return names[mode];
}

static bool is_sample_rate(double rate_hz)
{
    return rate_hz == 1024 || rate_hz == 2048 || rate_hz == 4096;
}

static size_t find_anchor(struct wire_reader block)
{
    static const uint8_t anchor[] = {0xbe, 0x80, 0, 0, 0, 0};
    size_t at = RATE_BEFORE;
    for (; (at = minimate_find(block, at, anchor, sizeof anchor)) != MINIMATE_ABSENT; at++) {
        struct wire_reader rate = wire_at(block, at - RATE_BEFORE);
        if (is_sample_rate(wire_u16be(&rate)))
            break;
    }
    return at;
}

static size_t find_levels(struct wire_reader block, size_t channel)
{
    const char *name = minimate_channel_names[channel];
    for (size_t at = 0; (at = minimate_find_channel(block, at, name)) != MINIMATE_ABSENT; at++) {
        struct wire_reader near = wire_at(block, at);
        near.left = near.left < UNIT_WITHIN ? near.left : UNIT_WITHIN;
        size_t unit = minimate_find(near, RANGE_BEFORE, "in.", sizeof "in.");
        if (unit == MINIMATE_ABSENT)
            continue;
        /* A note such as "Long Road" must not claim the levels of the channel after it. */
        bool is_own =
            minimate_find_text(near, unit + PER_SECOND_AFTER, "/s") == unit + PER_SECOND_AFTER;
        for (size_t other = 0; other < MINIMATE_GEOPHONES; other++)
            is_own &= minimate_find_text(near, 1, minimate_channel_names[other]) > unit;
        if (is_own)
            return at + unit;
    }
    return MINIMATE_ABSENT;
}

static size_t label_end(struct wire_reader block, size_t note)
{
    size_t at = minimate_find_text(block, 0, minimate_note_labels[note]);
    return at == MINIMATE_ABSENT ? at : at + strlen(minimate_note_labels[note]);
}

static bool opens_with_label(struct wire_reader text)
{
    text.left = text.left < NOTE_PADDING_MAX ? text.left : NOTE_PADDING_MAX;
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        if (minimate_find_text(text, 0, minimate_note_labels[i]) == 0)
            return true;
    return minimate_find_text(text, 0, "Extended Notes") == 0;
}

/* Where the text of a note starts, past the padding of its label. An empty note gives no sign. */
static size_t find_note(struct wire_reader block, size_t note)
{
    size_t end = label_end(block, note);
    struct wire_reader text = wire_at(block, end);
    for (size_t padding = 0; padding < NOTE_PADDING_MAX && text.left > 0; padding++) {
        struct wire_reader here = text;
        uint8_t byte = wire_u8(&text);
        if (byte != 0 && byte != ' ')
            return byte < ' ' || opens_with_label(here) ? MINIMATE_ABSENT : end + padding;
    }
    return MINIMATE_ABSENT;
}

static void read_recording(struct minimate_setup *setup, struct wire_reader block)
{
    static const enum minimate_mode modes[] = {MINIMATE_SINGLE_SHOT, MINIMATE_CONTINUOUS,
                                               MINIMATE_MODE_UNKNOWN, MINIMATE_HISTOGRAM_ONLY,
                                               MINIMATE_HISTOGRAM_COMBO};
    size_t anchor = find_anchor(block);
    setup->pretrigger_s = -minimate_float_at(block, anchor, 0);
    setup->record_time_s = minimate_float_at(block, anchor, RECORD_TIME_AFTER);
    if (anchor == MINIMATE_ABSENT)
        return;
    struct wire_reader fields = wire_at(block, anchor - RATE_BEFORE);
    setup->sample_rate_hz = wire_u16be(&fields);
    setup->histogram_interval_s = wire_u16be(&fields);
    fields = wire_at(block, anchor - MODE_BEFORE);
    size_t mode = wire_u8(&fields);
    if (!fields.overrun && mode < sizeof modes / sizeof *modes)
        setup->mode = modes[mode];
}

static float range_at(struct wire_reader block, size_t unit)
{
    if (unit == MINIMATE_ABSENT)
        return NAN;
    struct wire_reader field = wire_at(block, unit - RANGE_BEFORE);
    uint8_t range = wire_u8(&field);
    return range > 1 ? NAN : range == 1 ? 1.25F : 10;
}

struct minimate_setup minimate_setup_read(const uint8_t *block, size_t size)
{
    const struct wire_reader whole = wire_reader(block, size);
    struct minimate_setup setup = {0};
    read_recording(&setup, whole);
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        size_t unit = find_levels(whole, i);
        setup.geophones[i].trigger_in_s = minimate_float_at(whole, unit, -TRIGGER_BEFORE);
        setup.geophones[i].alarm_in_s = minimate_float_at(whole, unit, ALARM_AFTER);
        setup.geophones[i].range_in_s = range_at(whole, unit);
    }
    for (size_t i = 0; i < MINIMATE_NOTES; i++)
        minimate_text_read(setup.notes[i], MINIMATE_NOTE_SIZE, wire_at(whole, find_note(whole, i)));
    return setup;
}

/* An empty note is taken to lie as far from the start of its label as all the others do. */
static size_t place_of_note(struct wire_reader block, size_t note)
{
    size_t place = find_note(block, note);
    size_t label = minimate_find_text(block, 0, minimate_note_labels[note]);
    if (place != MINIMATE_ABSENT || label == MINIMATE_ABSENT)
        return place;
    size_t distance = 0;
    size_t witnesses = 0;
    for (size_t i = 0; i < MINIMATE_NOTES; i++) {
        size_t other = find_note(block, i);
        if (other == MINIMATE_ABSENT)
            continue;
        other -= minimate_find_text(block, 0, minimate_note_labels[i]);
        if (witnesses++ > 0 && other != distance)
            return MINIMATE_ABSENT;
        distance = other;
    }
    return witnesses > 0 && label + distance >= label_end(block, note) ? label + distance
                                                                       : MINIMATE_ABSENT;
}

/* The old text and the blanks after it, less a last NUL. */
static size_t room_at(struct wire_reader text)
{
    size_t room = 0;
    for (bool has_ended = false; room <= NOTE_LENGTH_MAX && text.left > 0; room++) {
        if (room > 0 && opens_with_label(text))
            break;
        uint8_t byte = wire_u8(&text);
        if (has_ended && byte != 0)
            break;
        has_ended |= byte == 0;
    }
    return room > 0 ? room - 1 : 0;
}

const char *minimate_setup_put_note(uint8_t *block, size_t size, enum minimate_field field,
                                    const char *text)
{
    const struct wire_reader whole = wire_reader(block, size);
    size_t place = place_of_note(whole, field);
    if (place == MINIMATE_ABSENT)
        return "its place in this setup is not certain; type something there on the unit first";
    text += strspn(text, " ");
    for (const char *at = text; *at; at++)
        if (*at < ' ' || *at > '~' || opens_with_label(wire_reader(at, strlen(at))))
            return "the unit takes plain ASCII only, without the notes' own labels";
    size_t room = room_at(wire_at(whole, place));
    if (strlen(text) > room || room == 0)
        return "the text is too long for its place; no note takes more than 40 characters";
    memset(block + place, 0, room + 1);
    memcpy(block + place, text, strlen(text) + 1);
    return NULL;
}

static const char *put_levels(uint8_t *block, size_t size, int shift, double level_in_s)
{
    const struct wire_reader whole = wire_reader(block, size);
    size_t units[MINIMATE_GEOPHONES];
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        units[i] = find_levels(whole, i);
        float range_in_s = range_at(whole, units[i]);
        if (isnan(range_in_s))
            return "the geophones' levels are not where they are known to be in this setup";
        if (!((float)level_in_s >= range_in_s / 2000 && level_in_s <= range_in_s))
            return "a level is 0.005 to 10 in/s, or up to 1.25 in/s in the sensitive range";
    }
    for (size_t i = 0; i < MINIMATE_GEOPHONES; i++) {
        struct wire_writer writer = wire_writer(block + units[i] + shift, sizeof(float));
        minimate_put_float(&writer, (float)level_in_s);
    }
    return NULL;
}

const char *minimate_setup_put_number(uint8_t *block, size_t size, enum minimate_field field,
                                      double value)
{
    if (field == MINIMATE_TRIGGER_LEVEL || field == MINIMATE_ALARM_LEVEL)
        return put_levels(block, size,
                          field == MINIMATE_ALARM_LEVEL ? ALARM_AFTER : -TRIGGER_BEFORE, value);
    const struct wire_reader whole = wire_reader(block, size);
    size_t anchor = find_anchor(whole);
    if (isnan(minimate_float_at(whole, anchor, RECORD_TIME_AFTER)))
        return "the recording fields are not where they are known to be in this setup";
    struct wire_writer writer = wire_writer(block, size);
    if (field == MINIMATE_SAMPLE_RATE) {
        if (!is_sample_rate(value))
            return "the sample rate is 1024, 2048 or 4096";
        writer.size = anchor - RATE_BEFORE;
        wire_put_be(&writer, (uint64_t)value, 2);
    } else {
        if (!(value >= 1 && value <= LONGEST_RECORD_S))
            return "the record time is 1 to 500 s";
        writer.size = anchor + RECORD_TIME_AFTER;
        minimate_put_float(&writer, (float)value);
    }
    return NULL;
}

const char *const minimate_field_names[] = {"project", "client", "user",        "location",
                                            "trigger", "alarm",  "sample-rate", "record-time"};
