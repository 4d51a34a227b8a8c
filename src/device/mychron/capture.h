/* What of a MyChron's answers goes into the capture. Only sound frames do, as there is no telling
 * what a damaged one holds. */
#ifndef DEVICE_MYCHRON_CAPTURE_H
#define DEVICE_MYCHRON_CAPTURE_H

#include "proto/mychron/session.h"
#include "src/device/device.h"

/* Call before the session takes the frame. `earlier` is what this request has pulled so far. */
void mychron_capture_frame(struct device *device, const struct mychron_session *session,
                           const struct mychron_frame *frame, bool is_private,
                           const struct buffer *earlier);
void mychron_capture_datagram(struct device *device, const uint8_t *bytes, size_t size);

#endif
