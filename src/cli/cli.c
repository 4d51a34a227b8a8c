#include "src/cli/cli.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/cli/arguments.h"
#include "src/cli/commands.h"
#include "src/cli/help.h"
#include "src/live/saver.h"
#include "src/settings/config_file.h"
#include "src/store/schema.h"
#include "src/web/web.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static char *path_setting(const struct app *app, const char *name, const char *variable,
                          const char *folder, const char *file)
{
    const char *given = settings_text(app->settings, name);
    return given ? xstrdup(given) : path_from_xdg(variable, folder, file);
}

/* The console opens its own, once it can show what went wrong. What only the config file asks for
 * may be another pitwall's to serve. */
static enum exit_status run_serving(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct error error;
    if (app->front_end.shows_outcomes || !invocation->command->options ||
        !command_heeds(invocation->command, &invocation->verb, "http") ||
        !settings_text(app->settings, "http"))
        return invocation->verb.run(invocation);
    struct web *web = web_open(invocation->hub, &error);
    if (!web && settings_is_flag(app->settings, "http"))
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (web)
        app_notice(app, NOTICE_INFO, "serving %s", app->web_url);
    else
        app_notice(app, NOTICE_WARNING, "no pages are served: %s", error.text);
    const enum exit_status status = invocation->verb.run(invocation);
    web_close(web);
    return status;
}

static enum exit_status run_on_store(const struct invocation *invocation)
{
    static const enum store_need needs[] = {[READS_STORE] = STORE_TO_READ,
                                            [EDITS_STORE] = STORE_TO_WRITE,
                                            [FILLS_STORE] = STORE_TO_WRITE,
                                            [FILLS_STORE_IF_ABLE] = STORE_IF_POSSIBLE};
    const enum store_use use =
        invocation->verb.only_edits_store ? EDITS_STORE : invocation->command->store;
    struct app *app = invocation->app;
    struct error error;
    char *folder = app->is_demo ? folder_make_temporary(&error) : command_data_folder(app);
    arguments_warn(invocation);
    const char *record = settings_text(app->settings, "record");
    bool ready = folder != NULL;
    if (ready && use >= READS_STORE) {
        app->store = store_open_for(folder, needs[use], &error);
        ready = app->store != NULL;
    }
    if (ready && record) {
        app->capture = capture_open(record, settings_on(app->settings, "blank-names"), &error);
        ready = app->capture != NULL;
    }
    app->loop = allocated(ev_loop_new(EVFLAG_AUTO));
    if (ready && use >= FILLS_STORE) {
        saver_start(app);
        if (store_failure(app->store) && !app->front_end.shows_outcomes)
            app_notice(app, NOTICE_WARNING, "going on, but nothing is saved for now: %s",
                       store_failure(app->store));
    }
    enum exit_status status =
        ready ? run_serving(invocation) : command_fail(STATUS_FAILED, "%s", error.text);

    if (!hub_finish(invocation->hub, &error) && status != STATUS_USAGE)
        status = command_fail(STATUS_FAILED, "%s", error.text);
    hub_close_devices(invocation->hub);
    ev_loop_destroy(app->loop);
    if (!capture_close(app->capture, &error))
        status = command_fail(STATUS_FAILED, "%s", error.text);
    store_close(app->store);
    if (app->is_demo && folder)
        folder_remove(folder);
    free(folder);
    return status;
}

static enum exit_status run_configured(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct error error;
    char *path = path_setting(app, "config", "XDG_CONFIG_HOME", ".config", "pitwall/config");
    bool is_named = settings_text(app->settings, "config") != NULL;
    /* The demo must not reach for what the user's own config names. */
    bool wanted = is_named || (!app->is_demo && access(path, F_OK) == 0);
    app->config_path = app->is_demo ? NULL : path;
    enum exit_status status = wanted && !config_load(app->settings, path, &error)
                                  ? command_fail(STATUS_USAGE, "%s", error.text)
                                  : run_on_store(invocation);
    free(path);
    return status;
}

static enum exit_status dispatch(struct invocation *invocation, const struct command *console)
{
    struct app *app = invocation->app;
    const bool is_named = invocation->command != NULL;
    if (!is_named)
        invocation->command = console;
    if (settings_on(app->settings, "help")) {
        if (is_named)
            help_print(invocation->command,
                       invocation->operand_count > 0 && arguments_find_verb(invocation)
                           ? &invocation->verb
                           : NULL);
        else
            help_print_overview(console);
        return STATUS_OK;
    }
    if (settings_on(app->settings, "version")) {
        printf("pitwall " PACKAGE_VERSION " (store format %d)\n", SCHEMA_VERSION);
        return STATUS_OK;
    }
    if (invocation->command->front_end)
        app->front_end = *invocation->command->front_end;
    app->is_demo = settings_on(app->settings, "demo");
    invocation->json = settings_on(app->settings, "json");
    const enum exit_status status = arguments_check(invocation);
    return status == STATUS_OK ? run_configured(invocation) : status;
}

/* A shell leaves "~/" as it is inside quotes. The result is for free(). */
static char *expand_word(const char *word)
{
    return strncmp(word, "~/", 2) == 0 && access(word, F_OK) != 0 ? path_expand(word)
                                                                  : xstrdup(word);
}

enum exit_status cli_main(int argc, char **argv, const struct command *console)
{
    struct hub hub = {.app.settings = settings_new()};
    arguments_add_flags(hub.app.settings, console);
    for (const struct command *const *command = commands; *command; command++)
        arguments_add_flags(hub.app.settings, *command);

    char **words = xcalloc((size_t)argc + 1, sizeof *words);
    const char **operands = xcalloc((size_t)argc + 1, sizeof *operands);
    for (int i = 1; i < argc; i++)
        words[i - 1] = expand_word(argv[i]);
    struct invocation invocation = {.hub = &hub, .app = &hub.app};
    enum exit_status status = arguments_read(&invocation, words, operands, console);
    if (status == STATUS_OK)
        status = dispatch(&invocation, console);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = command_fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
    for (char **word = words; *word; word++)
        free(*word);
    free(words);
    free(operands);
    settings_free(hub.app.settings);
    return status;
}
