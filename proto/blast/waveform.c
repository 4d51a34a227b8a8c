#include "proto/blast/waveform.h"

#include "proto/blast/layout.h"

enum {
    IDENTIFIER_SIZE = 4,
    /* From the end of a segment's deltas to the next one's mode. */
    BOUNDARY_SIZE = RECORD_WORD_SIZE + 2 + IDENTIFIER_SIZE,
    ABSOLUTE_MODE = 0x0100,
    PACKED_MODE = 0x0003
};

static bool add_delta(struct blast_trace *trace, uint32_t bits, unsigned width)
{
    const int32_t sum = (int32_t)trace->values[trace->count - 1] + wire_signed(bits, width);
    return blast_trace_add(trace, (float)wire_signed((uint32_t)sum, 16));
}

static bool read_leading_samples(struct blast_trace *trace, struct wire_reader *reader)
{
    const int32_t first = wire_signed(wire_u16be(reader), 16);
    const int32_t second = wire_signed(wire_u16be(reader), 16);
    return !reader->overrun && blast_trace_add(trace, (float)first) &&
           blast_trace_add(trace, (float)second);
}

/* Four high nibbles come first, then the four low bytes. */
static bool read_12_bit_group(struct blast_trace *trace, struct wire_reader *deltas)
{
    const uint32_t nibbles = wire_u16be(deltas);
    bool ok = true;
    for (int shift = 12; ok && shift >= 0; shift -= 4)
        ok = add_delta(trace, (nibbles >> shift & 0xF) << 8 | wire_u8(deltas), 12);
    return ok;
}

static bool read_block(struct blast_trace *trace, struct wire_reader *reader)
{
    const uint16_t tag = wire_u16be(reader);
    const unsigned type = tag >> BLOCK_COUNT_BITS;
    const size_t count = tag & ((1U << BLOCK_COUNT_BITS) - 1);
    if (type > BLOCK_16_BIT || count == 0 || (type == BLOCK_4_BIT && count % 2 != 0) ||
        (type == BLOCK_12_BIT && count % 4 != 0))
        return false;
    const unsigned width = 4 * type;
    struct wire_reader deltas = wire_slice(reader, count * width / 8);
    bool ok = !reader->overrun;
    for (const size_t end = trace->count + count; ok && trace->count < end;) {
        if (type == BLOCK_ZEROS) {
            ok = add_delta(trace, 0, 1);
        } else if (type == BLOCK_4_BIT) {
            const uint8_t pair = wire_u8(&deltas);
            ok = add_delta(trace, pair >> 4, width) && add_delta(trace, pair, width);
        } else if (type == BLOCK_12_BIT) {
            ok = read_12_bit_group(trace, &deltas);
        } else {
            ok = add_delta(trace, (uint32_t)wire_be(&deltas, width / 8), width);
        }
    }
    return ok;
}

bool waveform_read_segment(struct blast_trace *trace, struct wire_reader segment)
{
    bool ok = read_leading_samples(trace, &segment);
    while (ok && segment.left > 0)
        ok = read_block(trace, &segment);
    return ok;
}

/* Which channel the next segment belongs to. */
struct rotation {
    struct blast_trace *traces;
    size_t segments;
    size_t channels;
    bool is_labelled; /* every identifier so far has named its channel */
};

static struct rotation start_rotation(struct blast_trace *traces)
{
    return (struct rotation){.traces = traces, .channels = BLAST_CHANNELS, .is_labelled = true};
}

/* With the microphone switched off, Tran comes round again after Long. */
static size_t next_channel(struct rotation *rotation, uint8_t label)
{
    if (rotation->segments == BLAST_MIC && rotation->is_labelled && label == SEGMENT_FIRST_CHANNEL)
        rotation->channels = BLAST_GEOPHONES;
    return rotation->segments % rotation->channels;
}

static void advance(struct rotation *rotation, uint8_t label)
{
    rotation->is_labelled &=
        label == SEGMENT_FIRST_CHANNEL + rotation->segments % rotation->channels;
    rotation->segments++;
}

/* A round of short segments is the last: what follows is the trailer, whatever it looks like. */
static bool is_finished(const struct rotation *rotation)
{
    return rotation->segments % rotation->channels == 0 &&
           rotation->traces[BLAST_TRAN].count % SEGMENT_SAMPLES != 0;
}

static uint16_t peek(struct wire_reader reader, size_t offset)
{
    wire_skip(&reader, offset);
    return wire_u16be(&reader);
}

/* The footer may be the last record, or follow it. */
static bool at_end(struct wire_reader records)
{
    return records.left == 0 ||
           (records.left == IMAGE_FOOTER_SIZE && peek(records, 0) == IMAGE_FOOTER_MARK);
}

static bool is_chain(struct wire_reader image)
{
    while (!at_end(image))
        wire_skip(&image, wire_u16be(&image));
    return !image.overrun;
}

