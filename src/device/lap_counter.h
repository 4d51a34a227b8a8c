/* Joins a lap counter's device to the race that it times. Its driver's state begins with a struct
 * timing. */
#ifndef DEVICE_LAP_COUNTER_H
#define DEVICE_LAP_COUNTER_H

#include "src/device/device.h"
#include "src/live/race/timing.h"

void lap_counter_init(struct timing *timing, struct device *device, int64_t default_min_lap_us);
struct timing *timing_of(const struct device *lap_counter);

/* timing_resume(), and then connects the link of a race that is still running. */
bool lap_counter_resume(struct device *device, struct error *error);

#endif
