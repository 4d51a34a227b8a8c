#include "proto/xrk/definition.h"

#include "proto/xrk/header.h"

#include <stdio.h>

enum {
    AT_HARDWARE = 4,
    AT_UNIT = 12,
    AT_SOURCE = 16,
    AT_DECODER = 20,
    AT_NAMES = 24,
    AT_PERIOD = 64,
    SHORT_NAME_SIZE = 8,
    LONG_NAME_SIZE = 24,

    SOURCE_ANALOG = 1,
    SOURCE_COMPUTED = 4,
    UNIT_MASK = 0x7F,
    UNIT_VOLTS = 0x95,
};

static const struct unit {
    const char *name;
    enum xrk_role role;
} units[UNIT_MASK + 1] = {
    [1] = {.name = "%"},
    [2] = {.name = "%/s"},
    [3] = {.name = "g"},
    [4] = {.name = "deg"},
    [5] = {.name = "deg/s"},
    [7] = {.name = "Coord"},
    [8] = {.name = "m"},
    [9] = {.name = "Hz"},
    [10] = {.name = "kg/s"},
    [12] = {.name = "mm"},
    [13] = {.name = "kW"},
    [14] = {.name = "bar"},
    [15] = {.name = "rpm", .role = XRK_ROLE_RPM},
    [16] = {.name = "km/h", .role = XRK_ROLE_WHEEL_SPEED},
    [17] = {.name = "C", .role = XRK_ROLE_TEMPERATURE},
    [18] = {.name = "ms"},
    [19] = {.name = "Nm"},
    [20] = {.name = "km/h", .role = XRK_ROLE_WHEEL_SPEED},
    [21] = {.name = "mV"},
    [22] = {.name = "l"},
    [23] = {.name = "l*Lap"},
    [24] = {.name = "l/s"},
    [25] = {.name = "Date"},
    [26] = {.role = XRK_ROLE_BOOKKEEPING}, /* the head of a lap or odometer record */
    [27] = {.name = "A"},
    [28] = {.name = "%"},
    [29] = {.name = "rpm/s"},
    [30] = {.name = "lambda"},
    [31] = {.name = "gear"},
    [32] = {.name = "V"},
    [33] = {.name = "%"},
    [34] = {.name = "l/hkm"},
    [35] = {.name = "km/l"},
    [36] = {.name = "ft/s2"},
    [37] = {.name = "mG"},
    [38] = {.name = "krpm"},
    [43] = {.name = "kg"},
};

static const enum xrk_type types_by_decoder[UINT8_MAX + 1] = {
    [0] = XRK_TYPE_I32,       [1] = XRK_TYPE_U16,       [3] = XRK_TYPE_I32,
    [4] = XRK_TYPE_I16,       [6] = XRK_TYPE_FLOAT32,   [8] = XRK_TYPE_I32,
    [11] = XRK_TYPE_I16,      [12] = XRK_TYPE_TIME_GAP, [13] = XRK_TYPE_U8,
    [15] = XRK_TYPE_LABELLED, [20] = XRK_TYPE_FLOAT16,  [22] = XRK_TYPE_I32,
    [24] = XRK_TYPE_TIME_GAP, [26] = XRK_TYPE_I32,      [27] = XRK_TYPE_I32,
    [31] = XRK_TYPE_I32,      [32] = XRK_TYPE_I32,      [33] = XRK_TYPE_I32,
    [37] = XRK_TYPE_I32,      [38] = XRK_TYPE_I32,      [39] = XRK_TYPE_I32,
};

static const uint8_t bytes_needed[] = {
    [XRK_TYPE_FLOAT16] = 2,  [XRK_TYPE_FLOAT32] = 4,  [XRK_TYPE_U8] = 1,
    [XRK_TYPE_I16] = 2,      [XRK_TYPE_U16] = 2,      [XRK_TYPE_I32] = 4,
    [XRK_TYPE_TIME_GAP] = 4, [XRK_TYPE_LABELLED] = 2, [XRK_TYPE_PACKED_GEAR] = 8,
};

static uint8_t byte_at(struct wire_reader payload, size_t offset)
{
    wire_skip(&payload, offset);
    return wire_u8(&payload);
}

static void read_name(struct xrk_definition *definition, struct wire_reader names)
{
    const struct wire_reader short_name = wire_slice(&names, SHORT_NAME_SIZE);
    xrk_text_read(definition->name, sizeof definition->name, wire_slice(&names, LONG_NAME_SIZE));
    if (!*definition->name)
        xrk_text_read(definition->name, sizeof definition->name, short_name);
    if (!*definition->name)
        snprintf(definition->name, sizeof definition->name, "Channel %d", definition->index);
}

