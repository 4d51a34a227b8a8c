#include "src/cli/cli.h"

#include "src/base/files.h"
#include "src/base/text.h"
#include "src/cli/help.h"
#include "src/live/saver.h"
#include "src/settings/config_file.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static const struct setting_group common_settings = {
    .title = "Everywhere",
    .settings =
        (const struct setting[]){
            {.name = "data",
             .value_name = "DIR",
             .help = "keep results here (~/.local/share/pitwall)"},
            {.name = "config",
             .value_name = "FILE",
             .help = "read settings here (~/.config/pitwall/config)"},
            {.name = "json", .type = SETTING_SWITCH, .help = "print results as JSON"},
            {.name = "help", .type = SETTING_SWITCH, .help = "show this help"},
            {.name = "version", .type = SETTING_SWITCH, .help = "show the version"},
            {0},
        },
};

static void add_flags(struct settings *settings, const struct command *command)
{
    if (command->add_settings)
        command->add_settings(settings);
    settings_add_group(settings, &common_settings);
}

/* Takes the flag at **next, and its value. */
static bool take_flag(struct settings *settings, char ***next, struct error *error)
{
    const char *word = strcmp(**next, "-h") == 0 ? "--help" : **next;
    const char *value = strchr(word, '=');
    char name[64];
    text_format(name, sizeof name, "%.*s", (int)strcspn(word + 2, "="), word + 2);
    const struct setting *setting = word[1] == '-' ? settings_find(settings, name) : NULL;
    if (!setting)
        return fail_with(error, "unknown option %s; see pitwall --help", word);
    if (value)
        value++;
    else
        value = setting->type == SETTING_SWITCH ? "yes" : *++*next;
    if (!value || strncmp(value, "--", 2) == 0)
        return fail_with(error, "--%s needs a value", name);
    return settings_set(settings, name, value, SOURCE_USER, error) ||
           fail_with(error, "--%s: %s", name, error->text);
}

static bool parse_words(struct settings *settings, char **next, const char **operands,
                        size_t *count, struct error *error)
{
    for (bool flags_ended = false; *next; next++) {
        if (flags_ended || (*next)[0] != '-' || !(*next)[1])
            operands[(*count)++] = *next;
        else if (strcmp(*next, "--") == 0)
            flags_ended = true;
        else if (!take_flag(settings, &next, error))
            return false;
    }
    return true;
}

static bool check_usage(const struct command *command, const struct invocation *invocation,
                        const struct settings *flags, struct error *error)
{
    const char *name = command->name ? command->name : "the console";
    const struct settings *settings = invocation->app->settings;
    const struct setting *setting;
    for (size_t i = 0; (setting = settings_at(settings, i)); i++)
        if (settings_source(settings, setting->name) == SOURCE_USER &&
            !settings_find(flags, setting->name))
            return fail_with(error, "--%s is not an option of %s; see its --help", setting->name,
                             name);
    if (invocation->operand_count > command->max_operands)
        return fail_with(error, "unexpected \"%s\"; usage: pitwall %s %s",
                         invocation->operands[command->max_operands], name, command->usage);
    return invocation->operand_count >= command->min_operands ||
           fail_with(error, "usage: pitwall %s %s", name, command->usage);
}

static char *path_setting(const struct app *app, const char *name, const char *variable,
                          const char *folder, const char *file)
{
    const char *given = settings_text(app->settings, name);
    return given ? path_expand(given) : path_from_xdg(variable, folder, file);
}

static enum exit_status run_on_store(const struct command *command,
                                     const struct invocation *invocation)
{
    static const enum store_need needs[] = {[READS_STORE] = STORE_TO_READ,
                                            [EDITS_STORE] = STORE_TO_WRITE,
                                            [FILLS_STORE] = STORE_TO_WRITE,
                                            [FILLS_STORE_IF_ABLE] = STORE_IF_POSSIBLE};
    struct app *app = invocation->app;
    struct error error;
    char *folder = app->is_demo
                       ? folder_make_temporary(&error)
                       : path_setting(app, "data", "XDG_DATA_HOME", ".local/share", "pitwall");
    const char *record = settings_text(app->settings, "record");
    bool ready = folder != NULL;
    if (ready && command->store != NO_STORE) {
        app->store = store_open_for(folder, needs[command->store], &error);
        ready = app->store != NULL;
    }
    if (ready && record) {
        app->capture = capture_open(record, &error);
        ready = app->capture != NULL;
    }
    app->loop = allocated(ev_loop_new(EVFLAG_AUTO));
    if (ready && command->store >= FILLS_STORE) {
        saver_start(app);
        if (store_failure(app->store) && command->name)
            app_notice(app, NOTICE_WARNING, "going on, but nothing is saved for now: %s",
                       store_failure(app->store));
    }
    enum exit_status status =
        ready ? command->run(invocation) : command_fail(STATUS_FAILED, "%s", error.text);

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

static enum exit_status run_configured(const struct command *command,
                                       const struct invocation *invocation)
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
                                  : run_on_store(command, invocation);
    free(path);
    return status;
}

static enum exit_status dispatch(struct invocation *invocation, const struct command *command)
{
    struct app *app = invocation->app;
    if (invocation->operand_count > 0) {
        const struct command *const *named = commands;
        while (*named && strcmp((*named)->name, invocation->operands[0]) != 0)
            named++;
        if (!*named)
            return command_fail(STATUS_USAGE, "unknown command \"%s\"; see pitwall --help",
                                invocation->operands[0]);
        command = *named;
        invocation->operands++;
        invocation->operand_count--;
    }
    if (command->front_end)
        app->front_end = *command->front_end;
    app->is_demo = settings_on(app->settings, "demo");
    invocation->json = settings_on(app->settings, "json");

    struct settings *flags = settings_new();
    add_flags(flags, command);
    struct error error;
    enum exit_status status = STATUS_OK;
    if (settings_on(app->settings, "help"))
        help_print(command, flags);
    else if (settings_on(app->settings, "version"))
        puts("pitwall " PACKAGE_VERSION);
    else if (!check_usage(command, invocation, flags, &error))
        status = command_fail(STATUS_USAGE, "%s", error.text);
    else
        status = run_configured(command, invocation);
    settings_free(flags);
    return status;
}

enum exit_status cli_main(int argc, char **argv, const struct command *console)
{
    struct hub hub = {.app.settings = settings_new()};
    add_flags(hub.app.settings, console);
    for (const struct command *const *command = commands; *command; command++)
        add_flags(hub.app.settings, *command);

    const char **operands = xcalloc((size_t)argc, sizeof *operands);
    struct invocation invocation = {.hub = &hub, .app = &hub.app, .operands = operands};
    struct error error;
    enum exit_status status =
        parse_words(hub.app.settings, argv + 1, operands, &invocation.operand_count, &error)
            ? dispatch(&invocation, console)
            : command_fail(STATUS_USAGE, "%s", error.text);
    if (fflush(stdout) != 0 || ferror(stdout))
        status = command_fail(STATUS_FAILED, "cannot write the output: %s", strerror(errno));
    free(operands);
    settings_free(hub.app.settings);
    return status;
}
