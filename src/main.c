/* Joins the command line to the console, which is the command with no name. */
#include "src/cli/cli.h"
#include "src/device/drivers.h"
#include "src/live/race/unattended.h"
#include "src/sim/mevo_history.h"
#include "src/sim/simulators.h"
#include "src/web/web.h"
#include "ui/panes.h"
#include "ui/shell.h"
#include "ui/terminal.h"

#include <locale.h>
#include <malloc.h>
#include <signal.h>
#include <unistd.h>

enum {
    LARGE_BLOCK_BYTES = 128 * 1024
};

static const struct setting_group console_settings = {
    .title = "Console",
    .settings =
        (const struct setting[]){
            {.name = "demo",
             .type = SETTING_SWITCH,
             .help = "run on simulated devices and a throwaway store"},
            {0},
        },
};

static void add_settings(struct settings *settings)
{
    settings_add_group(settings, &console_settings);
    drivers_add_settings(settings);
    settings_add_group(settings, &web_settings);
}

static bool check_links(const struct settings *settings, struct error *error)
{
    for (size_t i = 0; drivers[i]; i++) {
        const char *link = settings_text(settings, drivers[i]->name);
        struct address address;
        if (link && !driver_address(drivers[i], link, &address, error))
            return fail_with(error, "%s: %s", drivers[i]->name, error->text);
    }
    return true;
}

static bool connect_devices(struct hub *hub, struct sim **sims, struct error *error)
{
    struct app *app = &hub->app;
    for (size_t i = 0; drivers[i]; i++) {
        const char *link = settings_text(app->settings, drivers[i]->name);
        if (!link && app->is_demo) {
            sims[i] = sim_start(app->loop, simulator_named(drivers[i]->name), app->settings,
                                "127.0.0.1:0", error);
            if (!sims[i])
                return false;
            link = sim_link(sims[i]);
        }
        struct device *device = hub_device(hub, drivers[i]);
        if (link && !device_connect(device, link, error))
            return false;
        struct error why;
        if (drivers[i]->resume && !drivers[i]->resume(device->state, &why))
            app_notice(app, NOTICE_WARNING, "%s: %s", drivers[i]->title, why.text);
    }
    return true;
}

static void stage_demo(struct settings *settings)
{
    static const char *const choices[][2] = {
        {"swing", "I7"}, /* the club that the Range pane starts on */
        {"monitoring", "yes"},
        {"blast-gap", "20"},
        {"sensor-check", "3"},
    };
    for (size_t i = 0; i < COUNT_OF(choices); i++)
        settings_set(settings, choices[i][0], choices[i][1], SOURCE_CONFIG, NULL);
}

/* Timing goes on without them. */
static struct web *serve_pages(struct hub *hub)
{
    struct error why;
    if (!settings_text(hub->app.settings, "http"))
        return NULL;
    struct web *web = web_open(hub, &why);
    if (web)
        app_notice(&hub->app, NOTICE_INFO, "The pages are at %s; Q shows that as a QR code.",
                   hub->app.web_url);
    else
        app_notice(&hub->app, NOTICE_WARNING, "No pages are served: %s", why.text);
    return web;
}

static enum exit_status run_console(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    struct error error;
    if (app->is_demo && settings_text(app->settings, "call-home"))
        return command_fail(STATUS_USAGE, "the demo takes no calls, as its store is thrown away");
    if (!check_links(app->settings, &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    if (app->is_demo &&
        !mevo_history_make(app->store, settings_text(app->settings, "player"), &error))
        return command_fail(STATUS_FAILED, "%s", error.text);
    bool took_over = false;
    struct shell *shell = terminal_check(&error) && unattended_take_over(app, &took_over, &error)
                              ? shell_open(invocation->hub, panes, &error)
                              : NULL;
    if (!shell)
        return command_fail(STATUS_FAILED, "%s", error.text);

    struct sim *sims[DEVICE_LIMIT] = {0};
    if (app->is_demo)
        stage_demo(app->settings);
    bool ready = connect_devices(invocation->hub, sims, &error);
    if (store_failure(app->store))
        app_notice(app, NOTICE_WARNING, "Timing works, but nothing is saved or erased: %s",
                   store_failure(app->store));
    else if (took_over)
        app_notice(app, NOTICE_INFO, "The terminal was lost, and the race was timed without it.");
    struct web *web = ready ? serve_pages(invocation->hub) : NULL;
    if (ready)
        ev_run(app->loop, 0);

    /* A lost terminal brings a second hang-up, from the user's shell. */
    sigset_t hang_up;
    sigemptyset(&hang_up);
    sigaddset(&hang_up, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &hang_up, NULL);
    const bool is_unattended = !isatty(STDIN_FILENO);
    const bool user_has_quit = shell_close(shell);
    if (is_unattended)
        unattended_run(app);
    web_close(web);
    if (!user_has_quit)
        hub_rescue(invocation->hub);
    hub_disconnect_devices(invocation->hub);
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        sim_stop(sims[i]);
    return ready ? STATUS_OK : command_fail(STATUS_FAILED, "%s", error.text);
}

int main(int argc, char **argv)
{
    static const struct verb verbs[] = {{.name = "", .run = run_console}, {0}};
    static const struct command console = {
        .name = "console",
        .usage = "[--demo] [--DEVICE LINK]... [RULES]",
        .summary = "Show all the devices live, and work them from the keyboard",
        .remarks = "The word console can be left out. Rules such as --laps start a race at once.",
        .examples = "--demo\n--scx /dev/ttyUSB0 --mevo 192.168.2.1",
        .store = FILLS_STORE_IF_ABLE,
        .front_end = &console_front_end,
        .add_settings = add_settings,
        .verbs = verbs,
    };
    /* Only the character set: numbers keep their decimal point in every locale. */
    setlocale(LC_CTYPE, "");
    /* A file size limit should fail the write, which is reported, and not end a race. */
    signal(SIGXFSZ, SIG_IGN);
    /* Left to itself, glibc raises this after each large block, and then keeps what jobs free. */
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK_BYTES);
    return cli_main(argc, argv, &console);
}
