#ifndef DEVICE_MINIMATE_H
#define DEVICE_MINIMATE_H

#include "src/device/device.h"

extern const struct driver minimate_driver;

#endif
