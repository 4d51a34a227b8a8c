#include "src/sim/mevo_radar.h"

#include "src/base/text.h"

#include <math.h>

#define TRACKING_US MEVO_MS(700)
#define SAVING_US MEVO_MS(300)
#define TIMEOUT_US MEVO_MS(15000)

enum {
    ACKS_NEEDED = 2,
    GEN2_STATUS_SIZE = 71,
    PROFILE_SAMPLES = 80,
    PROFILE_BEFORE = 44,
    PROFILE_GAP = 8,
    PROFILE_SCALE = 100,
};

static void send_payload(struct mevo_radar *radar, uint8_t source, uint8_t type,
                         const uint8_t *payload, size_t size)
{
    uint8_t bytes[MEVO_WIRE_MAX];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    mevo_put_frame(&writer, &(struct mevo_frame){MEVO_APP, source, type, payload, size});
    radar->options.send(radar->options.context, bytes, writer.size);
}

/* A payload of `size` bytes: its length, `bytes` at `offset`, and zeros elsewhere. */
static void send_padded(struct mevo_radar *radar, uint8_t source, uint8_t type, size_t size,
                        size_t offset, const void *bytes, size_t count)
{
    uint8_t payload[MEVO_PAYLOAD_MAX] = {(uint8_t)(size - 1)};
    struct wire_writer writer = wire_writer(payload + offset, size - offset);
    wire_put(&writer, bytes, count);
    send_payload(radar, source, type, payload, size);
}

static void send_text(struct mevo_radar *radar, uint8_t source, uint8_t type, const char *text)
{
    send_padded(radar, source, type, strlen(text) + 2, 1, text, strlen(text));
}

static void send_values(struct mevo_radar *radar, uint8_t source, uint8_t type,
                        const struct mevo_layout *layout, const void *values)
{
    uint8_t payload[MEVO_PAYLOAD_MAX];
    struct wire_writer writer = wire_writer(payload, sizeof payload);
    mevo_layout_write(layout, values, &writer);
    send_payload(radar, source, type, payload, writer.size);
}

static void answer(struct mevo_radar *radar, const struct mevo_frame *request, uint8_t verdict)
{
    const uint8_t payload[] = {2, request->dest, request->type & MEVO_ACK_MASK};
    send_payload(radar, request->dest, verdict, payload, sizeof payload);
}

static void become(struct mevo_radar *radar, enum mevo_radar_state state, int64_t wait_us)
{
    radar->state = state;
    radar->deadline_us = wait_us == MEVO_NEVER ? MEVO_NEVER : radar->now_us + wait_us;
}

static void send_tracking(struct mevo_radar *radar)
{
    struct mevo_tracking tracking = {.length = mevo_tracking_layout.size - 1.0,
                                     .trigger_index = 8192,
                                     .event_counter = radar->counter};
    send_values(radar, MEVO_AVR, MEVO_TRACKING_STATUS, &mevo_tracking_layout, &tracking);
}

static void send_profile(struct mevo_radar *radar)
{
    const struct mevo_club *club = &radar->swing.club;
    if (club->club_speed_mps == 0) {
        send_padded(radar, MEVO_AVR, MEVO_PROFILE, 2, 1, NULL, 0);
        return;
    }
    uint8_t payload[MEVO_PAYLOAD_MAX];
    struct wire_writer writer = wire_writer(payload, sizeof payload);
    struct mevo_profile_head head = {.length =
                                         mevo_profile_head_layout.size + 2 * PROFILE_SAMPLES - 1.0,
                                     .flags = 1,
                                     .pre_count = PROFILE_BEFORE,
                                     .post_count = PROFILE_SAMPLES - PROFILE_BEFORE - PROFILE_GAP,
                                     .scale = PROFILE_SCALE,
                                     .interval_s = 32.0 / 37500};
    mevo_layout_write(&mevo_profile_head_layout, &head, &writer);
    for (int i = 0; i < PROFILE_SAMPLES; i++) {
        double speed_mps = 0;
        if (i < PROFILE_BEFORE)
            speed_mps = club->club_speed_mps * (0.3 + 0.7 * sin(M_PI_2 * (i + 1) / PROFILE_BEFORE));
        else if (i >= PROFILE_BEFORE + PROFILE_GAP)
            speed_mps = club->club_speed_post_mps * (1 - 0.006 * (i - PROFILE_BEFORE));
        mevo_put_number(&writer, MEVO_I16, speed_mps * PROFILE_SCALE);
    }
    send_payload(radar, MEVO_AVR, MEVO_PROFILE, payload, writer.size);
}

