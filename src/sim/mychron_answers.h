/* What a simulated MyChron says of itself: its details, and the live values of a kart on its stand.
 */
#ifndef SIM_MYCHRON_ANSWERS_H
#define SIM_MYCHRON_ANSWERS_H

#include "proto/mychron/discovery.h"
#include "src/base/buffer.h"

#include <time.h>

/* As on a real logger, the details hold it in clear. */
#define MYCHRON_SIM_PASSWORD "paddock-secret"

void mychron_write_info(struct buffer *out, const struct mychron_answer *logger,
                        const struct tm *clock);
void mychron_write_live_table(struct buffer *out);
void mychron_write_snapshot(struct buffer *out, int64_t now_us);

#endif
