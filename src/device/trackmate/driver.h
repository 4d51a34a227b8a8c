/* The TrackMate driver, which also serves the decoders that copy its lines. */
#ifndef DEVICE_TRACKMATE_DRIVER_H
#define DEVICE_TRACKMATE_DRIVER_H

#include "src/device/lap_counter.h"

extern const struct driver trackmate_driver;

#endif
