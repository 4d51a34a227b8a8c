/* Several reads of one record that has no checksum to trust, and whether they settle its bytes. */
#ifndef DEVICE_READINGS_H
#define DEVICE_READINGS_H

#include "src/store/copy.h"

enum {
    READINGS_LIMIT = 6
};

/* Two reads that were made in the same way can be wrong in the same way, so their being equal
 * proves them only if one is plausible. */
struct reading {
    char sha256[SHA256_TEXT_SIZE];
    unsigned way;      /* how it was asked for, such as the size of its pieces */
    bool is_plausible; /* nothing in how it came, or in what it holds, casts doubt on that way */
};

/* Zeroed, there are none. */
struct readings {
    struct reading made[READINGS_LIMIT];
    size_t count;
};

enum readings_verdict {
    READINGS_OPEN,   /* read again */
    READINGS_PROVEN, /* the latest read has the device's bytes */
    READINGS_SPLIT,  /* each way repeats itself, and they differ */
    READINGS_UNSETTLED
};

/* Only while the verdict is READINGS_OPEN. */
enum readings_verdict readings_add(struct readings *readings, const struct reading *reading);

/* Whether the latest read is equal to an earlier one. */
bool readings_end_in_repeat(const struct readings *readings);

#endif
