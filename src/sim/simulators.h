/* The table of simulated instruments, and the settings that they share. */
#ifndef SIM_SIMULATORS_H
#define SIM_SIMULATORS_H

#include "src/sim/sim.h"

extern const struct simulator scx_simulator;
extern const struct simulator trackmate_simulator;
extern const struct simulator mevo_simulator;
extern const struct simulator mychron_simulator;
extern const struct simulator minimate_simulator;

/* Ends with NULL. */
extern const struct simulator *const simulators[];

const struct simulator *simulator_named(const char *name);

/* Adds the shared settings and every simulator's own. */
void simulators_add_settings(struct settings *settings);

#endif
