/* A frame decoded to values: the results, the radar points, the statuses and the texts. */
#ifndef PROTO_MEVO_MESSAGE_H
#define PROTO_MEVO_MESSAGE_H

#include "proto/mevo/frame.h"
#include "proto/mevo/layouts.h"
#include "proto/mevo/profile.h"

enum {
    MEVO_BALL_PAGE = 4,
    MEVO_BALL_PAGE_HEADER = 4,
    MEVO_CLUB_PAGE = 3,
    MEVO_ANTENNAS = 15,
    MEVO_AVR_IDLE = 0,
    MEVO_AVR_ARMED = 1,
    MEVO_DSP_IDLE = 5,
    MEVO_DSP_ARMED = 6,
    MEVO_GEN2_DSP = 0xC0,
};

/* The texts that the conversation turns on. */
enum mevo_cue {
    MEVO_CUE_NONE,
    MEVO_CUE_TRIGGER,
    MEVO_CUE_PROCESSED,
    MEVO_CUE_IDLE,
    MEVO_CUE_ARMED,
    MEVO_CUE_CANCELLED,
    MEVO_CUE_DSP_IDLE,
};

/* The frame's type, and for a status its source, says which member is filled in. */
struct mevo_message {
    enum mevo_cue cue;
    size_t point_count;
    union {
        struct mevo_flight flight;
        struct mevo_early early;
        struct mevo_club club;
        struct {
            struct mevo_spin spin;
            struct mevo_antenna antennas[MEVO_ANTENNAS];
        };
        struct mevo_profile profile;
        struct mevo_tracking tracking;
        struct mevo_ball_point ball_points[MEVO_BALL_PAGE];
        struct mevo_club_point club_points[MEVO_CLUB_PAGE];
        struct mevo_avr_status avr;
        struct mevo_dsp_status dsp; /* NAN beyond the state on a Gen2 */
    };
};

/* False if the payload is too short for its type. A type with no values here is true. */
bool mevo_decode(const struct mevo_frame *frame, struct mevo_message *message);

/* A text payload without its length byte and padding. Still untrusted. */
struct wire_reader mevo_text(const struct mevo_frame *frame);

/* Whether an EC holds the 60-byte records of current firmware. */
bool mevo_has_ball_points(const struct mevo_frame *frame);

#endif
