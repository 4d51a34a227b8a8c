/* Signals on the loop. */
#ifndef LINK_SIGNALS_H
#define LINK_SIGNALS_H

#include <ev.h>

/* ev_signal_start(), except that a hang-up which is ignored, as under nohup, stays so. */
void signal_watch(struct ev_loop *loop, ev_signal *watcher);

#endif
