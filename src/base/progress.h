/* How far a transfer has got, with its rate and the time left. Zeroed, nothing is under way. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    PROGRESS_TEXT_SIZE = 160
};

struct progress {
    bool is_active;
    char subject[96];                 /* "a_0079.xrz (2 of 3)"; may change on the way */
    uint64_t done_bytes, total_bytes; /* a total of 0 is unknown */
    double bytes_per_s;
    int64_t sampled_us, shown_us;
    uint64_t sampled_bytes;
};

void progress_start(struct progress *progress, const char *subject, uint64_t total_bytes,
                    int64_t now_us);

/* True a few times a second: only then is it worth drawing again. */
bool progress_update(struct progress *progress, uint64_t done_bytes, int64_t now_us);

/* From 0 to 1. */
double progress_fraction(const struct progress *progress);

/* "a_0079.xrz 64%  160 kB/s  6 s". Returns `out`. */
char *progress_text(char out[static PROGRESS_TEXT_SIZE], const struct progress *progress);

#endif
