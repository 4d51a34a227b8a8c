/* The quick way through a recording. Nearly every message holds samples of a usual type, which
 * follow on from their channel's last. Anything else is left to samples.c. */
#include "proto/xrk/decoder.h"

enum {
    LANES = 4,
    SINGLE = '(' << 8 | 'S',
    BURST = '(' << 8 | 'M',
    FRAME_BYTES = 13, /* around the samples, with the first two of the next message */
    LONGEST_BYTES = XRK_USUAL_BODY_LIMIT + FRAME_BYTES
};

typedef int16_t i16x4 __attribute__((vector_size(LANES * sizeof(int16_t))));
typedef uint16_t u16x4 __attribute__((vector_size(LANES * sizeof(uint16_t))));
typedef int32_t i32x4 __attribute__((vector_size(LANES * sizeof(int32_t))));
typedef uint32_t u32x4 __attribute__((vector_size(LANES * sizeof(uint32_t))));
typedef float f32x4 __attribute__((vector_size(LANES * sizeof(float))));

/* Set in any single, these make it a NAN. */
#define NAN_BITS UINT32_C(0x7FC00000)

static f32x4 from_float16(u16x4 halves)
{
    const u32x4 bits = __builtin_convertvector(halves, u32x4), exponent = bits >> 10 & 0x1F;
    const u32x4 is_normal = (u32x4)(exponent != 0) & 1;
    const i32x4 digits = (i32x4)((bits & 0x03FF) | is_normal << 10);
    const u32x4 scale = bits >> 15 << 31 | (exponent - is_normal + 127 - 24) << 23 |
                        ((u32x4)(exponent == 0x1F) & NAN_BITS);
    return __builtin_convertvector(digits, f32x4) * (f32x4)scale;
}

static XRK_INLINE f32x4 read_block(enum xrk_type type, const uint8_t *block)
{
    if (type == XRK_TYPE_FLOAT32) {
        u32x4 bits;
        memcpy(&bits, block, sizeof bits);
        return (f32x4)(bits | ((u32x4)(bits << 1 >> 24 == 0xFF) & NAN_BITS));
    }
    u16x4 halves;
    memcpy(&halves, block, sizeof halves);
    if (type == XRK_TYPE_FLOAT16)
        return from_float16(halves);
    return __builtin_convertvector(type == XRK_TYPE_U16
                                       ? __builtin_convertvector(halves, i32x4)
                                       : __builtin_convertvector((i16x4)halves, i32x4),
                                   f32x4);
}

static XRK_INLINE void read_one(enum xrk_type type, struct wire_reader slot, void *values,
                                size_t at)
{
    if (xrk_type_is_wide(type))
        ((double *)values)[at] = xrk_number(type, slot);
    else
        ((float *)values)[at] = (float)xrk_number(type, slot);
}

