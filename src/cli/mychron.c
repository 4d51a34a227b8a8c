/* pitwall mychron: finds a logger, and lists, downloads and erases its recordings. */
#include "src/cli/command.h"

#include "src/base/text.h"
#include "src/cli/confirm.h"
#include "src/cli/mychron_print.h"
#include "src/cli/task.h"
#include "src/export/kart/rows.h"
#include "src/live/kart/import.h"

#include <string.h>

static const struct setting_group live_settings = {
    .title = "Live values",
    .settings =
        (const struct setting[]){
            {.name = "snapshots",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 1e9,
             .help = "stop after N; there are about four a second"},
            {0},
        },
};

struct call {
    struct app *app;
    struct device *device;
    const char *const *names; /* what follows the verb */
    size_t count;
    bool json;
    struct error error;
    uint64_t snapshots_printed;
};

static enum exit_status refuse(const struct call *call)
{
    return command_fail(STATUS_FAILED, "%s", call->error.text);
}

static enum exit_status finish_task(const struct call *call)
{
    if (!command_await_task(call->device))
        return command_task_failed(call->device);
    if (*call->device->task->outcome.text)
        fprintf(stderr, "%s\n", call->device->task->outcome.text);
    return STATUS_OK;
}

static bool never(void *context)
{
    (void)context;
    return false;
}

static enum exit_status read_list(struct call *call)
{
    if (!device_is_replay(call->device))
        return mychron_refresh(call->device, &call->error) ? finish_task(call) : refuse(call);
    enum exit_status status = command_follow(call->device, never, NULL);
    kart_catalog_wait(mychron_catalog(call->device));
    if (status == STATUS_OK && !mychron_catalog(call->device)->is_listed)
        return command_fail(STATUS_FAILED, "the replay holds no list; see pitwall decode mychron");
    return status;
}

static enum exit_status list(struct call *call)
{
    enum exit_status status = read_list(call);
    if (status == STATUS_OK)
        print_logger_list(mychron_catalog(call->device), call->json);
    if (status == STATUS_OK && mychron_catalog(call->device)->shape == MYCHRON_LIST_BROKEN)
        return command_fail(STATUS_FAILED, MYCHRON_BROKEN_LIST);
    return status;
}

static enum exit_status download(struct call *call)
{
    const struct mychron_results *results = mychron_results(call->device);
    if (!mychron_download(call->device, call->names, call->count, &call->error))
        return refuse(call);
    enum exit_status status = finish_task(call);
    if (status == STATUS_OK || results->fetch_count > 0)
        print_fetches(results, call->count > 0, call->json);
    return status;
}

static enum erasure_outcome outcome_of(const struct call *call, const char *name)
{
    const struct record_list *erased = &call->device->task->erased;
    for (size_t i = 0; i < erased->count; i++)
        if (strcmp(erased->records[i].name, name) == 0)
            return erased->records[i].outcome;
    /* It was passed over, as the log has it erased already. */
    return ERASURE_DONE;
}

static void print_erased(const struct call *call)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < call->count; i++) {
        const enum erasure_outcome outcome = outcome_of(call, call->names[i]);
        json_t *entry = allocated(json_object());
        json_put(entry, "name", json_text(call->names[i]));
        json_put(entry, "erased", json_boolean(outcome == ERASURE_DONE));
        json_put(entry, "outcome", json_text(erasure_outcome_name(outcome)));
        json_push(list, entry);
    }
    json_write_line(stdout, list);
}

/* An erase that was cut short is finished by giving it again, so what it took is passed over. */
static size_t names_left(const struct call *call, const char **names)
{
    size_t count = 0;
    for (size_t i = 0; i < call->count; i++) {
        if (mychron_was_erased(call->device, call->names[i]))
            app_notice(call->app, NOTICE_INFO, "%s was erased before", call->names[i]);
        else
            names[count++] = call->names[i];
    }
    return count;
}

static bool begin_erase(struct call *call, const char *const *names, size_t count)
{
    struct erase_plan plan;
    bool has_begun = mychron_plan_erase(call->device, names, count, &plan, &call->error) &&
                     confirm_erase(call->app, &plan, &call->error) &&
                     mychron_erase(call->device, &plan, &call->error);
    erase_plan_free(&plan);
    return has_begun;
}

static enum exit_status erase(struct call *call)
{
    enum exit_status status = read_list(call);
    if (status != STATUS_OK)
        return status;
    const char **names = xcalloc(call->count, sizeof *names);
    const size_t count = names_left(call, names);
    const bool is_refused = count > 0 && !begin_erase(call, names, count);
    free(names);
    if (is_refused)
        return command_fail(STATUS_FAILED, "Nothing was erased: %s", call->error.text);
    if (count > 0)
        status = finish_task(call);
    if (call->json)
        print_erased(call);
    return status;
}

static enum exit_status info(struct call *call)
{
    enum exit_status status =
        mychron_ask_info(call->device, &call->error) ? finish_task(call) : refuse(call);
    if (status == STATUS_OK)
        print_logger_info(&mychron_results(call->device)->info, call->json);
    return status;
}

static enum exit_status set_clock(struct call *call)
{
    enum exit_status status =
        mychron_set_clock(call->device, &call->error) ? finish_task(call) : refuse(call);
    if (status == STATUS_OK && call->json)
        json_write_line(stdout, allocated(json_pack("{sb}", "clock_set", true)));
    return status;
}

