/* Reads the CSV that Race Studio exports, as a recording like any other. */
#ifndef KART_AIM_CSV_H
#define KART_AIM_CSV_H

#include "proto/xrk/recording.h"
#include "src/base/error.h"

/* A quick look at the first bytes, in any encoding that people save. */
bool aim_csv_recognise(const uint8_t *bytes, size_t size);
/* Free the recording only after success. */
bool aim_csv_read(struct xrk_recording *recording, const uint8_t *bytes, size_t size,
                  struct error *error);

#endif
