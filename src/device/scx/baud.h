/* Finds a track reader's baud rate, by trying the two that are known in turn. */
#ifndef DEVICE_SCX_BAUD_H
#define DEVICE_SCX_BAUD_H

#include "src/device/device.h"

enum {
    SCX_FAST_BAUD = 115200,
    SCX_SLOW_BAUD = 57600
};

/* Changes the rate if so many bytes have formed no packet, and then zeroes the count. */
void scx_seek_baud(struct device *device, size_t *bytes_on_trial);

#endif
