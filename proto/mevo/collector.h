/* Gathers the frames of a shot, in whatever order they come, and publishes each shot once. It
 * outlives a connection, so that a result repeated after a reconnect is known. */
#ifndef PROTO_MEVO_COLLECTOR_H
#define PROTO_MEVO_COLLECTOR_H

#include "proto/mevo/message.h"
#include "proto/mevo/shot.h"

#define MEVO_NEVER INT64_MAX
#define MEVO_MS(milliseconds) (INT64_C(1000) * (milliseconds))

enum mevo_part {
    MEVO_PART_EARLY,
    MEVO_PART_FLIGHT,
    MEVO_PART_CLUB,
    MEVO_PART_PROFILE,
    MEVO_PART_SPIN,
    MEVO_PARTS
};

struct mevo_gathering {
    bool triggered;
    bool processed;
    struct mevo_kept {
        size_t size; /* 0 until it comes */
        int32_t counter;
        uint8_t wire[MEVO_WIRE_MAX];
    } parts[MEVO_PARTS];
};

struct mevo_collector {
    void (*begin)(void *context); /* optional; at the first sign of each shot */
    void (*publish)(void *context, const struct mevo_shot *shot);
    void *context;
    int64_t deadline_us; /* when to call mevo_collector_close(); MEVO_NEVER between shots */
    struct mevo_gathering open, last;
    bool last_was_read;
};

void mevo_collector_init(struct mevo_collector *collector, void (*begin)(void *context),
                         void (*publish)(void *context, const struct mevo_shot *shot),
                         void *context);

/* Takes any decoded frame. True if it is a ball result that had not been seen. */
bool mevo_collect(struct mevo_collector *collector, const struct mevo_frame *frame,
                  const struct mevo_message *message, int64_t now_us);

/* Publishes whatever is in hand: no more of this shot will come. */
void mevo_collector_close(struct mevo_collector *collector);

#endif
