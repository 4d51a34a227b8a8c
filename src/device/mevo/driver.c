#include "src/device/mevo/driver.h"

#include "proto/mevo/discovery.h"
#include "proto/mevo/session.h"
#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/device/mevo/decode.h"
#include "src/device/mevo/finder.h"
#include "src/device/mevo/traffic.h"
#include "src/device/mevo/warning.h"
#include "src/live/golf/range.h"

#include <math.h>

struct mevo {
    struct device *device;
    struct mevo_session session;
    struct alarm due;
    struct mevo_finder finder;
    struct range *range;
    struct error range_error;
    mevo_watcher *watcher;
    void *watcher_context;
    bool has_enough;
    enum mevo_mode chosen_mode; /* in the settings, when they were last read */
    enum mevo_phase shown_phase;
    unsigned told_skipped;
    bool told_level;
    char shown_status[DEVICE_LOG_WIDTH];
};

/* In the order of the setting's choices. */
static const enum mevo_mode modes[] = {MEVO_MODE_NET, MEVO_MODE_OUTDOOR, MEVO_MODE_CHIPPING,
                                       MEVO_MODE_PUTTING};

const struct setting_group mevo_settings = {
    .title = "FlightScope Mevo+",
    .section = "mevo",
    .settings =
        (const struct setting[]){
            {.name = "mevo",
             .value_name = "LINK",
             .help = "the radar; on its own Wi-Fi, 192.168.2.1",
             .check = address_check},
            {.name = "mode",
             .type = SETTING_CHOICE,
             .choices = (const char *const[]){"net", "outdoor", "chipping", "putting", NULL},
             .fallback = "net",
             .help = "what the radar looks for; outdoor needs 40 yards of flight"},
            {.name = "ball",
             .type = SETTING_CHOICE,
             .choices = (const char *const[]){"standard", "rct", NULL},
             .fallback = "standard",
             .help = "rct is a ball made for radar"},
            {.name = "tee-distance",
             .unit = UNIT_METRES,
             .type = SETTING_NUMBER,
             .value_name = "M",
             .min = 1,
             .max = 6,
             .fallback = "2.438",
             .help = "from the radar to the ball, such as 2.4m or 8ft 6in"},
            {.name = "tee-height",
             .unit = UNIT_MILLIMETRES,
             .type = SETTING_INTEGER,
             .value_name = "MM",
             .max = 150,
             .fallback = "38",
             .help = "height of the ball on a driver's tee"},
            {.name = "surface-height",
             .unit = UNIT_MILLIMETRES,
             .type = SETTING_INTEGER,
             .value_name = "MM",
             .max = UINT8_MAX,
             .fallback = "0",
             .help = "height of the mat above the radar's feet"},
            {.name = "discover-at",
             .needs = "discover",
             .value_name = "IP[:PORT]",
             .help = "where discovery asks, in place of every local network",
             .check = address_check},
            {0},
        },
};

struct mevo_setup mevo_chosen_setup(const struct settings *settings)
{
    return (struct mevo_setup){
        .mode = modes[settings_choice(settings, "mode")],
        .rct_ball = settings_choice(settings, "ball") == 1,
        .tee_distance_mm = (uint16_t)lround(settings_number(settings, "tee-distance") * 1000),
        .tee_height_mm = (uint16_t)settings_integer(settings, "tee-height"),
        .surface_height_mm = (uint8_t)settings_integer(settings, "surface-height"),
    };
}

static void describe(const void *state, char *out, size_t size)
{
    const struct mevo_status *status = &((const struct mevo *)state)->session.status;
    if (status->phase == MEVO_OFFLINE)
        return;
    text_append(out, size, " %s", mevo_phase_name(status->phase));
    if (!isnan(status->battery_percent))
        text_append(out, size, "  battery %.0f%%%s", status->battery_percent,
                    status->external_power ? "+" : "");
    else if (status->gen2)
        text_append(out, size, "  battery n/a");
    if (fabs(status->tilt_deg) <= 180 && fabs(status->roll_deg) <= 180)
        text_append(out, size, "  tilt %.1f  roll %.1f", status->tilt_deg, status->roll_deg);
    if (mevo_level_warning(status, NULL))
        text_append(out, size, "  NOT LEVEL");
}

/* The console shows these for as long as they hold, so it needs no notice. */
static void warn(struct mevo *mevo)
{
    struct app *app = mevo->device->app;
    const struct mevo_status *status = &mevo->session.status;
    struct error warning;
    if (app->front_end.shows_devices || status->phase < MEVO_ARMING)
        return;
    if (status->skipped != mevo->told_skipped && mevo_setup_warning(status, &warning))
        app_notice(app, NOTICE_WARNING, "%s", warning.text);
    mevo->told_skipped = status->skipped;
    if (!mevo->told_level && mevo_level_warning(status, &warning)) {
        app_notice(app, NOTICE_WARNING, "%s", warning.text);
        mevo->told_level = true;
    }
}

