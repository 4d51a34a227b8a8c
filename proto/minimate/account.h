/* Whether a MiniMate's list is whole: its records against the memory in use (command 1C) and the
 * two addresses of command 06. */
#ifndef PROTO_MINIMATE_ACCOUNT_H
#define PROTO_MINIMATE_ACCOUNT_H

#include "proto/minimate/status.h"

enum {
    MINIMATE_LOG_SIZE = 0x46,    /* of the log entries that have been seen */
    MINIMATE_LOG_LIMIT = 0x80,   /* no record of this size is one */
    MINIMATE_SLACK_BYTES = 1024, /* an event holds a copy of the setup, which is twice this */
    MINIMATE_PROBLEM_SIZE = 200
};

/* Either a listed key and the last key, or the last key and the next free address. */
struct minimate_range {
    bool is_known;
    uint32_t low, high;
};

/* A listed record. The two sizes differ if the unit gave none. */
struct minimate_extent {
    uint32_t key, least_size, most_size;
};

enum minimate_balance {
    BALANCE_WHOLE,
    BALANCE_LIKELY, /* within the slack, where a log entry could hide from one walk */
    BALANCE_OFF
};

struct minimate_range minimate_range_read(const uint8_t *body, size_t size);
bool minimate_range_is_empty(struct minimate_range range);

/* The extents are in the list's order. With BALANCE_OFF, `problem` gives the figures. */
enum minimate_balance minimate_reconcile(const struct minimate_extent *extents, size_t count,
                                         const struct minimate_status *status,
                                         struct minimate_range range,
                                         char problem[static MINIMATE_PROBLEM_SIZE]);

#endif
