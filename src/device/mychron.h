#ifndef DEVICE_MYCHRON_H
#define DEVICE_MYCHRON_H

#include "src/device/device.h"

extern const struct driver mychron_driver;

#endif
