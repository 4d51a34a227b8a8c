/* --record: what the devices sent and when, as text. After the heading, each line is
 * "SECONDS DEVICE HEX". */
#ifndef LINK_CAPTURE_H
#define LINK_CAPTURE_H

#include "src/base/error.h"

#include <stdint.h>

#define CAPTURE_HEADING "pitwall-recording 1"

struct capture;

/* Refuses a file that exists. NULL on failure. */
struct capture *capture_open(const char *path, struct error *error);

/* False the first time that it fails; the capture ends there. */
bool capture_write(struct capture *capture, const char *device, int64_t now_us,
                   const uint8_t *bytes, size_t size, struct error *error);

/* False if the capture is not whole. */
bool capture_close(struct capture *capture, struct error *error);

#endif
