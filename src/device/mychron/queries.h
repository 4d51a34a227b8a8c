/* The MyChron's small tasks: its details, its clock and its live values. */
#ifndef DEVICE_MYCHRON_QUERIES_H
#define DEVICE_MYCHRON_QUERIES_H

#include "src/device/mychron/state.h"

/* Appends a line for each detail that is known. */
void mychron_describe_info(struct buffer *out, const struct mychron_info *info);

/* These start a task, and fail if there is no logger or it is at another. */
bool mychron_ask_info(struct device *device, struct error *error); /* also sets its clock */
bool mychron_set_clock(struct device *device, struct error *error);
bool mychron_watch(struct device *device, struct error *error); /* until cancelled */

#endif
