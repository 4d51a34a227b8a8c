/* A simulated golfer: plausible swings with several clubs, and the flights that follow, as the
 * results that a Mevo+ would report. */
#ifndef SIM_MEVO_SWING_H
#define SIM_MEVO_SWING_H

#include "proto/mevo/layouts.h"
#include "proto/mevo/status.h"
#include "src/base/random.h"

struct mevo_swing {
    struct mevo_early early;
    struct mevo_flight flight;
    struct mevo_club club;
    struct mevo_spin spin;
};

/* "mixed", which moves on through the bag every few shots, then the clubs. Ends with NULL. */
extern const char *const mevo_swing_clubs[];

/* `club` is an index of mevo_swing_clubs. The short-game modes have clubs of their own. `effort`
 * is 1 for a full swing. */
void mevo_swing(struct mevo_swing *swing, int club, double effort, enum mevo_mode mode,
                int32_t counter, struct random *random);

#endif
