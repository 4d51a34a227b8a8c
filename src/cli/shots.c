/* pitwall shots: arms a Mevo+, and stores and prints each shot. */
#include "src/cli/commands.h"

#include <string.h>

#include "src/base/text.h"
#include "src/device/mevo/driver.h"
#include "src/export/golf/shots.h"
#include "src/live/golf/import.h"
#include "src/live/golf/range.h"
#include "src/store/bags.h"
#include "src/web/web.h"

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

static bool check_date(const char *value, struct error *error)
{
    int64_t wall_us;
    return golf_import_date(value, &wall_us, error);
}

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
            {.name = "target",
             .value_name = "DISTANCE",
             .help = "score each shot against this distance"},
            {.name = "test",
             .value_name = "TEST",
             .help = "call distances: wedges, approach, or such as 50,70,90"},
            {.name = "test-balls",
             .needs = "test",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 50,
             .fallback = "3",
             .help = "balls at each distance"},
            {.name = "date",
             .value_name = "DAY",
             .help = "for a file without dates, in place of when it was saved",
             .check = check_date},
            {.name = "discover",
             .type = SETTING_SWITCH,
             .help = "look for the radar on the local networks"},
            {0},
        },
};

static bool has_enough(void *context)
{
    const struct tally *tally = context;
    const struct drill_result *test = range_drill_result(mevo_range(tally->device));
    const bool test_is_over = test->aim.drill_balls > 0 && !drill_result_is_unfinished(test);
    return tally->cannot_print || test_is_over ||
           (tally->wanted > 0 && tally->printed >= tally->wanted);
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

static bool is_all_said(void *device)
{
    return !range_is_speaking(mevo_range(device));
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
    command_run_until(app, is_all_said, device);
    if (status == STATUS_OK && settings_text(app->settings, "test") &&
        range_aim(mevo_range(device)).target_m > 0)
        app_notice(app, NOTICE_WARNING, "the test is unfinished");
    if (status == STATUS_OK && was_lost && tally.printed < tally.wanted)
        return command_fail(STATUS_FAILED,
                            "lost the radar before the count; --wait S waits longer");
    return status;
}

static bool start_drill(const struct app *app, struct range *range, struct error *error)
{
    const char *target = settings_text(app->settings, "target"),
               *test = settings_text(app->settings, "test");
    const enum golf_units units = range_choices(range)->units;
    struct drill drill = {0};
    if (target && test)
        return fail_with(error, "give --target or --test, and not both");
    if ((target && !drill_of_target(&drill, target, units, error)) ||
        (test && !drill_of_test(&drill, test, (int)settings_integer(app->settings, "test-balls"),
                                units, error)))
        return false;
    range_start_drill(range, &drill);
    return true;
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
    if (!start_drill(app, mevo_range(device), &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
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

static void report_import(void *list, const char *path, bool ok, size_t added, const char *text)
{
    char line[ERROR_SIZE];
    if (!ok)
        command_fail(STATUS_FAILED, "%s", text);
    else if (!list)
        puts(text_clean(line, sizeof line, text, strlen(text)));
    if (!list)
        return;
    json_t *entry = allocated(json_object());
    json_put(entry, "file", json_text(path));
    json_put(entry, "ok", json_boolean(ok));
    json_put(entry, "added", json_integer((json_int_t)added));
    json_put(entry, "detail", json_text(text));
    json_push(list, entry);
}

static enum exit_status import_files(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct range_choices choices;
    struct error error;
    range_choices_read(&choices, app->settings);
    struct golf_import import = {.insists_on_player =
                                     settings_source(app->settings, "player") == SOURCE_USER,
                                 .hand = choices.hand,
                                 .report = report_import};
    text_copy(import.player, sizeof import.player, choices.player);
    if (settings_text(app->settings, "date"))
        golf_import_date(settings_text(app->settings, "date"), &import.undated_us, &error);
    import.context = invocation->json ? allocated(json_array()) : NULL;
    for (size_t i = 0; i < invocation->operand_count; i++)
        golf_import_path(&import, app->store, invocation->operands[i]);
    if (import.context)
        json_write_line(stdout, import.context);
    return import.failures > 0 ? STATUS_FAILED : STATUS_OK;
}

static enum exit_status run_bag(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct range_choices choices;
    struct golf_bag bag;
    struct error error;
    char text[2 * BAG_TEXT_SIZE] = "";
    range_choices_read(&choices, app->settings);
    for (size_t i = 0; i < invocation->operand_count; i++)
        text_append(text, sizeof text, "%s%s", i > 0 ? "," : "", invocation->operands[i]);
    if (invocation->operand_count > 0 && !golf_bag_parse(&bag, text, &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    if (invocation->operand_count > 0 ? !bag_save(app->store, choices.player, &bag, &error)
                                      : !bag_load(app->store, choices.player, &bag, &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (!invocation->json) {
        printf("%s: %s\n", choices.player, golf_bag_text(text, &bag));
        return STATUS_OK;
    }
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < bag.count; i++)
        json_push(list, json_text(golf_club_code(text, &bag.clubs[i])));
    json_write_line(stdout, list);
    return STATUS_OK;
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &shots_settings);
    settings_add_group(settings, &mevo_settings);
    settings_add_group(settings, &range_settings);
    settings_add_group(settings, &web_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

static const struct verb verbs[] = {
    {.name = "",
     .options = "count target test test-balls discover mevo mode ball tee-distance tee-height "
                "surface-height discover-at club hand units ground big-figures announce gspro "
                "gspro-chip-yards gspro-axis-scale gspro-estimates gspro-mirror-left record "
                "blank-names speed "
                "wait " WEB_OPTIONS " " AIR_OPTIONS,
     .run = run},
    {.name = "import",
     .usage = "FILE...",
     .summary = "add the shots in CSV files from FS Golf or myflightscope.com",
     .fewest = 1,
     .most = SIZE_MAX,
     .options = "date hand",
     .only_edits_store = true,
     .run = import_files},
    {.name = "bag",
     .usage = "[CLUB...]",
     .summary = "show or set the player's clubs and part swings",
     .most = SIZE_MAX,
     .only_edits_store = true,
     .run = run_bag},
    {0},
};

const struct command shots_command = {
    .name = "shots",
    .usage = "--mevo LINK [--count N]\n--discover [--count N]\nimport FILE... [--date DAY]\nbag "
             "[CLUB...]",
    .summary = "Arm a Mevo+ and print its shots, or import them from FS Golf",
    .examples = "shots --mevo 192.168.2.1 --club DR --tee-distance 8ft --count 10\nshots bag DR 3W "
                "5i-PW 52 56 \"56 3/4\" PT",
    .store = FILLS_STORE_IF_ABLE,
    .add_settings = add_settings,
    .options = "player",
    .verbs = verbs,
};
