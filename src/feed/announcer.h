/* Hands announcements to a command of the user's, one at a time, as its last argument. */
#ifndef FEED_ANNOUNCER_H
#define FEED_ANNOUNCER_H

#include "src/base/error.h"

#include <ev.h>

struct announcer;

/* `complain` is told when the command fails, once for each cause. */
struct announcer *announcer_open(struct ev_loop *loop, const char *command,
                                 void (*complain)(void *context, const char *text), void *context);

/* Ends the command, if it is running. NULL does nothing. */
void announcer_close(struct announcer *announcer);

/* What is routine is dropped once it is stale, or to make room. */
void announcer_say(struct announcer *announcer, const char *text, bool is_routine);

/* Drops all that is waiting to be said. */
void announcer_forget(struct announcer *announcer);

bool announcer_is_busy(const struct announcer *announcer);

#endif
