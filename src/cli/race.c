/* pitwall race: scores one race and prints the result. */
#include "src/cli/commands.h"

#include "src/base/clock.h"
#include "src/base/text.h"
#include "src/cli/output.h"
#include "src/device/scx/driver.h"
#include "src/device/trackmate/driver.h"
#include "src/export/race/results.h"
#include "src/live/race/broadcast.h"
#include "src/live/race/control.h"
#include "src/live/race/settings.h"
#include "src/race/marks.h"
#include "src/web/web.h"

#include <inttypes.h>

/* Once every known car has finished, one that has not been seen yet gets this long to turn up. */
#define SETTLING_US (2 * US_PER_S)

struct race_run {
    struct timing *timing;
    struct alarm settling;
    bool settled;
};

static void on_settled(void *context)
{
    ((struct race_run *)context)->settled = true;
}

static bool is_done(void *context)
{
    struct race_run *race_run = context;
    const struct race *race = race_run->timing->stored.race;
    if (!race || !race_is_over(race) || timing_is_replay(race_run->timing))
        alarm_cancel(&race_run->settling);
    else if (!alarm_is_set(&race_run->settling))
        alarm_set(&race_run->settling, SETTLING_US);
    return race_run->settled || (race && race->ending != ENDING_NONE);
}

static void print_result(const struct device *device, bool as_json)
{
    const struct timing *timing = timing_of(device);
    struct race *none = race_new(&timing->next_rules, RACE_PLAIN);
    const struct race *race = timing->stored.race ? timing->stored.race : none;
    if (as_json)
        json_write_line(stdout, results_outcome_json(&timing->stored, device->rejected));
    else
        race_print(race);
    race_free(none);
}

static bool is_all_said(void *control)
{
    return !broadcast_is_speaking(((const struct race_control *)control)->broadcast);
}

/* A flag wins over a link that the config file remembers. */
static const struct driver *chosen_driver(const struct settings *settings)
{
    enum setting_source scx = settings_source(settings, scx_driver.name);
    enum setting_source trackmate = settings_source(settings, trackmate_driver.name);
    if (scx == trackmate)
        return NULL;
    return scx > trackmate ? &scx_driver : &trackmate_driver;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const struct driver *driver = chosen_driver(app->settings);
    if (!driver)
        return command_fail(STATUS_USAGE, "race needs either --scx LINK or --trackmate LINK");
    struct device *device = hub_device(invocation->hub, driver);
    if (command_connect(device, settings_text(app->settings, driver->name)) != STATUS_OK)
        return STATUS_USAGE;

    struct timing *timing = timing_of(device);
    struct race_run race_run = {.timing = timing};
    alarm_init(&race_run.settling, app->loop, on_settled, &race_run);
    enum exit_status status = command_follow(device, is_done, &race_run);
    alarm_cancel(&race_run.settling);
    if (timing_is_running(timing))
        timing_mark(timing, ENTRY_END);
    /* Saving gives the race its number. */
    timing_settle(timing);
    saver_finish(app, NULL);
    if (status == STATUS_OK || timing_has_race(timing))
        print_result(device, invocation->json);
    if (device->rejected > 0)
        app_notice(app, NOTICE_INFO, "skipped %" PRIu64 " damaged message%s", device->rejected,
                   plural(device->rejected));
    command_run_until(app, is_all_said, timing->control);
    return status;
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &race_settings);
    settings_add_group(settings, &web_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

const struct command race_command = {
    .name = "race",
    .usage = "--scx LINK [RULES]\n--trackmate LINK [RULES]",
    .summary = "Score a race, to its finish or the end of the input",
    .remarks = "A time can be given in seconds, or as 5:00.",
    .examples =
        "race --trackmate /dev/ttyUSB0 --time 5:00 --min-lap 8\nrace --scx file:final.rec --json",
    .store = FILLS_STORE_IF_ABLE,
    .add_settings = add_settings,
    .options =
        "scx trackmate decoder-init laps time min-lap dead-time grace start finish rank "
        "teams track announce rmonitor rmonitor-utf8 record blank-names speed wait " WEB_OPTIONS,
    .verbs = (const struct verb[]){{.name = "", .run = run}, {0}},
};