static bool names_channel(uint8_t label)
{
    return label >= SEGMENT_FIRST_CHANNEL && label < SEGMENT_FIRST_CHANNEL + BLAST_CHANNELS;
}

/* From a record's identifier on. */
static bool is_in_other_mode(struct wire_reader record)
{
    const uint16_t mode = peek(record, IDENTIFIER_SIZE);
    return names_channel(wire_u8(&record)) && (mode == ABSOLUTE_MODE || mode == PACKED_MODE);
}

enum chain_result {
    CHAIN_READ,
    CHAIN_BROKEN,
    CHAIN_OTHER_MODE
};

static enum chain_result read_record(struct rotation *rotation, struct wire_reader record)
{
    if (is_in_other_mode(record))
        return CHAIN_OTHER_MODE;
    const uint8_t label = wire_u8(&record);
    wire_skip(&record, IDENTIFIER_SIZE - 1);
    const uint16_t mode = wire_u16be(&record);
    if (mode != SEGMENT_DELTA_MODE || record.left < RECORD_WORD_SIZE ||
        (!names_channel(label) && rotation->is_labelled && rotation->segments > BLAST_CHANNELS))
        return CHAIN_READ;
    if (!waveform_read_segment(&rotation->traces[next_channel(rotation, label)],
                               wire_slice(&record, record.left - RECORD_WORD_SIZE)))
        return CHAIN_BROKEN;
    advance(rotation, label);
    return CHAIN_READ;
}

static enum chain_result read_chain(struct blast_trace *traces, struct wire_reader records)
{
    struct rotation rotation = start_rotation(traces);
    enum chain_result result = CHAIN_READ;
    while (result == CHAIN_READ && !at_end(records) && !is_finished(&rotation)) {
        result = read_record(&rotation, wire_slice(&records, wire_u16be(&records)));
        /* The first record is a segment, unless the lengths add up only by chance. */
        if (result == CHAIN_READ && rotation.segments == 0)
            return CHAIN_BROKEN;
    }
    return result == CHAIN_READ && rotation.segments < BLAST_GEOPHONES ? CHAIN_BROKEN : result;
}

/* Reads blocks up to a boundary, and returns whether there is one. A closing block can also turn
 * up in mid-segment, so the other channels go by `goal`, the length that Tran has reached. */
static bool scan_segment(struct blast_trace *trace, struct wire_reader *reader, size_t goal)
{
    const size_t full = trace->count + SEGMENT_SAMPLES;
    bool ok = read_leading_samples(trace, reader);
    while (ok) {
        const bool is_closing = peek(*reader, 0) == BLOCK_CLOSING_TAG;
        ok = read_block(trace, reader);
        const bool at_boundary = ok && peek(*reader, BOUNDARY_SIZE) == SEGMENT_DELTA_MODE;
        if (goal > 0 ? trace->count >= goal : trace->count == full || (is_closing && at_boundary))
            return at_boundary;
    }
    return false;
}

/* For an image whose lengths do not add up: goes by the tags alone. */
static enum chain_result scan(struct blast_trace *traces, struct wire_reader reader)
{
    struct rotation rotation = start_rotation(traces);
    for (bool more = true; more && !is_finished(&rotation);) {
        wire_skip(&reader, 2);
        const uint8_t label = wire_u8(&reader);
        wire_skip(&reader, IDENTIFIER_SIZE - 1);
        if (wire_u16be(&reader) != SEGMENT_DELTA_MODE)
            break;
        const size_t channel = next_channel(&rotation, label);
        more = scan_segment(&traces[channel], &reader,
                            channel == BLAST_TRAN ? 0 : traces[BLAST_TRAN].count);
        advance(&rotation, label);
        wire_skip(&reader, RECORD_WORD_SIZE);
        if (!is_finished(&rotation) && is_in_other_mode(wire_at(reader, 2)))
            return CHAIN_OTHER_MODE;
    }
    return traces[BLAST_LONG].count > 0 ? CHAIN_READ : CHAIN_BROKEN;
}

static void clear(struct blast_trace *traces)
{
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        blast_trace_clear(&traces[channel]);
}

const char *waveform_decode(struct blast_trace traces[static BLAST_CHANNELS],
                            struct wire_reader image)
{
    const struct wire_reader body = wire_at(image, IMAGE_BODY_AT);
    enum chain_result result = is_chain(image) ? read_chain(traces, body) : CHAIN_BROKEN;
    if (result == CHAIN_BROKEN) {
        clear(traces);
        result = scan(traces, body);
    }
    if (result == CHAIN_READ)
        return NULL;
    clear(traces);
    if (result == CHAIN_OTHER_MODE)
        return "The samples are coded in a way that is not known.";
    return "No samples could be decoded.";
}
