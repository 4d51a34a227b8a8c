/* Every known message, by name and with named fields, for logs and for `pitwall decode`. */
#ifndef PROTO_MEVO_CATALOGUE_H
#define PROTO_MEVO_CATALOGUE_H

#include "proto/mevo/field.h"
#include "proto/mevo/frame.h"

/* What a payload holds besides its fixed fields. */
enum mevo_extra {
    MEVO_EXTRA_NONE,
    MEVO_EXTRA_TEXT,
    MEVO_EXTRA_ANTENNAS,
    MEVO_EXTRA_SAMPLES,
    MEVO_EXTRA_BALL_POINTS,
    MEVO_EXTRA_CLUB_POINTS,
    MEVO_EXTRA_PARAMETERS,
    MEVO_EXTRA_BYTES, /* of unknown meaning */
};

struct mevo_entry {
    uint8_t type;
    uint8_t source; /* 0 for any */
    enum mevo_extra extra;
    const char *name;
    const struct mevo_layout *layout; /* may be NULL */
};

/* The entry that fits the frame's type, source and size. A payload too short for its type gets
 * one whose layout is larger than it, and an unknown type gets NULL. */
const struct mevo_entry *mevo_look_up(const struct mevo_frame *frame);

/* The frame with the Wi-Fi password, if it has one, blanked in a copy of the payload. */
struct mevo_frame mevo_without_secrets(const struct mevo_frame *frame,
                                       uint8_t copy[static MEVO_PAYLOAD_MAX]);

struct mevo_parameter {
    uint16_t id;
    double value;
};

/* Takes the next entry of a parameter dump. False at its end. */
bool mevo_next_parameter(struct wire_reader *dump, struct mevo_parameter *parameter);

#endif
