/* pitwall mychron: finds a logger, and lists, downloads and erases its recordings. */
#include "src/cli/commands.h"

#include "src/base/text.h"
#include "src/cli/confirm.h"
#include "src/cli/mychron_print.h"
#include "src/cli/stored.h"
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

static const struct setting_group choice_settings = {
    .title = "What to erase",
    .settings =
        (const struct setting[]){
            {.name = "downloaded",
             .type = SETTING_SWITCH,
             .help = "every recording that has a verified copy, in place of names"},
            {0},
        },
};

enum action {
    LIST,
    DOWNLOAD,
    ERASE,
    INFO,
    SET_CLOCK,
    LIVE,
    DISCOVER,
    IMPORT,
    NOTE
};

struct request {
    struct app *app;
    struct device *device;
    const char *const *names; /* what follows the verb */
    size_t count;
    bool json;
    struct error error;
    uint64_t snapshots_printed;
};

static enum exit_status refuse(const struct request *request)
{
    return command_fail(STATUS_FAILED, "%s", request->error.text);
}

static enum exit_status finish_task(const struct request *request)
{
    if (!command_await_task(request->device))
        return command_task_failed(request->device);
    if (*request->device->task->outcome.text)
        fprintf(stderr, "%s\n", request->device->task->outcome.text);
    return STATUS_OK;
}

static bool never(void *context)
{
    (void)context;
    return false;
}

static enum exit_status read_list(struct request *request)
{
    if (!device_is_replay(request->device))
        return mychron_refresh(request->device, &request->error) ? finish_task(request)
                                                                 : refuse(request);
    enum exit_status status = command_follow(request->device, never, NULL);
    kart_catalog_wait(mychron_catalog(request->device));
    if (status == STATUS_OK && !mychron_catalog(request->device)->is_listed)
        return command_fail(STATUS_FAILED, "the replay holds no list; see pitwall decode mychron");
    return status;
}

static enum exit_status list(struct request *request)
{
    enum exit_status status = read_list(request);
    if (status == STATUS_OK)
        print_logger_list(mychron_catalog(request->device), request->json);
    if (status == STATUS_OK && mychron_catalog(request->device)->shape == MYCHRON_LIST_BROKEN)
        return command_fail(STATUS_FAILED, MYCHRON_BROKEN_LIST);
    return status;
}

static enum exit_status download(struct request *request)
{
    const struct mychron_results *results = mychron_results(request->device);
    if (!mychron_download(request->device, request->names, request->count, &request->error))
        return refuse(request);
    enum exit_status status = finish_task(request);
    if (status == STATUS_OK || results->fetch_count > 0)
        print_fetches(results, request->count > 0, request->json);
    return status;
}

static enum erasure_outcome outcome_of(const struct request *request, const char *name)
{
    const struct record_list *erased = &request->device->task->erased;
    for (size_t i = 0; i < erased->count; i++)
        if (strcmp(erased->records[i].name, name) == 0)
            return erased->records[i].outcome;
    /* It was passed over, as the log has it erased already. */
    return ERASURE_DONE;
}

static void print_erased(const struct request *request)
{
    json_t *list = allocated(json_array());
    for (size_t i = 0; i < request->count; i++) {
        const enum erasure_outcome outcome = outcome_of(request, request->names[i]);
        json_t *entry = allocated(json_object());
        json_put(entry, "name", json_text(request->names[i]));
        json_put(entry, "erased", json_boolean(outcome == ERASURE_DONE));
        json_put(entry, "outcome", json_text(erasure_outcome_name(outcome)));
        json_push(list, entry);
    }
    json_write_line(stdout, list);
}

/* An erase that was cut short is finished by giving it again, so what it took is passed over. */
static size_t names_left(const struct request *request, const char **names)
{
    size_t count = 0;
    for (size_t i = 0; i < request->count; i++) {
        if (mychron_was_erased(request->device, request->names[i]))
            app_notice(request->app, NOTICE_INFO, "%s was erased before", request->names[i]);
        else
            names[count++] = request->names[i];
    }
    return count;
}

static bool begin_erase(struct request *request, const char *const *names, size_t count)
{
    struct erase_plan plan;
    bool has_begun = mychron_plan_erase(request->device, names, count, &plan, &request->error) &&
                     confirm_erase(request->app, &plan, &request->error) &&
                     mychron_erase(request->device, &plan, &request->error);
    erase_plan_free(&plan);
    return has_begun;
}

