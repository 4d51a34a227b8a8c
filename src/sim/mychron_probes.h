/* Where a simulated MyChron, made up or recorded, answers discovery and keepalives. */
#ifndef SIM_MYCHRON_PROBES_H
#define SIM_MYCHRON_PROBES_H

#include <ev.h>

#include "proto/wire.h"
#include "src/sim/sim.h"

struct mychron_probes {
    /* Writes the answer to a probe. */
    void (*answer)(void *context, struct wire_writer *datagram);
    void *context;
    struct ev_loop *loop; /* NULL unless it is listening */
    ev_io probed;
};

/* Set the first two members before. Refuses the simulator if the user's own port cannot be had. */
void mychron_probes_start(struct mychron_probes *probes, struct sim *sim,
                          const struct settings *settings);
void mychron_probes_stop(struct mychron_probes *probes);

#endif
