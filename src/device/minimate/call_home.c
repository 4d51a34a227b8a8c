#include "src/device/minimate/call_home.h"

#include "src/base/buffer.h"
#include "src/base/clock.h"
#include "src/base/files.h"
#include "src/base/text.h"
#include "src/device/minimate/erase.h"
#include "src/device/minimate/tasks.h"
#include "src/device/minimate/walk_state.h"
#include "src/link/listener.h"
#include "src/link/tcp.h"
#include "src/live/saver.h"

#include <strings.h>

/* Time for a full memory at a tenth of the serial line's speed, twice over. */
#define LONGEST_CALL_US (7200 * US_PER_S)

struct call {
    struct call *older;
    struct call_home *home;
    struct link *link;
    struct minimate_client *client;
    struct stored_call log; /* with no serial until the unit is admitted */
    int64_t answered_us;
    struct alarm next, idle;
    bool has_failed;
};

struct call_home {
    struct device *device;
    struct app *app;
    struct call_home_options options;
    char address[ADDRESS_SIZE];
    struct listener *listener;
    struct call *newest;
    size_t count;
};

const struct setting_group call_home_settings = {
    .title = "MiniMate call-home",
    .section = "call-home",
    .settings =
        (const struct setting[]){
            {.name = "call-home",
             .value_name = "HOST:PORT",
             .check = tcp_check_listen,
             .help = "take calls from MiniMates here"},
            {.name = "call-allow",
             .needs = "call-home",
             .value_name = "SERIALS",
             .help = "take calls only from these units, with commas between"},
            {.name = "call-erase",
             .needs = "call-home",
             .type = SETTING_SWITCH,
             .help = "erase a caller once all its records are verified on disk"},
            {.name = "call-restart",
             .needs = "call-home",
             .type = SETTING_SWITCH,
             .help = "start a caller that is not monitoring"},
            {.name = "call-limit",
             .needs = "call-home",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 10000,
             .fallback = "200",
             .help = "calls served at once; more wait their turn"},
            {.name = "call-idle",
             .needs = "call-home",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .min = 0.05,
             .max = 3600,
             .fallback = "30",
             .help = "hang up on a caller that gives no answer for S seconds"},
            {0},
        },
};

static bool write_call(struct store *store, void *call, struct error *error)
{
    return calls_save(store, call, error);
}

/* Its start is logged only in case pitwall is killed; its end has all of that again. */
static void save_log(struct call *call)
{
    struct call_home *home = call->home;
    if (call->log.ended_us)
        saver_write_row(home->app, write_call, &call->log, sizeof call->log,
                        "The call was not logged");
    else
        calls_save(home->app->store, &call->log, NULL);
    ++*home->options.store_changes;
    home->app->changed |= TOPIC_BLAST;
}

static void accept_if_room(struct call_home *home)
{
    listener_hold(home->listener,
                  (int64_t)home->count >= settings_integer(home->app->settings, "call-limit"));
    home->app->changed |= TOPIC_STATUS | TOPIC_BLAST;
}

static void hang_up(struct call *call, const char *reason)
{
    struct call_home *home = call->home;
    client_cut_off(call->client, reason);
    if (*call->log.serial)
        client_judge_unit(call->client);
    client_abandon(call->client, reason);
    client_free(call->client);
    if (*call->log.serial) {
        call->log.ended_us = wall_clock_us();
        call->log.bytes = link_status(call->link)->bytes_in;
        call->log.succeeded = !call->has_failed;
        calls_read_findings(home->app->store, &call->log);
        save_log(call);
        home->options.logged(home->options.context, &call->log);
    }
    link_close(call->link);
    alarm_cancel(&call->next);
    alarm_cancel(&call->idle);
    struct call **place = &home->newest;
    while (*place != call)
        place = &(*place)->older;
    *place = call->older;
    home->count--;
    free(call);
    accept_if_room(home);
}

static void on_idle(void *call)
{
    hang_up(call, "the unit fell silent, or the call went on too long");
}

static void wait_for_answer(struct call *call)
{
    alarm_set(&call->idle, seconds_to_us(settings_number(call->home->app->settings, "call-idle")));
}

static void on_heard(void *context, const struct minimate_frame *reply, bool is_sound)
{
    (void)reply;
    struct call *call = context;
    if (is_sound && monotonic_us() - call->answered_us < LONGEST_CALL_US)
        wait_for_answer(call);
}

static bool is_allowed(const char *list, const char *serial)
{
    for (size_t length; *(list += strspn(list, ", \t")); list += length) {
        length = strcspn(list, ", \t");
        if (length == strlen(serial) && strncasecmp(list, serial, length) == 0)
            return true;
    }
    return false;
}

static bool admit(void *context, const char *serial, struct error *error)
{
    struct call *call = context;
    const char *allowed = settings_text(call->home->app->settings, "call-allow");
    if (*call->log.serial)
        return strcmp(serial, call->log.serial) == 0 ||
               fail_with(error, "the caller now says that it is %s", serial);
    if (allowed && !is_allowed(allowed, serial)) {
        app_notice(call->home->app, NOTICE_WARNING, "Refused %s from %s: it is not in call-allow",
                   serial, call->log.peer);
        return fail_with(error, "not allowed");
    }
    text_copy(call->log.serial, sizeof call->log.serial, serial);
    call->client->capture.is_held = false;
    save_log(call);
    return true;
}

