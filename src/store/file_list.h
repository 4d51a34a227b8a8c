/* The files that the database vouches for: recordings and events, with their sizes and hashes. */
#ifndef STORE_FILE_LIST_H
#define STORE_FILE_LIST_H

#include "src/store/copy.h"

struct store;

/* Gives each file under `folder`, which is the store's own or that of a copy of it. */
bool store_each_file(struct store *store, const char *folder,
                     void (*visit)(void *context, const struct copy *file), void *context,
                     struct error *error);

#endif
