/* The MyChron's side of the erase gate. This is the only place that asks for a delete. */
#ifndef DEVICE_MYCHRON_ERASE_H
#define DEVICE_MYCHRON_ERASE_H

#include "src/device/erase.h"

/* Whether the log shows that an earlier erase took this from the logger that was last listed. */
bool mychron_was_erased(const struct device *device, const char *name);

/* From the list as it was last read. Free the plan either way. */
bool mychron_plan_erase(const struct device *device, const char *const *names, size_t count,
                        struct erase_plan *plan, struct error *error);

/* Call only with the user's confirmation. Takes over the plan, unless it fails. */
bool mychron_erase(struct device *device, struct erase_plan *plan, struct error *error);

#endif
