#include "proto/mevo/status.h"

bool mevo_same_placement(const struct mevo_setup *a, const struct mevo_setup *b)
{
    return a->rct_ball == b->rct_ball && a->tee_distance_mm == b->tee_distance_mm &&
           a->tee_height_mm == b->tee_height_mm && a->surface_height_mm == b->surface_height_mm;
}

const char *mevo_mode_name(enum mevo_mode mode)
{
    switch (mode) {
    case MEVO_MODE_PUTTING:
        return "putting";
    case MEVO_MODE_CHIPPING:
        return "chipping";
    case MEVO_MODE_OUTDOOR:
        return "outdoor";
    default:
        return "net";
    }
}

const char *mevo_phase_name(enum mevo_phase phase)
{
    static const char *const names[] = {
        [MEVO_OFFLINE] = "offline",
        [MEVO_HANDSHAKE] = "handshake",
        [MEVO_CONFIGURING] = "configuring",
        [MEVO_ARMING] = "arming",
        [MEVO_READY] = "ready",
        [MEVO_TRACKING] = "tracking",
        [MEVO_DISARMING] = "disarming",
        [MEVO_PAUSED] = "paused",
    };
    return names[phase];
}
