/* The driver of a FlightScope Mevo+ or Mevo Gen2: what the Range pane reads and asks of it. Its
 * set-up comes from the settings mode (net, outdoor, chipping, putting), ball (standard, rct),
 * tee-distance (m), tee-height (mm) and surface-height (mm). */
#ifndef DEVICE_MEVO_H
#define DEVICE_MEVO_H

#include "proto/mevo/shot.h"
#include "proto/mevo/status.h"
#include "src/settings/settings.h"

struct device;

extern const struct setting_group mevo_settings;

/* All of these take the hub's Mevo device, connected or not. */
const struct mevo_status *mevo_status(const struct device *device);

/* Requests wait for a shot that is under way, and the latest one wins. */
void mevo_set_paused(struct device *device, bool paused);
bool mevo_paused(const struct device *device);
void mevo_set_mode(struct device *device, enum mevo_mode mode);

/* Reads the set-up from the settings again, and sends the radar what has changed. */
void mevo_apply_settings(struct device *device);

/* Asks the local networks for a radar, and connects to the first that answers. The outcome is
 * reported as the device's other news is. */
void mevo_discover(struct device *device);
bool mevo_discovering(const struct device *device);

#endif