static enum xrk_type type_of(const struct xrk_definition *definition, uint8_t decoder)
{
    enum xrk_type type = types_by_decoder[decoder];
    if (definition->size >= bytes_needed[XRK_TYPE_PACKED_GEAR] &&
        (strcmp(definition->name, "Calculated_Gear") == 0 ||
         strcmp(definition->name, "PreCalcGear") == 0))
        type = XRK_TYPE_PACKED_GEAR;
    else if (type == XRK_TYPE_I32 && strcmp(definition->unit, "ms") == 0)
        type = XRK_TYPE_TIME_GAP;
    return definition->size >= bytes_needed[type] ? type : XRK_TYPE_UNKNOWN;
}

bool xrk_definition_read(struct xrk_definition *definition, struct wire_reader payload)
{
    if (payload.left < XRK_DEFINITION_SIZE)
        return false;
    struct wire_reader head = payload, timing = wire_at(payload, AT_PERIOD);
    const uint8_t unit_code = byte_at(payload, AT_UNIT), source = byte_at(payload, AT_SOURCE);
    const struct unit *unit = &units[unit_code & UNIT_MASK];
    *definition = (struct xrk_definition){.index = wire_u16le(&head),
                                          .unit = unit->name ? unit->name : "",
                                          .role = unit->role,
                                          .in_thousandths = unit_code == UNIT_VOLTS};
    if (definition->in_thousandths)
        definition->unit = "V";
    read_name(definition, wire_at(payload, AT_NAMES));
    definition->period_us = wire_u32le(&timing);
    definition->snapshot_offset = wire_u32le(&timing);
    definition->size = wire_u8(&timing);
    definition->type = type_of(definition, byte_at(payload, AT_DECODER));

    struct wire_reader hardware = wire_at(payload, AT_HARDWARE);
    const uint16_t hardware_id = wire_u16le(&hardware);
    const uint16_t input = wire_u16le(&hardware);
    definition->input_order = (uint64_t)wire_u32le(&hardware) << 16 | input;
    definition->on_expansion =
        hardware_id != 0 && source == SOURCE_ANALOG && definition->type == XRK_TYPE_FLOAT16;

    const bool is_alarm = source == SOURCE_COMPUTED && definition->period_us == 0;
    const bool is_unused =
        unit_code == 0 && strncmp(definition->name, "NONE_", strlen("NONE_")) == 0;
    if ((is_alarm || is_unused) && definition->role == XRK_ROLE_OTHER)
        definition->role = XRK_ROLE_BOOKKEEPING;
    return true;
}

/* Some loggers give a gear as its character. A code with a label of its own is only a code. */
static int labelled_value(const struct xrk_definition *definition, struct wire_reader slot)
{
    const uint16_t code = wire_u16le(&slot);
    const uint8_t label = wire_u8(&slot);
    if (label != '\0' && label != code && strcmp(definition->unit, "gear") != 0)
        return code;
    if (code == 'N')
        return 0;
    return code >= '1' && code <= '9' ? code - '0' : code;
}

static XRK_INLINE double stored_value(const struct xrk_definition *definition,
                                      struct wire_reader slot)
{
    switch (definition->type) {
    case XRK_TYPE_LABELLED:
        return labelled_value(definition, slot);
    case XRK_TYPE_PACKED_GEAR: {
        const uint32_t bits = wire_u32le(&slot) >> 16;
        return bits & 0x8 ? 0 : bits & 0x7;
    }
    default:
        return xrk_number(definition->type, slot);
    }
}

static XRK_INLINE double value_in(const struct xrk_definition *definition, struct wire_reader slot)
{
    const double value = stored_value(definition, slot);
    return definition->in_thousandths ? value / 1000 : value;
}

double xrk_sample_value(const struct xrk_definition *definition, struct wire_reader slot)
{
    return value_in(definition, slot);
}

static XRK_INLINE void read_floats(enum xrk_type type, const uint8_t *slots, size_t count,
                                   float *values)
{
    for (size_t i = 0; i < count; i++, slots += bytes_needed[type])
        values[i] = (float)xrk_number(type, wire_reader(slots, bytes_needed[type]));
}

/* The fastest channels are of two types, so each of those has a loop of its own. */
void xrk_sample_values(const struct xrk_definition *definition, const uint8_t *slots, size_t count,
                       struct xrk_channel *channel, size_t first)
{
    const enum xrk_type type = xrk_quick_type(definition, channel);
    if (type == XRK_TYPE_FLOAT16)
        read_floats(XRK_TYPE_FLOAT16, slots, count, (float *)channel->values + first);
    else if (type == XRK_TYPE_FLOAT32)
        read_floats(XRK_TYPE_FLOAT32, slots, count, (float *)channel->values + first);
    else
        for (size_t i = 0; i < count; i++, slots += definition->size)
            xrk_set_value(channel, first + i,
                          value_in(definition, wire_reader(slots, definition->size)));
}

enum xrk_type xrk_quick_type(const struct xrk_definition *definition,
                             const struct xrk_channel *channel)
{
    const bool is_plain = channel->is_wide == xrk_type_is_wide(definition->type) &&
                          !definition->in_thousandths &&
                          definition->size == bytes_needed[definition->type];
    return is_plain ? definition->type : XRK_TYPE_UNKNOWN;
}
