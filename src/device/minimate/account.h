/* The end of a walk: whether its list is whole, and whether the link was to blame for what could
 * not be read. */
#ifndef DEVICE_MINIMATE_ACCOUNT_H
#define DEVICE_MINIMATE_ACCOUNT_H

#include "src/device/minimate/walk_state.h"

/* The next stage follows. */
minimate_stage walk_end;

#endif
