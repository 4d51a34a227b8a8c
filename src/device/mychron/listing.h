/* Gets a list that can be believed. A logger that gives none is asked again in ever more elaborate
 * ways, and only the last of them sets its clock. */
#ifndef DEVICE_MYCHRON_LISTING_H
#define DEVICE_MYCHRON_LISTING_H

#include "src/device/mychron/state.h"

/* A reading that is under way is taken over. */
void mychron_read_list(struct mychron *mychron, mychron_listed_fn *then);

/* Another logger has taken the address. A reading that had got the old one's list fails. */
void mychron_drop_list(struct mychron *mychron);

/* Whether the client is ready, and still to the logger that gave the list: every kart's logger has
 * the same address. */
bool mychron_list_is_current(const struct mychron *mychron);

#endif
