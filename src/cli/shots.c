/* pitwall shots: arms a Mevo+, and stores and prints each shot. */
#include "src/cli/commands.h"

#include "src/base/text.h"
#include "src/device/mevo/driver.h"
#include "src/export/golf/shots.h"
#include "src/live/golf/range.h"

enum {
    MUTE_OPENS_MAX = 2
};

struct tally {
    struct device *device;
    bool json;
    int64_t wanted; /* 0 for no limit */
    int64_t printed;
    bool cannot_print;
};

static const struct setting_group shots_settings = {
    .title = "Shots",
    .settings =
        (const struct setting[]){
            {.name = "count",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 1e9,
             .help = "stop after N shots"},
            {.name = "discover",
             .type = SETTING_SWITCH,
             .help = "look for the radar on the local networks"},
            {0},
        },
};

static bool has_enough(void *context)
{
    const struct tally *tally = context;
    return tally->cannot_print || (tally->wanted > 0 && tally->printed >= tally->wanted);
}

/* Something takes the connection, time and again, and never says a word. */
static bool is_mute(const struct device *device)
{
    const struct link_status *status = link_status(device->link);
    return status->state == LINK_WAITING && status->opens >= MUTE_OPENS_MAX &&
           device->messages == 0 && !settings_text(device->app->settings, "wait");
}

static bool is_done(void *context)
{
    return has_enough(context) || is_mute(((const struct tally *)context)->device);
}

static bool print_shot(void *context, const struct golf_shot *shot)
{
    struct tally *tally = context;
    char line[SHOT_LINE_SIZE];
    if (shot->reading == READING_NONE) {
        app_notice(tally->device->app, NOTICE_INFO, "no read: the radar did not track the ball");
        return true;
    }
    if (tally->json)
        json_write_line(stdout, shot_json(shot));
    else
        puts(shot_line(line, shot, range_choices(mevo_range(tally->device))->units));
    tally->printed++;
    tally->cannot_print = fflush(stdout) != 0;
    return !has_enough(tally);
}

static bool gspro_has_settled(void *device)
{
    return !range_gspro_connecting(mevo_range(device));
}

static bool search_is_over(void *device)
{
    return !mevo_discovering(device);
}

static bool is_offline(void *device)
{
    return mevo_status(device)->phase == MEVO_OFFLINE;
}

static enum exit_status follow(const struct invocation *invocation, struct device *device)
{
    struct app *app = invocation->app;
    struct tally tally = {.device = device,
                          .json = invocation->json,
                          .wanted = settings_integer(app->settings, "count")};
    mevo_watch(device, print_shot, &tally);
    enum exit_status status = command_follow(device, is_done, &tally);
    if (status == STATUS_OK && is_mute(device))
        status = command_fail(
            STATUS_FAILED,
            "no answer from the radar; check the address, and close any other app that uses it");
    bool was_lost = link_status(device->link)->state == LINK_WAITING;
    mevo_finish(device);
    command_run_until(app, is_offline, device);
    device_disconnect(device);
    mevo_watch(device, NULL, NULL);
    if (status == STATUS_OK && was_lost && tally.printed < tally.wanted)
        return command_fail(STATUS_FAILED,
                            "lost the radar before the count; --wait S waits longer");
    return status;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const char *link = settings_text(app->settings, "mevo");
    bool discover = settings_on(app->settings, "discover");
    if (!link && !discover)
        return command_fail(STATUS_USAGE, "name the radar with --mevo LINK, or use --discover");

    struct error error;
    struct device *device = hub_device(invocation->hub, &mevo_driver);
    if (!mevo_check_range(device, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (!command_run_until(app, gspro_has_settled, device))
        return STATUS_FAILED;
    if (discover) {
        command_ignore(app, "mevo", "with --discover");
        mevo_discover(device);
        if (!command_run_until(app, search_is_over, device) || !device->link)
            return STATUS_FAILED;
    } else if (command_connect(device, link) != STATUS_OK) {
        return STATUS_USAGE;
    }
    return follow(invocation, device);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &shots_settings);
    settings_add_group(settings, &mevo_settings);
    settings_add_group(settings, &range_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

const struct command shots_command = {
    .name = "shots",
    .usage = "--mevo LINK [--count N]\n--discover [--count N]",
    .summary = "Arm a Mevo+, and print its shots",
    .examples = "shots --mevo 192.168.2.1 --club DR --tee-distance 8ft --count 10",
    .store = FILLS_STORE_IF_ABLE,
    .add_settings = add_settings,
    .options = "count discover mevo mode ball tee-distance tee-height surface-height discover-at "
               "player club hand units ground gspro gspro-chip-yards gspro-axis-scale "
               "gspro-estimates gspro-mirror-left record speed wait",
    .verbs = (const struct verb[]){{.name = "", .run = run}, {0}},
};
