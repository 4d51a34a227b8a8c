#include "src/device/minimate/client.h"

#include "proto/minimate/walk.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/link/job.h"

enum {
    LOSSES_MAX = 4
};

static bool is_busy(const struct minimate_client *client)
{
    return client->task.kind != MINIMATE_IDLE;
}

static void note_change(struct minimate_client *client)
{
    client->host.device->app->changed |= TOPIC_BLAST | TOPIC_STATUS;
}

void client_note_stored(struct minimate_client *client)
{
    ++*client->host.store_changes;
    note_change(client);
}

const struct minimate_block *client_slot(const struct minimate_client *client,
                                         enum minimate_slot slot)
{
    return &client->session.runner.slots[slot];
}

static void set_timer(struct minimate_client *client)
{
    int64_t deadline_us = minimate_session_deadline(&client->session);
    if (!client->next)
        alarm_cancel(&client->timer);
    else
        alarm_set(&client->timer,
                  client->session.state == SESSION_BUSY ? deadline_us - monotonic_us() : 0);
}

void client_await(struct minimate_client *client, minimate_stage *next)
{
    client->next = next;
    set_timer(client);
}

static void follow_session(struct minimate_client *client)
{
    minimate_stage *next = client->next;
    if (next && client->session.state != SESSION_BUSY) {
        client->next = NULL;
        next(client);
    }
    set_timer(client);
}

static void on_timer(void *context)
{
    struct minimate_client *client = context;
    const struct minimate_exchange *exchange = &client->session.runner.exchange;
    minimate_session_tick(&client->session, monotonic_us());
    if (!client->was_awake && exchange->progress == MINIMATE_WAITING &&
        exchange->retry_policy.wakes && exchange->silences >= 2)
        client->task.delay = "waiting for the unit; one that sleeps takes 10 s to wake";
    follow_session(client);
}

void client_received(struct minimate_client *client, const uint8_t *bytes, size_t size)
{
    minimate_capture_add(&client->capture, client->host.device, CAPTURE_RECEIVED, bytes, size);
    minimate_session_feed(&client->session, bytes, size, monotonic_us());
    if (client->session.is_reading)
        client->show_progress(client);
    follow_session(client);
}

static bool can_dial(const struct minimate_client *client)
{
    const struct link *link = *client->host.link;
    return link && !client->host.is_call && link_status(link)->address.kind == LINK_TCP;
}

/* A unit whose read was cut short ignores the next one until it has been hung up on. */
static void halt(struct minimate_client *client)
{
    if (client->session.is_reading && client->is_open && can_dial(client)) {
        client->is_open = false;
        link_rest(*client->host.link);
    }
    minimate_session_stop(&client->session);
    client->next = NULL;
    client->awaits_link = client->is_committed = client->lost_link = false;
    alarm_cancel(&client->timer);
    alarm_cancel(&client->timeout);
}

void client_end(struct minimate_client *client, bool succeeded, const char *format, ...)
{
    char text[ERROR_SIZE];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    if (client->gate) {
        /* It words the outcome, and comes back here. */
        erase_fail(client->gate, text);
        return;
    }
    halt(client);
    if (client->twins > 0)
        text_append(text, sizeof text, "; " TWIN_WARNING);
    task_end(&client->task, succeeded, text);
    client->host.ended(client->host.context);
}

bool client_went_well(struct minimate_client *client)
{
    if (client->session.state != SESSION_FAILED)
        return true;
    client_end(client, false, "%s", client->session.problem);
    return false;
}

void client_next(struct minimate_client *client)
{
    client->stages[client->next_stage++](client);
}

static void next_if_well(struct minimate_client *client)
{
    if (client_went_well(client))
        client_next(client);
}

void client_perform(struct minimate_client *client, enum minimate_script script)
{
    minimate_perform(&client->session, script, monotonic_us());
    client_await(client, next_if_well);
}

static void on_timeout(void *context)
{
    struct minimate_client *client = context;
    const struct link_status *status = link_status(*client->host.link);
    /* A dial that is under way gives up in its own time. */
    if (status->state == LINK_CONNECTING || status->state == LINK_RESTING)
        alarm_set(&client->timeout, US_PER_S / 4);
    else
        client_end(client, false, "gave up on the unit: %s",
                   *status->problem.text ? status->problem.text : "the link is down");
}

void client_run(struct minimate_client *client, minimate_stage *const *stages)
{
    const struct settings *settings = client->host.device->app->settings;
    client->stages = stages;
    client->next_stage = 0;
    if (client->is_open) {
        client_next(client);
        return;
    }
    if (client->host.is_call) {
        client_end(client, false, "the unit hung up");
        return;
    }
    client->awaits_link = true;
    task_doing(&client->task, "connecting");
    link_wake(*client->host.link);
    alarm_set(&client->timeout, driver_wait_us(settings, client->was_awake));
}

void client_open_task(struct minimate_client *client, enum minimate_task task)
{
    task_begin(&client->task, task);
    client->is_cancelled = client->was_awake = false;
    client->losses = 0;
    client->twins = 0;
}

