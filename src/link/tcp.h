/* TCP without blocking: dialling a host, and listening. */
#ifndef LINK_TCP_H
#define LINK_TCP_H

#include "src/link/address.h"

#include <ev.h>

struct dial;

/* Calls `done` once, later, with a socket or with -1 and the reason; the dial is gone by then. */
struct dial *tcp_dial(struct ev_loop *loop, const struct address *address,
                      void (*done)(void *context, int fd, const struct error *why), void *context);
void tcp_dial_cancel(struct dial *dial);

/* Listens on HOST:PORT, or for ":PORT" or a bare port on loopback. Returns the socket or -1, and
 * writes the address; port 0 takes a free one. This may wait for a name lookup, so call it before
 * the loop runs. */
int tcp_listen_on(const char *text, struct address *address, struct error *error);

/* For the check of a setting that goes to tcp_listen_on(). */
bool tcp_check_listen(const char *text, struct error *error);

/* A caller's socket, or -1. */
int tcp_accept(int listening_fd);
void tcp_peer(int fd, struct address *peer);

#endif
