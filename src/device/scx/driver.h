/* The SCX Digital driver: the race follows the control unit. */
#ifndef DEVICE_SCX_DRIVER_H
#define DEVICE_SCX_DRIVER_H

#include "proto/scx/unit.h"
#include "src/device/lap_counter.h"

extern const struct driver scx_driver;

/* Fuel, controllers and pits; NULL unless the device is an SCX that has been heard. */
const struct scx_unit *scx_unit_of(const struct device *device);

#endif