/* A poll comes each second, and most change nothing that is shown. */
static void show_status(struct mevo *mevo)
{
    struct app *app = mevo->device->app;
    const struct mevo_status *status = &mevo->session.status;
    char text[sizeof mevo->shown_status];
    text_format(text, sizeof text, "%d %u %u", status->mode, status->refusals, status->skipped);
    describe(mevo, text, sizeof text);
    if (strcmp(text, mevo->shown_status) != 0)
        app->changed |= TOPIC_STATUS | TOPIC_RANGE;
    text_copy(mevo->shown_status, sizeof mevo->shown_status, text);

    warn(mevo);
    if (status->phase == mevo->shown_phase)
        return;
    mevo->shown_phase = status->phase;
    if (mevo->range)
        range_set_ready(mevo->range, status->phase == MEVO_READY);
    if (status->phase == MEVO_READY && !app->front_end.shows_devices &&
        !device_is_replay(mevo->device))
        app_notice(app, NOTICE_INFO, "Mevo+: ready (%s)", mevo_mode_name(status->mode));
}

/* Follows every call into the session. */
static void settle(struct mevo *mevo)
{
    show_status(mevo);
    int64_t due_us = mevo_session_deadline(&mevo->session);
    /* A replay's clock moves only as its bytes come. */
    bool waits = due_us != MEVO_NEVER && !device_is_replay(mevo->device);
    if (mevo->session.stage == MEVO_STAGE_FAILED || mevo->session.asked)
        alarm_set(&mevo->due, 0);
    else if (waits)
        alarm_set(&mevo->due, due_us - device_now_us(mevo->device));
    else
        alarm_cancel(&mevo->due);
}

static void on_due(void *context)
{
    struct mevo *mevo = context;
    mevo_session_tick(&mevo->session, device_now_us(mevo->device));
    if (mevo->session.stage == MEVO_STAGE_FAILED) {
        mevo_session_disconnect(&mevo->session);
        link_drop(mevo->device->link, mevo->session.failure);
    }
    settle(mevo);
}

static void on_send(void *context, const uint8_t *bytes, size_t size)
{
    mevo_send(((struct mevo *)context)->device, bytes, size);
}

static void on_trigger(void *context)
{
    static const enum golf_mode stored_modes[] = {[MEVO_MODE_PUTTING] = MODE_PUTTING,
                                                  [MEVO_MODE_CHIPPING] = MODE_CHIPPING,
                                                  [MEVO_MODE_OUTDOOR] = MODE_OUTDOOR,
                                                  [MEVO_MODE_NET] = MODE_NET};
    const struct mevo *mevo = context;
    const struct mevo_status *status = &mevo->session.status;
    if (mevo->range)
        range_trigger(mevo->range, status->skipped & MEVO_SKIPPED_MODE
                                       ? MODE_UNKNOWN
                                       : stored_modes[status->mode]);
}

static void on_shot(void *context, const struct mevo_shot *shot)
{
    struct mevo *mevo = context;
    struct app *app = mevo->device->app;
    struct error error;
    if (!mevo->range || mevo->has_enough)
        return;
    if (!range_add_shot(mevo->range, shot->raw, shot->raw_size, &error))
        app_notice(app, NOTICE_WARNING, "The day's shots could not be read: %s", error.text);
    app->changed |= TOPIC_RANGE | TOPIC_URGENT;
    if (mevo->watcher)
        mevo->has_enough = !mevo->watcher(mevo->watcher_context, range_latest(mevo->range));
}

static void on_frame(void *context, const struct mevo_frame *frame)
{
    mevo_note_frame(((struct mevo *)context)->device, frame);
}

static void on_stroke_wanted(void *context, enum golf_stroke stroke)
{
    const struct mevo *mevo = context;
    struct device *device = mevo->device;
    bool outdoors = mevo->chosen_mode == MEVO_MODE_OUTDOOR;
    if (stroke == GOLF_NO_PUTT && mevo->session.wanted.mode != MEVO_MODE_PUTTING)
        return;
    if (stroke == GOLF_FULL_SWING || stroke == GOLF_NO_PUTT)
        mevo_set_mode(device, outdoors ? MEVO_MODE_OUTDOOR : MEVO_MODE_NET);
    else
        mevo_set_mode(device, stroke == GOLF_CHIP ? MEVO_MODE_CHIPPING : MEVO_MODE_PUTTING);
}

static void *create(struct device *device)
{
    static const struct mevo_hooks hooks = {on_send, on_shot, on_frame, on_trigger};
    struct app *app = device->app;
    struct mevo *mevo = xcalloc(1, sizeof *mevo);
    struct mevo_setup setup = mevo_chosen_setup(app->settings);
    struct range_listener listener = {on_stroke_wanted, mevo};
    mevo->device = device;
    mevo->chosen_mode = setup.mode;
    mevo_session_init(&mevo->session, &setup, &hooks, mevo);
    alarm_init(&mevo->due, app->loop, on_due, mevo);
    mevo_finder_init(&mevo->finder, device);
    mevo->range = range_new(app, &listener, &mevo->range_error);
    return mevo;
}

