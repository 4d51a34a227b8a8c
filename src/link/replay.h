/* Reads a capture, or raw bytes, as pieces that each have an arrival time. */
#ifndef LINK_REPLAY_H
#define LINK_REPLAY_H

#include "src/base/error.h"
#include "src/link/capture.h"

#include <stdint.h>

/* Raw bytes carry no arrival times, so a device makes them up from their content. */
struct pace {
    int64_t at_us;
    int64_t mark_us; /* the device's own to use; starts at 0 */
};

/* Returns the length of the first piece of `bytes` and moves at_us on to its arrival, or returns 0
 * if it needs more bytes to tell. */
typedef size_t pace_fn(struct pace *pace, const uint8_t *bytes, size_t size);

enum replay_result {
    REPLAY_PIECE,
    REPLAY_STARVED,
    REPLAY_ENDED,
    REPLAY_FAILED
};

struct replay;

/* The path "-" is standard input. Without `pace`, raw bytes all arrive at once. NULL on failure. */
struct replay *replay_open(const char *path, const char *device, pace_fn *pace,
                           struct error *error);
/* Has it give what was sent to the device, and its datagrams, as well. */
void replay_every_way(struct replay *replay);
void replay_close(struct replay *replay);

/* The bytes are good until the next call. Never waits. When starved, call again once replay_fd() is
 * readable. */
enum replay_result replay_next(struct replay *replay, struct capture_piece *piece,
                               struct error *error);
int replay_fd(const struct replay *replay);

/* The same for a caller that has nothing else to do; it is never starved. */
enum replay_result replay_wait_next(struct replay *replay, struct capture_piece *piece,
                                    struct error *error);

#endif
