/* pitwall minimate: one task with one seismograph, or taking calls from many. */
#include "src/cli/minimate.h"

#include "src/base/text.h"
#include "src/cli/commands.h"
#include "src/cli/confirm.h"
#include "src/cli/show.h"
#include "src/device/minimate/call_home.h"
#include "src/live/blast/alerts.h"
#include "src/settings/blast.h"
#include "src/web/web.h"

static const struct setting_group list_settings = {
    .title = "Listing",
    .settings =
        (const struct setting[]){
            {.name = "quick",
             .type = SETTING_SWITCH,
             .help = "list without reading the start of each new event for its kind"},
            {0},
        },
};

static enum exit_status report_status(const struct invocation *invocation, struct device *device,
                                      enum minimate_task task)
{
    if (!minimate_do(device, task))
        return command_task_failed(device);
    minimate_print_status(minimate_unit(device), task == MINIMATE_INFO, invocation->json);
    return STATUS_OK;
}

static enum exit_status list(const struct invocation *invocation, struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    bool is_quick = settings_on(invocation->app->settings, "quick");
    bool ok = minimate_do(device, is_quick ? MINIMATE_LIST : MINIMATE_IDENTIFY);
    if (ok || *unit->gap)
        minimate_print_list(unit, invocation->json);
    return ok ? STATUS_OK : command_task_failed(device);
}

static enum exit_status download(const struct invocation *invocation, struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    bool ok = minimate_do(device, MINIMATE_DOWNLOAD);
    if (*unit->serial)
        minimate_print_download(unit, invocation->json);
    if (!ok)
        return command_task_failed(device);
    if (!invocation->json)
        puts(device->task->outcome.text);
    return STATUS_OK;
}

static void print_erased(const struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    const struct task *task = device->task;
    json_t *object = allocated(json_object());
    json_put(object, "serial", json_text(unit->serial));
    json_put(object, "erased",
             json_integer((json_int_t)record_list_count(&task->erased, ERASURE_DONE)));
    json_put(object, "monitoring", json_boolean(unit->status.is_monitoring));
    json_put(object, "kept",
             json_integer((json_int_t)record_list_count(&task->erased, ERASURE_KEPT)));
    json_put(object, "unconfirmed",
             json_integer((json_int_t)record_list_count(&task->erased, ERASURE_UNCONFIRMED)));
    json_write_line(stdout, object);
}

static enum exit_status erase(const struct invocation *invocation, struct device *device)
{
    /* Only a download can show that a record is unreadable. */
    bool overrides = settings_on(invocation->app->settings, "destroy-unreadable");
    minimate_do(device, overrides ? MINIMATE_DOWNLOAD : MINIMATE_LIST);
    struct erase_plan plan;
    struct error error;
    if (!minimate_erase_plan(device, &plan, NULL))
        return command_task_failed(device);
    const bool is_empty = plan.list.count == 0;
    if (!is_empty && plan.caveat && settings_on(invocation->app->settings, "yes"))
        app_notice(invocation->app, NOTICE_WARNING, "%s", plan.caveat);
    if (!is_empty &&
        !(confirm_erase(invocation->app, &plan, &error) && minimate_erase(device, &plan, &error))) {
        erase_plan_free(&plan);
        return command_fail(STATUS_FAILED, "Nothing was erased: %s", error.text);
    }
    const bool ok = is_empty || command_await_task(device);
    if (invocation->json)
        print_erased(device);
    else if (ok)
        puts(is_empty ? "The unit is empty already" : device->task->outcome.text);
    return ok ? STATUS_OK : command_task_failed(device);
}

static enum exit_status test(const struct invocation *invocation, struct device *device)
{
    bool ok = minimate_do(device, MINIMATE_TEST);
    if (minimate_unit(device)->has_test)
        minimate_print_test(minimate_unit(device), invocation->json);
    return ok ? STATUS_OK : command_task_failed(device);
}

