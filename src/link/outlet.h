/* Writes to a terminal or a pipe without waiting for it, whoever owns it. */
#ifndef LINK_OUTLET_H
#define LINK_OUTLET_H

#include "src/base/buffer.h"

#include <ev.h>
#include <stdbool.h>

struct outlet {
    struct ev_loop *loop;
    ev_io writable;
    struct buffer unsent;
    int failure; /* the errno of the last write, or 0 */
};

void outlet_init(struct outlet *outlet, struct ev_loop *loop, int fd);

/* What cannot go now goes from the loop, in order. After a failure it stays unsent. */
void outlet_write(struct outlet *outlet, const void *bytes, size_t size);

bool outlet_is_busy(const struct outlet *outlet);

/* Drops what is unsent. The outlet can be used again. */
void outlet_clear(struct outlet *outlet);

#endif
