#include "proto/mevo/session.h"

#include <math.h>

#define EXCHANGE_US MEVO_MS(2000)
#define CAMERA_STATUS_US MEVO_MS(5000)
#define REPEAT_REFUSED_US MEVO_MS(1000)
#define OVERTAKEN_US MEVO_MS(250) /* an answer may still trail that of a later poll */
#define SCRIPT_US MEVO_MS(30000)
#define ARMING_US MEVO_MS(45000)
#define AFTER_FLIGHT_US MEVO_MS(2500)
#define SILENCE_US MEVO_MS(10000)
#define ABSENCE_US MEVO_MS(2000)

enum {
    SENDS_MAX = 2,
    REFUSED_SENDS_MAX = 3,
    SILENCES_MAX = 2,
    UNCONFIRMED_ARMS_MAX = 2,
    IDLE_REPORTS_MAX = 3,
    CANCEL_SIGNS_NEEDED = 2,
};

/* A stage runs a script, or waits for something for a limited time. */
static const struct stage {
    const struct mevo_step *script;
    int64_t wait_us;
    enum mevo_phase phase;
    bool hears_shots; /* elsewhere a shot is collected, but does not interrupt the script */
} stages[] = {
    [MEVO_STAGE_OFFLINE] = {NULL, 0, MEVO_OFFLINE, false},
    [MEVO_STAGE_LISTENING] = {NULL, 0, MEVO_READY, false},
    [MEVO_STAGE_HANDSHAKE] = {mevo_handshake_script, 0, MEVO_HANDSHAKE, false},
    [MEVO_STAGE_CONFIGURE] = {mevo_configure_script, 0, MEVO_CONFIGURING, false},
    [MEVO_STAGE_CAMERA] = {mevo_camera_script, 0, MEVO_CONFIGURING, false},
    [MEVO_STAGE_MODE] = {mevo_mode_script, 0, MEVO_CONFIGURING, false},
    [MEVO_STAGE_ARM] = {mevo_arm_script, 0, MEVO_ARMING, true},
    [MEVO_STAGE_REARM] = {mevo_rearm_script, 0, MEVO_ARMING, true},
    [MEVO_STAGE_REFUSED] = {NULL, MEVO_MS(750), MEVO_ARMING, true},
    [MEVO_STAGE_AWAIT_ARMED] = {NULL, MEVO_MS(5000), MEVO_ARMING, true},
    [MEVO_STAGE_READY] = {NULL, MEVO_MS(1000), MEVO_READY, true},
    [MEVO_STAGE_SHOT] = {NULL, MEVO_MS(30000), MEVO_TRACKING, true},
    [MEVO_STAGE_AWAIT_IDLE] = {NULL, MEVO_MS(5000), MEVO_TRACKING, true},
    [MEVO_STAGE_FETCH] = {NULL, MEVO_MS(1500), MEVO_TRACKING, true},
    [MEVO_STAGE_DISARM] = {mevo_disarm_script, 0, MEVO_DISARMING, true},
    [MEVO_STAGE_AWAIT_CANCEL] = {NULL, MEVO_MS(3000), MEVO_DISARMING, true},
    [MEVO_STAGE_PAUSED] = {NULL, MEVO_MS(1000), MEVO_PAUSED, true},
    [MEVO_STAGE_GOODBYE] = {NULL, MEVO_MS(3500), MEVO_DISARMING, false},
    [MEVO_STAGE_FINISHED] = {NULL, 0, MEVO_OFFLINE, false},
    [MEVO_STAGE_FAILED] = {NULL, 0, MEVO_OFFLINE, false},
};

static void send_step(struct mevo_session *session, const struct mevo_step *step)
{
    const struct mevo_connection *connection = &session->connection;
    uint8_t bytes[MEVO_WIRE_MAX];
    struct wire_writer writer = wire_writer(bytes, sizeof bytes);
    mevo_put_step(&writer, step, &connection->sent, session->now_us + connection->wall_offset_us);
    session->hooks->send(session->context, bytes, writer.size);
}

