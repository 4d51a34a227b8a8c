/* The driver of Instantel MiniMate Plus seismographs: what the Blast pane and the commands read
 * and ask of it. One unit is on the device's link; any number can call in. Every change sets
 * TOPIC_BLAST, and in the console the end of each task gives a notice. */
#ifndef DEVICE_MINIMATE_DRIVER_H
#define DEVICE_MINIMATE_DRIVER_H

#include "src/device/erase.h"
#include "src/device/minimate/unit.h"
#include "src/store/setup_backup.h"

extern const struct driver minimate_driver;
extern const struct setting_group minimate_settings;

/* All of these take the hub's MiniMate device, connected or not. */
const struct minimate_unit *minimate_unit(const struct device *device);

struct alerts *minimate_alerts(const struct device *device);
/* Records on the unit that are not in the store. */
size_t minimate_new_count(const struct device *device);

/* Rises whenever an event, an interval, a unit's contact or a call is stored: the time to read
 * lists again, with units_load(), calls_load() and events_select(). */
unsigned minimate_store_changes(const struct device *device);

/* Fails if there is no link, or another task is under way. */
bool minimate_begin(struct device *device, enum minimate_task task, struct error *error);

/* Fills an empty plan with the records last listed, for the user to confirm. */
bool minimate_erase_plan(const struct device *device, struct erase_plan *plan, struct error *error);

/* Hands a confirmed plan to the erase gate. On failure the plan is still the caller's. */
bool minimate_erase(struct device *device, struct erase_plan *plan, struct error *error);

/* Tries the change on the setup last read, and gives a line for each field, "old -> new". */
bool minimate_preview_change(const struct device *device, const struct minimate_change *change,
                             struct buffer *lines, struct error *error);

/* Once the user has confirmed: backs up, changes, writes and reads back. Refused while the unit
 * is monitoring. */
bool minimate_change_setup(struct device *device, const struct minimate_change *change,
                           struct error *error);

/* The same, for whole blocks. */
bool minimate_push_setup(struct device *device, const struct setup_backup *blocks,
                         struct error *error);

/* Where calls are taken, or NULL; and how many are under way. */
const char *minimate_listening(const struct device *device);
size_t minimate_calls_in_progress(const struct device *device);

#endif