static void warn(struct call *call, const char *warning)
{
    if (!call->has_failed)
        text_append(call->log.outcome, sizeof call->log.outcome, "%s%s",
                    *call->log.outcome ? "; " : "", warning);
}

static void on_task_ended(void *context)
{
    struct call *call = context;
    const struct task *task = &call->client->task;
    if (task->last_kind == MINIMATE_DOWNLOAD) {
        call->log.events = (int)download_counts(call->client).events;
        call->log.intervals = (int)download_counts(call->client).intervals;
    }
    if (task->last_kind == MINIMATE_ERASE && task->succeeded) {
        call->log.erased = true;
        if (call->client->erased_live)
            warn(call, ERASED_LIVE);
    }
    if (call->client->twins > 0 && task->succeeded)
        warn(call, TWIN_WARNING);
    call->log.restarted |= task->last_kind == MINIMATE_START && task->succeeded;
    if (!task->succeeded && !call->has_failed)
        text_copy(call->log.outcome, sizeof call->log.outcome, task->outcome.text);
    call->has_failed |= !task->succeeded;
    alarm_set(&call->next, 0);
}

/* Download, erase, look at the status, restart. After a failure only the erase is left out, as a
 * unit that is not monitoring misses the next blast. */
static bool begin_next_task(struct call *call)
{
    const struct settings *settings = call->home->app->settings;
    struct minimate_client *client = call->client;
    enum minimate_task last = client->task.last_kind;
    bool is_idle =
        last == MINIMATE_STATUS && client->task.succeeded && !client->unit.status.is_monitoring;
    struct erase_plan plan;
    if (last == MINIMATE_DOWNLOAD && !call->has_failed && settings_on(settings, "call-erase") &&
        client->unit.record_count > 0 && client_erase_plan(client, &plan, NULL))
        client_erase(client, &plan);
    else if (last == MINIMATE_DOWNLOAD || last == MINIMATE_ERASE)
        client_begin(client, MINIMATE_STATUS);
    else if (is_idle && settings_on(settings, "call-restart"))
        client_begin(client, MINIMATE_START);
    else if (is_idle)
        warn(call, "not monitoring at the end of the call; check that it resumes");
    return client->task.kind != MINIMATE_IDLE;
}

static void on_next(void *context)
{
    struct call *call = context;
    if (!*call->log.serial || !call->client->is_open || !begin_next_task(call))
        hang_up(call, "the unit hung up");
}

static void on_link_changed(void *context)
{
    struct call *call = context;
    if (link_status(call->link)->state == LINK_OPEN) {
        client_opened(call->client);
        client_begin(call->client, MINIMATE_DOWNLOAD);
    } else {
        client_closed(call->client);
    }
}

static void on_received(void *context, const uint8_t *bytes, size_t size)
{
    struct call *call = context;
    client_received(call->client, bytes, size);
}

static void answer(void *context, int fd)
{
    struct call_home *home = context;
    struct app *app = home->app;
    struct call *call = xcalloc(1, sizeof *call);
    char peer[ADDRESS_SIZE];
    call->home = home;
    call->link =
        link_adopt(app->loop, fd,
                   &(struct link_options){
                       .changed = on_link_changed, .received = on_received, .context = call});
    call->client = client_new(&(struct minimate_host){.device = home->device,
                                                      .link = &call->link,
                                                      .is_call = true,
                                                      .store_changes = home->options.store_changes,
                                                      .alerts = home->options.alerts,
                                                      .call_id = &call->log.id,
                                                      .heard = on_heard,
                                                      .admit = admit,
                                                      .ended = on_task_ended,
                                                      .context = call});
    call->answered_us = monotonic_us();
    call->log.started_us = wall_clock_us();
    text_copy(call->log.peer, sizeof call->log.peer,
              address_format(peer, &link_status(call->link)->address));
    alarm_init(&call->next, app->loop, on_next, call);
    alarm_init(&call->idle, app->loop, on_idle, call);
    wait_for_answer(call);
    call->older = home->newest;
    home->newest = call;
    home->count++;
    accept_if_room(home);
}

struct call_home *call_home_start(struct device *device, const struct call_home_options *options,
                                  struct error *error)
{
    struct app *app = device->app;
    struct address address;
    struct call_home *home = xcalloc(1, sizeof *home);
    *home = (struct call_home){.device = device, .app = app, .options = *options};
    home->listener = listener_open(app->loop, settings_text(app->settings, "call-home"), &address,
                                   answer, home, error);
    if (!home->listener) {
        free(home);
        return NULL;
    }
    address_format(home->address, &address);
    alerts_watch_for_silence(options->alerts);
    accept_if_room(home);
    return home;
}

void call_home_stop(struct call_home *home)
{
    if (!home)
        return;
    for (struct call *call = home->newest, *older; call; call = older) {
        older = call->older;
        hang_up(call, "pitwall was closed during the call");
    }
    listener_close(home->listener);
    free(home);
}

const char *call_home_address(const struct call_home *home)
{
    return home->address;
}

size_t call_home_count(const struct call_home *home)
{
    return home->count;
}
