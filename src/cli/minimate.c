/* pitwall minimate: one task with one seismograph, or taking calls from many. */
#include "src/cli/minimate.h"

#include "src/base/text.h"
#include "src/cli/confirm.h"
#include "src/cli/meter.h"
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

struct following {
    struct device *device;
    struct meter meter;
    bool has_explained;
};

static bool is_idle(void *context)
{
    struct following *following = context;
    const struct minimate_activity *activity = minimate_activity(following->device);
    meter_show(&following->meter, activity->progress);
    if (!following->has_explained && minimate_is_slow_to_wake(following->device)) {
        following->has_explained = true;
        hub_notice(following->device->hub, NOTICE_INFO,
                   "waiting for the unit; one that sleeps takes 10 s to wake");
    }
    return activity->task == MINIMATE_IDLE;
}

bool minimate_follow(struct device *device)
{
    struct following following = {.device = device};
    if (!command_run_until(device->hub, is_idle, &following)) {
        minimate_cancel(device);
        if (!command_run_until(device->hub, is_idle, &following))
            device_disconnect(device);
    }
    meter_show(&following.meter, NULL);
    return minimate_activity(device)->succeeded;
}

bool minimate_do(struct device *device, enum minimate_task task)
{
    return minimate_begin(device, task, NULL) && minimate_follow(device);
}

enum exit_status minimate_fail(const struct device *device)
{
    return command_fail(STATUS_FAILED, "%s", minimate_activity(device)->outcome.text);
}

static enum exit_status report_status(const struct invocation *invocation, struct device *device,
                                      enum minimate_task task)
{
    if (!minimate_do(device, task))
        return minimate_fail(device);
    minimate_print_status(minimate_unit(device), task == MINIMATE_INFO, invocation->json);
    return STATUS_OK;
}

static enum exit_status list(const struct invocation *invocation, struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    bool is_quick = settings_on(invocation->hub->settings, "quick");
    bool ok = minimate_do(device, is_quick ? MINIMATE_LIST : MINIMATE_IDENTIFY);
    if (ok || *unit->gap)
        minimate_print_list(unit, invocation->json);
    return ok ? STATUS_OK : minimate_fail(device);
}

static enum exit_status download(const struct invocation *invocation, struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    bool ok = minimate_do(device, MINIMATE_DOWNLOAD);
    if (*unit->serial)
        minimate_print_download(unit, invocation->json);
    if (!ok)
        return minimate_fail(device);
    if (!invocation->json)
        puts(minimate_activity(device)->outcome.text);
    return STATUS_OK;
}

static void print_erased(const struct device *device)
{
    const struct minimate_unit *unit = minimate_unit(device);
    const struct minimate_activity *activity = minimate_activity(device);
    json_t *object = allocated(json_object());
    json_put(object, "serial", json_text(unit->serial));
    json_put(object, "erased", json_integer((json_int_t)activity->erased));
    json_put(object, "monitoring", json_boolean(unit->status.is_monitoring));
    json_put(object, "kept", json_integer((json_int_t)activity->kept));
    json_put(object, "unconfirmed", json_integer((json_int_t)activity->unconfirmed));
    json_write_line(stdout, object);
}

static enum exit_status erase(const struct invocation *invocation, struct device *device)
{
    /* Only a download can show that a record is unreadable. */
    bool overrides = settings_on(invocation->hub->settings, "destroy-unreadable");
    minimate_do(device, overrides ? MINIMATE_DOWNLOAD : MINIMATE_LIST);
    struct erase_plan plan;
    struct error error;
    if (!minimate_erase_plan(device, &plan, NULL))
        return minimate_fail(device);
    const bool is_empty = plan.list.count == 0;
    if (!is_empty && plan.caveat && settings_on(invocation->hub->settings, "yes"))
        hub_notice(invocation->hub, NOTICE_WARNING, "%s", plan.caveat);
    if (!is_empty &&
        !(confirm_erase(invocation->hub, &plan, &error) && minimate_erase(device, &plan, &error))) {
        erase_plan_free(&plan);
        return command_fail(STATUS_FAILED, "Nothing was erased: %s", error.text);
    }
    const bool ok = is_empty || minimate_follow(device);
    if (invocation->json)
        print_erased(device);
    else if (ok)
        puts(is_empty ? "The unit is empty already" : minimate_activity(device)->outcome.text);
    return ok ? STATUS_OK : minimate_fail(device);
}

static enum exit_status test(const struct invocation *invocation, struct device *device)
{
    bool ok = minimate_do(device, MINIMATE_TEST);
    if (minimate_unit(device)->has_test)
        minimate_print_test(minimate_unit(device), invocation->json);
    return ok ? STATUS_OK : minimate_fail(device);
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
    struct hub *hub = invocation->hub;
    struct invocation rest = *invocation;
    const char *link = settings_text(hub->settings, "minimate");
    if (rest.operand_count == 0 && settings_text(hub->settings, "call-home"))
        return minimate_take_calls(invocation);
    if (settings_source(hub->settings, "call-home") == SOURCE_USER)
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

    struct device *device = hub_device(hub, &minimate_driver);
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
