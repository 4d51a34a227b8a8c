#include "src/device/mychron/driver.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mychron/decode.h"
#include "src/device/mychron/listing.h"
#include "src/settings/kart.h"

#define FIRST_RETRY_US (2 * US_PER_S)
#define KEEP_AWAKE_US (20 * US_PER_S)
#define PROMPT_ANSWER_US (5 * US_PER_S)

const struct setting_group mychron_settings = {
    .title = "AiM MyChron",
    .section = "mychron",
    .settings =
        (const struct setting[]){
            {.name = "mychron",
             .value_name = "LINK",
             .help = "the kart logger; on its own Wi-Fi, usually 10.0.0.1",
             .check = address_check},
            {.name = "auto-download",
             .type = SETTING_SWITCH,
             .help = "the console fetches what is new whenever a known logger appears"},
            {.name = "let-logger-sleep",
             .type = SETTING_SWITCH,
             .help = "the console does not keep the logger from switching itself off"},
            {.name = "keep-logger-clock",
             .type = SETTING_SWITCH,
             .help = "never send the logger this computer's time"},
            {.name = "mychron-hello-wait",
             .unit = UNIT_SECONDS,
             .type = SETTING_NUMBER,
             .value_name = "S",
             .max = 60,
             .fallback = "0.42",
             .help = "the pause after connecting; a logger ignores a hello in the first 0.4"},
            {.name = "mychron-udp-port",
             .type = SETTING_INTEGER,
             .value_name = "PORT",
             .max = UINT16_MAX,
             .fallback = "36002",
             .help = "for discovery and keepalives; 0 takes the number of the TCP port"},
            {0},
        },
};

static void stop_listing(struct mychron *mychron, bool at_once)
{
    (void)at_once;
    mychron_abandon(mychron);
    mychron_end(mychron, false, "Reading the list was cancelled");
}

/* Whatever is at the address now may be another kart, and a logger that has just joined is deaf
 * for a while. */
static void ask_again_later(struct mychron *mychron)
{
    const int64_t last_us = mychron->retry_us;
    kart_catalog_forget_list(&mychron->catalog);
    mychron_end(mychron, false, "Cannot read the MyChron's list: %s", mychron->client.problem.text);
    mychron->retry_us = last_us == 0                  ? FIRST_RETRY_US
                        : last_us < LOOK_AGAIN_US / 2 ? 2 * last_us
                                                      : LOOK_AGAIN_US;
    if (mychron->app->front_end.looks_after_devices)
        alarm_set(&mychron->look_again, mychron->retry_us);
}

static void on_refreshed(struct mychron *mychron, bool ok)
{
    const struct kart_catalog *catalog = &mychron->catalog;
    if (!ok) {
        ask_again_later(mychron);
        return;
    }
    mychron->retry_us = 0;
    mychron_end(mychron, true, "%s", "");
    /* The demo has one recording to show, and leaves the others to the user. */
    if (mychron->device->is_demo && catalog->entries.count > 0 &&
        catalog->entries.new_count == catalog->entries.count) {
        const char *newest = catalog->entries.listed[0]->recording.name;
        mychron_download(mychron->device, &newest, 1, NULL);
        return;
    }
    if (!mychron->app->front_end.looks_after_devices ||
        !settings_on(mychron->app->settings, "auto-download") || catalog->entries.new_count == 0)
        return;
    if (kart_catalog_knows_logger(catalog))
        mychron_download_unasked(mychron);
    else
        app_notice(mychron->app, NOTICE_INFO,
                   "This logger is new here; download from it once, and it will be known");
}

bool mychron_refresh(struct device *device, struct error *error)
{
    struct mychron *mychron = device->state;
    if (!mychron_begin(mychron, MYCHRON_LISTING, stop_listing, error))
        return false;
    mychron_read_list(mychron, on_refreshed);
    return true;
}

/* A kart that never leaves the Wi-Fi's reach does not appear anew after its heat. */
static void on_look_again(void *context)
{
    const struct mychron *mychron = context;
    const struct link *link = mychron->device->link;
    if (!link || mychron->task.kind != MYCHRON_IDLE)
        return;
    /* A link that is down dials by itself, and its opening brings a list. */
    const enum link_state state = link_status(link)->state;
    if ((state == LINK_RESTING && settings_on(mychron->app->settings, "auto-download")) ||
        (mychron->retry_us > 0 && (state == LINK_RESTING || state == LINK_OPEN)))
        mychron_refresh(mychron->device, NULL);
}

static void on_kept_awake(void *context, enum mychron_outcome outcome)
{
    struct mychron *mychron = context;
    const bool was_away = monotonic_us() - mychron->client.sought_us > PROMPT_ANSWER_US;
    mychron->is_keeping_awake = false;
    mychron->habits.ignores_snapshots = outcome == MYCHRON_STALLED;
    /* After an absence it may have a new run, or be another kart's. */
    if (outcome != MYCHRON_OK || was_away || !mychron->catalog.is_listed)
        mychron_refresh(mychron->device, NULL);
}

