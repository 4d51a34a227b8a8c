/* The driver of a FlightScope Mevo+ or Mevo Gen2: what the Range pane reads and asks of it. Its
 * set-up comes from the settings mode (net, outdoor, chipping, putting), ball (standard, rct),
 * tee-distance (m), tee-height (mm) and surface-height (mm). */
#ifndef DEVICE_MEVO_DRIVER_H
#define DEVICE_MEVO_DRIVER_H

#include "proto/mevo/shot.h"
#include "proto/mevo/status.h"
#include "src/device/driver.h"

struct device;
struct range;
struct golf_shot;

extern const struct driver mevo_driver;
extern const struct setting_group mevo_settings;

struct mevo_setup mevo_chosen_setup(const struct settings *settings);

/* All of these take the hub's Mevo device, connected or not. */
const struct mevo_status *mevo_status(const struct device *device);

/* Where its shots go. NULL only if the stored shots cannot be read, which stops the console from
 * opening; mevo_check_range() says why. */
struct range *mevo_range(const struct device *device);
bool mevo_check_range(const struct device *device, struct error *error);

/* Hears of each shot and no-read once it is stored. After it returns false no more are taken. */
typedef bool mevo_watcher(void *context, const struct golf_shot *shot);
void mevo_watch(struct device *device, mevo_watcher *watcher, void *context);

/* Starts to disarm the radar for good. The phase becomes MEVO_OFFLINE once it has answered. */
void mevo_finish(struct device *device);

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
