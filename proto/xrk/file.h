/* Decodes a whole recording. */
#ifndef PROTO_XRK_FILE_H
#define PROTO_XRK_FILE_H

#include "proto/xrk/recording.h"

/* Takes the bytes of a .xrk, .xrz or .hrz. Free the recording only after XRK_OK. */
enum xrk_result xrk_decode(struct xrk_recording *recording, const uint8_t *bytes, size_t size);

#endif
