#include "src/device/scx/baud.h"

enum {
    BYTES_PER_TRIAL = 80
};

void scx_seek_baud(struct device *device, size_t *bytes_on_trial)
{
    /* Once a rate has worked, it takes much more than a burst of noise to leave it. */
    if (*bytes_on_trial < BYTES_PER_TRIAL * (device->messages > 1 ? 10U : 1U))
        return;
    const int baud =
        link_status(device->link)->address.baud == SCX_FAST_BAUD ? SCX_SLOW_BAUD : SCX_FAST_BAUD;
    *bytes_on_trial = 0;
    if (!device->baud_is_given && link_set_baud(device->link, baud))
        device_log(device, "no packets; trying %d baud", baud);
}
