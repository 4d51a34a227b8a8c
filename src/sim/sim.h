/* Runs a simulated instrument on a TCP port or a pseudo-terminal, for one client at a time, and
 * makes the line as bad as the settings ask. */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "src/base/random.h"
#include "src/link/address.h"
#include "src/settings/settings.h"
#include "src/sim/fault.h"
#include "src/sim/quirk.h"

#include <ev.h>

struct sim;

struct simulator {
    const char *name;                     /* its driver's */
    const struct setting_group *settings; /* optional */
    const char
        *options; /* the flags that it heeds, besides those of the line; with spaces between */
    const char *const *quirks; /* their names; NULL if it takes no --quirk or --fault */
    size_t state_size;         /* the state starts zeroed, and outlives connections */
    void (*start)(void *state, struct sim *sim, const struct settings *settings);
    void (*woken)(void *state);

    /* The rest are optional. */
    void (*stop)(void *state);
    void (*connected)(void *state);
    void (*received)(void *state, const uint8_t *bytes, size_t size);
    void (*disconnected)(void *state);
};

/* Whether it has the quirks and the fault that the settings name. */
bool sim_accepts(const struct simulator *simulator, const struct settings *settings,
                 struct error *error);

/* Listens on HOST:PORT, or with NULL on a pseudo-terminal. NULL on failure. */
struct sim *sim_start(struct ev_loop *loop, const struct simulator *simulator,
                      const struct settings *settings, const char *listen, struct error *error);
void sim_stop(struct sim *sim);

/* The LINK that reaches it. */
const char *sim_link(const struct sim *sim);
void *sim_state(const struct sim *sim);

/* For the simulators. Their clock starts at 0 and runs at --speed. */
int64_t sim_now_us(const struct sim *sim);
void sim_wake_at(struct sim *sim, int64_t at_us);
struct random *sim_random(struct sim *sim);
uint32_t sim_quirks(const struct sim *sim);
struct fault sim_fault(const struct sim *sim);
void sim_send(struct sim *sim, const void *bytes, size_t size);

/* Hangs up on the loop's next turn, once what was sent has gone. */
void sim_hang_up(struct sim *sim);

/* Calls out, unless it has a client. `connected` follows, or on failure `disconnected`. */
bool sim_dial(struct sim *sim, const struct address *address);

/* Throttles the line as --rate does; 0 lifts the limit. */
void sim_set_rate(struct sim *sim, double bytes_per_s);

/* From `start`: the settings will not do. `stop` follows. */
void sim_refuse(struct sim *sim, const struct error *why);

struct ev_loop *sim_loop(const struct sim *sim);

#endif
