/* The sequences of requests that a client sends, as tables of steps. */
#ifndef PROTO_MEVO_SCRIPT_H
#define PROTO_MEVO_SCRIPT_H

#include "proto/mevo/frame.h"
#include "proto/mevo/status.h"

enum mevo_need {
    MEVO_OPTIONAL, /* passed over if it is refused or ignored */
    MEVO_REQUIRED, /* tried again first */
};

/* What follows a step's fixed bytes. */
enum mevo_argument {
    MEVO_ARG_NONE,
    MEVO_ARG_TIME,
    MEVO_ARG_BALL,
    MEVO_ARG_TRACK,
    MEVO_ARG_TEE_HEIGHT,
    MEVO_ARG_MODE,
    MEVO_ARG_PLACEMENT,
    MEVO_ARG_CAMERA,
};

struct mevo_step {
    uint8_t dest, type, reply;
    enum mevo_need need;
    uint8_t size;
    uint8_t bytes[10];
    enum mevo_argument argument;
    unsigned skipped; /* what the user is told if it has to be passed over: an enum mevo_skipped */
};

/* Each ends with an empty step. */
extern const struct mevo_step mevo_handshake_script[];
extern const struct mevo_step mevo_configure_script[];
extern const struct mevo_step mevo_camera_script[];
extern const struct mevo_step mevo_mode_script[];
extern const struct mevo_step mevo_arm_script[];
extern const struct mevo_step mevo_rearm_script[];
extern const struct mevo_step mevo_disarm_script[];

/* These are sent all at once, and no answer is awaited. */
extern const struct mevo_step mevo_keepalive_script[];
extern const struct mevo_step mevo_camera_poll_script[];
extern const struct mevo_step mevo_link_test_script[];
extern const struct mevo_step mevo_acknowledge_script[];
extern const struct mevo_step mevo_fetch_script[];

/* Appends the step as a wire frame. */
void mevo_put_step(struct wire_writer *writer, const struct mevo_step *step,
                   const struct mevo_setup *setup, int64_t wall_us);

bool mevo_answers(const struct mevo_frame *frame, const struct mevo_step *step);
bool mevo_refuses(const struct mevo_frame *frame, const struct mevo_step *step);

#endif
