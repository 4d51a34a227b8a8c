/* What is wrong with how the radar stands or was set up, in words that say what to do. */
#ifndef DEVICE_MEVO_WARNING_H
#define DEVICE_MEVO_WARNING_H

#include <stdbool.h>

#include "proto/mevo/status.h"
#include "src/base/error.h"

/* Each is false if all is well, or nothing is known. */
bool mevo_level_warning(const struct mevo_status *status, struct error *warning);
bool mevo_setup_warning(const struct mevo_status *status, struct error *warning);

#endif