static bool has_watched_enough(void *context)
{
    struct call *call = context;
    const struct mychron_results *results = mychron_results(call->device);
    if (results->snapshots == call->snapshots_printed)
        return call->device->task->kind == MYCHRON_IDLE;
    call->snapshots_printed = results->snapshots;
    print_live_values(&results->live, call->json);
    return fflush(stdout) != 0 ||
           results->snapshots == (uint64_t)settings_integer(call->app->settings, "snapshots");
}

static enum exit_status live(struct call *call)
{
    if (!mychron_watch(call->device, &call->error))
        return refuse(call);
    command_run_until(call->app, has_watched_enough, call);
    task_cancel(call->device->task);
    return finish_task(call);
}

static bool search_is_over(void *finder)
{
    return !((const struct mychron_finder *)finder)->udp;
}

static enum exit_status discover(struct call *call)
{
    struct mychron_finder finder = {0};
    if (!mychron_finder_start(&finder, call->app, call->count ? *call->names : NULL, &call->error))
        return refuse(call);
    command_run_until(call->app, search_is_over, &finder);
    mychron_finder_stop(&finder);
    print_found_loggers(&finder, call->json);
    if (finder.count > 0)
        return STATUS_OK;
    return command_fail(STATUS_FAILED, "no MyChron answered; switch it on, and join its Wi-Fi");
}

struct importing {
    json_t *list; /* NULL for text */
    struct kart_import *import;
    bool has_failed;
};

static void print_imported(void *context, const struct kart_import_result *result)
{
    struct importing *importing = context;
    if (!result->recording) {
        importing->has_failed = command_fail(STATUS_FAILED, "%s", result->problem);
    } else if (importing->list) {
        json_t *entry = recording_json(result->recording);
        json_put(entry, "id", json_integer(result->recording->id));
        json_put(entry, "was_there", json_boolean(result->was_there));
        json_push(importing->list, entry);
    } else {
        print_recording(result->recording);
        puts(result->was_there ? " before" : "");
    }
}

static void on_import_finished(void *importing)
{
    ((struct importing *)importing)->import = NULL;
}

static bool import_is_over(void *importing)
{
    return !((const struct importing *)importing)->import;
}

static enum exit_status import(struct call *call)
{
    struct importing importing = {0};
    const struct kart_import_listener listener = {print_imported, on_import_finished, &importing};
    importing.import =
        kart_import_start(call->app, call->names, call->count, &listener, &call->error);
    if (!importing.import)
        return refuse(call);
    importing.list = call->json ? allocated(json_array()) : NULL;
    bool was_whole = command_run_until(call->app, import_is_over, &importing);
    kart_import_join(importing.import);
    if (importing.list)
        json_write_line(stdout, importing.list);
    return was_whole && !importing.has_failed ? STATUS_OK : STATUS_FAILED;
}

struct verb {
    const char *name;
    const char *usage;
    bool needs_link;
    size_t fewest, most; /* operands after it */
    enum exit_status (*run)(struct call *call);
};

static const struct verb verbs[] = {
    {"discover", "discover [ADDRESS]", false, 0, 1, discover},
    {"import", "import FILE...", false, 1, SIZE_MAX, import},
    {"list", "LINK list", true, 0, 0, list},
    {"download", "LINK download [NAME...]", true, 0, SIZE_MAX, download},
    {"erase", "LINK erase NAME...", true, 1, SIZE_MAX, erase},
    {"info", "LINK info", true, 0, 0, info},
    {"set-clock", "LINK set-clock", true, 0, 0, set_clock},
    {"live", "LINK live", true, 0, 0, live},
};

static const struct verb *verb_named(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (strcmp(verbs[i].name, name) == 0)
            return &verbs[i];
    return NULL;
}

/* LINK may be left out where the settings name a logger. */
static enum exit_status run(const struct invocation *invocation)
{
    const char *const *words = invocation->operands;
    const bool has_link = !verb_named(words[0]) && invocation->operand_count > 1;
    const char *link = has_link ? words[0] : settings_text(invocation->app->settings, "mychron");
    const struct verb *verb = verb_named(words[has_link]);
    if (!verb) {
        char names[ERROR_SIZE] = "";
        for (size_t i = 0; i < COUNT_OF(verbs); i++)
            text_append(names, sizeof names, " %s", verbs[i].name);
        return command_unknown("mychron command", words[has_link], names);
    }
    struct call call = {.app = invocation->app,
                        .names = words + has_link + 1,
                        .count = invocation->operand_count - has_link - 1,
                        .json = invocation->json};
    if (call.count < verb->fewest || call.count > verb->most ||
        (verb->needs_link ? !link : has_link))
        return command_fail(STATUS_USAGE, "usage: pitwall mychron %s", verb->usage);
    if (verb->needs_link) {
        call.device = hub_device(invocation->hub, &mychron_driver);
        if (!device_connect(call.device, link, &call.error))
            return command_fail(STATUS_USAGE, "%s", call.error.text);
    }
    return verb->run(&call);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &mychron_settings);
    settings_add_group(settings, &erase_settings);
    settings_add_group(settings, &live_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

const struct command mychron_command = {
    .name = "mychron",
    .usage = "LINK (list | download [NAME...] | erase NAME... | info | set-clock | live)"
             " | discover [ADDRESS] | import FILE...",
    .summary = "Find a MyChron, and list, download or erase its recordings",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .store = FILLS_STORE,
    .add_settings = add_settings,
    .run = run,
};
