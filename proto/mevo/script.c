#include "proto/mevo/script.h"

#include "proto/mevo/layouts.h"

#define TRACK_FRACTION 0.8

#define BYTES(...) .size = sizeof((uint8_t[]){__VA_ARGS__}), .bytes = {__VA_ARGS__}
#define STEP(to, request, answer, how) \
    .dest = (to), .type = (request), .reply = (answer), .need = (how)
#define ASK(to, request, answer) STEP(to, request, answer, MEVO_OPTIONAL)
#define POLL(to, how, detail) STEP(to, MEVO_STATUS, MEVO_STATUS, how), BYTES(1, detail)
#define READ(to, parameter) ASK(to, MEVO_PARAM_QUERY, MEVO_PARAM), BYTES(3, 0, 0, parameter)
#define WRITE(length, parameter) \
    STEP(MEVO_AVR, MEVO_PARAM, MEVO_ACK, MEVO_REQUIRED), BYTES(length, 0, 0, parameter)
#define COMMIT                                                          \
    STEP(MEVO_AVR, MEVO_CONTROL, MEVO_ACK, MEVO_REQUIRED), BYTES(1, 0), \
        .skipped = MEVO_SKIPPED_COMMIT
#define ARM STEP(MEVO_AVR, MEVO_CONTROL, MEVO_ACK, MEVO_REQUIRED), BYTES(1, 1)
#define SET_MODE                                                              \
    STEP(MEVO_AVR, MEVO_MODE_SET, MEVO_MODE_SET, MEVO_REQUIRED), BYTES(2, 0), \
        .argument = MEVO_ARG_MODE, .skipped = MEVO_SKIPPED_MODE
#define CAMERA_QUERY ASK(MEVO_PI, MEVO_CAMERA_QUERY, MEVO_CAMERA_CONFIG), BYTES(2, 1, 5)

/* The vendor's order, less the Wi-Fi scan, the licensing and the network queries. The answer to
 * those last holds the Wi-Fi password, and what is never sent cannot end up in a recording. */
const struct mevo_step mevo_handshake_script[] = {
    {POLL(MEVO_DSP, MEVO_REQUIRED, 1)},
    {ASK(MEVO_DSP, MEVO_DSP_QUERY, MEVO_DSP_INFO)},
    {ASK(MEVO_DSP, MEVO_INFO_QUERY, MEVO_INFO)},
    {ASK(MEVO_DSP, MEVO_PRODUCT, MEVO_PRODUCT), BYTES(1, 0)},
    {ASK(MEVO_DSP, MEVO_PRODUCT, MEVO_PRODUCT), BYTES(1, 8)},
    {ASK(MEVO_DSP, MEVO_PRODUCT, MEVO_PRODUCT), BYTES(1, 9)},
    {ASK(MEVO_DSP, MEVO_CONFIG_QUERY, MEVO_CONFIG)},
    {POLL(MEVO_AVR, MEVO_REQUIRED, 1)},
    {POLL(MEVO_AVR, MEVO_OPTIONAL, 1)},
    {ASK(MEVO_AVR, MEVO_INFO_QUERY, MEVO_INFO)},
    {ASK(MEVO_AVR, MEVO_INFO_QUERY, MEVO_INFO)},
    {READ(MEVO_AVR, 0x0C)},
    {READ(MEVO_AVR, 0x0D)},
    {ASK(MEVO_AVR, MEVO_CONFIG_QUERY, MEVO_CONFIG)},
    {ASK(MEVO_AVR, MEVO_CAL_DATA_QUERY, MEVO_CAL_DATA), BYTES(9, 0, 0, 3, 0, 0, 0, 0, 0, 0xA5)},
    {ASK(MEVO_AVR, MEVO_CAL_PARAM_QUERY, MEVO_CAL_PARAM), BYTES(2, 0, 8)},
    {ASK(MEVO_AVR, MEVO_AVR_CONFIG_QUERY, MEVO_AVR_CONFIG)},
    {READ(MEVO_AVR, 0x64)},
    {ASK(MEVO_AVR, MEVO_TIME_SYNC, MEVO_TIME_SYNC), BYTES(8, 0), .argument = MEVO_ARG_TIME},
    {POLL(MEVO_PI, MEVO_OPTIONAL, 3)},
    {ASK(MEVO_PI, MEVO_INFO_QUERY, MEVO_INFO)},
    {READ(MEVO_PI, 0x0A)},
    {CAMERA_QUERY},
    {CAMERA_QUERY},
    {READ(MEVO_PI, 0x01)},
    {READ(MEVO_PI, 0x07)},
    {READ(MEVO_PI, 0x08)},
    {READ(MEVO_PI, 0x09)},
    {READ(MEVO_PI, 0x06)},
    {READ(MEVO_PI, 0x0B)},
    {READ(MEVO_PI, 0x03)},
    {READ(MEVO_PI, 0x04)},
    {READ(MEVO_PI, 0x05)},
    {0},
};

const struct mevo_step mevo_configure_script[] = {
    {COMMIT},
    {WRITE(6, 0x06), .argument = MEVO_ARG_BALL, .skipped = MEVO_SKIPPED_BALL},
    {COMMIT},
    {WRITE(8, 0x0F), .argument = MEVO_ARG_TRACK, .skipped = MEVO_SKIPPED_TRACKING},
    {COMMIT},
    {WRITE(8, 0x26), .argument = MEVO_ARG_TEE_HEIGHT, .skipped = MEVO_SKIPPED_TEE_HEIGHT},
    {COMMIT},
    {SET_MODE},
    {COMMIT},
    {STEP(MEVO_AVR, MEVO_RADAR_CAL, MEVO_RADAR_CAL, MEVO_REQUIRED), BYTES(6),
     .argument = MEVO_ARG_PLACEMENT, .skipped = MEVO_SKIPPED_PLACEMENT},
    {COMMIT},
    {0},
};

