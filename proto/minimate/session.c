#include "proto/minimate/session.h"

#include <stdio.h>

#define FIRST_PAUSE_US (250 * MINIMATE_MS)
#define LONGEST_PAUSE_US (5000 * MINIMATE_MS)
/* Starting includes 40 s of sensor check. */
#define START_TIMEOUT_US (60000 * MINIMATE_MS)
#define STOP_TIMEOUT_US (15000 * MINIMATE_MS)

void minimate_session_init(struct minimate_session *session, const struct minimate_port *port)
{
    session->runner.exchange.port = *port;
    minimate_session_stop(session);
}

void minimate_session_stop(struct minimate_session *session)
{
    session->state = SESSION_DONE;
    session->is_reading = false;
    session->resume_us = MINIMATE_NEVER;
    minimate_exchange_drop(&session->runner.exchange);
    minimate_image_free(&session->image);
}

void minimate_session_run(struct minimate_session *session, enum minimate_script script,
                          minimate_next_fn *next, int64_t now_us)
{
    session->state = SESSION_BUSY;
    session->next = next;
    session->in_script = true;
    minimate_run(&session->runner, script, now_us);
}

void minimate_session_fail(struct minimate_session *session, enum minimate_state state)
{
    const struct minimate_exchange *exchange = &session->runner.exchange;
    uint8_t command = exchange->request.command;
    session->state = state;
    if (exchange->progress == MINIMATE_GARBLED)
        snprintf(session->problem, sizeof session->problem,
                 "the replies to %02X (%s) are damaged; check the cable or the modem's signal",
                 command, minimate_command_name(command));
    else if (exchange->retry_policy.wakes)
        snprintf(session->problem, sizeof session->problem,
                 "no answer from the unit; check that it is on, the cable, and the modem's "
                 "settings (38400 8N1, quiet mode)");
    else
        snprintf(session->problem, sizeof session->problem,
                 "no answer to %02X (%s); try again, in a minute if the unit is checking its "
                 "sensors",
                 command, minimate_command_name(command));
}

static void refuse(struct minimate_session *session, const char *problem)
{
    session->state = SESSION_FAILED;
    snprintf(session->problem, sizeof session->problem, "%s", problem);
}

static void advance(struct minimate_session *session, int64_t now_us)
{
    if (session->state != SESSION_BUSY ||
        (session->resume_us != MINIMATE_NEVER && now_us < session->resume_us))
        return;
    session->resume_us = MINIMATE_NEVER;
    enum minimate_progress progress = session->in_script
                                          ? minimate_runner_advance(&session->runner, now_us)
                                          : session->runner.exchange.progress;
    if (progress != MINIMATE_WAITING)
        session->next(session, progress, now_us);
}

void minimate_session_feed(struct minimate_session *session, const uint8_t *bytes, size_t size,
                           int64_t now_us)
{
    minimate_exchange_feed(&session->runner.exchange, bytes, size, now_us);
    advance(session, now_us);
}

void minimate_session_tick(struct minimate_session *session, int64_t now_us)
{
    minimate_exchange_tick(&session->runner.exchange, now_us);
    advance(session, now_us);
}

int64_t minimate_session_deadline(const struct minimate_session *session)
{
    return session->resume_us != MINIMATE_NEVER ? session->resume_us
                                                : session->runner.exchange.deadline_us;
}

static void after_last_script(struct minimate_session *session, enum minimate_progress progress,
                              int64_t now_us)
{
    (void)now_us;
    if (progress == MINIMATE_ANSWERED)
        session->state = SESSION_DONE;
    else
        minimate_session_fail(session, SESSION_FAILED);
}

void minimate_perform(struct minimate_session *session, enum minimate_script script, int64_t now_us)
{
    if (script == SCRIPT_TEST)
        session->runner.test = (struct minimate_channel_test){0};
    minimate_session_run(session, script, after_last_script, now_us);
}

static bool take_status(struct minimate_session *session)
{
    const struct minimate_block *body = &session->runner.slots[SLOT_STATUS];
    return minimate_status_read(&session->status, body->bytes, body->size);
}

static void after_greeting(struct minimate_session *session, enum minimate_progress progress,
                           int64_t now_us)
{
    const struct minimate_block *body = &session->runner.slots[SLOT_SERIAL];
    after_last_script(session, progress, now_us);
    if (session->state == SESSION_DONE &&
        !(minimate_serial_read(session->serial, body->bytes, body->size) && take_status(session)))
        refuse(session, "the serial number is not letters and digits; is this a MiniMate Plus?");
}

