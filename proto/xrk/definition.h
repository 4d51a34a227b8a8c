/* A channel's definition, and how its samples turn into values. Files and the logger's live
 * table use the same 112 bytes. */
#ifndef PROTO_XRK_DEFINITION_H
#define PROTO_XRK_DEFINITION_H

#include "proto/wire.h"
#include "proto/xrk/channel.h"

#include <math.h>

/* For the few functions that every sample passes through. */
#define XRK_INLINE inline __attribute__((always_inline))

enum {
    XRK_DEFINITION_SIZE = 112,
    XRK_NO_TIME_GAP = -12290
};

enum xrk_type {
    XRK_TYPE_UNKNOWN, /* or wider than its slot */
    XRK_TYPE_FLOAT16,
    XRK_TYPE_FLOAT32,
    XRK_TYPE_U8,
    XRK_TYPE_I16,
    XRK_TYPE_U16,
    XRK_TYPE_I32,
    XRK_TYPE_TIME_GAP,
    XRK_TYPE_LABELLED,
    XRK_TYPE_PACKED_GEAR
};

struct xrk_definition {
    char name[XRK_NAME_SIZE];
    const char *unit;
    enum xrk_role role;
    enum xrk_type type;
    uint16_t index;
    uint8_t size;         /* of a sample's slot */
    bool in_thousandths;  /* stored as mV and shown as V */
    bool on_expansion;    /* an analog input of an expansion module */
    uint64_t input_order; /* among those */
    uint32_t period_us;
    uint32_t snapshot_offset; /* where the logger's live snapshot holds it */
};

/* Whether its values need a double. */
static inline bool xrk_type_is_wide(enum xrk_type type)
{
    return type == XRK_TYPE_I32 || type == XRK_TYPE_TIME_GAP;
}

/* False if the payload is too short. */
bool xrk_definition_read(struct xrk_definition *definition, struct wire_reader payload);

/* An IEEE 754 binary16, except that an infinity too gives NAN: the sensor is absent. */
static inline float xrk_float16(uint16_t bits)
{
    const uint32_t magnitude = bits & 0x7FFF;
    if (magnitude >= 0x7C00)
        return NAN;
    /* In a single's place the exponent is short by the difference of the two biases. */
    const float value = magnitude < 0x0400 ? (float)magnitude * 0x1p-24F
                                           : wire_float((magnitude << 13) + ((127U - 15) << 23));
    return copysignf(value, wire_float((uint32_t)bits << 16));
}

/* The value of a type that is just a number. With a constant type it comes down to a few
 * instructions. */
static XRK_INLINE double xrk_number(enum xrk_type type, struct wire_reader slot)
{
    switch (type) {
    case XRK_TYPE_FLOAT16:
        return xrk_float16(wire_u16le(&slot));
    case XRK_TYPE_FLOAT32: {
        const float value = wire_float(wire_u32le(&slot));
        return isfinite(value) ? value : NAN;
    }
    case XRK_TYPE_U8:
        return wire_u8(&slot);
    case XRK_TYPE_I16:
        return wire_signed(wire_u16le(&slot), 16);
    case XRK_TYPE_U16:
        return wire_u16le(&slot);
    case XRK_TYPE_I32:
        return wire_signed(wire_u32le(&slot), 32);
    case XRK_TYPE_TIME_GAP: {
        const int32_t gap_ms = wire_signed(wire_u32le(&slot), 32);
        return gap_ms == XRK_NO_TIME_GAP ? (double)NAN : gap_ms;
    }
    default:
        return NAN;
    }
}

/* The value in a sample's slot, in the definition's unit. NAN for "no value". */
double xrk_sample_value(const struct xrk_definition *definition, struct wire_reader slot);

/* The same for slots that follow one another, into the values of the channel from `first` on. */
void xrk_sample_values(const struct xrk_definition *definition, const uint8_t *slots, size_t count,
                       struct xrk_channel *channel, size_t first);

/* The definition's type, if its slots hold nothing else and its values go into the channel as they
 * are; otherwise XRK_TYPE_UNKNOWN. */
enum xrk_type xrk_quick_type(const struct xrk_definition *definition,
                             const struct xrk_channel *channel);

#endif