const struct mevo_step mevo_camera_script[] = {
    {ASK(MEVO_PI, MEVO_CAMERA_CONFIG, MEVO_ACK), .argument = MEVO_ARG_CAMERA},
    {CAMERA_QUERY},
    {ASK(MEVO_PI, MEVO_CAMERA_STATE, MEVO_ACK), BYTES(1, 1)},
    {ASK(MEVO_PI, MEVO_PARAM, MEVO_ACK), BYTES(6, 0, 0, 2, 0, 0, 10)},
    {0},
};

/* Without the parameter writes, which make the radar refuse to arm for longer. */
const struct mevo_step mevo_mode_script[] = {{COMMIT}, {SET_MODE}, {COMMIT}, {0}};

const struct mevo_step mevo_arm_script[] = {
    {POLL(MEVO_DSP, MEVO_REQUIRED, 1)},
    {POLL(MEVO_AVR, MEVO_REQUIRED, 1)},
    {ARM},
    {0},
};

const struct mevo_step mevo_rearm_script[] = {{ARM}, {0}};

const struct mevo_step mevo_disarm_script[] = {{COMMIT}, {0}};

const struct mevo_step mevo_keepalive_script[] = {
    {POLL(MEVO_DSP, MEVO_OPTIONAL, 1)},
    {POLL(MEVO_AVR, MEVO_OPTIONAL, 1)},
    {POLL(MEVO_PI, MEVO_OPTIONAL, 3)},
    {0},
};

const struct mevo_step mevo_link_test_script[] = {{POLL(MEVO_DSP, MEVO_OPTIONAL, 1)}, {0}};
const struct mevo_step mevo_camera_poll_script[] = {{POLL(MEVO_PI, MEVO_OPTIONAL, 3)}, {0}};

const struct mevo_step mevo_acknowledge_script[] = {
    {ASK(MEVO_AVR, MEVO_SHOT_ACK, MEVO_TRACKING_STATUS)},
    {ASK(MEVO_AVR, MEVO_SHOT_ACK, MEVO_TRACKING_STATUS)},
    {0},
};

const struct mevo_step mevo_fetch_script[] = {{ASK(MEVO_AVR, MEVO_RESULT_QUERY, MEVO_CLUB)}, {0}};

static const struct mevo_camera standard_camera = {
    .length = 51,
    .dynamic = 1,
    .width_px = 1024,
    .height_px = 768,
    .quality = 80,
    .rate_hz = 20,
    .stream_rate_hz = 1,
    .pre_time_ms = 1000,
    .post_time_ms = 4000,
    .exposure_region_px = {-1, -1, -1, -1},
    .x_offset_px = -1,
    .preview_interval_ms = -1,
    .y_offset_px = -1,
    .subsampling_divisors = {-1, -1},
    .subsampling_switch = -1,
    .subsampling_buffers = {-1, -1},
};

static void put_argument(struct wire_writer *payload, enum mevo_argument argument,
                         const struct mevo_setup *setup, int64_t wall_us)
{
    switch (argument) {
    case MEVO_ARG_NONE:
        break;
    case MEVO_ARG_TIME:
        wire_put_be(payload, (uint64_t)(wall_us / 1000000), 4);
        wire_put_be(payload, (uint64_t)(wall_us / 1000 % 1000), 2);
        wire_put_u8(payload, 0);
        break;
    case MEVO_ARG_BALL:
        wire_put_be(payload, setup->rct_ball, 3);
        break;
    case MEVO_ARG_TRACK:
        mevo_put_float40(payload, TRACK_FRACTION);
        break;
    case MEVO_ARG_TEE_HEIGHT:
        mevo_put_float40(payload, setup->tee_height_mm / 1000.0);
        break;
    case MEVO_ARG_MODE:
        wire_put_u8(payload, (uint8_t)setup->mode);
        break;
    case MEVO_ARG_PLACEMENT:
        wire_put_be(payload, setup->tee_distance_mm, 2);
        wire_put_be(payload, setup->surface_height_mm, 2);
        wire_put_be(payload, 0, 2);
        break;
    case MEVO_ARG_CAMERA:
        mevo_layout_write(&mevo_camera_layout, &standard_camera, payload);
        break;
    }
}

void mevo_put_step(struct wire_writer *writer, const struct mevo_step *step,
                   const struct mevo_setup *setup, int64_t wall_us)
{
    uint8_t bytes[MEVO_PAYLOAD_MAX];
    struct wire_writer payload = wire_writer(bytes, sizeof bytes);
    wire_put(&payload, step->bytes, step->size);
    put_argument(&payload, step->argument, setup, wall_us);
    mevo_put_frame(writer,
                   &(struct mevo_frame){step->dest, MEVO_APP, step->type, bytes, payload.size});
}

static bool names_request(const struct mevo_frame *frame, const struct mevo_step *step)
{
    return mevo_byte(frame, 2) == (step->type & MEVO_ACK_MASK);
}

bool mevo_answers(const struct mevo_frame *frame, const struct mevo_step *step)
{
    return frame->source == step->dest && frame->type == step->reply &&
           (frame->type != MEVO_ACK || names_request(frame, step));
}

bool mevo_refuses(const struct mevo_frame *frame, const struct mevo_step *step)
{
    return frame->source == step->dest && frame->type == MEVO_REFUSAL && names_request(frame, step);
}
