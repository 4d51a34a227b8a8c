#include "src/device/lap_counter.h"

#include "src/live/race/control.h"

void lap_counter_init(struct timing *timing, struct device *device, int64_t default_min_lap_us)
{
    *timing = (struct timing){.app = device->app,
                              .control = race_control_of(device->app),
                              .counter_name = device->driver->name,
                              .link = &device->link,
                              .link_name = device->link_name,
                              .default_min_lap_us = default_min_lap_us};
    timing_init(timing);
}

struct timing *timing_of(const struct device *lap_counter)
{
    return lap_counter->state;
}

bool lap_counter_resume(struct device *device, struct error *error)
{
    const char *link = NULL;
    const bool ok = timing_resume(timing_of(device), &link, error);
    return (!link || device_connect(device, link, error)) && ok;
}
