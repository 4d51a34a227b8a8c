/* --record: what the devices sent and when, as text. After the heading, each line is
 * "SECONDS DEVICE HEX". */
#ifndef LINK_RECORDER_H
#define LINK_RECORDER_H

#include "src/base/error.h"

#include <stdint.h>

#define RECORDING_HEADING "pitwall-recording 1"

struct recorder;

/* Refuses a file that exists. NULL on failure. */
struct recorder *recorder_open(const char *path, struct error *error);

/* False the first time that it fails; the recording ends there. */
bool recorder_write(struct recorder *recorder, const char *device, int64_t now_us,
                    const uint8_t *bytes, size_t size, struct error *error);

/* False if the recording is not whole. */
bool recorder_close(struct recorder *recorder, struct error *error);

#endif
