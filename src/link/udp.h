/* Asks a question by UDP, of one IPv4 address or of every local network, and hears the answers. */
#ifndef LINK_UDP_H
#define LINK_UDP_H

#include "src/base/error.h"

#include <ev.h>
#include <stdint.h>

struct udp_question {
    const char *host; /* a dotted address; NULL broadcasts */
    uint16_t port;
    const void *bytes; /* must outlive the asking */
    size_t size;
    int64_t period_us; /* between repeats; 0 for a second */
    bool port_to_port; /* asks from `port` if that is free, and hears only answers from it */
    /* `from` is a dotted address. A broadcast hears itself. May call udp_close(). */
    void (*heard)(void *context, const char *from, const uint8_t *bytes, size_t size);
    void *context;
};

struct udp;

/* Asks now, and again and again until closed. NULL if the question could not be sent. */
struct udp *udp_ask(struct ev_loop *loop, const struct udp_question *question, struct error *error);
void udp_close(struct udp *udp);

#endif