static void send_all(struct mevo_session *session, const struct mevo_step *script)
{
    for (; script->dest; script++)
        send_step(session, script);
}

static void ask(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    bool slow = connection->step->dest == MEVO_PI && connection->step->type == MEVO_STATUS;
    connection->sends++;
    connection->link = MEVO_LINK_UNTESTED;
    connection->quiet_since_us = session->now_us;
    connection->timer_us = session->now_us + (slow ? CAMERA_STATUS_US : EXCHANGE_US);
    send_step(session, connection->step);
}

static void enter(struct mevo_session *session, enum mevo_stage next)
{
    struct mevo_connection *connection = &session->connection;
    const struct stage *stage = &stages[next];
    if (stage->phase != session->status.phase) {
        session->status.refusals = 0;
        connection->unconfirmed_arms = connection->idle_reports = connection->cancel_signs = 0;
        connection->give_up_us =
            session->now_us + (stage->phase == MEVO_ARMING ? ARMING_US : SCRIPT_US);
    }
    session->stage = next;
    session->status.phase = stage->phase;
    connection->timer_us = stage->wait_us ? session->now_us + stage->wait_us : MEVO_NEVER;
    connection->step = stage->script;
    connection->sends = 0;
    if (connection->step)
        ask(session);
}

static void fail(struct mevo_session *session, const char *failure)
{
    session->failure = failure;
    enter(session, MEVO_STAGE_FAILED);
}

static bool is_silent(const struct mevo_connection *connection, uint8_t node)
{
    return connection->silent_node == node && connection->silences >= SILENCES_MAX;
}

/* The stage that brings the radar nearer to what is wanted of it. */
static enum mevo_stage next_stage(const struct mevo_session *session)
{
    const struct mevo_connection *connection = &session->connection;
    bool placed =
        connection->configured && mevo_same_placement(&connection->sent, &session->wanted);
    bool in_mode = connection->mode_set && connection->sent.mode == session->wanted.mode;
    if (connection->armed)
        return placed && in_mode && !session->paused ? MEVO_STAGE_READY : MEVO_STAGE_DISARM;
    if (!placed)
        return MEVO_STAGE_CONFIGURE;
    if (!connection->camera_set)
        return MEVO_STAGE_CAMERA;
    if (session->paused)
        return MEVO_STAGE_PAUSED;
    return in_mode ? MEVO_STAGE_ARM : MEVO_STAGE_MODE;
}

static void proceed(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    enum mevo_stage next = next_stage(session);
    if (next == MEVO_STAGE_CONFIGURE || next == MEVO_STAGE_MODE) {
        connection->sent = session->wanted;
        session->status.mode = session->wanted.mode;
        session->status.skipped &= next == MEVO_STAGE_MODE ? ~(unsigned)MEVO_SKIPPED_MODE : 0;
    }
    if (next != session->stage || stages[next].script)
        enter(session, next);
}

static void end_script(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    switch (session->stage) {
    case MEVO_STAGE_HANDSHAKE:
        connection->camera_set = is_silent(connection, MEVO_PI);
        break;
    case MEVO_STAGE_CONFIGURE:
    case MEVO_STAGE_MODE:
        connection->configured = connection->mode_set = true;
        break;
    case MEVO_STAGE_CAMERA:
        connection->camera_set = true;
        break;
    case MEVO_STAGE_DISARM:
        connection->armed = connection->mode_set = false;
        if (connection->cancel_signs >= CANCEL_SIGNS_NEEDED)
            break;
        enter(session, MEVO_STAGE_AWAIT_CANCEL);
        return;
    default: /* the radar has agreed to arm */
        if (session->stage == MEVO_STAGE_ARM)
            send_all(session, mevo_camera_poll_script);
        if (connection->armed)
            break;
        enter(session, MEVO_STAGE_AWAIT_ARMED);
        return;
    }
    proceed(session);
}

