/* The roster and the club's events in the store. Each is saved whole, or not at all. */
#ifndef STORE_CLUB_H
#define STORE_CLUB_H

#include "src/store/races.h"

bool roster_load(struct store *store, struct roster *roster, struct error *error);
bool roster_save(struct store *store, const struct roster *roster, struct error *error);

/* One that this store does not have gets a new id. */
bool meeting_save(struct store *store, struct meeting *meeting, struct error *error);

/* With the results of its heats. NULL on failure. */
struct meeting *meeting_load(struct store *store, int64_t id, struct error *error);

/* The latest with a lower id than *id, or 0. */
bool meeting_id_before(struct store *store, int64_t *id, struct error *error);

/* The races of the heats that have been run, in order. */
bool meeting_each_race(struct store *store, const struct meeting *meeting,
                       void (*take)(void *context, const struct stored_race *stored), void *context,
                       struct error *error);

#endif
