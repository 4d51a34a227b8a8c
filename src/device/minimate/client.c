#include "src/device/minimate/client.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/job.h"

/* Someone is at the keyboard when a task starts; a link lost later takes longer to come back. */
#define FIRST_WAIT_US (3 * US_PER_S)
#define LATER_WAIT_US (10 * US_PER_S)

enum {
    LOSSES_MAX = 4
};

static bool is_busy(const struct visit *visit)
{
    return visit->activity.task != MINIMATE_IDLE;
}

static void note_change(struct visit *visit)
{
    visit->host.hub->changed |= TOPIC_BLAST | TOPIC_STATUS;
}

void visit_note_stored(struct visit *visit)
{
    ++*visit->host.store_changes;
    note_change(visit);
}

const struct minimate_block *visit_slot(const struct visit *visit, enum minimate_slot slot)
{
    return &visit->session.runner.slots[slot];
}

void visit_doing(struct visit *visit, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_vformat(visit->activity.doing, sizeof visit->activity.doing, format, arguments);
    va_end(arguments);
    note_change(visit);
}

static void set_timer(struct visit *visit)
{
    int64_t deadline_us = minimate_session_deadline(&visit->session);
    if (!visit->sequel)
        alarm_cancel(&visit->timer);
    else
        alarm_set(&visit->timer,
                  visit->session.state == SESSION_BUSY ? deadline_us - monotonic_us() : 0);
}

void visit_await(struct visit *visit, visit_stage *sequel)
{
    visit->sequel = sequel;
    set_timer(visit);
}

static void follow_session(struct visit *visit)
{
    visit_stage *sequel = visit->sequel;
    if (sequel && visit->session.state != SESSION_BUSY) {
        visit->sequel = NULL;
        sequel(visit);
    }
    set_timer(visit);
}

static void on_timer(void *context)
{
    struct visit *visit = context;
    minimate_session_tick(&visit->session, monotonic_us());
    follow_session(visit);
}

void visit_received(struct visit *visit, const uint8_t *bytes, size_t size)
{
    minimate_session_feed(&visit->session, bytes, size, monotonic_us());
    if (visit->session.is_reading)
        visit_show_progress(visit);
    follow_session(visit);
}

static bool can_dial(const struct visit *visit)
{
    const struct link *link = *visit->host.link;
    return link && !visit->host.is_call && link_status(link)->address.kind == LINK_TCP;
}

/* A unit whose read was cut short ignores the next one until it has been hung up on. */
static void halt(struct visit *visit)
{
    if (visit->session.is_reading && visit->is_open && can_dial(visit)) {
        visit->is_open = false;
        link_rest(*visit->host.link);
    }
    minimate_session_stop(&visit->session);
    visit->sequel = NULL;
    visit->awaits_link = visit->is_committed = visit->lost_link = false;
    alarm_cancel(&visit->timer);
    alarm_cancel(&visit->patience);
}

void visit_end(struct visit *visit, bool succeeded, const char *format, ...)
{
    struct minimate_activity *activity = &visit->activity;
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    if (visit->gate) {
        /* It words the outcome, and comes back here. */
        erase_fail(visit->gate, text);
        return;
    }
    halt(visit);
    visit->progress = (struct progress){0};
    activity->ended++;
    activity->last_task = activity->task;
    activity->task = MINIMATE_IDLE;
    activity->doing[0] = '\0';
    activity->progress = NULL;
    activity->succeeded = succeeded;
    error_set(&activity->outcome, "%s%s", text, visit->twins > 0 ? "; " TWIN_WARNING : "");
    note_change(visit);
    visit->host.ended(visit->host.context);
}

bool visit_went_well(struct visit *visit)
{
    if (visit->session.state != SESSION_FAILED)
        return true;
    visit_end(visit, false, "%s", visit->session.problem);
    return false;
}

void visit_next(struct visit *visit)
{
    visit->stages[visit->next_stage++](visit);
}

static void next_if_well(struct visit *visit)
{
    if (visit_went_well(visit))
        visit_next(visit);
}

void visit_perform(struct visit *visit, enum minimate_script script)
{
    minimate_perform(&visit->session, script, monotonic_us());
    visit_await(visit, next_if_well);
}

static void on_patience_lost(void *context)
{
    struct visit *visit = context;
    const struct link_status *status = link_status(*visit->host.link);
    /* A dial that is under way gives up in its own time. */
    if (status->state == LINK_CONNECTING || status->state == LINK_RESTING)
        alarm_set(&visit->patience, US_PER_S / 4);
    else
        visit_end(visit, false, "gave up on the unit: %s",
                  *status->problem.text ? status->problem.text : "the link is down");
}

void visit_run(struct visit *visit, visit_stage *const *stages)
{
    const struct settings *settings = visit->host.hub->settings;
    visit->stages = stages;
    visit->next_stage = 0;
    if (visit->is_open) {
        visit_next(visit);
        return;
    }
    if (visit->host.is_call) {
        visit_end(visit, false, "the unit hung up");
        return;
    }
    int64_t wait_us = visit->was_awake ? LATER_WAIT_US : FIRST_WAIT_US;
    if (settings_find(settings, "wait") && settings_text(settings, "wait"))
        wait_us = seconds_to_us(settings_number(settings, "wait"));
    visit->awaits_link = true;
    visit_doing(visit, "connecting");
    link_wake(*visit->host.link);
    alarm_set(&visit->patience, wait_us);
}

