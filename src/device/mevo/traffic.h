/* A radar's frames on their way: sent, counted, logged and captured. The driver and the doctor
 * share it. */
#ifndef DEVICE_MEVO_TRAFFIC_H
#define DEVICE_MEVO_TRAFFIC_H

#include "proto/mevo/frame.h"
#include "src/device/device.h"

void mevo_send(struct device *device, const uint8_t *bytes, size_t size);
/* NULL is a damaged frame. */
void mevo_note_frame(struct device *device, const struct mevo_frame *frame);

#endif
