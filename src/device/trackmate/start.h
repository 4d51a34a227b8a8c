/* Sends a decoder the start command that the setting decoder-init names. */
#ifndef DEVICE_TRACKMATE_START_H
#define DEVICE_TRACKMATE_START_H

#include "src/device/device.h"
#include "src/link/alarm.h"

struct decoder_starter {
    struct device *device;
    struct alarm waking;
};

void decoder_starter_init(struct decoder_starter *starter, struct device *device);
void decoder_starter_stop(struct decoder_starter *starter);
/* False if the user wants none sent. */
bool decoder_start(struct decoder_starter *starter);
bool decoder_wants_rts_off(const struct decoder_starter *starter);

#endif