static void spoil(struct mevo_swing *swing, enum mevo_oddity oddity)
{
    if (oddity == ODDITY_NO_READ)
        swing->early =
            (struct mevo_early){.length = swing->early.length, .counter = swing->early.counter};
    if (oddity == ODDITY_NO_READ || oddity == ODDITY_NO_CLUB) {
        struct mevo_flight *flight = &swing->flight;
        swing->club = (struct mevo_club){.length = swing->club.length};
        flight->club_speed_mps = flight->club_speed_post_mps = 0;
        flight->club_path_deg = flight->attack_angle_deg = flight->face_angle_deg = 0;
        flight->plane_vertical_deg = flight->plane_horizontal_deg = flight->dynamic_loft_deg = 0;
    }
}

static void trigger(struct mevo_radar *radar)
{
    struct random *random = radar->options.random;
    mevo_swing(&radar->swing, radar->options.club, 1, radar->mode, ++radar->counter, random);
    radar->oddity = random_chance(random, radar->options.oddity_chance)
                        ? (enum mevo_oddity)(1 + random_below(random, ODDITY_COUNT - 1))
                        : ODDITY_NONE;
    spoil(&radar->swing, radar->oddity);
    become(radar, RADAR_TRACKING, TRACKING_US);
    send_text(radar, MEVO_AVR, MEVO_SHOT_TEXT, "BALL TRIGGER: 12 ms back, at Epoch 0");
    send_tracking(radar);
    send_values(radar, MEVO_AVR, MEVO_EARLY, &mevo_early_layout, &radar->swing.early);
}

static void report(struct mevo_radar *radar)
{
    const struct mevo_swing *swing = &radar->swing;
    radar->acks = 0;
    become(radar, RADAR_PROCESSED, TIMEOUT_US);
    if (radar->oddity == ODDITY_LATE_RESULTS)
        send_text(radar, MEVO_AVR, MEVO_SHOT_TEXT, "PROCESSED");
    if (radar->oddity != ODDITY_NO_READ && radar->oddity != ODDITY_ESTIMATE)
        send_values(radar, MEVO_AVR, MEVO_FLIGHT, &mevo_flight_layout, &swing->flight);
    send_values(radar, MEVO_AVR, MEVO_CLUB, &mevo_club_layout, &swing->club);
    send_profile(radar);
    if (radar->oddity != ODDITY_NO_READ)
        send_values(radar, MEVO_AVR, MEVO_SPIN, &mevo_spin_layout, &swing->spin);
    send_padded(radar, MEVO_PI, MEVO_CAMERA_IMAGE, 2, 1, NULL, 0);
    if (radar->oddity != ODDITY_LATE_RESULTS)
        send_text(radar, MEVO_AVR, MEVO_SHOT_TEXT, "PROCESSED");
}

static void announce_rest(struct mevo_radar *radar)
{
    send_text(radar, MEVO_DSP, MEVO_TEXT, "System State 5");
    send_padded(radar, MEVO_AVR, MEVO_MODE_RESET, 3, 1, NULL, 0);
}

void mevo_radar_tick(struct mevo_radar *radar, int64_t now_us)
{
    radar->now_us = now_us;
    if (now_us < radar->deadline_us)
        return;
    if (radar->state == RADAR_ARMED) {
        trigger(radar);
    } else if (radar->state == RADAR_TRACKING) {
        report(radar);
    } else if (radar->state == RADAR_PROCESSED && radar->acks >= ACKS_NEEDED) {
        become(radar, RADAR_SPENT, TIMEOUT_US);
        announce_rest(radar);
        if (radar->oddity != ODDITY_NO_IDLE)
            send_text(radar, MEVO_AVR, MEVO_SHOT_TEXT, "IDLE");
    } else {
        become(radar, RADAR_SILENT, MEVO_NEVER);
    }
}

