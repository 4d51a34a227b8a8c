#include "proto/blast/waveform.h"

#include "proto/blast/layout.h"

enum {
    /* From the end of a segment's deltas to the next one's mode. */
    BOUNDARY_SIZE = RECORD_WORD_SIZE + RECORD_LENGTH_SIZE + SEGMENT_IDENTIFIER_SIZE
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

/* Which channel the next segment belongs to. That an identifier names its channel is not certain,
 * so the order decides, and the identifiers must only not speak against it. */
struct rotation {
    size_t segments;
    size_t channels;
    uint8_t last_label;
    bool is_labelled;   /* every identifier so far has named its channel */
    bool is_rising;     /* each has been one more than the last */
    bool has_any_label; /* one has named some channel */
};

static struct rotation start_rotation(void)
{
    return (struct rotation){.channels = BLAST_CHANNELS, .is_labelled = true, .is_rising = true};
}

static size_t next_channel(struct rotation *rotation, uint8_t label)
{
    /* With the microphone switched off, Tran comes round again after Long. */
    if (rotation->segments == BLAST_MIC && rotation->is_labelled && label == SEGMENT_FIRST_CHANNEL)
        rotation->channels = BLAST_GEOPHONES;
    const size_t channel = rotation->segments % rotation->channels;
    rotation->is_labelled &= label == SEGMENT_FIRST_CHANNEL + channel;
    rotation->is_rising &= rotation->segments == 0 || label == (uint8_t)(rotation->last_label + 1);
    rotation->has_any_label |= label_names_channel(label);
    rotation->last_label = label;
    rotation->segments++;
    return channel;
}

static bool is_in_order(const struct rotation *rotation)
{
    return rotation->is_labelled || rotation->is_rising || !rotation->has_any_label;
}

/* A short segment is its channel's last. */
static bool is_finished(const struct blast_trace *trace)
{
    return trace->count % SEGMENT_SAMPLES != 0;
}

static uint16_t peek(struct wire_reader reader, size_t offset)
{
    wire_skip(&reader, offset);
    return wire_u16be(&reader);
}

enum result {
    RESULT_READ,
    RESULT_NO_SEGMENTS,
    RESULT_BROKEN,
    RESULT_OTHER_MODE,
    RESULT_OUT_OF_ORDER
};

struct decoding {
    struct blast_trace *traces;
    struct rotation rotation;
    struct leftovers leftovers;
    bool goes_by_labels;
};

static void start_again(struct decoding *decoding)
{
    for (int channel = 0; channel < BLAST_CHANNELS; channel++)
        blast_trace_clear(&decoding->traces[channel]);
    *decoding = (struct decoding){.traces = decoding->traces, .rotation = start_rotation()};
}

static bool read_segment_record(struct decoding *decoding, struct wire_reader record)
{
    const uint8_t label = wire_u8(&record);
    const size_t in_turn = next_channel(&decoding->rotation, label);
    const size_t channel =
        decoding->goes_by_labels ? (size_t)label - SEGMENT_FIRST_CHANNEL : in_turn;
    leftovers_note_samples(&decoding->leftovers);
    if (channel >= BLAST_CHANNELS || is_finished(&decoding->traces[channel])) {
        leftovers_add(&decoding->leftovers, RECORD_SEGMENT);
        return true;
    }
    wire_skip(&record, SEGMENT_IDENTIFIER_SIZE - 1 + sizeof(uint16_t));
    return record.left >= RECORD_WORD_SIZE &&
           waveform_read_segment(&decoding->traces[channel],
                                 wire_slice(&record, record.left - RECORD_WORD_SIZE));
}

static enum result read_chain(struct decoding *decoding, struct wire_reader records)
{
    const struct rotation *rotation = &decoding->rotation;
    for (struct wire_reader record; chain_next(&records, &record);) {
        const enum record_kind kind = record_kind(record);
        const bool is_first = rotation->segments == 0;
        if (kind == RECORD_OTHER_MODE && !is_finished(&decoding->traces[BLAST_MIC]))
            return RESULT_OTHER_MODE;
        /* The first record is a segment, unless the lengths add up only by chance. */
        if (kind != RECORD_SEGMENT && is_first)
            return RESULT_NO_SEGMENTS;
        if (kind != RECORD_SEGMENT)
            leftovers_add(&decoding->leftovers, kind);
        else if (!read_segment_record(decoding, record))
            return is_first ? RESULT_NO_SEGMENTS : RESULT_BROKEN;
    }
    if (rotation->segments < BLAST_GEOPHONES)
        return RESULT_NO_SEGMENTS;
    return decoding->goes_by_labels || is_in_order(rotation) ? RESULT_READ : RESULT_OUT_OF_ORDER;
}

/* Reads blocks up to a segment's end. A closing block can also turn up in mid-segment, so the other
 * channels go by `goal`, the length that Tran has reached. */
static bool scan_segment(struct blast_trace *trace, struct wire_reader *reader, size_t goal)
{
    const size_t full = trace->count + SEGMENT_SAMPLES;
    if (!read_leading_samples(trace, reader))
        return false;
    for (bool is_over = false; !is_over;) {
        const bool is_closing = peek(*reader, 0) == BLOCK_CLOSING_TAG;
        if (!read_block(trace, reader))
            return false;
        const bool at_boundary = peek(*reader, BOUNDARY_SIZE) == SEGMENT_DELTA_MODE;
        is_over =
            goal > 0 ? trace->count >= goal : trace->count == full || (is_closing && at_boundary);
    }
    return true;
}

/* For an image whose lengths do not add up: goes by the tags alone. */
static enum result scan(struct decoding *decoding, struct wire_reader reader)
{
    struct blast_trace *traces = decoding->traces;
    for (;;) {
        struct wire_reader segment = wire_at(reader, RECORD_LENGTH_SIZE);
        const uint8_t label = wire_u8(&segment);
        wire_skip(&segment, SEGMENT_IDENTIFIER_SIZE - 1);
        if (wire_u16be(&segment) != SEGMENT_DELTA_MODE) {
            if (label_names_channel(label))
                return RESULT_OTHER_MODE;
            break;
        }
        const size_t channel = next_channel(&decoding->rotation, label);
        if (is_finished(&traces[channel]))
            break;
        if (!scan_segment(&traces[channel], &segment,
                          channel == BLAST_TRAN ? 0 : traces[BLAST_TRAN].count))
            return RESULT_BROKEN;
        reader = wire_at(segment, RECORD_WORD_SIZE);
    }
    leftovers_add_rest(&decoding->leftovers, reader);
    if (traces[BLAST_LONG].count == 0)
        return RESULT_NO_SEGMENTS;
    return is_in_order(&decoding->rotation) ? RESULT_READ : RESULT_OUT_OF_ORDER;
}

const char *waveform_decode(struct blast_trace traces[static BLAST_CHANNELS],
                            struct wire_reader image, struct leftovers *leftovers)
{
    static const char *const problems[] = {
        [RESULT_READ] = NULL,
        [RESULT_NO_SEGMENTS] = "No samples could be decoded.",
        [RESULT_BROKEN] = "A segment of the samples could not be decoded.",
        [RESULT_OTHER_MODE] = "The samples are coded in a way that is not known.",
        [RESULT_OUT_OF_ORDER] = "A segment is missing, or belongs to a channel that is not known.",
    };
    const struct wire_reader body = wire_at(image, IMAGE_BODY_AT);
    struct decoding decoding = {.traces = traces, .rotation = start_rotation()};
    enum result result = chain_is_whole(image) ? read_chain(&decoding, body) : RESULT_NO_SEGMENTS;
    if (result == RESULT_OUT_OF_ORDER) {
        start_again(&decoding);
        decoding.goes_by_labels = true;
        result = read_chain(&decoding, body);
    } else if (result == RESULT_NO_SEGMENTS) {
        start_again(&decoding);
        result = scan(&decoding, body);
    }
    if (result != RESULT_READ)
        start_again(&decoding);
    *leftovers = decoding.leftovers;
    return problems[result];
}
