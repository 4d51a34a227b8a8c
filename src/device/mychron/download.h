/* The MyChron's download task: which recordings, one after the other, and how it went. */
#ifndef DEVICE_MYCHRON_DOWNLOAD_H
#define DEVICE_MYCHRON_DOWNLOAD_H

#include "src/device/erase_plan.h"
#include "src/device/mychron/state.h"

/* Reads the list, then the named recordings; with no names, all that lack a verified copy,
 * if need be after the named ones that are under way. */
bool mychron_download(struct device *device, const char *const *names, size_t count,
                      struct error *error);

/* The rest is for the driver. */

/* The first takes only what is new, from a list that has just been read. */
void mychron_download_unasked(struct mychron *mychron);
void mychron_forget_fetches(struct mychron *mychron);

/* Shows that each planned recording's copy is the logger's file now, or makes one that is. The
 *  fetches tell how it went. */
void mychron_prove(struct mychron *mychron, const struct erase_plan *plan,
                   void (*done)(struct mychron *mychron, bool is_cancelled));
void mychron_stop_fetching(struct mychron *mychron, bool at_once);

#endif
