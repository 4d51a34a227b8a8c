/* The connection to GSPro. A shot goes out once, at once, or not at all: one that was queued or
 * repeated would be played out of turn. */
#ifndef FEED_GSPRO_H
#define FEED_GSPRO_H

#include "src/feed/gspro_message.h"
#include "src/link/address.h"

#include <ev.h>

enum {
    GSPRO_PORT = 921
};

enum gspro_state {
    GSPRO_CONNECTING, /* the first attempt */
    GSPRO_CONNECTED,
    GSPRO_WAITING, /* down, and trying again */
};

/* These run from the loop. */
struct gspro_listener {
    void (*link_changed)(void *context, const char *problem); /* NULL once connected */
    void (*replied)(void *context, const struct gspro_reply *reply);
    void *context;
};

struct gspro;

/* Reads HOST[:PORT]. */
bool gspro_address(struct address *address, const char *text, struct error *error);

struct gspro *gspro_open(struct ev_loop *loop, const struct address *address,
                         const struct gspro_options *options,
                         const struct gspro_listener *listener);
void gspro_close(struct gspro *gspro);
enum gspro_state gspro_state(const struct gspro *gspro);

/* NULL if the shot has gone out. Otherwise it never will, and this is why. */
const char *gspro_send(struct gspro *gspro, const struct golf_shot *shot);
void gspro_set_ready(struct gspro *gspro, bool ready);

#endif
