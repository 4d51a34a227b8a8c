/* One conversation's share of the capture. Bytes are kept as they came, since a damaged frame may
 * show a wrong guess of ours; but names can be blanked only in sound frames, so then the rest is
 * left out. */
#ifndef DEVICE_MINIMATE_CAPTURE_H
#define DEVICE_MINIMATE_CAPTURE_H

#include "proto/minimate/blank.h"
#include "src/device/device.h"

/* Zeroed, it is ready. */
struct minimate_capture {
    struct minimate_splitter splitters[CAPTURE_DATAGRAM]; /* by way */
    struct minimate_blanker blanker;
    uint32_t asked_address;
    struct minimate_leads leads;
    bool is_held; /* nothing is written until this is cleared */
    struct buffer lines;
};

void minimate_capture_add(struct minimate_capture *capture, struct device *device,
                          enum capture_way way, const uint8_t *bytes, size_t size);
/* Writes what remains, unless it is held. */
void minimate_capture_end(struct minimate_capture *capture, struct device *device);

#endif