static void next_step(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    do
        connection->step++;
    while (connection->step->dest && connection->step->need == MEVO_OPTIONAL &&
           is_silent(connection, connection->step->dest));
    connection->sends = 0;
    if (connection->step->dest)
        ask(session);
    else
        end_script(session);
}

/* One frame that an untried firmware dislikes must not keep the radar from arming. */
static void skip_step(struct mevo_session *session)
{
    session->status.skipped |= session->connection.step->skipped;
    next_step(session);
}

/* A radar that will not arm or disarm is of no use, but it can do without anything else. */
static bool is_essential(const struct mevo_session *session)
{
    return session->connection.step->type == MEVO_CONTROL &&
           (session->status.phase == MEVO_ARMING || session->status.phase == MEVO_DISARMING);
}

static void step_refused(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    const bool arming = session->status.phase == MEVO_ARMING;
    const bool is_repeated = is_essential(session) || connection->step->type == MEVO_STATUS;
    const bool has_had_enough = is_repeated ? session->now_us >= connection->give_up_us
                                            : connection->sends >= REFUSED_SENDS_MAX;
    if (connection->step->need == MEVO_OPTIONAL) {
        next_step(session);
    } else if (arming && connection->armed) {
        proceed(session);
    } else if (has_had_enough && is_essential(session)) {
        fail(session, arming ? "the radar keeps refusing to arm" : "the radar refuses to disarm");
    } else if (has_had_enough) {
        skip_step(session);
    } else if (arming) {
        session->status.refusals++;
        enter(session, MEVO_STAGE_REFUSED);
    } else {
        connection->link = MEVO_LINK_REFUSED;
        connection->timer_us = session->now_us + REPEAT_REFUSED_US;
    }
}

static void step_ignored(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    const struct mevo_step *step = connection->step;
    if (step->need == MEVO_OPTIONAL) {
        connection->silences = connection->silent_node == step->dest ? connection->silences + 1 : 1;
        connection->silent_node = step->dest;
        next_step(session);
    } else if (connection->sends < SENDS_MAX ||
               (is_essential(session) && session->now_us < connection->give_up_us)) {
        ask(session);
    } else if (!is_essential(session)) {
        skip_step(session);
    } else {
        fail(session, "the radar does not answer");
    }
}

/* Only a link that carries other answers shows that the radar has passed a request over. */
static void step_overdue(struct mevo_session *session)
{
    struct mevo_connection *connection = &session->connection;
    if (session->status.phase == MEVO_ARMING && connection->armed) {
        proceed(session);
    } else if (connection->link == MEVO_LINK_REFUSED) {
        ask(session);
    } else if (connection->link == MEVO_LINK_ALIVE) {
        step_ignored(session);
    } else if (session->now_us - connection->quiet_since_us >= SILENCE_US) {
        fail(session, "the radar does not answer");
    } else {
        connection->link = MEVO_LINK_POLLED;
        connection->timer_us = session->now_us + EXCHANGE_US;
        send_all(session, mevo_link_test_script);
    }
}

static void acknowledge_shot(struct mevo_session *session)
{
    session->connection.armed = false;
    send_all(session, mevo_acknowledge_script);
    if (stages[session->stage].hears_shots && session->stage != MEVO_STAGE_FETCH)
        enter(session, MEVO_STAGE_AWAIT_IDLE);
}

static void keep_alive(struct mevo_session *session)
{
    if (session->now_us - session->connection.quiet_since_us >= SILENCE_US) {
        fail(session, "the radar has gone silent");
        return;
    }
    send_all(session, mevo_keepalive_script);
    enter(session, session->stage);
}