void client_start_over(struct minimate_client *client)
{
    halt(client);
    client_run(client, client->stages);
}

void client_opened(struct minimate_client *client)
{
    client->is_open = true;
    if (client->awaits_link)
        client_start_over(client);
}

static void recover_from_loss(struct minimate_client *client)
{
    if (client->is_committed && client->gate) {
        halt(client);
        erase_sent(client->gate, "the link was lost");
    } else if (client->is_committed) {
        client_end(client, false,
                   "the link was lost while the setup was being written; check the unit, and "
                   "restore %s if need be",
                   client->unit.backup_path);
    } else if (client->host.is_call ||
               (client->session.is_reading && client->blame_event(client)) ||
               ++client->losses < LOSSES_MAX) {
        client_start_over(client);
    } else {
        client_end(client, false,
                   "the connection keeps closing; check the address and the signal, and that the "
                   "unit is not calling out");
    }
}

void client_closed(struct minimate_client *client)
{
    bool was_open = client->is_open;
    client->is_open = false;
    if (client->job)
        client->lost_link = true;
    else if (was_open && client->next)
        recover_from_loss(client);
}

static void do_job(void *context)
{
    struct minimate_client *client = context;
    if (client->steps->work)
        client->steps->work(client);
}

static void on_job_done(void *context)
{
    struct minimate_client *client = context;
    const struct minimate_job *steps = client->steps;
    client->job = NULL;
    if (steps->settle && !client->job_failed)
        steps->settle(client);
    if (client->job_failed)
        client_end(client, false, "%s", client->job_error.text);
    else if (client->is_cancelled)
        client_cancel(client);
    else if (client->lost_link)
        recover_from_loss(client);
    else
        steps->next(client);
}

void client_run_job(struct minimate_client *client, const struct minimate_job *steps)
{
    client->steps = steps;
    client->job_failed = false;
    struct app *app = client->host.device->app;
    client->job = steps->stores ? app_start_storing_job(app, do_job, on_job_done, client)
                                : job_start(app->loop, do_job, on_job_done, client);
}

void client_cancel(struct minimate_client *client)
{
    if (!is_busy(client) || client->is_committed)
        return;
    /* A cable cannot be hung up, so there the read is ended as every read is. */
    const bool ends_read = !client->is_cancelled && client->session.is_reading &&
                           !can_dial(client) &&
                           client->session.runner.exchange.request.command == MINIMATE_READ_MEMORY;
    client->is_cancelled = true;
    if (ends_read)
        minimate_walk_cut_short(&client->session);
    else if (!client->job)
        client_end(client, false, "cancelled");
}

static void finish_job(struct minimate_client *client)
{
    if (!client->job)
        return;
    job_join(client->job);
    client->job = NULL;
    if (client->steps->settle && !client->job_failed)
        client->steps->settle(client);
}

void client_give_way(struct minimate_client *client)
{
    finish_job(client);
    client->is_cancelled = true;
    client_cancel(client);
}

void client_cut_off(struct minimate_client *client, const char *reason)
{
    finish_job(client);
    client->is_open = false;
    if (is_busy(client))
        client_end(client, false, "%s", reason);
    note_change(client);
}

static void send_bytes(void *context, const uint8_t *bytes, size_t size)
{
    struct minimate_client *client = context;
    link_send(*client->host.link, bytes, size);
    minimate_capture_add(&client->capture, client->host.device, CAPTURE_SENT, bytes, size);
}

static void on_heard(void *context, const struct minimate_frame *reply, bool is_sound)
{
    const struct minimate_client *client = context;
    client->host.heard(client->host.context, reply, is_sound);
}

static void cancel(void *client)
{
    client_cancel(client);
}

struct minimate_client *client_new(const struct minimate_host *host)
{
    struct minimate_client *client = xcalloc(1, sizeof *client);
    client->host = *host;
    client->capture.is_held = host->admit != NULL;
    client->data_folder = store_path(host->device->app->store, "");
    task_init(&client->task, host->device->app, TOPIC_BLAST, cancel, client);
    alarm_init(&client->timer, host->device->app->loop, on_timer, client);
    alarm_init(&client->timeout, host->device->app->loop, on_timeout, client);
    minimate_session_init(&client->session, &(struct minimate_port){send_bytes, on_heard, client});
    return client;
}

void client_judge_unit(struct minimate_client *client)
{
    const struct minimate_unit *unit = &client->unit;
    struct unit_state state = {.serial = unit->serial,
                               .status = &unit->status,
                               .unread = *unit->gap ? unit->gap : NULL,
                               .call_id = client->host.call_id ? *client->host.call_id : 0};
    bool is_all_stored = unit->is_listed;
    for (size_t i = 0; i < unit->record_count; i++) {
        const struct minimate_record *record = &unit->records[i];
        is_all_stored &= record->stored_id != 0;
        if (record->problem && (record->blame == BLAME_UNIT || record->copy.path))
            state.unread = record->problem;
    }
    state.was_read = is_all_stored || state.unread;
    if (*unit->serial)
        alerts_judge_unit(client->host.alerts, &state);
}