/* Four at a time, which compilers do not find by themselves. Returns how many it has read. */
static XRK_INLINE size_t read_blocks(enum xrk_type type, size_t size, const uint8_t *slots,
                                     size_t count, const struct xrk_source *source, int32_t time_ms)
{
    /* The lanes are loaded in the machine's own byte order. */
    if (xrk_type_is_wide(type) || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
        return 0;
    float *values = (float *)source->channel.values + source->channel.count;
    int32_t *times_ms = source->channel.times_ms + source->channel.count;
    const uint32_t step_ms = (uint32_t)source->step_ms;
    u32x4 times = (u32x4){0, step_ms, 2 * step_ms, 3 * step_ms} + (uint32_t)time_ms;
    size_t i = 0;
    for (; i + LANES <= count; i += LANES, times += LANES * step_ms) {
        const f32x4 block = read_block(type, slots + i * size);
        memcpy(values + i, &block, sizeof block);
        memcpy(times_ms + i, &times, sizeof times);
    }
    return i;
}

/* Takes `count` samples and the bracket, if a message follows and they belong at the channel's end.
 */
static XRK_INLINE bool take_body(enum xrk_type type, size_t size, struct wire_reader *message,
                                 size_t count, struct xrk_source *source, int32_t time_ms)
{
    struct xrk_channel *channel = &source->channel;
    const size_t first = channel->count;
    const int64_t step_ms = source->step_ms;
    const uint8_t *slots = wire_take(message, count * size);
    struct wire_reader after = *message;
    const uint16_t seam = wire_u16be(&after);
    if (seam != (')' << 8 | '(') && (seam != (')' << 8 | '<') || wire_u8(&after) != 'h'))
        return false;
    if (!slots || first == 0 || count > channel->capacity - first ||
        time_ms <= channel->times_ms[first - 1] ||
        time_ms + (int64_t)(count - 1) * step_ms > XRK_LATEST_MS)
        return false;

    for (size_t i = read_blocks(type, size, slots, count, source, time_ms); i < count; i++) {
        read_one(type, wire_reader(slots + i * size, size), channel->values, first + i);
        channel->times_ms[first + i] = (int32_t)(time_ms + (int64_t)i * step_ms);
    }
    channel->count = first + count;
    source->last_message_at = first;
    wire_skip(message, 1);
    return true;
}

/* Each case is compiled for its own type and size. */
static XRK_INLINE bool take_samples(struct wire_reader *message, size_t count,
                                    struct xrk_source *source, int32_t time_ms)
{
    const enum xrk_type type = source->quick_type;
    if (type == XRK_TYPE_U16)
        return take_body(XRK_TYPE_U16, sizeof(uint16_t), message, count, source, time_ms);
    if (type == XRK_TYPE_FLOAT16)
        return take_body(XRK_TYPE_FLOAT16, sizeof(uint16_t), message, count, source, time_ms);
    if (type == XRK_TYPE_TIME_GAP)
        return take_body(XRK_TYPE_TIME_GAP, sizeof(int32_t), message, count, source, time_ms);
    if (type == XRK_TYPE_FLOAT32)
        return take_body(XRK_TYPE_FLOAT32, sizeof(float), message, count, source, time_ms);
    return type == XRK_TYPE_I16 &&
           take_body(XRK_TYPE_I16, sizeof(int16_t), message, count, source, time_ms);
}

static XRK_INLINE bool take_burst(struct wire_reader *message, struct xrk_source *source,
                                  int32_t time_ms)
{
    const size_t count = wire_u16le(message);
    return count > 0 && count * source->definition.size <= XRK_USUAL_BODY_LIMIT &&
           source->step_ms > 0 && take_samples(message, count, source, time_ms);
}

void xrk_take_quickly(struct xrk_decoder *decoder, struct wire_reader *reader)
{
    if (!decoder->clock.has_begun || reader->left < LONGEST_BYTES)
        return;
    struct xrk_source *const sources = decoder->sources.items;
    const uint8_t *next = reader->next, *const last = next + reader->left - LONGEST_BYTES;
    int32_t last_ms = decoder->clock.last_seen_ms;
    while (next <= last) {
        /* With a constant size, the reader's checks are settled by the compiler. */
        struct wire_reader message = wire_reader(next, LONGEST_BYTES);
        const uint16_t opening = wire_u16be(&message);
        const int32_t time_ms = wire_signed(wire_u32le(&message), 32);
        const size_t place = decoder->source_places[wire_u16le(&message)];
        if (place == 0 || !xrk_times_agree(time_ms, last_ms))
            break;
        struct xrk_source *source = &sources[place - 1];
        if (opening == SINGLE ? !take_samples(&message, 1, source, time_ms)
                              : opening != BURST || !take_burst(&message, source, time_ms))
            break;
        next = message.next;
        last_ms = time_ms;
    }
    if (next == reader->next)
        return;
    decoder->clock.now_ms = decoder->clock.last_seen_ms = decoder->last_data_ms = last_ms;
    decoder->clock.moved_since_fix = true;
    wire_skip(reader, (size_t)(next - reader->next));
}
