/* The roster in the store. It is saved whole, or not at all. */
#ifndef STORE_ROSTER_H
#define STORE_ROSTER_H

#include "src/race/roster.h"
#include "src/store/store.h"

bool roster_load(struct store *store, struct roster *roster, struct error *error);
bool roster_save(struct store *store, const struct roster *roster, struct error *error);

#endif
