/* pitwall sim: one simulated device, until interrupted. */
#include "src/cli/commands.h"

#include "src/device/drivers.h"
#include "src/sim/simulators.h"
#include "src/sim/stand_in.h"

static void add_settings(struct settings *settings)
{
    simulators_add_settings(settings);
    settings_add_group(settings, &link_settings);
}

static void name_unanswered(const char *request)
{
    command_fail(STATUS_OK, "the capture has no answer to %s", request);
}

static enum exit_status run(const struct invocation *invocation)
{
    struct app *app = invocation->app;
    const bool is_stand_in = settings_text(app->settings, "from") != NULL;
    const struct simulator *simulator =
        is_stand_in ? &stand_in_simulator : simulators[invocation->verb.variant];
    const char *listen = settings_text(app->settings, "listen");
    if ((listen != NULL) == settings_on(app->settings, "pty"))
        return command_fail(STATUS_USAGE, "sim needs either --listen HOST:PORT or --pty");

    struct error error;
    if (is_stand_in &&
        (settings_text(app->settings, "quirk") || settings_text(app->settings, "fault")))
        return command_fail(
            STATUS_USAGE, "a capture has its own quirks and faults; leave out --quirk and --fault");
    if (!sim_accepts(simulator, app->settings, &error))
        return command_fail(STATUS_USAGE, "%s", error.text);
    struct sim *sim = sim_start(app->loop, simulator, app->settings, listen, &error);
    if (!sim || (is_stand_in && !stand_in_load(sim, driver_named(invocation->verb.name),
                                               app->settings, name_unanswered, &error))) {
        sim_stop(sim);
        return command_fail(STATUS_FAILED, "%s", error.text);
    }
    if (invocation->json)
        json_write_line(stdout, json_pack("{ss}", "link", sim_link(sim)));
    else
        puts(sim_link(sim));
    if (fflush(stdout) == 0)
        command_run_until(app, NULL, NULL);
    sim_stop(sim);
    return STATUS_OK;
}

static bool derive_verb(size_t index, struct verb *verb)
{
    const struct simulator *simulator = simulators[index];
    if (simulator)
        *verb = (struct verb){.name = simulator->name,
                              .summary = driver_named(simulator->name)->title,
                              .options = simulator->options,
                              .run = run,
                              .variant = (int)index};
    return simulator != NULL;
}

const struct command sim_command = {
    .name = "sim",
    .usage = "DEVICE --listen HOST:PORT\nDEVICE --pty",
    .summary = "Run one simulated device, and print the link that reaches it",
    .examples = "sim trackmate --listen 127.0.0.1:5001 --cars 4\nsim minimate --listen "
                "127.0.0.1:9034 --from unit.rec",
    .add_settings = add_settings,
    .options = "listen pty from seed split delay rate corrupt drop speed",
    .verb_noun = "device",
    .derive_verb = derive_verb,
};