void visit_open_task(struct visit *visit, enum minimate_task task)
{
    visit->activity.task = task;
    visit->is_cancelled = visit->was_awake = false;
    visit->losses = 0;
    visit->twins = 0;
    note_change(visit);
}

void visit_start_over(struct visit *visit)
{
    halt(visit);
    visit_run(visit, visit->stages);
}

void visit_opened(struct visit *visit)
{
    visit->is_open = true;
    if (visit->awaits_link)
        visit_start_over(visit);
}

static void recover_from_loss(struct visit *visit)
{
    if (visit->is_committed && visit->gate) {
        halt(visit);
        erase_sent(visit->gate, "the link was lost");
    } else if (visit->is_committed) {
        visit_end(visit, false,
                  "the link was lost while the setup was being written; check the unit, and "
                  "restore %s if need be",
                  visit->unit.backup_path);
    } else if (visit->host.is_call || visit_blame_event(visit) || ++visit->losses < LOSSES_MAX) {
        visit_start_over(visit);
    } else {
        visit_end(visit, false,
                  "the connection keeps closing; check the address and the signal, and that the "
                  "unit is not calling out");
    }
}

void visit_closed(struct visit *visit)
{
    bool was_open = visit->is_open;
    visit->is_open = false;
    if (visit->job)
        visit->lost_link = true;
    else if (was_open && visit->sequel)
        recover_from_loss(visit);
}

static void do_errand(void *context)
{
    struct visit *visit = context;
    if (visit->errand->work)
        visit->errand->work(visit);
}

static void on_errand_done(void *context)
{
    struct visit *visit = context;
    const struct visit_errand *errand = visit->errand;
    visit->job = NULL;
    if (errand->settle && !visit->errand_failed)
        errand->settle(visit);
    if (visit->errand_failed)
        visit_end(visit, false, "%s", visit->errand_error.text);
    else if (visit->is_cancelled)
        visit_cancel(visit);
    else if (visit->lost_link)
        recover_from_loss(visit);
    else
        errand->sequel(visit);
}

void visit_run_errand(struct visit *visit, const struct visit_errand *errand)
{
    visit->errand = errand;
    visit->errand_failed = false;
    struct hub *hub = visit->host.hub;
    visit->job = errand->stores ? hub_start_storing_job(hub, do_errand, on_errand_done, visit)
                                : job_start(hub->loop, do_errand, on_errand_done, visit);
}

void visit_cancel(struct visit *visit)
{
    if (!is_busy(visit) || visit->is_committed)
        return;
    /* A cable cannot be hung up, so there the read is ended as every read is. */
    const bool ends_read = !visit->is_cancelled && visit->session.is_reading && !can_dial(visit) &&
                           visit->session.runner.exchange.request.command == MINIMATE_READ_MEMORY;
    visit->is_cancelled = true;
    if (ends_read)
        minimate_walk_cut_short(&visit->session);
    else if (!visit->job)
        visit_end(visit, false, "cancelled");
}

static void finish_errand(struct visit *visit)
{
    if (!visit->job)
        return;
    job_join(visit->job);
    visit->job = NULL;
    if (visit->errand->settle && !visit->errand_failed)
        visit->errand->settle(visit);
}

void visit_give_way(struct visit *visit)
{
    finish_errand(visit);
    visit->is_cancelled = true;
    visit_cancel(visit);
}

void visit_abandon(struct visit *visit, const char *reason)
{
    finish_errand(visit);
    visit->is_open = false;
    if (is_busy(visit))
        visit_end(visit, false, "%s", reason);
    visit_walk_free(visit);
    visit_setup_free(visit);
    visit->unit = (struct minimate_unit){0};
    note_change(visit);
}

static void send_bytes(void *context, const uint8_t *bytes, size_t size)
{
    const struct visit *visit = context;
    link_send(*visit->host.link, bytes, size);
}

static void on_heard(void *context, const struct minimate_frame *reply, bool is_sound)
{
    const struct visit *visit = context;
    visit->host.heard(visit->host.context, reply, is_sound);
}

struct visit *visit_new(const struct visit_host *host)
{
    struct visit *visit = xcalloc(1, sizeof *visit);
    visit->host = *host;
    visit->data_folder = store_path(host->hub->store, "");
    alarm_init(&visit->timer, host->hub->loop, on_timer, visit);
    alarm_init(&visit->patience, host->hub->loop, on_patience_lost, visit);
    minimate_session_init(&visit->session, &(struct minimate_port){send_bytes, on_heard, visit});
    return visit;
}

void visit_free(struct visit *visit)
{
    visit_abandon(visit, "pitwall is closing");
    free(visit->data_folder);
    free(visit);
}
