/* Takes calls from any number of MiniMates at once: downloads what is new and logs the call, and
 * if so configured erases through the gate and restarts monitoring. */
#ifndef DEVICE_MINIMATE_CALL_HOME_H
#define DEVICE_MINIMATE_CALL_HOME_H

#include "src/device/device.h"
#include "src/live/blast/alerts.h"
#include "src/store/seismographs.h"

extern const struct setting_group call_home_settings;

struct call_home;

struct call_home_options {
    unsigned *store_changes; /* raised whenever something is stored */
    /* Told of each logged call as it ends. */
    void (*logged)(void *context, const struct stored_call *call);
    void *context;
    struct alerts *alerts;
};

/* Listens where the setting call-home says. `device` is the hub's MiniMate. NULL on failure. */
struct call_home *call_home_start(struct device *device, const struct call_home_options *options,
                                  struct error *error);

/* Hangs up on everyone. NULL does nothing. */
void call_home_stop(struct call_home *home);

const char *call_home_address(const struct call_home *home);
size_t call_home_count(const struct call_home *home);

#endif
