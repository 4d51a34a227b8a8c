/* Examines a Mevo+ or a Gen2, while the owner hits a few balls. */
#include "src/doctor/examiner.h"

#include <math.h>

#include "proto/mevo/catalogue.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mevo/driver.h"
#include "src/device/mevo/traffic.h"
#include "src/doctor/mevo_findings.h"
#include "src/link/alarm.h"

#define TIPPED_DEG 3.0

enum {
    CONNECTION_LIMIT = 3
};

struct mevo_exam {
    struct device *device;
    struct mevo_session session;
    struct alarm due;
    struct mevo_findings found;
    const struct mevo_step *asked; /* and not yet answered */
    struct request_tally *tally;   /* where that counts */
    unsigned connections;
    int64_t connected_us, triggered_us;
    enum {
        WANTS_ANY,
        WANTS_PUSH,
        WANTS_TIP
    } wants;
};

static void note_unanswered(struct mevo_exam *exam)
{
    if (!exam->asked)
        return;
    exam->tally->unanswered++;
    text_append(exam->tally->names, sizeof exam->tally->names, " %02X to %s;", exam->asked->type,
                mevo_node_name(exam->asked->dest));
    exam->asked = NULL;
}

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    struct mevo_exam *exam = context;
    const struct mevo_step *step = exam->session.connection.step;
    const enum mevo_stage stage = exam->session.stage;
    mevo_send(exam->device, bytes, size);
    if (step == exam->asked)
        return;
    note_unanswered(exam);
    if (stage != MEVO_STAGE_HANDSHAKE && stage != MEVO_STAGE_CAMERA)
        return;
    exam->asked = step;
    exam->tally = stage == MEVO_STAGE_CAMERA ? &exam->found.camera : &exam->found.handshake;
    exam->tally->asked++;
}

static void on_frame(void *context, const struct mevo_frame *frame)
{
    struct mevo_exam *exam = context;
    struct mevo_findings *found = &exam->found;
    struct mevo_message message;
    mevo_note_frame(exam->device, frame);
    found->damaged += !frame;
    if (!frame)
        return;
    found->frames++;
    const bool is_known = mevo_look_up(frame) != NULL, is_whole = mevo_decode(frame, &message);
    found->unknown += !is_known;
    found->misshapen += !is_whole;
    if ((!is_known || !is_whole) && !*found->first_odd.hex) {
        shown_bytes_add(&found->first_odd, (uint8_t[]){frame->source, frame->type}, 2);
        shown_bytes_add(&found->first_odd, frame->payload, frame->size);
    }
    if (exam->asked && mevo_answers(frame, exam->asked))
        exam->asked = NULL;
    found->refusals += exam->session.status.phase == MEVO_ARMING && frame->type == MEVO_REFUSAL;
    found->was_disarmed |= found->tried_to_disarm && mevo_answers(frame, mevo_disarm_script);
}

static void on_trigger(void *context)
{
    struct mevo_exam *exam = context;
    exam->triggered_us = exam->session.now_us;
}

static void on_shot(void *context, const struct mevo_shot *shot)
{
    struct mevo_exam *exam = context;
    struct mevo_findings *found = &exam->found;
    const bool is_putt = exam->session.status.mode == MEVO_MODE_PUTTING;
    found->no_reads += shot->read == MEVO_READ_NONE;
    if (shot->read == MEVO_READ_NONE)
        return;
    found->shots++;
    found->partial_shots +=
        !is_putt && (shot->read != MEVO_READ_FULL || !shot->has_club || isnan(shot->spin_rpm));
    if (exam->session.now_us - exam->triggered_us > found->shot_us)
        found->shot_us = exam->session.now_us - exam->triggered_us;
    if (shot->read > found->shot.read)
        found->shot = *shot;
    if (exam->wants == WANTS_PUSH && !found->has_pushed) {
        found->has_pushed = true;
        found->pushed_deg = shot->launch_direction_deg;
    }
}

static void note_status(struct mevo_exam *exam)
{
    const struct mevo_session *session = &exam->session;
    struct mevo_findings *found = &exam->found;
    found->was_configured |= session->connection.configured;
    if (session->status.phase != MEVO_OFFLINE && exam->wants != WANTS_TIP)
        found->status = session->status;
    if (exam->wants == WANTS_TIP && !found->has_tipped) {
        found->tipped_roll_deg = session->status.roll_deg - found->status.roll_deg;
        found->has_tipped = fabs(found->tipped_roll_deg) >= TIPPED_DEG;
    }
    if (session->stage == MEVO_STAGE_READY && found->arming_us == 0)
        found->arming_us = 1 + session->now_us - exam->connected_us;
    else if (session->stage == MEVO_STAGE_READY && exam->triggered_us != 0 &&
             found->rearming_us == 0)
        found->rearming_us = 1 + session->now_us - exam->triggered_us;
}

