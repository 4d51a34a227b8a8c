/* The table of drivers. A new instrument is one row in it. */
#ifndef DEVICE_DRIVERS_H
#define DEVICE_DRIVERS_H

#include "src/device/driver.h"

/* Ends with NULL. */
extern const struct driver *const drivers[];

const struct driver *driver_named(const char *name);

/* Adds link_settings and every driver's own. */
void drivers_add_settings(struct settings *settings);

#endif
