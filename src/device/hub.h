/* The devices of one running pitwall, and the order in which all is shut down. */
#ifndef DEVICE_HUB_H
#define DEVICE_HUB_H

#include "src/device/device.h"

enum {
    DEVICE_LIMIT = 8
};

struct hub {
    struct app app;
    struct device *devices[DEVICE_LIMIT]; /* in the order of drivers[]; NULL until used */
};

/* The driver's device, made on first use. */
struct device *hub_device(struct hub *hub, const struct driver *driver);

/* By its driver's name; NULL if it has not been used. */
struct device *hub_used_device(const struct hub *hub, const char *name);

/* Hanging up can bring last news, such as a shot, which goes to the saver. */
void hub_disconnect_devices(struct hub *hub);

/* Hangs up, and saves what it can. False, saying what, if any work is lost. */
bool hub_finish(struct hub *hub, struct error *loss);

/* The same, and frees every device. */
void hub_close_devices(struct hub *hub);

/* For the end: makes a store in another folder, hangs up every device, and writes the unsaved work
 * there. This waits for that disk. */
bool hub_save_elsewhere(struct hub *hub, const char *folder, struct error *error);

#define SAVED_ELSEWHERE "the unsaved work is in a store of its own; open it with --data %s"

/* With nobody to ask, what the store has not taken goes to a new folder under $TMPDIR. */
void hub_rescue(struct hub *hub);

#endif
