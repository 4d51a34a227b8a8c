/* The kart tracks that have been learnt, with the user's edits. */
#ifndef STORE_TRACKS_H
#define STORE_TRACKS_H

#include "src/kart/run.h"
#include "src/store/store.h"

/* Gives the run the stored track that it was driven on. Failing that, it learns one from the run
 * and stores it if it can. `store` may be NULL. */
void tracks_assign(struct store *store, struct kart_run *run);
bool track_update(struct store *store, const struct kart_track *track, struct error *error);
/* It is learnt again from the next run there. */
bool track_forget(struct store *store, int64_t id, struct error *error);

#endif