void minimate_greet(struct minimate_session *session, bool was_awake, int64_t now_us)
{
    minimate_session_run(session, was_awake ? SCRIPT_GREET_AGAIN : SCRIPT_GREET, after_greeting,
                         now_us);
}

static minimate_next_fn after_glance;

static void glance(struct minimate_session *session, enum minimate_progress progress,
                   int64_t now_us)
{
    (void)progress;
    minimate_session_run(session, SCRIPT_GLANCE, after_glance, now_us);
}

static void after_glance(struct minimate_session *session, enum minimate_progress progress,
                         int64_t now_us)
{
    if (progress == MINIMATE_ANSWERED && take_status(session) &&
        session->status.is_monitoring == session->wants_monitoring) {
        session->state = SESSION_DONE;
    } else if (now_us >= session->give_up_us) {
        refuse(session, session->wants_monitoring
                            ? "the unit has not begun to monitor after 60 s; check its sensors, "
                              "battery and free memory"
                            : "the unit is still monitoring; try again, or stop it at its keypad");
    } else {
        session->in_script = false;
        session->next = glance;
        session->resume_us = now_us + session->pause_us;
        session->pause_us =
            session->pause_us < LONGEST_PAUSE_US / 2 ? 2 * session->pause_us : LONGEST_PAUSE_US;
    }
}

static void after_switching(struct minimate_session *session, enum minimate_progress progress,
                            int64_t now_us)
{
    if (progress == MINIMATE_ANSWERED)
        glance(session, progress, now_us);
    else
        minimate_session_fail(session, SESSION_FAILED);
}

void minimate_set_monitoring(struct minimate_session *session, bool on, int64_t now_us)
{
    session->wants_monitoring = on;
    session->pause_us = FIRST_PAUSE_US;
    session->give_up_us = now_us + (on ? START_TIMEOUT_US : STOP_TIMEOUT_US);
    minimate_session_run(session, on ? SCRIPT_START : SCRIPT_STOP, after_switching, now_us);
}

/* False, having failed, unless the unit has just shown that it holds no more than was listed. The
 * range alone would not show a record that is still being written. */
static bool may_erase(struct minimate_session *session, enum minimate_progress progress,
                      bool has_begun)
{
    const struct minimate_block *slots = session->runner.slots;
    const struct minimate_range listed = session->listed_range;
    const struct minimate_range range =
        minimate_range_read(slots[SLOT_RANGE].bytes, slots[SLOT_RANGE].size);
    const bool is_same_range =
        listed.is_known && range.is_known && range.low == listed.low && range.high == listed.high;
    struct minimate_status status;
    if (progress != MINIMATE_ANSWERED ||
        !minimate_status_read(&status, slots[SLOT_STATUS].bytes, slots[SLOT_STATUS].size))
        minimate_session_fail(session, SESSION_FAILED);
    else if (!is_same_range && !(has_begun && minimate_range_is_empty(range)))
        refuse(session, "the unit holds a record that was not in its list; download again");
    else if (status.memory_free < session->status.memory_free)
        refuse(session, "the unit has recorded something since its list was read; stop it, and "
                        "download again");
    else if (status.is_monitoring && !session->status.is_monitoring)
        refuse(session, "the unit has begun to monitor since its list was read; try again");
    return session->state != SESSION_FAILED;
}

static void after_beginning_erase(struct minimate_session *session, enum minimate_progress progress,
                                  int64_t now_us)
{
    if (may_erase(session, progress, true))
        minimate_perform(session, SCRIPT_COMMIT_ERASE, now_us);
}

/* The first command of the erase may be the one that destroys, so the checks come before it as
 * well as after. */
static void begin_erase(struct minimate_session *session, enum minimate_progress progress,
                        int64_t now_us)
{
    if (may_erase(session, progress, false))
        minimate_session_run(session, SCRIPT_BEGIN_ERASE, after_beginning_erase, now_us);
}

void minimate_erase_all(struct minimate_session *session, struct minimate_range listed,
                        int64_t now_us)
{
    session->listed_range = listed;
    minimate_session_run(session, SCRIPT_BEFORE_ERASE, begin_erase, now_us);
}