static void destroy(void *state)
{
    struct mevo *mevo = state;
    alarm_cancel(&mevo->due);
    mevo_finder_stop(&mevo->finder);
    if (mevo->range)
        range_free(mevo->range);
    free(mevo);
}

static bool resume(void *state, struct error *error)
{
    return mevo_check_range(((struct mevo *)state)->device, error);
}

static void opened(void *state)
{
    struct mevo *mevo = state;
    if (device_is_replay(mevo->device))
        mevo_session_listen(&mevo->session);
    else
        mevo_session_connect(&mevo->session, device_now_us(mevo->device), wall_clock_us());
    settle(mevo);
}

static void received(void *state, const uint8_t *bytes, size_t size)
{
    struct mevo *mevo = state;
    int64_t now_us = device_now_us(mevo->device);
    if (device_is_replay(mevo->device))
        mevo_session_tick(&mevo->session, now_us);
    mevo_session_receive(&mevo->session, bytes, size, now_us);
    settle(mevo);
}

static void closing(void *state)
{
    struct mevo *mevo = state;
    mevo_session_finish(&mevo->session);
    mevo_session_tick(&mevo->session, device_now_us(mevo->device));
}

static void closed(void *state)
{
    struct mevo *mevo = state;
    mevo_session_disconnect(&mevo->session);
    settle(mevo);
}

/* Raw bytes play a frame at a time, with a pause before each shot. */
static size_t pace(struct pace *clock, const uint8_t *bytes, size_t size)
{
    struct mevo_splitter splitter = {0};
    struct wire_reader input = wire_reader(bytes, size);
    struct mevo_frame frame;
    struct mevo_message message;
    enum mevo_split found = mevo_split(&splitter, &input, &frame);
    if (found == MEVO_SPLIT_EMPTY && splitter.inside)
        return 0;
    bool is_trigger = found == MEVO_SPLIT_FRAME && mevo_decode(&frame, &message) &&
                      message.cue == MEVO_CUE_TRIGGER;
    clock->at_us += is_trigger ? 2 * US_PER_S : US_PER_MS;
    return size - input.left;
}

static void add_console_settings(struct settings *settings)
{
    settings_add_group(settings, &range_settings);
}

const struct driver mevo_driver = {
    .name = "mevo",
    .title = "Mevo+",
    .advice = "Join the radar's Wi-Fi (FS M2-...) and connect to 192.168.2.1.",
    .default_port = MEVO_TCP_PORT,
    .settings = &mevo_settings,
    .pace = pace,
    .captures_itself = true,
    .decoder = {sizeof(struct mevo_splitter), mevo_json_feed},
    .create = create,
    .destroy = destroy,
    .received = received,
    .add_console_settings = add_console_settings,
    .resume = resume,
    .opened = opened,
    .closing = closing,
    .closed = closed,
    .describe = describe,
};

static struct mevo *mevo_of(const struct device *device)
{
    return device->state;
}

const struct mevo_status *mevo_status(const struct device *device)
{
    return &mevo_of(device)->session.status;
}

struct range *mevo_range(const struct device *device)
{
    return mevo_of(device)->range;
}

bool mevo_check_range(const struct device *device, struct error *error)
{
    return mevo_range(device) || fail_with(error, "%s", mevo_of(device)->range_error.text);
}

void mevo_watch(struct device *device, mevo_watcher *watcher, void *context)
{
    mevo_of(device)->watcher = watcher;
    mevo_of(device)->watcher_context = context;
}

void mevo_finish(struct device *device)
{
    mevo_session_finish(&mevo_of(device)->session);
    settle(mevo_of(device));
}

void mevo_set_paused(struct device *device, bool paused)
{
    mevo_session_pause(&mevo_of(device)->session, paused);
    device->app->changed |= TOPIC_RANGE;
    settle(mevo_of(device));
}

bool mevo_paused(const struct device *device)
{
    return mevo_of(device)->session.paused;
}

void mevo_set_mode(struct device *device, enum mevo_mode mode)
{
    struct mevo *mevo = mevo_of(device);
    struct mevo_setup setup = mevo->session.wanted;
    setup.mode = mode;
    mevo_session_set_up(&mevo->session, &setup);
    settle(mevo);
}

void mevo_apply_settings(struct device *device)
{
    struct mevo *mevo = mevo_of(device);
    struct mevo_setup setup = mevo_chosen_setup(device->app->settings);
    enum mevo_mode chosen = setup.mode;
    /* Moving the tee does not undo the mode that GSPro asked for. */
    if (chosen == mevo->chosen_mode && !mevo_same_placement(&setup, &mevo->session.wanted))
        setup.mode = mevo->session.wanted.mode;
    mevo->chosen_mode = chosen;
    mevo_session_set_up(&mevo->session, &setup);
    settle(mevo);
}

void mevo_discover(struct device *device)
{
    mevo_finder_start(&mevo_of(device)->finder,
                      settings_text(device->app->settings, "discover-at"));
}

bool mevo_discovering(const struct device *device)
{
    return mevo_of(device)->finder.udp != NULL;
}