static void wait_over(struct mevo_session *session)
{
    switch (session->stage) {
    case MEVO_STAGE_REFUSED:
        /* Refusals can last half a minute, which is too long to hold a pause back. */
        if (session->paused || session->connection.armed)
            proceed(session);
        else
            enter(session, MEVO_STAGE_ARM);
        break;
    case MEVO_STAGE_AWAIT_ARMED:
        if (++session->connection.unconfirmed_arms < UNCONFIRMED_ARMS_MAX)
            enter(session, MEVO_STAGE_ARM);
        else
            fail(session, "the radar agrees to arm, but does not");
        break;
    case MEVO_STAGE_SHOT:
        acknowledge_shot(session);
        break;
    case MEVO_STAGE_AWAIT_IDLE:
    case MEVO_STAGE_FETCH:
        enter(session, MEVO_STAGE_REARM);
        break;
    case MEVO_STAGE_AWAIT_CANCEL:
        proceed(session);
        break;
    case MEVO_STAGE_GOODBYE:
        enter(session, MEVO_STAGE_FINISHED);
        break;
    default:
        keep_alive(session);
        break;
    }
}

static void hear_armed(struct mevo_session *session, bool armed)
{
    session->connection.armed = armed;
    if (session->stage == (armed ? MEVO_STAGE_AWAIT_ARMED : MEVO_STAGE_READY))
        proceed(session);
}

static void hear_cancel_sign(struct mevo_session *session)
{
    if (++session->connection.cancel_signs >= CANCEL_SIGNS_NEEDED &&
        session->stage == MEVO_STAGE_AWAIT_CANCEL)
        proceed(session);
}

static void hear_trigger(struct mevo_session *session)
{
    session->connection.armed = false;
    if (stages[session->stage].hears_shots)
        enter(session, MEVO_STAGE_SHOT);
}

static void hear_idle(struct mevo_session *session)
{
    if (session->stage == MEVO_STAGE_SHOT)
        acknowledge_shot(session);
    if (session->stage != MEVO_STAGE_AWAIT_IDLE)
        return;
    send_all(session, mevo_fetch_script);
    enter(session, MEVO_STAGE_FETCH);
}

static void hear_cue(struct mevo_session *session, enum mevo_cue cue)
{
    switch (cue) {
    case MEVO_CUE_NONE:
        break;
    case MEVO_CUE_TRIGGER:
        hear_trigger(session);
        break;
    case MEVO_CUE_PROCESSED:
        acknowledge_shot(session);
        break;
    case MEVO_CUE_IDLE:
        hear_idle(session);
        break;
    case MEVO_CUE_ARMED:
        hear_armed(session, true);
        break;
    case MEVO_CUE_CANCELLED:
        hear_armed(session, false);
        hear_cancel_sign(session);
        break;
    case MEVO_CUE_DSP_IDLE:
        hear_cancel_sign(session);
        break;
    }
}

/* The polled state covers for an ARMED, or a whole shot, that was lost. */
static void hear_avr_state(struct mevo_session *session, double state)
{
    struct mevo_connection *connection = &session->connection;
    if (state == MEVO_AVR_ARMED) {
        connection->reports_armed = true;
        connection->idle_reports = 0;
        connection->armed |= connection->unconfirmed_arms > 0;
    } else if (state == MEVO_AVR_IDLE && session->stage == MEVO_STAGE_READY &&
               connection->reports_armed && ++connection->idle_reports >= IDLE_REPORTS_MAX) {
        hear_armed(session, false);
    }
}

