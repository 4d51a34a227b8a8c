#include "src/device/minimate/driver.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/minimate/call_home.h"
#include "src/device/minimate/decode.h"
#include "src/device/minimate/erase.h"
#include "src/device/minimate/pending_record.h"
#include "src/device/minimate/setup.h"
#include "src/device/minimate/tasks.h"
#include "src/device/minimate/walk_state.h"
#include "src/export/blast/rows.h"
#include "src/settings/blast.h"

/* A modem serves one connection, and its unit cannot call home while that is ours. */
#define HANG_UP_AFTER_US (60 * US_PER_S)
#define KNOCK_AGAIN_US (5 * US_PER_S)

struct minimate {
    struct device *device;
    struct minimate_client *client;
    struct call_home *home;
    struct alerts *alerts;
    unsigned store_changes;
    struct alarm idle_timer;
    bool is_automatic; /* the task under way was not asked for */
    bool has_complained;
};

const struct setting_group minimate_settings = {
    .title = "MiniMate Plus",
    .section = "minimate",
    .settings =
        (const struct setting[]){
            {.name = "minimate",
             .value_name = "LINK",
             .help = "a MiniMate Plus, by cable or through its modem",
             .check = address_check},
            {0},
        },
};

static struct minimate_client *client_of(const struct device *device)
{
    return ((const struct minimate *)device->state)->client;
}

static bool is_idle(const struct minimate *minimate)
{
    return minimate->client->task.kind == MINIMATE_IDLE;
}

static void look_around(struct minimate *minimate, enum minimate_task task)
{
    minimate->is_automatic = true;
    client_begin(minimate->client, task);
}

static void on_idle(void *context)
{
    struct minimate *minimate = context;
    struct device *device = minimate->device;
    const struct task *task = &minimate->client->task;
    if (!is_idle(minimate) || !device->is_open)
        return;
    if (device->app->is_demo && minimate->is_automatic && task->succeeded &&
        task->last_kind == MINIMATE_REFRESH)
        look_around(minimate, MINIMATE_DOWNLOAD);
    else if (link_status(device->link)->address.kind == LINK_TCP)
        link_rest(device->link);
    else if (!*minimate->client->unit.serial)
        look_around(minimate, MINIMATE_REFRESH);
}

static void on_task_ended(void *context)
{
    struct minimate *minimate = context;
    struct device *device = minimate->device;
    const struct task *task = &minimate->client->task;
    device_log(device, "%s", task->outcome.text);
    if (task->last_kind == MINIMATE_DOWNLOAD)
        client_judge_unit(minimate->client);
    if (!device->app->front_end.shows_outcomes)
        return;
    bool is_news = !minimate->is_automatic || (!task->succeeded && !minimate->has_complained);
    if (is_news && device->link && !(minimate->is_automatic && minimate->client->is_cancelled))
        app_notice(device->app, task->succeeded ? NOTICE_INFO : NOTICE_WARNING, "MiniMate: %s",
                   task->outcome.text);
    minimate->has_complained = !task->succeeded;
    if (device->app->is_demo && minimate->is_automatic && task->last_kind == MINIMATE_REFRESH)
        alarm_set(&minimate->idle_timer, 0);
    else
        alarm_set(&minimate->idle_timer,
                  *minimate->client->unit.serial ? HANG_UP_AFTER_US : KNOCK_AGAIN_US);
}

static void on_heard(void *context, const struct minimate_frame *reply, bool is_sound)
{
    struct device *device = ((struct minimate *)context)->device;
    const char *name = minimate_command_name(reply->command);
    if (is_sound) {
        device_heard(device, "%02X %s, %zu bytes", reply->command, name ? name : "unknown",
                     reply->size);
        return;
    }
    enum {
        SHOWN = 48
    };
    char hex[2 * SHOWN + 1];
    device->rejected++;
    device_log(device, "damaged reply to %02X, %zu bytes: %s", reply->command, reply->size,
               text_hex(hex, reply->body, reply->size < SHOWN ? reply->size : SHOWN));
}

static void *create(struct device *device)
{
    struct minimate *minimate = xcalloc(1, sizeof *minimate);
    minimate->device = device;
    minimate->alerts = alerts_open(device->app);
    minimate->client = client_new(&(struct minimate_host){.device = device,
                                                          .link = &device->link,
                                                          .store_changes = &minimate->store_changes,
                                                          .alerts = minimate->alerts,
                                                          .heard = on_heard,
                                                          .ended = on_task_ended,
                                                          .context = minimate});
    device->task = &minimate->client->task;
    pending_sweep(device->app->store);
    alarm_init(&minimate->idle_timer, device->app->loop, on_idle, minimate);
    return minimate;
}

static void destroy(void *state)
{
    struct minimate *minimate = state;
    call_home_stop(minimate->home);
    client_free(minimate->client);
    alerts_close(minimate->alerts);
    alarm_cancel(&minimate->idle_timer);
    free(minimate);
}

static bool finish(void *state, struct error *error)
{
    struct minimate *minimate = state;
    call_home_stop(minimate->home);
    minimate->home = NULL;
    return alerts_finish(minimate->alerts, error);
}