/* A verb's variant is the task that it comes down to. */
static enum exit_status run(const struct invocation *invocation)
{
    static minimate_verb *const actions[] = {[MINIMATE_LIST] = list,
                                             [MINIMATE_DOWNLOAD] = download,
                                             [MINIMATE_ERASE] = erase,
                                             [MINIMATE_TEST] = test,
                                             [MINIMATE_CHANGE_SETUP] = minimate_setup_verb};
    const enum minimate_task task = (enum minimate_task)invocation->verb.variant;
    if (settings_source(invocation->app->settings, "call-home") == SOURCE_USER)
        return command_fail(STATUS_USAGE, "--call-home takes no LINK or verb");
    struct device *device = command_connect_subject(invocation, &minimate_driver);
    if (!device)
        return STATUS_USAGE;
    if (device_is_replay(device))
        return command_fail(STATUS_USAGE,
                            "a replay cannot answer requests; `pitwall decode minimate` reads one");
    return actions[task] ? actions[task](invocation, device)
                         : report_status(invocation, device, task);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &minimate_settings);
    settings_add_group(settings, &list_settings);
    settings_add_group(settings, &erase_settings);
    settings_add_group(settings, &call_home_settings);
    settings_add_group(settings, &alert_settings);
    blast_settings_add(settings);
    settings_add_group(settings, &web_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

#define LINK_OPTIONS "minimate wait alert"
#define JUDGING_OPTIONS ALERT_OPTIONS " " LIMIT_OPTIONS " blast-units"

static const struct verb verbs[] = {
    {.name = "status",
     .summary = "show whether it is monitoring, its battery and its memory",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = MINIMATE_STATUS},
    {.name = "info",
     .summary = "show that, and its firmware and setup",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = MINIMATE_INFO},
    {.name = "list",
     .summary = "list the records on the unit",
     .options = LINK_OPTIONS " quick",
     .run = run,
     .variant = MINIMATE_LIST},
    {.name = "download",
     .summary = "copy and verify all that is new",
     .options = LINK_OPTIONS " " JUDGING_OPTIONS,
     .run = run,
     .variant = MINIMATE_DOWNLOAD},
    {.name = "erase",
     .summary = "clear the whole unit, if every record has a verified copy",
     .options = LINK_OPTIONS " yes destroy-unreadable",
     .run = run,
     .variant = MINIMATE_ERASE},
    {.name = "start",
     .summary = "start monitoring",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = MINIMATE_START},
    {.name = "stop",
     .summary = "stop monitoring",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = MINIMATE_STOP},
    {.name = "test",
     .summary = "run the channel test",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = MINIMATE_TEST},
    {.name = "setup",
     .usage = "backup | set FIELD=VALUE... | push FILE...",
     .summary = "save its setup, change fields of it, or write a backup to it. The fields are "
                "project, client, user, location, trigger, alarm, sample-rate and record-time",
     .fewest = 1,
     .most = 1 + MINIMATE_FIELDS,
     .options = LINK_OPTIONS " yes",
     .run = run,
     .variant = MINIMATE_CHANGE_SETUP},
    {.name = "import",
     .usage = "PATH...",
     .summary = "store the events in Blastware's files and folders",
     .fewest = 1,
     .most = SIZE_MAX,
     .lacks_subject = true,
     .only_edits_store = true,
     .run = minimate_import},
    {.name = "",
     .options = "call-home call-allow call-erase call-restart call-limit call-idle "
                "alert-silence minimate wait " WEB_OPTIONS " " JUDGING_OPTIONS,
     .lacks_subject = true,
     .run = minimate_take_calls},
    {0},
};

const struct command minimate_command = {
    .name = "minimate",
    .usage = "LINK VERB\nimport PATH...\n--call-home HOST:PORT",
    .summary = "Work with a MiniMate Plus seismograph, or take calls from many",
    .remarks = "LINK can be left out if the config file names the unit.",
    .examples = "minimate /dev/ttyUSB0 download\nminimate /dev/ttyUSB0 setup set "
                "trigger=1.27mm/s\nminimate --call-home 0.0.0.0:12345 --call-allow BE11529",
    .store = FILLS_STORE,
    .add_settings = add_settings,
    .options = "record blank-names",
    .subject = "LINK",
    .verbs = verbs,
};