/* Follows every call into the session. */
static void settle(struct mevo_exam *exam)
{
    const int64_t due_us = mevo_session_deadline(&exam->session);
    note_status(exam);
    if (exam->session.stage == MEVO_STAGE_FAILED)
        exam->found.failure = exam->session.failure;
    if (due_us != MEVO_NEVER && !device_is_replay(exam->device))
        alarm_set(&exam->due, due_us - monotonic_us());
}

static void on_due(void *context)
{
    struct mevo_exam *exam = context;
    mevo_session_tick(&exam->session, monotonic_us());
    settle(exam);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct mevo_exam *exam = state;
    const int64_t now_us = device_now_us(exam->device);
    if (device_is_replay(exam->device))
        mevo_session_tick(&exam->session, now_us);
    mevo_session_receive(&exam->session, bytes, size, now_us);
    settle(exam);
}

static void opened(void *state)
{
    struct mevo_exam *exam = state;
    if (++exam->connections > CONNECTION_LIMIT)
        exam->found.failure = "the radar keeps closing the connection";
    exam->connected_us = monotonic_us();
    if (device_is_replay(exam->device))
        mevo_session_listen(&exam->session);
    else
        mevo_session_connect(&exam->session, exam->connected_us, wall_clock_us());
    settle(exam);
}

static void disarm(void *state)
{
    struct mevo_exam *exam = state;
    mevo_session_finish(&exam->session);
    on_due(exam);
}

static void closed(void *state)
{
    struct mevo_exam *exam = state;
    note_unanswered(exam);
    mevo_session_disconnect(&exam->session);
    alarm_cancel(&exam->due);
}

static void start(void *state, struct device *device)
{
    static const struct mevo_hooks hooks = {on_send, on_shot, on_frame, on_trigger};
    struct mevo_exam *exam = state;
    const struct mevo_setup setup = mevo_chosen_setup(device->app->settings);
    exam->device = device;
    mevo_session_init(&exam->session, &setup, &hooks, exam);
    alarm_init(&exam->due, device->app->loop, on_due, exam);
}

static void stop(void *state)
{
    alarm_cancel(&((struct mevo_exam *)state)->due);
}

static bool is_armed(const void *state)
{
    const struct mevo_findings *found = &((const struct mevo_exam *)state)->found;
    return found->failure || found->arming_us != 0;
}

static bool has_shot(const void *state)
{
    const struct mevo_findings *found = &((const struct mevo_exam *)state)->found;
    return found->failure || (found->shots > 0 && found->rearming_us != 0);
}

static void ask_for_push(void *state)
{
    ((struct mevo_exam *)state)->wants = WANTS_PUSH;
}

static bool has_push(const void *state)
{
    const struct mevo_findings *found = &((const struct mevo_exam *)state)->found;
    return found->failure || found->has_pushed;
}

static void ask_for_tip(void *state)
{
    ((struct mevo_exam *)state)->wants = WANTS_TIP;
}

static bool has_tip(const void *state)
{
    const struct mevo_findings *found = &((const struct mevo_exam *)state)->found;
    return found->failure || found->has_tipped;
}

static void take_leave(void *state)
{
    struct mevo_exam *exam = state;
    disarm(exam);
    exam->found.tried_to_disarm = exam->session.stage == MEVO_STAGE_GOODBYE;
}

static bool has_left(const void *state)
{
    return ((const struct mevo_exam *)state)->session.stage != MEVO_STAGE_GOODBYE;
}

static void report(const void *state, struct checks *checks)
{
    mevo_report(&((const struct mevo_exam *)state)->found, checks);
}

const struct examiner mevo_examiner = {
    .driver = &mevo_driver,
    .warning =
        "The doctor sets the radar up and arms it as the shots command does. It stores no shot.",
    .options = "mevo mode ball tee-distance tee-height surface-height speed step-time",
    .reads_replays = true,
    .state_size = sizeof(struct mevo_exam),
    .steps =
        (const struct exam_step[]){
            {STEP_OWN, "Arming the radar.", is_armed, NULL},
            {STEP_NEEDED, "Hit a ball.", has_shot, NULL},
            {STEP_EXTRA, "Hit a ball that starts well to the right of the target.", has_push,
             ask_for_push},
            {STEP_EXTRA, "Stand behind the radar, and raise its right side by a finger's width.",
             has_tip, ask_for_tip},
            {STEP_OWN, "Disarming the radar.", has_left, take_leave},
            {0},
        },
    .start = start,
    .received = received,
    .report = report,
    .opened = opened,
    .closing = disarm,
    .closed = closed,
    .stop = stop,
};
