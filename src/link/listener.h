/* Takes TCP callers on the loop. With no descriptor to spare it rests, and the caller waits. */
#ifndef LINK_LISTENER_H
#define LINK_LISTENER_H

#include "src/link/address.h"

#include <ev.h>

struct listener;

/* `text` and `address` are those of tcp_listen_on(). `answer` takes over each caller's socket. NULL
 * on failure. */
struct listener *listener_open(struct ev_loop *loop, const char *text, struct address *address,
                               void (*answer)(void *context, int fd), void *context,
                               struct error *error);

/* These take NULL too. While it is held, callers wait in the kernel's queue. */
void listener_hold(struct listener *listener, bool is_held);
void listener_close(struct listener *listener);

#endif
