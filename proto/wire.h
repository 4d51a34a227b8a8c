/* The one way wire bytes are read and written. Running off the end yields zeros and sets a sticky
 * flag, so a codec handles a whole message and checks once. */
#ifndef PROTO_WIRE_H
#define PROTO_WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct wire_reader {
    const uint8_t *next;
    size_t left;
    bool overrun;
};

static inline struct wire_reader wire_reader(const void *bytes, size_t size)
{
    return (struct wire_reader){.next = bytes, .left = size};
}

/* The next `size` bytes, or NULL if there are fewer. */
static inline const uint8_t *wire_take(struct wire_reader *reader, size_t size)
{
    if (size > reader->left || !reader->next) {
        reader->overrun |= size > 0;
        reader->left = 0;
        return NULL;
    }
    const uint8_t *taken = reader->next;
    reader->next += size;
    reader->left -= size;
    return taken;
}

static inline void wire_skip(struct wire_reader *reader, size_t size)
{
    wire_take(reader, size);
}

/* Takes the next `size` bytes as a reader of their own. */
static inline struct wire_reader wire_slice(struct wire_reader *reader, size_t size)
{
    const uint8_t *bytes = wire_take(reader, size);
    return bytes ? wire_reader(bytes, size) : (struct wire_reader){.overrun = size > 0};
}

/* A copy of the reader, `offset` bytes further on. */
static inline struct wire_reader wire_at(struct wire_reader reader, size_t offset)
{
    wire_skip(&reader, offset);
    return reader;
}

/* An unsigned integer of up to 8 bytes, most significant first. */
static inline uint64_t wire_be(struct wire_reader *reader, size_t size)
{
    const uint8_t *bytes = wire_take(reader, size);
    uint64_t value = 0;
    if (!bytes)
        return 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* An unsigned integer of up to 8 bytes, least significant first. */
static inline uint64_t wire_le(struct wire_reader *reader, size_t size)
{
    const uint8_t *bytes = wire_take(reader, size);
    uint64_t value = 0;
    if (!bytes)
        return 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < size; i++)
        value |= (uint64_t)bytes[i] << (8 * i);
    return value;
}

static inline uint8_t wire_u8(struct wire_reader *reader)
{
    return (uint8_t)wire_be(reader, 1);
}

static inline uint16_t wire_u16be(struct wire_reader *reader)
{
    return (uint16_t)wire_be(reader, 2);
}

static inline uint32_t wire_u32be(struct wire_reader *reader)
{
    return (uint32_t)wire_be(reader, 4);
}

static inline uint16_t wire_u16le(struct wire_reader *reader)
{
    return (uint16_t)wire_le(reader, 2);
}

static inline uint32_t wire_u32le(struct wire_reader *reader)
{
    return (uint32_t)wire_le(reader, 4);
}

/* The low `bits` bits of a value as a two's-complement number. */
static inline int32_t wire_signed(uint32_t value, unsigned bits)
{
    uint32_t sign = UINT32_C(1) << (bits - 1);
    return (int32_t)((int64_t)(value & (sign - 1)) - (int64_t)(value & sign));
}

/* The IEEE 754 single with these bits. */
static inline float wire_float(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

struct wire_writer {
    uint8_t *bytes;
    size_t capacity;
    size_t size;
    bool overrun;
};

static inline struct wire_writer wire_writer(void *bytes, size_t capacity)
{
    return (struct wire_writer){.bytes = bytes, .capacity = capacity};
}

static inline void wire_put(struct wire_writer *writer, const void *bytes, size_t size)
{
    if (writer->overrun || size > writer->capacity - writer->size) {
        writer->overrun = true;
    } else if (size > 0) {
        memcpy(writer->bytes + writer->size, bytes, size);
        writer->size += size;
    }
}

static inline void wire_put_u8(struct wire_writer *writer, uint8_t value)
{
    wire_put(writer, &value, 1);
}

static inline void wire_put_be(struct wire_writer *writer, uint64_t value, size_t size)
{
    while (size-- > 0)
        wire_put_u8(writer, (uint8_t)(value >> (8 * size)));
}

static inline void wire_put_le(struct wire_writer *writer, uint64_t value, size_t size)
{
    for (size_t i = 0; i < size; i++)
        wire_put_u8(writer, (uint8_t)(value >> (8 * i)));
}

#endif
