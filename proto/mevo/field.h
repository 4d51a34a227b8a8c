/* The radar's number formats, and fixed layouts described as tables of fields. */
#ifndef PROTO_MEVO_FIELD_H
#define PROTO_MEVO_FIELD_H

#include "proto/wire.h"

enum mevo_format {
    MEVO_U8,
    MEVO_U16,
    MEVO_U24,
    MEVO_U32,
    MEVO_I16,
    MEVO_I24,
    MEVO_FLOAT40,
    MEVO_POLY, /* an I24 over the layout's own scale field */
    MEVO_CHARS,
    MEVO_BYTES,
    MEVO_IPV4,
};

struct mevo_field {
    const char *name;
    double divisor;
    enum mevo_format format;
    uint8_t offset;
    uint8_t count;   /* of numbers, characters or bytes; 0 for those last two is "to the end" */
    uint16_t member; /* where the doubles lie, if the layout has a struct */
};

struct mevo_layout {
    const struct mevo_field *fields;
    size_t field_count;
    size_t size; /* a shorter payload is damaged, and a longer one is fine */
    size_t scale_offset;
};

#define MEVO_LAYOUT(fields, size, scale_offset)                                \
    {                                                                          \
        (fields), sizeof(fields) / sizeof((fields)[0]), (size), (scale_offset) \
    }

/* A 16-bit exponent and a 24-bit mantissa, both signed. NAN if no double can hold it. */
double mevo_float40(struct wire_reader *reader);
void mevo_put_float40(struct wire_writer *writer, double value);

/* Inlined so that a reader of one constant layout compiles to straight-line code. */
#define MEVO_INLINE static inline __attribute__((always_inline))

MEVO_INLINE size_t mevo_format_size(enum mevo_format format)
{
    switch (format) {
    case MEVO_U16:
    case MEVO_I16:
        return 2;
    case MEVO_U24:
    case MEVO_I24:
    case MEVO_POLY:
        return 3;
    case MEVO_U32:
    case MEVO_IPV4:
        return 4;
    case MEVO_FLOAT40:
        return 5;
    default:
        return 1;
    }
}

MEVO_INLINE double mevo_number(struct wire_reader *reader, enum mevo_format format)
{
    switch (format) {
    case MEVO_FLOAT40:
        return mevo_float40(reader);
    case MEVO_I16:
        return wire_signed(wire_u16be(reader), 16);
    case MEVO_I24:
    case MEVO_POLY:
        return wire_signed((uint32_t)wire_be(reader, 3), 24);
    default:
        return (uint32_t)wire_be(reader, mevo_format_size(format));
    }
}

/* Rounds, and saturates at the format's limits. */
void mevo_put_number(struct wire_writer *writer, enum mevo_format format, double value);

/* The `index`th number of a numeric field, in its unit. */
MEVO_INLINE double mevo_field_value(const struct mevo_layout *layout,
                                    const struct mevo_field *field, size_t index,
                                    struct wire_reader payload)
{
    struct wire_reader at =
        wire_at(payload, field->offset + index * mevo_format_size(field->format));
    double raw = mevo_number(&at, field->format);
    if (field->format != MEVO_POLY)
        return raw / field->divisor;
    at = wire_at(payload, layout->scale_offset);
    double scale = mevo_number(&at, MEVO_I24);
    return scale > 1 ? raw / scale : raw;
}

/* Fills the layout's struct. False if the payload is too short. */
MEVO_INLINE bool mevo_layout_read(const struct mevo_layout *layout, struct wire_reader payload,
                                  void *values)
{
    const uint8_t *bytes = wire_take(&payload, layout->size);
    if (!bytes)
        return false;
#pragma GCC unroll 40
    for (size_t i = 0; i < layout->field_count; i++) {
        const struct mevo_field *field = &layout->fields[i];
        for (size_t n = 0; n < field->count; n++) {
            double value = mevo_field_value(layout, field, n, wire_reader(bytes, layout->size));
            memcpy((char *)values + field->member + n * sizeof value, &value, sizeof value);
        }
    }
    return true;
}

/* Appends the layout's struct as layout->size bytes, with zeros between the fields. */
void mevo_layout_write(const struct mevo_layout *layout, const void *values,
                       struct wire_writer *writer);

#endif