/* Of all requests, only a live snapshot is reported to put off a logger's switching off. */
static void keep_awake(void *context)
{
    struct mychron *mychron = context;
    alarm_set(&mychron->keep_awake, KEEP_AWAKE_US);
    if (mychron->task.kind != MYCHRON_IDLE || mychron->is_keeping_awake ||
        !mychron->catalog.is_listed || mychron->habits.ignores_snapshots ||
        settings_on(mychron->app->settings, "let-logger-sleep"))
        return;
    const enum link_state state = link_status(mychron->device->link)->state;
    if (state != LINK_RESTING && !mychron_client_is_ready(&mychron->client))
        return;
    mychron->is_keeping_awake = true;
    mychron->client.sought_us = monotonic_us();
    mychron_ask(mychron, MYCHRON_LIVE_VALUES, on_kept_awake);
}

static void on_logger_changed(void *context)
{
    struct mychron *mychron = context;
    mychron->habits = (struct mychron_habits){0};
    mychron_drop_list(mychron);
}

static void cancel(void *context)
{
    struct mychron *mychron = context;
    mychron->stop_task(mychron, false);
}

static void *create(struct device *device)
{
    struct mychron *mychron = xcalloc(1, sizeof *mychron);
    mychron->device = device;
    mychron->app = mychron->catalog.app = device->app;
    device->task = &mychron->task;
    task_init(&mychron->task, device->app, TOPIC_KARTS, cancel, mychron);
    mychron_client_init(&mychron->client, device, on_logger_changed, mychron);
    alarm_init(&mychron->timer, device->app->loop, NULL, mychron);
    alarm_init(&mychron->look_again, device->app->loop, on_look_again, mychron);
    alarm_init(&mychron->keep_awake, device->app->loop, keep_awake, mychron);
    return mychron;
}

static void destroy(void *state)
{
    struct mychron *mychron = state;
    mychron_forget_fetches(mychron);
    task_free(&mychron->task);
    buffer_free(&mychron->listing.earlier);
    kart_catalog_free(&mychron->catalog);
    free(mychron);
}

static void opened(void *state)
{
    struct mychron *mychron = state;
    if (device_is_replay(mychron->device)) {
        mychron->replay = xcalloc(1, sizeof *mychron->replay);
        return;
    }
    mychron_client_opened(&mychron->client);
    if (!mychron->app->front_end.looks_after_devices)
        return;
    if (!alarm_is_set(&mychron->keep_awake))
        alarm_set(&mychron->keep_awake, KEEP_AWAKE_US);
    if (mychron->task.kind == MYCHRON_IDLE && !mychron->is_keeping_awake)
        mychron_refresh(mychron->device, NULL);
}

static void play(struct mychron *mychron, const uint8_t *bytes, size_t size)
{
    struct wire_reader input = wire_reader(bytes, size);
    struct wire_reader list;
    for (json_t *message; (message = mychron_listen(mychron->replay, &input, &list));) {
        device_heard_json(mychron->device, message);
        if (list.next)
            kart_catalog_take_list(&mychron->catalog, 0, list.next, list.left, NULL, NULL);
    }
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct mychron *mychron = state;
    if (mychron->replay)
        play(mychron, bytes, size);
    else
        mychron_client_received(&mychron->client, bytes, size);
}

static void closed(void *state)
{
    mychron_client_closed(&((struct mychron *)state)->client);
}

static void let_go(void *state)
{
    struct mychron *mychron = state;
    if (mychron->task.kind != MYCHRON_IDLE)
        mychron->stop_task(mychron, true);
    mychron_client_stop(&mychron->client);
    alarm_cancel(&mychron->look_again);
    alarm_cancel(&mychron->keep_awake);
    mychron->is_keeping_awake = false;
}

static void unlinked(void *state)
{
    struct mychron *mychron = state;
    let_go(mychron);
    free(mychron->replay);
    mychron->replay = NULL;
    mychron->results.has_info = false;
    mychron->task.ended = 0;
    mychron->habits = (struct mychron_habits){0};
    mychron->retry_us = 0;
    kart_catalog_forget_list(&mychron->catalog);
}

static void add_console_settings(struct settings *settings)
{
    settings_add_group(settings, &recording_settings);
}

const struct driver mychron_driver = {
    .name = "mychron",
    .title = "MyChron",
    .advice = "Join the logger's Wi-Fi (AiM-MYC...) and connect to 10.0.0.1.",
    .default_port = MYCHRON_TCP_PORT,
    .settings = &mychron_settings,
    .add_console_settings = add_console_settings,
    .captures_itself = true,
    .decoder = {sizeof(struct mychron_listener), mychron_json_feed},
    .create = create,
    .destroy = destroy,
    .received = received,
    .opened = opened,
    .closing = let_go,
    .closed = closed,
    .unlinked = unlinked,
};

const struct mychron_results *mychron_results(const struct device *device)
{
    return &((const struct mychron *)device->state)->results;
}

struct kart_catalog *mychron_catalog(const struct device *device)
{
    return &((struct mychron *)device->state)->catalog;
}

const struct mychron_answer *mychron_logger(const struct device *device)
{
    return &((const struct mychron *)device->state)->client.logger;
}
