#include "src/sim/simulators.h"

#include <string.h>

const struct simulator *const simulators[] = {
    &scx_simulator,     &trackmate_simulator, &mevo_simulator,
    &mychron_simulator, &minimate_simulator,  NULL,
};

static bool check_fault(const char *text, struct error *error)
{
    return fault_parse(&(struct fault){0}, text, error);
}

static const struct setting_group shared_settings = {
    .title = "Simulator",
    .settings =
        (const struct setting[]){
            {.name = "listen",
             .value_name = "HOST:PORT",
             .help = "serve TCP here; port 0 takes a free one"},
            {.name = "pty", .type = SETTING_SWITCH, .help = "serve a pseudo-terminal"},
            {.name = "from",
             .type = SETTING_PATH,
             .value_name = "FILE",
             .help = "stand in for the device of this capture"},
            {.name = "seed",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .max = 4294967295.0,
             .fallback = "1",
             .help = "seed for all that is random"},
            {.name = "cars",
             .type = SETTING_INTEGER,
             .value_name = "N",
             .min = 1,
             .max = 1000,
             .fallback = "8",
             .help = "cars on the track; SCX takes at most 6"},
            {.name = "split", .type = SETTING_SWITCH, .help = "send messages in random pieces"},
            {.name = "delay",
             .unit = UNIT_MILLISECONDS,
             .type = SETTING_INTEGER,
             .value_name = "MS",
             .max = 60000,
             .help = "hold messages back this long"},
            {.name = "rate",
             .type = SETTING_NUMBER,
             .value_name = "BYTES",
             .max = 1e10,
             .help = "send at most this many bytes a second"},
            {.name = "corrupt",
             .type = SETTING_NUMBER,
             .value_name = "P",
             .max = 1,
             .help = "damage this share of messages, 0 to 1"},
            {.name = "drop",
             .type = SETTING_NUMBER,
             .value_name = "P",
             .max = 1,
             .help = "hang up inside this share of messages, 0 to 1"},
            {.name = "quirk",
             .value_name = "NAMES",
             .help = "differ as a real MyChron or MiniMate may; see its manual"},
            {.name = "fault",
             .value_name = "KIND:N",
             .check = check_fault,
             .help = "lose, refuse, repeat, change or hang-up at their Nth reply"},
            {0},
        },
};

const struct simulator *simulator_named(const char *name)
{
    for (const struct simulator *const *simulator = simulators; *simulator; simulator++)
        if (strcmp((*simulator)->name, name) == 0)
            return *simulator;
    return NULL;
}

void simulators_add_settings(struct settings *settings)
{
    settings_add_group(settings, &shared_settings);
    for (const struct simulator *const *simulator = simulators; *simulator; simulator++)
        settings_add_group(settings, (*simulator)->settings);
}
