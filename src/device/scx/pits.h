/* Logs each car's pit stops. The unit says when a car passes through the pit lane, but not when it
 * leaves; the stop ends when its throttle passes the limit of the pits. */
#ifndef DEVICE_SCX_PITS_H
#define DEVICE_SCX_PITS_H

#include "proto/scx/unit.h"
#include "src/live/race/timing.h"

/* Zeroed, no car is in the pits. */
struct scx_pits {
    struct scx_pit {
        bool is_open;
        int64_t entered_us, signalled_us; /* when the unit first and last said so */
    } cars[SCX_CARS];
};

/* After the unit has followed the packet. */
void scx_pits_follow(struct scx_pits *pits, const struct scx_unit *unit,
                     const struct scx_packet *packet, struct timing *timing);

#endif