static void converse(struct mevo_session *session, const struct mevo_frame *frame,
                     const struct mevo_message *message, bool fresh_result)
{
    struct mevo_connection *connection = &session->connection;
    connection->quiet_since_us = session->now_us;
    if (connection->step && connection->link == MEVO_LINK_POLLED) {
        connection->link = MEVO_LINK_ALIVE;
        connection->timer_us = session->now_us + OVERTAKEN_US;
    }
    if (frame->source == connection->silent_node)
        connection->silences = 0;

    hear_cue(session, message->cue);
    if (fresh_result && session->stage == MEVO_STAGE_READY)
        hear_trigger(session);
    if (frame->type == MEVO_FLIGHT && session->stage == MEVO_STAGE_SHOT)
        connection->timer_us = session->now_us + AFTER_FLIGHT_US;
    else if (frame->type == MEVO_CLUB && session->stage == MEVO_STAGE_FETCH)
        enter(session, MEVO_STAGE_REARM);
    else if (frame->type == MEVO_MODE_RESET)
        hear_cancel_sign(session);
    else if (frame->type == MEVO_STATUS && frame->source == MEVO_AVR)
        hear_avr_state(session, message->avr.state);
    else if (frame->type == MEVO_STATUS && frame->source == MEVO_DSP &&
             session->stage == MEVO_STAGE_HANDSHAKE)
        connection->armed = message->dsp.state == MEVO_DSP_ARMED;

    if (connection->step && mevo_answers(frame, connection->step))
        next_step(session);
    else if (connection->step && mevo_refuses(frame, connection->step))
        step_refused(session);
}

static void note_firmware(struct mevo_status *status, const struct mevo_frame *frame)
{
    enum {
        FIRMWARE_OFFSET = 60
    };
    struct wire_reader text = wire_at(mevo_payload(frame), FIRMWARE_OFFSET);
    for (size_t i = 0; i < sizeof status->firmware - 1; i++) {
        uint8_t byte = wire_u8(&text);
        status->firmware[i] = (char)(byte == 0 || (byte >= ' ' && byte <= '~') ? byte : '?');
    }
}

static void note_status(struct mevo_status *status, const struct mevo_frame *frame,
                        const struct mevo_message *message)
{
    if (frame->type == MEVO_DSP_INFO) {
        status->gen2 = mevo_byte(frame, 1) == MEVO_GEN2_DSP;
    } else if (frame->type == MEVO_INFO && frame->source == MEVO_DSP) {
        note_firmware(status, frame);
    } else if (frame->type == MEVO_STATUS && frame->source == MEVO_AVR) {
        status->tilt_deg = message->avr.tilt_deg;
        status->roll_deg = 0.0 - message->avr.roll_deg;
    } else if (frame->type == MEVO_STATUS && frame->source == MEVO_DSP) {
        const struct mevo_dsp_status *dsp = &message->dsp;
        status->battery_percent = dsp->battery_percent <= 100 ? dsp->battery_percent : NAN;
        status->temperature_c = dsp->temperature_c;
        status->external_power = dsp->external_power != 0;
    }
}

static void note_mode(struct mevo_status *status, uint8_t mode)
{
    if (mode == MEVO_MODE_PUTTING || mode == MEVO_MODE_CHIPPING || mode == MEVO_MODE_OUTDOOR ||
        mode == MEVO_MODE_NET)
        status->mode = mode;
}

static bool is_talking(const struct mevo_session *session)
{
    return session->stage >= MEVO_STAGE_HANDSHAKE && session->stage < MEVO_STAGE_GOODBYE;
}

static void take_frame(struct mevo_session *session, const struct mevo_frame *frame)
{
    struct mevo_message message;
    bool sound = mevo_decode(frame, &message);
    session->hooks->frame(session->context, sound ? frame : NULL);
    if (!sound || frame->source == MEVO_APP)
        return;
    note_status(&session->status, frame, &message);
    if (session->stage == MEVO_STAGE_LISTENING && frame->type == MEVO_MODE_SET)
        note_mode(&session->status, mevo_byte(frame, 2));
    bool fresh_result = mevo_collect(&session->collector, frame, &message, session->now_us);
    if (is_talking(session))
        converse(session, frame, &message, fresh_result);
    else if (session->stage == MEVO_STAGE_GOODBYE &&
             (mevo_answers(frame, mevo_disarm_script) || mevo_refuses(frame, mevo_disarm_script)))
        enter(session, MEVO_STAGE_FINISHED);
}

