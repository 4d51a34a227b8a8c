#include "proto/minimate/account.h"

#include "proto/minimate/frame.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    RANGE_SIZE = 8
};

struct minimate_range minimate_range_read(const uint8_t *body, size_t size)
{
    struct wire_reader end = wire_at(wire_reader(body, size), size - RANGE_SIZE);
    struct minimate_range range = {.is_known = size >= RANGE_SIZE};
    range.low = wire_u32be(&end);
    range.high = wire_u32be(&end);
    return range;
}

bool minimate_range_is_empty(struct minimate_range range)
{
    return range.is_known && range.low == MINIMATE_FIRST_KEY && range.high == MINIMATE_FIRST_KEY;
}

static bool fits_range(const struct minimate_extent *extents, size_t count,
                       struct minimate_range range)
{
    if (count == 0)
        return minimate_range_is_empty(range);
    const struct minimate_extent *last = &extents[count - 1];
    const int64_t past_last = (int64_t)range.high - last->key;
    if (past_last != 0)
        return range.low == last->key && past_last >= last->least_size &&
               past_last <= last->most_size;
    for (size_t i = 0; i < count; i++)
        if (extents[i].key == range.low)
            return true;
    return false;
}

/* Whether a record would fit before the first, or between two. */
static bool has_hole(const struct minimate_extent *extents, size_t count)
{
    int64_t end = MINIMATE_FIRST_KEY;
    for (size_t i = 0; i < count; i++) {
        if (extents[i].key >= end + MINIMATE_LOG_SIZE)
            return true;
        end = (int64_t)extents[i].key + extents[i].most_size;
    }
    return false;
}

enum minimate_balance minimate_reconcile(const struct minimate_extent *extents, size_t count,
                                         const struct minimate_status *status,
                                         struct minimate_range range,
                                         char problem[static MINIMATE_PROBLEM_SIZE])
{
    const int64_t used = (int64_t)status->memory_total - status->memory_free;
    int64_t least = 0, most = 0;
    for (size_t i = 0; i < count; i++) {
        least += extents[i].least_size;
        most += extents[i].most_size;
    }
    const bool has_room_for_more = used - most >= MINIMATE_LOG_SIZE;
    if (status->memory_total == 0 || used < 0) {
        snprintf(problem, MINIMATE_PROBLEM_SIZE,
                 "the list cannot be checked: the unit says that %" PRIu32 " of its %" PRIu32
                 " bytes are free",
                 status->memory_free, status->memory_total);
    } else if (used - most >= MINIMATE_SLACK_BYTES || least - used >= MINIMATE_SLACK_BYTES ||
               (has_room_for_more && has_hole(extents, count))) {
        snprintf(problem, MINIMATE_PROBLEM_SIZE,
                 "the unit has %" PRId64 " bytes in use, but its list adds up to %" PRId64, used,
                 used > most ? most : least);
    } else if (range.is_known && !fits_range(extents, count, range)) {
        snprintf(problem, MINIMATE_PROBLEM_SIZE,
                 "the unit gives its last records as %08" PRIx32 " and %08" PRIx32
                 ", but its list of %zu ends at %08" PRIx32,
                 range.low, range.high, count, count ? extents[count - 1].key : MINIMATE_FIRST_KEY);
    } else {
        /* For one record or none, the two readings of the range can be taken for each other. */
        return has_room_for_more && (count <= 1 || !range.is_known) ? BALANCE_LIKELY
                                                                    : BALANCE_WHOLE;
    }
    return BALANCE_OFF;
}
