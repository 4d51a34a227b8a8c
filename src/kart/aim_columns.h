/* The channels that Race Studio's CSV has its own names and units for. */
#ifndef KART_AIM_COLUMNS_H
#define KART_AIM_COLUMNS_H

#include "proto/xrk/channel.h"

struct aim_column {
    enum xrk_role role;
    const char *name, *unit; /* as Race Studio writes them */
};

extern const struct aim_column aim_columns[]; /* in Race Studio's order; ends with an empty row */

#endif
