/* Writes the CSV that Race Studio exports, which other analysis programs read. */
#ifndef EXPORT_KART_AIM_CSV_H
#define EXPORT_KART_AIM_CSV_H

#include "src/base/buffer.h"
#include "src/kart/run.h"

/* Of the times from `from_ms` up to `to_ms`, which become 0 onwards. */
void aim_csv_write(struct buffer *out, const struct kart_run *run, int64_t from_ms, int64_t to_ms,
                   int rate_hz);

#endif