static void arm(struct mevo_radar *radar, const struct mevo_frame *request)
{
    bool at_rest = radar->state == RADAR_SPENT || (radar->state == RADAR_IDLE && radar->polled);
    if (!at_rest || !radar->mode || radar->now_us < radar->refuse_until_us) {
        answer(radar, request, MEVO_REFUSAL);
        return;
    }
    char text[32];
    become(radar, RADAR_ARMED, radar->options.shot_gap_us);
    answer(radar, request, MEVO_ACK);
    send_text(radar, MEVO_DSP, MEVO_TEXT, "System State 6");
    send_text(radar, MEVO_AVR, MEVO_TEXT,
              text_format(text, sizeof text, "ARMED DetectionMode=%d", radar->mode));
    if (radar->options.gen2)
        send_text(radar, MEVO_DSP, MEVO_DEBUG, "\033[2J\033[32mARMED\033[0m");
}

static void commit(struct mevo_radar *radar, const struct mevo_frame *request)
{
    radar->polled = false;
    answer(radar, request, MEVO_ACK);
    if (radar->state != RADAR_ARMED)
        return;
    become(radar, RADAR_IDLE, MEVO_NEVER);
    send_text(radar, MEVO_AVR, MEVO_TEXT, "ARMED CANCELLED");
    announce_rest(radar);
}

static void take_setting(struct mevo_radar *radar, const struct mevo_frame *request)
{
    if (radar->state == RADAR_ARMED) {
        answer(radar, request, MEVO_REFUSAL);
        return;
    }
    bool is_mode = request->type == MEVO_MODE_SET;
    int64_t until_us = radar->now_us + radar->options.refusal_us / (is_mode ? 4 : 1);
    if (until_us > radar->refuse_until_us)
        radar->refuse_until_us = until_us;
    if (is_mode)
        radar->mode = mevo_byte(request, 2);
    if (request->type == MEVO_PARAM)
        answer(radar, request, MEVO_ACK);
    else
        send_payload(radar, MEVO_AVR, request->type, request->payload, request->size);
}

static void send_status(struct mevo_radar *radar, uint8_t node)
{
    bool armed = radar->state == RADAR_ARMED;
    uint8_t dsp_state = armed ? MEVO_DSP_ARMED : MEVO_DSP_IDLE;
    if (node == MEVO_AVR) {
        struct mevo_avr_status status = {.length = mevo_avr_status_layout.size - 1.0,
                                         .state = armed ? MEVO_AVR_ARMED : MEVO_AVR_IDLE,
                                         .temperature_c = 31,
                                         .tilt_deg = 12.25,
                                         .roll_deg = -0.5};
        radar->polled = true;
        send_values(radar, node, MEVO_STATUS, &mevo_avr_status_layout, &status);
    } else if (node == MEVO_PI) {
        send_padded(radar, node, MEVO_STATUS, 20, 1, NULL, 0);
    } else if (radar->options.gen2) {
        send_padded(radar, node, MEVO_STATUS, GEN2_STATUS_SIZE, 1, &dsp_state, 1);
    } else {
        struct mevo_dsp_status status = {.length = mevo_dsp_status_layout.size - 1.0,
                                         .state = dsp_state,
                                         .temperature_c = 36.5,
                                         .battery_percent = fmax(5, 87 - radar->counter / 4.0)};
        send_values(radar, node, MEVO_STATUS, &mevo_dsp_status_layout, &status);
    }
}

