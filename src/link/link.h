/* A byte stream to one device, over a serial port, TCP or a replay. An absent device is a normal
 * state: the link says why and keeps trying. */
#ifndef LINK_LINK_H
#define LINK_LINK_H

#include "src/link/address.h"
#include "src/link/replay.h"

#include <ev.h>

enum link_state {
    LINK_CONNECTING, /* the first attempt */
    LINK_OPEN,
    LINK_WAITING, /* down, and trying again */
    LINK_ENDED,   /* a replay or a call is over, or a replay could not be read */
    LINK_RESTING, /* hung up on purpose, until link_wake() */
};

struct link_status {
    struct address address; /* with the port or baud rate in use */
    enum link_state state;
    struct error problem; /* the latest; empty if there has been none */
    uint64_t bytes_in, bytes_out;
    unsigned opens;
};

struct link_options {
    const char *device; /* whose lines of a capture to replay */
    pace_fn *pace;
    double speed;
    bool rts_off;
    /* These run from the loop, never inside a link_ call, and must not close the link. */
    void (*changed)(void *context); /* the state, or the reason for it */
    void (*received)(void *context, const uint8_t *bytes, size_t size);
    void *context;
};

struct link;

struct link *link_open(struct ev_loop *loop, const struct address *address,
                       const struct link_options *options);

/* Takes over a caller's socket. When the call ends, so does the link. */
struct link *link_adopt(struct ev_loop *loop, int fd, const struct link_options *options);

void link_close(struct link *link);
const struct link_status *link_status(const struct link *link);

/* Dropped unless the link is open and live. */
void link_send(struct link *link, const void *bytes, size_t size);

/* Hangs up on a device that has stopped making sense, and connects again. A replay plays on. */
void link_drop(struct link *link, const char *reason);

/* Hangs up, so that a device that serves one client is free for others. A replay plays on. */
void link_rest(struct link *link);

/* Ends a rest, though never so soon that the device could miss the hanging up. */
void link_wake(struct link *link);

/* The dotted address at the other end; false unless this is an open IPv4 connection. */
bool link_peer(const struct link *link, char *out, size_t size);

/* False unless this is an open serial port that takes the rate. */
bool link_set_baud(struct link *link, int baud);

/* monotonic_us(); inside `received`, when the bytes were read; in a replay, the time reached. */
int64_t link_now_us(const struct link *link);

#endif
