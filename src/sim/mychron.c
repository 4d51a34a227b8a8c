#include "src/sim/simulators.h"

static void start(void *state, struct sim *sim, const struct settings *settings)
{
    (void)state, (void)sim, (void)settings;
}
const struct simulator mychron_simulator = {.name = "mychron", .state_size = 1, .start = start};