/* Requests whose answers have the right type and size, and little in them. */
static void answer_query(struct mevo_radar *radar, const struct mevo_frame *request)
{
    static const struct {
        uint8_t request, reply, size, offset;
        const char *text;
    } replies[] = {
        {MEVO_INFO_QUERY, MEVO_INFO, 76, 60, "simulated"},
        {MEVO_PRODUCT, MEVO_PRODUCT, 34, 2, "pitwall"},
        {MEVO_CONFIG_QUERY, MEVO_CONFIG, 69, 1, ""},
        {MEVO_AVR_CONFIG_QUERY, MEVO_AVR_CONFIG, 17, 1, "\1"},
        {MEVO_PARAM_QUERY, MEVO_PARAM, 7, 1, ""},
        {MEVO_CAL_DATA_QUERY, MEVO_CAL_DATA, 175, 1, ""},
        {MEVO_CAL_PARAM_QUERY, MEVO_CAL_PARAM, 242, 1, ""},
        {MEVO_TIME_SYNC, MEVO_TIME_SYNC, 9, 1, ""},
        {MEVO_CAMERA_QUERY, MEVO_CAMERA_CONFIG, 52, 1, ""},
        {MEVO_NETWORK, MEVO_NETWORK, 54, 21, "FS M2-000000"},
    };
    for (size_t i = 0; i < COUNT_OF(replies); i++)
        if (replies[i].request == request->type)
            send_padded(radar, request->dest, replies[i].reply, replies[i].size, replies[i].offset,
                        replies[i].text, strlen(replies[i].text));
}

static void take_request(struct mevo_radar *radar, const struct mevo_frame *request)
{
    const uint8_t identity[] = {2, radar->options.gen2 ? MEVO_GEN2_DSP : 0x80, 0x0E};
    switch (request->type) {
    case MEVO_STATUS:
        send_status(radar, request->dest);
        break;
    case MEVO_DSP_QUERY:
        send_payload(radar, MEVO_DSP, MEVO_DSP_INFO, identity, sizeof identity);
        break;
    case MEVO_CONTROL:
        (mevo_byte(request, 1) ? arm : commit)(radar, request);
        break;
    case MEVO_MODE_SET:
    case MEVO_RADAR_CAL:
    case MEVO_PARAM:
    case MEVO_CAMERA_CONFIG:
    case MEVO_CAMERA_STATE:
        if (request->dest == MEVO_AVR)
            take_setting(radar, request);
        else
            answer(radar, request, MEVO_ACK);
        break;
    case MEVO_SHOT_ACK:
        send_tracking(radar);
        if (radar->state == RADAR_PROCESSED && ++radar->acks == ACKS_NEEDED)
            become(radar, RADAR_PROCESSED, SAVING_US);
        break;
    case MEVO_RESULT_QUERY:
        send_values(radar, MEVO_AVR, MEVO_CLUB, &mevo_club_layout, &radar->swing.club);
        break;
    default:
        answer_query(radar, request);
        break;
    }
}

void mevo_radar_receive(struct mevo_radar *radar, const uint8_t *bytes, size_t size, int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct mevo_frame frame;
    enum mevo_split found;
    radar->now_us = now_us;
    while ((found = mevo_split(&radar->splitter, &input, &frame)) != MEVO_SPLIT_EMPTY)
        if (found == MEVO_SPLIT_FRAME && frame.source == MEVO_APP && radar->state != RADAR_SILENT)
            take_request(radar, &frame);
}

void mevo_radar_init(struct mevo_radar *radar, const struct mevo_radar_options *options)
{
    *radar = (struct mevo_radar){.options = *options, .deadline_us = MEVO_NEVER};
}

void mevo_radar_connect(struct mevo_radar *radar, int64_t now_us)
{
    radar->now_us = now_us;
    radar->splitter.inside = false;
    radar->polled = false;
    if (radar->state == RADAR_ARMED) {
        become(radar, RADAR_ARMED, radar->options.shot_gap_us);
    } else {
        radar->mode = 0;
        become(radar, RADAR_IDLE, MEVO_NEVER);
    }
}

void mevo_radar_disconnect(struct mevo_radar *radar)
{
    radar->deadline_us = MEVO_NEVER;
}
