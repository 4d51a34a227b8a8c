/* The recordings that a user means by some paths: files as they are, folders by their contents. */
#ifndef STORE_RECORDING_PATHS_H
#define STORE_RECORDING_PATHS_H

#include "src/base/error.h"

/* Zeroed, it is empty. */
struct recording_paths {
    char **paths;
    size_t count, capacity;
};

/* A folder gives the .xrk, .xrz, .hrz and Race Studio's .csv files in it and below it. */
bool recording_paths_add(struct recording_paths *list, const char *path, struct error *error);
void recording_paths_put_csv_last(struct recording_paths *list);
void recording_paths_free(struct recording_paths *list);

#endif
