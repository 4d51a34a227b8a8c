/* Looks for a Mevo+ on the network, and connects the device to the first that answers. */
#ifndef DEVICE_MEVO_FINDER_H
#define DEVICE_MEVO_FINDER_H

#include "src/device/device.h"
#include "src/link/alarm.h"

struct mevo_finder {
    struct device *device;
    struct udp *udp; /* NULL unless it is looking */
    struct alarm timeout;
};

void mevo_finder_init(struct mevo_finder *finder, struct device *device);

/* Asks at HOST[:PORT], or with NULL on every local network. The outcome is a notice. */
void mevo_finder_start(struct mevo_finder *finder, const char *where);
void mevo_finder_stop(struct mevo_finder *finder);

#endif
