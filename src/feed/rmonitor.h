/* Serves the RMonitor feed over TCP. A late client gets the whole state; a stuck one is dropped. */
#ifndef FEED_RMONITOR_H
#define FEED_RMONITOR_H

#include "src/feed/rmonitor_records.h"
#include "src/link/address.h"

#include <ev.h>

struct rmonitor;

/* `look` is asked for the state of the track whenever there is someone to tell. Text is Latin-1, as
 * Orbits sends it, unless `is_utf8`. NULL on failure. */
struct rmonitor *rmonitor_open(struct ev_loop *loop, const char *listen, bool is_utf8,
                               struct board (*look)(void *context), void *context,
                               struct error *error);
void rmonitor_close(struct rmonitor *feed);

const struct address *rmonitor_address(const struct rmonitor *feed);
size_t rmonitor_client_count(const struct rmonitor *feed);

/* After a crossing of this car that counted. It is sent with the next update. */
void rmonitor_crossing(struct rmonitor *feed, const struct race *race, const struct car *car);
void rmonitor_update(struct rmonitor *feed);

#endif
