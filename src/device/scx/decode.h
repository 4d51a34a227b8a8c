/* SCX packets with named fields, for `decode` and the Devices log. Cars count from 1. */
#ifndef DEVICE_SCX_DECODE_H
#define DEVICE_SCX_DECODE_H

#include "proto/scx/packet.h"
#include "src/base/json.h"

json_t *scx_packet_json(const struct scx_packet *packet);

/* A struct decoder's feed(); the state is a struct scx_parser. */
size_t scx_decode(void *state, const uint8_t *bytes, size_t size, FILE *out);

#endif