static enum exit_status erase_named(struct request *request)
{
    enum exit_status status = STATUS_OK;
    const char **names = xcalloc(request->count, sizeof *names);
    const size_t count = names_left(request, names);
    const bool is_refused = count > 0 && !begin_erase(request, names, count);
    free(names);
    if (is_refused)
        return command_fail(STATUS_FAILED, "Nothing was erased: %s", request->error.text);
    if (count > 0)
        status = finish_task(request);
    if (request->json)
        print_erased(request);
    return status;
}

static enum exit_status erase(struct request *request)
{
    enum exit_status status = read_list(request);
    if (status != STATUS_OK || request->count > 0)
        return status == STATUS_OK ? erase_named(request) : status;

    const struct kart_catalog *catalog = mychron_catalog(request->device);
    const size_t listed = catalog->entries.listed_count + catalog->entries.skipped_count;
    char **names = kart_catalog_downloaded(
        catalog, settings_on(request->app->settings, "destroy-unreadable"), &request->count);
    request->names = (const char *const *)names;
    if (request->count < listed)
        app_notice(request->app, NOTICE_INFO,
                   "%zu recording%s without a verified copy will stay on the logger",
                   listed - request->count, plural(listed - request->count));
    else if (listed == 0)
        app_notice(request->app, NOTICE_INFO, "the logger lists no recordings");
    status = catalog->shape == MYCHRON_LIST_BROKEN
                 ? command_fail(STATUS_FAILED, "Nothing was erased: " MYCHRON_BROKEN_LIST)
                 : erase_named(request);
    free(names);
    return status;
}

static enum exit_status info(struct request *request)
{
    enum exit_status status =
        mychron_ask_info(request->device, &request->error) ? finish_task(request) : refuse(request);
    if (status == STATUS_OK)
        print_logger_info(&mychron_results(request->device)->info, request->json);
    return status;
}

static enum exit_status set_clock(struct request *request)
{
    enum exit_status status = mychron_set_clock(request->device, &request->error)
                                  ? finish_task(request)
                                  : refuse(request);
    if (status == STATUS_OK && request->json)
        json_write_line(stdout, allocated(json_pack("{sb}", "clock_set", true)));
    return status;
}

static bool has_watched_enough(void *context)
{
    struct request *request = context;
    const struct mychron_results *results = mychron_results(request->device);
    if (results->snapshots == request->snapshots_printed)
        return request->device->task->kind == MYCHRON_IDLE;
    request->snapshots_printed = results->snapshots;
    print_live_values(&results->live, request->json);
    return fflush(stdout) != 0 ||
           results->snapshots == (uint64_t)settings_integer(request->app->settings, "snapshots");
}

static enum exit_status live(struct request *request)
{
    if (!mychron_watch(request->device, &request->error))
        return refuse(request);
    command_run_until(request->app, has_watched_enough, request);
    task_cancel(request->device->task);
    return finish_task(request);
}

static bool search_is_over(void *finder)
{
    return !((const struct mychron_finder *)finder)->udp;
}

