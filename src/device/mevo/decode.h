/* Mevo+ frames as JSON, with the wire's own signs, for `pitwall decode mevo`. */
#ifndef DEVICE_MEVO_DECODE_H
#define DEVICE_MEVO_DECODE_H

#include "proto/mevo/frame.h"
#include "src/base/json.h"

json_t *mevo_frame_json(const struct mevo_frame *frame);

/* A decoder's feed, whose state is a struct mevo_splitter. */
size_t mevo_json_feed(void *state, const uint8_t *bytes, size_t size, FILE *out);

#endif