static void on_call_logged(void *context, const struct stored_call *call)
{
    struct device *device = context;
    char summary[ERROR_SIZE];
    device_log(device, "call from %s: %s", call->serial, stored_call_summary(summary, call));
    if (call->events > 0 || !call->succeeded || *call->findings)
        app_notice(device->app, call->succeeded && !*call->findings ? NOTICE_INFO : NOTICE_WARNING,
                   "%s called: %s", call->serial, summary);
}

static bool resume(void *state, struct error *error)
{
    struct minimate *minimate = state;
    struct app *app = minimate->device->app;
    const struct call_home_options options = {&minimate->store_changes, on_call_logged,
                                              minimate->device, minimate->alerts};
    if (!settings_text(app->settings, "call-home"))
        return true;
    minimate->home = call_home_start(minimate->device, &options, error);
    return minimate->home != NULL;
}

static void opened(void *state)
{
    struct minimate *minimate = state;
    bool was_idle = is_idle(minimate);
    client_opened(minimate->client);
    if (was_idle && minimate->device->app->front_end.looks_after_devices &&
        !device_is_replay(minimate->device))
        look_around(minimate, minimate->client->unit.is_listed ? MINIMATE_LIST : MINIMATE_REFRESH);
}

static void closing(void *state)
{
    ((struct minimate *)state)->client->is_open = false;
}

static void closed(void *state)
{
    client_closed(((struct minimate *)state)->client);
}

static void unlinked(void *state)
{
    struct minimate *minimate = state;
    client_abandon(minimate->client, "disconnected");
    alarm_cancel(&minimate->idle_timer);
    minimate->has_complained = false;
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    client_received(((struct minimate *)state)->client, bytes, size);
}

static void describe(const void *state, char *out, size_t size)
{
    const struct minimate_unit *unit = &((const struct minimate *)state)->client->unit;
    if (*unit->serial)
        text_append(out, size, "  %s%s", unit->serial,
                    unit->status.is_monitoring ? " monitoring" : "");
}

static void add_console_settings(struct settings *settings)
{
    settings_add_group(settings, &call_home_settings);
    settings_add_group(settings, &alert_settings);
    blast_settings_add(settings);
}

const struct driver minimate_driver = {
    .name = "minimate",
    .title = "MiniMate",
    .advice = "Plug in the unit's serial cable, or give its modem's HOST:PORT.",
    .default_baud = 38400,
    .default_port = 9034,
    .settings = &minimate_settings,
    .captures_itself = true,
    .decoder = {sizeof(struct minimate_splitter), minimate_decode},
    .create = create,
    .destroy = destroy,
    .received = received,
    .add_console_settings = add_console_settings,
    .resume = resume,
    .opened = opened,
    .closing = closing,
    .closed = closed,
    .unlinked = unlinked,
    .finish = finish,
    .describe = describe,
};

const struct minimate_unit *minimate_unit(const struct device *device)
{
    return &client_of(device)->unit;
}

struct alerts *minimate_alerts(const struct device *device)
{
    return ((const struct minimate *)device->state)->alerts;
}

size_t minimate_new_count(const struct device *device)
{
    return client_new_count(client_of(device));
}

unsigned minimate_store_changes(const struct device *device)
{
    return ((const struct minimate *)device->state)->store_changes;
}

/* What the user asks for goes before a task of our own. */
static bool claim(struct device *device, struct error *error)
{
    struct minimate *minimate = device->state;
    if (!device->link)
        return fail_with(error, "no MiniMate is connected");
    if (device_is_replay(device))
        return fail_with(error,
                         "a replay cannot answer requests; `pitwall decode minimate` reads one");
    if (minimate->is_automatic)
        client_give_way(minimate->client);
    if (!is_idle(minimate))
        return fail_with(error, "the MiniMate is busy: %s", minimate->client->task.doing);
    minimate->is_automatic = false;
    return true;
}

bool minimate_begin(struct device *device, enum minimate_task task, struct error *error)
{
    if (task == MINIMATE_IDLE || task >= MINIMATE_ERASE)
        return fail_with(error, "that task needs a confirmation");
    if (!claim(device, error))
        return false;
    client_begin(client_of(device), task);
    return true;
}

bool minimate_erase_plan(const struct device *device, struct erase_plan *plan, struct error *error)
{
    return client_erase_plan(client_of(device), plan, error);
}

bool minimate_erase(struct device *device, struct erase_plan *plan, struct error *error)
{
    if (!claim(device, error))
        return false;
    client_erase(client_of(device), plan);
    return true;
}

bool minimate_preview_change(const struct device *device, const struct minimate_change *change,
                             struct buffer *lines, struct error *error)
{
    return client_preview_change(client_of(device), change, lines, error);
}

bool minimate_change_setup(struct device *device, const struct minimate_change *change,
                           struct error *error)
{
    if (!claim(device, error))
        return false;
    client_change_setup(client_of(device), change, NULL);
    return true;
}

bool minimate_push_setup(struct device *device, const struct setup_backup *blocks,
                         struct error *error)
{
    if (!claim(device, error))
        return false;
    client_change_setup(client_of(device), NULL, blocks);
    return true;
}

const char *minimate_listening(const struct device *device)
{
    const struct minimate *minimate = device->state;
    return minimate->home ? call_home_address(minimate->home) : NULL;
}

size_t minimate_calls_in_progress(const struct device *device)
{
    const struct minimate *minimate = device->state;
    return minimate->home ? call_home_count(minimate->home) : 0;
}
