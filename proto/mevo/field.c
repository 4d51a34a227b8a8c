#include "proto/mevo/field.h"

#include "proto/mevo/frame.h"

#include <math.h>

enum {
    MANTISSA_BITS = 23
};

double mevo_float40(struct wire_reader *reader)
{
    int32_t exponent = wire_signed(wire_u16be(reader), 16);
    int32_t mantissa = wire_signed((uint32_t)wire_be(reader, 3), 24);
    double value = ldexp(mantissa, exponent - MANTISSA_BITS);
    return isfinite(value) ? value : NAN;
}

void mevo_put_float40(struct wire_writer *writer, double value)
{
    int exponent = 0;
    double fraction = isfinite(value) ? frexp(value, &exponent) : 0;
    wire_put_be(writer, (uint64_t)exponent, 2);
    wire_put_be(writer, (uint64_t)(int64_t)ldexp(fraction, MANTISSA_BITS), 3);
}

void mevo_put_number(struct wire_writer *writer, enum mevo_format format, double value)
{
    if (format == MEVO_FLOAT40) {
        mevo_put_float40(writer, value);
        return;
    }
    size_t size = mevo_format_size(format);
    double range = ldexp(1, (int)(8 * size));
    bool is_signed = format == MEVO_I16 || format == MEVO_I24 || format == MEVO_POLY;
    double lowest = is_signed ? -range / 2 : 0;
    value = isnan(value) ? 0 : fmin(fmax(value, lowest), lowest + range - 1);
    wire_put_be(writer, (uint64_t)llround(value), size);
}

static double member_value(const void *values, const struct mevo_field *field, size_t index)
{
    double value;
    memcpy(&value, (const char *)values + field->member + index * sizeof value, sizeof value);
    return value;
}

void mevo_layout_write(const struct mevo_layout *layout, const void *values,
                       struct wire_writer *writer)
{
    uint8_t bytes[MEVO_PAYLOAD_MAX] = {0};
    double scale = 1;
    for (size_t i = 0; i < layout->field_count; i++) {
        const struct mevo_field *field = &layout->fields[i];
        struct wire_writer at = wire_writer(bytes + field->offset, layout->size - field->offset);
        /* In every layout the scale comes before its polynomials. */
        if (field->offset == layout->scale_offset)
            scale = fmax(1, round(member_value(values, field, 0)));
        double factor = field->format == MEVO_POLY ? scale : field->divisor;
        for (size_t n = 0; n < field->count; n++)
            mevo_put_number(&at, field->format, member_value(values, field, n) * factor);
    }
    wire_put(writer, bytes, layout->size);
}
