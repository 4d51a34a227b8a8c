#include "src/base/progress.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <math.h>

#define SHOW_EVERY_US (200 * US_PER_MS)
#define SAMPLE_EVERY_US (500 * US_PER_MS)
/* Chunks arrive in bursts; without smoothing the time left would jump about. */
#define NEW_RATE_WEIGHT 0.3

void progress_start(struct progress *progress, const char *subject, uint64_t total_bytes,
                    int64_t now_us)
{
    struct progress fresh = {.is_active = true, .total_bytes = total_bytes, .sampled_us = now_us};
    text_clean(fresh.subject, sizeof fresh.subject, subject, sizeof fresh.subject);
    *progress = fresh;
}

bool progress_update(struct progress *progress, uint64_t done_bytes, int64_t now_us)
{
    progress->done_bytes = done_bytes;
    if (done_bytes < progress->sampled_bytes)
        progress->sampled_bytes = done_bytes;
    if (now_us - progress->sampled_us >= SAMPLE_EVERY_US) {
        double rate = (double)(done_bytes - progress->sampled_bytes) /
                      us_to_seconds(now_us - progress->sampled_us);
        double weight = progress->bytes_per_s > 0 ? NEW_RATE_WEIGHT : 1;
        progress->bytes_per_s += weight * (rate - progress->bytes_per_s);
        progress->sampled_us = now_us;
        progress->sampled_bytes = done_bytes;
    }
    if (now_us - progress->shown_us < SHOW_EVERY_US)
        return false;
    progress->shown_us = now_us;
    return true;
}

double progress_fraction(const struct progress *progress)
{
    return progress->total_bytes > 0
               ? fmin(1, (double)progress->done_bytes / (double)progress->total_bytes)
               : 0;
}

char *progress_text(char out[static PROGRESS_TEXT_SIZE], const struct progress *progress)
{
    char size[16];
    text_copy(out, PROGRESS_TEXT_SIZE, progress->subject);
    if (progress->total_bytes > 0)
        text_append(out, PROGRESS_TEXT_SIZE, " %.0f%%", floor(100 * progress_fraction(progress)));
    if (progress->bytes_per_s < 1)
        return out;
    text_append(out, PROGRESS_TEXT_SIZE, "  %s/s",
                format_size(size, sizeof size, (uint64_t)progress->bytes_per_s));
    if (progress->total_bytes > progress->done_bytes) {
        double left_s =
            ceil((double)(progress->total_bytes - progress->done_bytes) / progress->bytes_per_s);
        if (left_s < 100)
            text_append(out, PROGRESS_TEXT_SIZE, "  %.0f s", left_s);
        else
            text_append(out, PROGRESS_TEXT_SIZE, "  %.0f min", left_s / 60);
    }
    return out;
}
