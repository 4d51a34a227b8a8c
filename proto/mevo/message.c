#include "proto/mevo/message.h"

#include <math.h>

static bool is_padding(struct wire_reader text, size_t offset)
{
    text = wire_at(text, offset);
    return wire_u8(&text) <= ' ';
}

struct wire_reader mevo_text(const struct mevo_frame *frame)
{
    struct wire_reader text = mevo_payload(frame);
    if (text.left > 0 && mevo_byte(frame, 0) == text.left - 1)
        wire_skip(&text, 1);
    while (text.left > 0 && is_padding(text, 0))
        wire_skip(&text, 1);
    while (text.left > 0 && is_padding(text, text.left - 1))
        text.left--;
    return text;
}

static enum mevo_cue find_cue(const struct mevo_frame *frame)
{
    /* "ARMED CANCELLED" contains "ARMED", so the order matters. */
    static const struct {
        const char *words;
        enum mevo_type type;
        enum mevo_cue cue;
    } cues[] = {
        {"BALL TRIGGER", MEVO_SHOT_TEXT, MEVO_CUE_TRIGGER},
        {"PROCESSED", MEVO_SHOT_TEXT, MEVO_CUE_PROCESSED},
        {"IDLE", MEVO_SHOT_TEXT, MEVO_CUE_IDLE},
        {"CANCELLED", MEVO_TEXT, MEVO_CUE_CANCELLED},
        {"ARMED", MEVO_TEXT, MEVO_CUE_ARMED},
        {"System State 5", MEVO_TEXT, MEVO_CUE_DSP_IDLE},
    };
    struct wire_reader text = mevo_text(frame);
    for (size_t i = 0; text.left > 0 && i < sizeof cues / sizeof cues[0]; i++)
        if (cues[i].type == frame->type &&
            memmem(text.next, text.left, cues[i].words, strlen(cues[i].words)))
            return cues[i].cue;
    return MEVO_CUE_NONE;
}

/* A payload with no room for the head is the stub that stands for "no club". */
static void read_profile(struct wire_reader payload, struct mevo_profile *profile)
{
    struct mevo_profile_head head;
    *profile = (struct mevo_profile){.interval_s = NAN};
    if (!mevo_read_profile_head(payload, &head) || head.scale <= 0)
        return;
    wire_skip(&payload, mevo_profile_head_layout.size);
    while (payload.left >= 2 && profile->count < MEVO_PROFILE_MAX) {
        double sample = mevo_number(&payload, MEVO_I16);
        profile->speed_mps[profile->count++] = sample != 0 ? (float)(sample / head.scale) : NAN;
    }
    profile->interval_s = head.interval_s;
    profile->impact_index = (size_t)fmin(head.pre_count, (double)profile->count);
}

static bool read_spin(struct wire_reader payload, struct mevo_message *message)
{
    for (size_t i = 0; i < MEVO_ANTENNAS; i++)
        mevo_read_antenna(wire_at(payload, 1 + i * mevo_antenna_layout.size),
                          &message->antennas[i]);
    return mevo_read_spin(payload, &message->spin);
}

bool mevo_has_ball_points(const struct mevo_frame *frame)
{
    return mevo_byte(frame, 0) % mevo_ball_point_layout.size == MEVO_BALL_PAGE_HEADER - 1;
}

static void read_ball_points(struct wire_reader page, struct mevo_message *message)
{
    wire_skip(&page, MEVO_BALL_PAGE_HEADER);
    while (message->point_count < MEVO_BALL_PAGE &&
           mevo_read_ball_point(page, &message->ball_points[message->point_count])) {
        wire_skip(&page, mevo_ball_point_layout.size);
        message->point_count++;
    }
}

static void read_club_points(struct wire_reader page, struct mevo_message *message)
{
    wire_skip(&page, 1);
    while (message->point_count < MEVO_CLUB_PAGE &&
           mevo_read_club_point(page, &message->club_points[message->point_count])) {
        wire_skip(&page, mevo_club_point_layout.size);
        message->point_count++;
    }
}

static bool read_status(const struct mevo_frame *frame, struct mevo_message *message)
{
    if (frame->source == MEVO_AVR)
        return mevo_read_avr_status(mevo_payload(frame), &message->avr);
    if (frame->source == MEVO_DSP && !mevo_read_dsp_status(mevo_payload(frame), &message->dsp))
        message->dsp = (struct mevo_dsp_status){
            .state = mevo_byte(frame, 1), .battery_percent = NAN, .temperature_c = NAN};
    return frame->size >= 2;
}

bool mevo_decode(const struct mevo_frame *frame, struct mevo_message *message)
{
    struct wire_reader payload = mevo_payload(frame);
    message->cue = MEVO_CUE_NONE;
    message->point_count = 0;
    switch (frame->type) {
    case MEVO_FLIGHT:
        return mevo_read_flight(payload, &message->flight);
    case MEVO_EARLY:
        return mevo_read_early(payload, &message->early);
    case MEVO_CLUB:
        return mevo_read_club(payload, &message->club);
    case MEVO_SPIN:
        return read_spin(payload, message);
    case MEVO_TRACKING_STATUS:
        return mevo_read_tracking(payload, &message->tracking);
    case MEVO_STATUS:
        return read_status(frame, message);
    case MEVO_PROFILE:
        read_profile(payload, &message->profile);
        break;
    case MEVO_BALL_POINTS:
        if (mevo_has_ball_points(frame))
            read_ball_points(payload, message);
        break;
    case MEVO_CLUB_POINTS:
        read_club_points(payload, message);
        break;
    case MEVO_TEXT:
    case MEVO_SHOT_TEXT:
        message->cue = find_cue(frame);
        break;
    default:
        break;
    }
    return true;
}
