/* pitwall sim: one simulated device, until interrupted. */
#include "src/cli/command.h"

#include "src/base/text.h"
#include "src/sim/simulators.h"

static void add_settings(struct settings *settings)
{
    simulators_add_settings(settings);
    settings_add_group(settings, &link_settings);
}

static enum exit_status run(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const struct simulator *simulator = simulator_named(invocation->operands[0]);
    if (!simulator) {
        char names[128] = "";
        for (size_t i = 0; simulators[i]; i++)
            text_append(names, sizeof names, " %s", simulators[i]->name);
        return command_unknown("known device", invocation->operands[0], names);
    }
    const char *listen = settings_text(app->settings, "listen");
    if ((listen != NULL) == settings_on(app->settings, "pty"))
        return command_fail(STATUS_USAGE, "sim needs either --listen HOST:PORT or --pty");

    struct error error;
    if (!sim_accepts(simulator, app->settings, &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    struct sim *sim = sim_start(app->loop, simulator, app->settings, listen, &error);
    if (!sim)
        return command_fail(STATUS_FAILED, "%s", error.text);
    if (invocation->json)
        json_write_line(stdout, json_pack("{ss}", "link", sim_link(sim)));
    else
        puts(sim_link(sim));
    if (fflush(stdout) == 0)
        command_run_until(app, NULL, NULL);
    sim_stop(sim);
    return STATUS_OK;
}

const struct command sim_command = {
    .name = "sim",
    .usage = "scx|trackmate|mevo|mychron|minimate (--listen HOST:PORT | --pty)",
    .summary = "Run one simulated device, and print the LINK that reaches it",
    .min_operands = 1,
    .max_operands = 1,
    .add_settings = add_settings,
    .run = run,
};