static enum exit_status discover(struct request *request)
{
    struct mychron_finder finder = {0};
    if (!mychron_finder_start(&finder, request->app, request->count ? *request->names : NULL,
                              &request->error))
        return refuse(request);
    command_run_until(request->app, search_is_over, &finder);
    mychron_finder_stop(&finder);
    print_found_loggers(&finder, request->json);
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

static enum exit_status import(struct request *request)
{
    struct importing importing = {0};
    const struct kart_import_listener listener = {print_imported, on_import_finished, &importing};
    importing.import =
        kart_import_start(request->app, request->names, request->count, &listener, &request->error);
    if (!importing.import)
        return refuse(request);
    importing.list = request->json ? allocated(json_array()) : NULL;
    bool was_whole = command_run_until(request->app, import_is_over, &importing);
    kart_import_join(importing.import);
    if (importing.list)
        json_write_line(stdout, importing.list);
    return was_whole && !importing.has_failed ? STATUS_OK : STATUS_FAILED;
}

static bool set_note(struct run_notes *notes, const char *pair, struct error *error)
{
    const size_t length = strcspn(pair, "=");
    for (enum note_field field = 0; pair[length] && field < NOTE_FIELD_COUNT; field++)
        if (strlen(note_field_names[field]) == length &&
            strncmp(pair, note_field_names[field], length) == 0)
            return notes_set(notes, field, pair + length + 1, error);
    return fail_with(
        error, "\"%s\" should start with driver=, kart=, sprockets=, pressures= or note=", pair);
}

static enum exit_status note(struct request *request)
{
    struct recording recording;
    enum exit_status status = find_stored_recording(request->app, request->names[0], &recording)
                                  ? STATUS_OK
                                  : STATUS_FAILED;
    for (size_t i = 1; status == STATUS_OK && i < request->count; i++)
        if (!set_note(&recording.notes, request->names[i], &request->error))
            status = command_fail(STATUS_USAGE, "%s", request->error.text);
    if (status == STATUS_OK && !run_save_notes(request->app->store, recording.copy.sha256,
                                               &recording.notes, &request->error))
        status = refuse(request);
    if (status == STATUS_OK && request->json) {
        json_write_line(stdout, recording_json(&recording));
    } else if (status == STATUS_OK) {
        print_recording(&recording);
        putchar('\n');
    }
    free(recording.copy.path);
    return status;
}

/* LINK may be left out where the settings name a logger. */
static enum exit_status run(const struct invocation *invocation)
{
    static enum exit_status (*const actions[])(struct request * request) = {
        [LIST] = list,         [DOWNLOAD] = download,   [ERASE] = erase,
        [INFO] = info,         [SET_CLOCK] = set_clock, [LIVE] = live,
        [DISCOVER] = discover, [IMPORT] = import,       [NOTE] = note};
    struct request request = {.app = invocation->app,
                              .names = invocation->operands,
                              .count = invocation->operand_count,
                              .json = invocation->json};
    if (invocation->verb.variant == ERASE &&
        settings_on(request.app->settings, "downloaded") == (request.count > 0))
        return command_fail(STATUS_USAGE, "erase takes either NAME... or --downloaded");
    if (!invocation->verb.lacks_subject) {
        request.device = command_connect_subject(invocation, &mychron_driver);
        if (!request.device)
            return STATUS_USAGE;
    }
    return actions[invocation->verb.variant](&request);
}

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &mychron_settings);
    settings_add_group(settings, &erase_settings);
    settings_add_group(settings, &choice_settings);
    settings_add_group(settings, &live_settings);
    settings_add_group(settings, &link_settings);
    settings_add_group(settings, &wait_settings);
}

#define LINK_OPTIONS \
    "mychron keep-logger-clock mychron-hello-wait mychron-udp-port record blank-names wait"

static const struct verb verbs[] = {
    {.name = "list",
     .summary = "list the recordings on the logger",
     .options = LINK_OPTIONS " speed",
     .run = run,
     .variant = LIST},
    {.name = "download",
     .usage = "[NAME...]",
     .summary = "copy and verify those recordings, or all that are new",
     .most = SIZE_MAX,
     .options = LINK_OPTIONS,
     .run = run,
     .variant = DOWNLOAD},
    {.name = "erase",
     .usage = "[NAME...]",
     .summary = "erase them from the logger, if they have verified copies",
     .most = SIZE_MAX,
     .options = LINK_OPTIONS " downloaded yes destroy-unreadable",
     .run = run,
     .variant = ERASE},
    {.name = "info",
     .summary = "show the logger's details; this also sets its clock",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = INFO},
    {.name = "set-clock",
     .summary = "give the logger this computer's time",
     .options = LINK_OPTIONS,
     .run = run,
     .variant = SET_CLOCK},
    {.name = "live",
     .summary = "print its live values",
     .options = LINK_OPTIONS " snapshots",
     .run = run,
     .variant = LIVE},
    {.name = "discover",
     .usage = "[ADDRESS]",
     .summary = "look for loggers there, or on every local network",
     .most = 1,
     .options = "mychron-udp-port",
     .run = run,
     .lacks_subject = true,
     .variant = DISCOVER},
    {.name = "import",
     .usage = "FILE...",
     .summary = "copy files or folders into the library",
     .fewest = 1,
     .most = SIZE_MAX,
     .run = run,
     .lacks_subject = true,
     .variant = IMPORT},
    {.name = "note",
     .usage = "WHICH KEY=TEXT...",
     .summary = "set a stored run's driver, kart, sprockets, pressures or note",
     .fewest = 2,
     .most = SIZE_MAX,
     .run = run,
     .lacks_subject = true,
     .only_edits_store = true,
     .variant = NOTE},
    {0},
};

const struct command mychron_command = {
    .name = "mychron",
    .usage = "LINK VERB [NAME...]\ndiscover [ADDRESS]\nimport FILE...\nnote WHICH KEY=TEXT...",
    .summary = "Find a MyChron, and list, download or erase its recordings",
    .remarks = "LINK can be left out if the config file names the logger.",
    .examples = "mychron 10.0.0.1 download\nmychron 10.0.0.1 erase --downloaded\nmychron note "
                "latest driver=Ann sprockets=11/80",
    .store = FILLS_STORE,
    .add_settings = add_settings,
    .options = "",
    .subject = "LINK",
    .verbs = verbs,
};
