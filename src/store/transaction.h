/* Several changes to the store that are kept together or not at all. */
#ifndef STORE_TRANSACTION_H
#define STORE_TRANSACTION_H

#include "src/base/error.h"

struct store;

bool store_begin(struct store *store, struct error *error);
/* Commits if `ok`, else rolls back. Returns whether it committed. */
bool store_end(struct store *store, bool ok, struct error *error);

#endif
