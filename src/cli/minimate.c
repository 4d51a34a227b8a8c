/* pitwall minimate: one task with one seismograph, or taking calls from many. */
#include "src/cli/minimate.h"

#include "src/base/text.h"
#include "src/cli/confirm.h"
#include "src/device/minimate/call_home.h"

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

bool minimate_do(struct device *device, enum minimate_task task)
{
    return minimate_begin(device, task, NULL) && command_await_task(device);
}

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

static const struct verb {
    const char *name;
    minimate_verb *run;
    enum minimate_task task; /* of a verb that only prints the status afterwards */
} verbs[] = {
    {"info", .task = MINIMATE_INFO},
    {"status", .task = MINIMATE_STATUS},
    {"list", .run = list},
    {"download", .run = download},
    {"erase", .run = erase},
    {"start", .task = MINIMATE_START},
    {"stop", .task = MINIMATE_STOP},
    {"test", .run = test},
    {"setup", .run = minimate_setup_verb},
};

static const struct verb *verb_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (strcmp(verbs[i].name, name) == 0)
            return &verbs[i];
    return NULL;
}

static enum exit_status refuse_verb(const char *name)
{
    char names[128] = "";
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        text_append(names, sizeof names, " %s", verbs[i].name);
    return name ? command_unknown("MiniMate command", name, names)
                : command_fail(STATUS_USAGE, "give a LINK and one of:%s; or --call-home HOST:PORT",
                               names);
}

static enum exit_status run(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct invocation rest = *invocation;
    const char *link = settings_text(app->settings, "minimate");
    if (rest.operand_count == 0 && settings_text(app->settings, "call-home"))
        return minimate_take_calls(invocation);
    if (settings_source(app->settings, "call-home") == SOURCE_USER)
        return command_fail(STATUS_USAGE, "--call-home takes no LINK or command");
    if (rest.operand_count > 0 && !(link && verb_named(rest.operands[0]))) {
        link = *rest.operands++;
        rest.operand_count--;
    }
    const char *name = rest.operand_count > 0 ? *rest.operands++ : NULL;
    const struct verb *verb = name ? verb_named(name) : NULL;
    if (!verb)
        return refuse_verb(name);
    if (--rest.operand_count > 0 && verb->run != minimate_setup_verb)
        return command_fail(STATUS_USAGE, "unexpected \"%s\"; %s is for the whole unit",
                            rest.operands[0], name);

    struct device *device = hub_device(invocation->hub, &minimate_driver);
    struct error error;
    if (!device_connect(device, link, &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    if (device_is_replay(device))
        return command_fail(STATUS_USAGE,
                            "a replay cannot answer requests; `pitwall decode minimate` reads one");
    return verb->run ? verb->run(&rest, device) : report_status(&rest, device, verb->task);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &minimate_settings);
    settings_add_group(settings, &list_settings);
    settings_add_group(settings, &erase_settings);
    settings_add_group(settings, &call_home_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

const struct command minimate_command = {
    .name = "minimate",
    .usage =
        "LINK info|status|list|download|erase|start|stop|test|setup ... | --call-home HOST:PORT",
    .summary = "Work with a MiniMate Plus seismograph, or take calls from many",
    .max_operands = 3 + MINIMATE_FIELDS,
    .store = FILLS_STORE,
    .add_settings = add_settings,
    .run = run,
};
