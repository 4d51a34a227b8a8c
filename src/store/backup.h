/* Copies a data folder that other programs may be writing to, and proves the copy. */
#ifndef STORE_BACKUP_H
#define STORE_BACKUP_H

#include <stdint.h>

#include "src/base/error.h"

struct backup {
    void (*copied)(void *context, const struct backup *backup); /* after each file */
    void (*flawed)(void *context, const char *problem);         /* for each of `flaws` */
    void *context;
    uint64_t files, bytes;
    uint64_t flaws; /* files that could not be read, or are not what the database says */
};

/* The folder must be new or empty. False unless it now holds a store, which may still have flaws.
 */
bool store_back_up(const char *data_folder, const char *folder, struct backup *backup,
                   struct error *error);

#endif
