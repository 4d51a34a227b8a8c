/* A kart recording as JSON: its particulars, laps and the range of each channel. */
#ifndef EXPORT_KART_JSON_H
#define EXPORT_KART_JSON_H

#include "proto/xrk/recording.h"
#include "src/base/json.h"

json_t *xrk_json(const struct xrk_recording *recording);

#endif
