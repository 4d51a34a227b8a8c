/* Some weeks of a simulated golfer's practice, for the demo to look at. */
#ifndef SIM_MEVO_HISTORY_H
#define SIM_MEVO_HISTORY_H

#include "src/store/store.h"

/* Gives the player a bag, and shots on earlier days. */
bool mevo_history_make(struct store *store, const char *player, struct error *error);

#endif
