/* Each player's bag. */
#ifndef STORE_BAGS_H
#define STORE_BAGS_H

#include "src/golf/bag.h"
#include "src/store/store.h"

/* A player who has none gets the usual one, and so does a failure. */
bool bag_load(struct store *store, const char *player, struct golf_bag *bag, struct error *error);
bool bag_save(struct store *store, const char *player, const struct golf_bag *bag,
              struct error *error);

#endif
