/* The Mevo+ frame: F0, then destination, source, type, payload and a 16-bit sum, escaped, then F1.
 * The sum is of the bytes as they are on the wire, escapes included. */
#ifndef PROTO_MEVO_FRAME_H
#define PROTO_MEVO_FRAME_H

#include "proto/wire.h"

enum mevo_node {
    MEVO_APP = 0x10,
    MEVO_PI = 0x12,
    MEVO_AVR = 0x30,
    MEVO_DSP = 0x40,
};

enum mevo_type {
    MEVO_CONFIG_QUERY = 0x21,
    MEVO_AVR_CONFIG_QUERY = 0x23,
    MEVO_DSP_QUERY = 0x48,
    MEVO_INFO_QUERY = 0x67,
    MEVO_SHOT_ACK = 0x69,
    MEVO_RESULT_QUERY = 0x6D,
    MEVO_CAMERA_STATE = 0x81,
    MEVO_CAMERA_CONFIG = 0x82,
    MEVO_CAMERA_QUERY = 0x83,
    MEVO_CAMERA_IMAGE = 0x84,
    MEVO_WIFI_SCAN = 0x87,
    MEVO_LICENCE_REPLY = 0x89,
    MEVO_LICENCE = 0x90,
    MEVO_REFUSAL = 0x94,
    MEVO_ACK = 0x95,
    MEVO_TIME_SYNC = 0x9B,
    MEVO_CONFIG = 0xA0,
    MEVO_AVR_CONFIG = 0xA2,
    MEVO_RADAR_CAL = 0xA4,
    MEVO_MODE_SET = 0xA5,
    MEVO_STATUS = 0xAA,
    MEVO_CONTROL = 0xB0,
    MEVO_MODE_RESET = 0xB1,
    MEVO_PARAM_QUERY = 0xBE,
    MEVO_PARAM = 0xBF,
    MEVO_DSP_INFO = 0xC8,
    MEVO_CAL_PARAM_QUERY = 0xD0,
    MEVO_CAL_PARAM = 0xD1,
    MEVO_CAL_DATA_QUERY = 0xD2,
    MEVO_CAL_DATA = 0xD3,
    MEVO_FLIGHT = 0xD4,
    MEVO_PROFILE = 0xD9,
    MEVO_NETWORK = 0xDE,
    MEVO_TEXT = 0xE3,
    MEVO_SHOT_TEXT = 0xE5,
    MEVO_INFO = 0xE7,
    MEVO_EARLY = 0xE8,
    MEVO_TRACKING_STATUS = 0xE9,
    MEVO_BALL_POINTS = 0xEC,
    MEVO_CLUB = 0xED,
    MEVO_CLUB_POINTS = 0xEE,
    MEVO_SPIN = 0xEF,
    MEVO_DEBUG = 0xF0,
    MEVO_PRODUCT = 0xFD,
};

enum {
    MEVO_PAYLOAD_MAX = 256, /* where the first byte counts the rest, as nearly always */
    MEVO_WIRE_MAX = 2 + 2 * (MEVO_PAYLOAD_MAX + 5),
    MEVO_INTERIOR_MAX = 4096, /* slack for a Gen2's debug text */
    MEVO_ACK_MASK = 0x7F,     /* an ack or a refusal names a request by these bits of its type */
};

struct mevo_frame {
    uint8_t dest, source, type;
    const uint8_t *payload;
    size_t size;
};

static inline struct wire_reader mevo_payload(const struct mevo_frame *frame)
{
    return wire_reader(frame->payload, frame->size);
}

/* One byte of the payload, or 0 if it is too short. */
static inline uint8_t mevo_byte(const struct mevo_frame *frame, size_t offset)
{
    struct wire_reader reader = wire_at(mevo_payload(frame), offset);
    return wire_u8(&reader);
}

/* Finds frames in a stream. Zeroed, it is between frames. */
struct mevo_splitter {
    bool inside;
    size_t size;
    uint8_t interior[MEVO_INTERIOR_MAX];
};

enum mevo_split {
    MEVO_SPLIT_EMPTY, /* the input is used up */
    MEVO_SPLIT_FRAME,
    MEVO_SPLIT_DAMAGED, /* one frame was lost; carry on */
};

/* Consumes input up to the end of the next frame, whose payload lasts until the next call. */
enum mevo_split mevo_split(struct mevo_splitter *splitter, struct wire_reader *input,
                           struct mevo_frame *frame);

void mevo_put_frame(struct wire_writer *writer, const struct mevo_frame *frame);

/* "APP", "PI", "AVR", "DSP" or "?". */
const char *mevo_node_name(uint8_t node);

#endif
