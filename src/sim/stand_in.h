/* A simulator that stands in for the device of a capture, which the setting "from" names. */
#ifndef SIM_STAND_IN_H
#define SIM_STAND_IN_H

#include "src/device/driver.h"
#include "src/sim/sim.h"

extern const struct simulator stand_in_simulator;

/* Call once it has started. `unanswered` is told of each request that the capture lacks. */
bool stand_in_load(struct sim *sim, const struct driver *driver, const struct settings *settings,
                   void (*unanswered)(const char *request), struct error *error);

#endif
