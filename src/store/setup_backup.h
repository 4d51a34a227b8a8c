/* A MiniMate's setup as a file: JSON, with each block in hex as the unit gave it. */
#ifndef STORE_SETUP_BACKUP_H
#define STORE_SETUP_BACKUP_H

#include "proto/minimate/script.h"
#include "src/store/copy.h"

struct setup_backup {
    char serial[MINIMATE_SERIAL_SIZE]; /* of the unit that it came from; empty if unknown */
    struct minimate_block parts[MINIMATE_PARTS];
};

/* "settings", "setup", "trigger" and "waveform". */
extern const char *const setup_part_names[MINIMATE_PARTS];

/* Adds a file to the folder. It waits for the disk, so on a running loop it belongs in a job. */
bool setup_backup_write(const char *folder, const struct setup_backup *backup, struct copy *copy,
                        struct error *error);

/* Both check the length of each part, which may or may not have its tail. */
bool setup_backup_read(const char *path, struct setup_backup *backup, struct error *error);
bool setup_part_read(const char *path, enum minimate_part part, struct setup_backup *backup,
                     struct error *error);

/* The part's length without its tail. */
size_t setup_part_size(enum minimate_part part);

#endif