static void reset(struct mevo_session *session)
{
    session->stage = MEVO_STAGE_OFFLINE;
    session->connection = (struct mevo_connection){.timer_us = MEVO_NEVER};
    session->status = (struct mevo_status){.mode = session->wanted.mode,
                                           .battery_percent = NAN,
                                           .temperature_c = NAN,
                                           .tilt_deg = NAN,
                                           .roll_deg = NAN};
}

void mevo_session_init(struct mevo_session *session, const struct mevo_setup *setup,
                       const struct mevo_hooks *hooks, void *context)
{
    *session = (struct mevo_session){.hooks = hooks, .context = context, .wanted = *setup};
    mevo_collector_init(&session->collector, hooks->trigger, hooks->shot, context);
    reset(session);
}

void mevo_session_connect(struct mevo_session *session, int64_t now_us, int64_t wall_us)
{
    mevo_session_disconnect(session);
    session->finishing = false;
    session->now_us = session->connection.quiet_since_us = now_us;
    session->connection.wall_offset_us = wall_us - now_us;
    enter(session, MEVO_STAGE_HANDSHAKE);
}

void mevo_session_listen(struct mevo_session *session)
{
    mevo_session_disconnect(session);
    session->finishing = false;
    enter(session, MEVO_STAGE_LISTENING);
}

void mevo_session_disconnect(struct mevo_session *session)
{
    mevo_collector_close(&session->collector);
    reset(session);
}

void mevo_session_receive(struct mevo_session *session, const uint8_t *bytes, size_t size,
                          int64_t now_us)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct mevo_frame frame;
    enum mevo_split found;
    session->now_us = now_us;
    while ((found = mevo_split(&session->connection.splitter, &input, &frame)) != MEVO_SPLIT_EMPTY)
        if (found == MEVO_SPLIT_FRAME)
            take_frame(session, &frame);
        else
            session->hooks->frame(session->context, NULL);
}

int64_t mevo_session_deadline(const struct mevo_session *session)
{
    if (session->asked)
        return session->now_us;
    int64_t timer_us = session->connection.timer_us;
    return timer_us < session->collector.deadline_us ? timer_us : session->collector.deadline_us;
}

/* There is no goodbye on the wire, but a radar should not be left armed. */
static void take_leave(struct mevo_session *session)
{
    bool untouched = session->stage == MEVO_STAGE_HANDSHAKE && !session->connection.armed;
    if (is_talking(session) && !untouched) {
        send_all(session, mevo_disarm_script);
        enter(session, MEVO_STAGE_GOODBYE);
    } else if (session->stage != MEVO_STAGE_GOODBYE) {
        enter(session, MEVO_STAGE_FINISHED);
    }
}

static void take_requests(struct mevo_session *session)
{
    session->asked = false;
    if (session->finishing)
        take_leave(session);
    else if (session->stage == MEVO_STAGE_READY || session->stage == MEVO_STAGE_PAUSED)
        proceed(session);
}

void mevo_session_tick(struct mevo_session *session, int64_t now_us)
{
    session->now_us = now_us;
    /* A radar speaks when it is polled, and a stopped pitwall has not polled it. */
    if (now_us - ABSENCE_US > session->connection.timer_us)
        session->connection.quiet_since_us = now_us;
    if (now_us >= session->collector.deadline_us)
        mevo_collector_close(&session->collector);
    if (session->asked)
        take_requests(session);
    if (now_us < session->connection.timer_us)
        return;
    if (session->connection.step)
        step_overdue(session);
    else
        wait_over(session);
}

void mevo_session_set_up(struct mevo_session *session, const struct mevo_setup *setup)
{
    session->wanted = *setup;
    session->asked = true;
    if (!session->connection.configured || session->stage == MEVO_STAGE_PAUSED)
        session->status.mode = setup->mode;
}

void mevo_session_pause(struct mevo_session *session, bool paused)
{
    session->paused = paused;
    session->asked = true;
}

void mevo_session_finish(struct mevo_session *session)
{
    session->finishing = session->asked = true;
}
