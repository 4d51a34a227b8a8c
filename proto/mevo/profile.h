/* The club's speed around the impact, as the radar samples it. */
#ifndef PROTO_MEVO_PROFILE_H
#define PROTO_MEVO_PROFILE_H

#include <stddef.h>

enum {
    MEVO_PROFILE_MAX = 122
};

struct mevo_profile {
    size_t count;        /* 0 if the radar sent none */
    size_t impact_index; /* samples before this one precede the impact */
    double interval_s;
    float speed_mps[MEVO_PROFILE_MAX]; /* NAN where there is no sample */
};

#endif
