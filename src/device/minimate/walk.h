/* The stages that walk a MiniMate's records. A walk brings the last list up to date in place, so
 * one that starts over forgets nothing. */
#ifndef DEVICE_MINIMATE_WALK_H
#define DEVICE_MINIMATE_WALK_H

#include "src/device/minimate/walk_state.h"

minimate_stage client_list, client_identify, client_download, client_prove;

#endif
