#include "src/link/signals.h"

#include <signal.h>
#include <stddef.h>

void signal_watch(struct ev_loop *loop, ev_signal *watcher)
{
    struct sigaction old;
    if (watcher->signum != SIGHUP || sigaction(SIGHUP, NULL, &old) != 0 ||
        old.sa_handler != SIG_IGN)
        ev_signal_start(loop, watcher);
}
