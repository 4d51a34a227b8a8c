/* Races in the store: their rules, their logs, and the drivers' names. */
#ifndef STORE_RACES_H
#define STORE_RACES_H

#include "src/link/address.h"
#include "src/race/race.h"
#include "src/store/store.h"

enum {
    DRIVER_NAME_SIZE = 64
};

/* A race, and how much of it is on disk. */
struct stored_race {
    struct race *race;
    int64_t id; /* 0 until it is first saved */
    char link[ADDRESS_SIZE];
    int64_t started_wall_us;
    bool heading_is_saved; /* the rules, and the members above */
    size_t entries_saved;
};

bool races_is_saved(const struct stored_race *stored);

/* Saves what is missing, all or nothing. */
bool races_save(struct store *store, const char *device, struct stored_race *stored,
                struct error *error);

/* Leaves stored->race NULL if the device has had no race. */
bool races_load_latest(struct store *store, const char *device, struct stored_race *stored,
                       struct error *error);

/* A name holds from the device's latest race onwards. */
bool races_save_name(struct store *store, const char *device, const char *car, const char *name,
                     struct error *error);

/* Calls `take` for each name, the oldest first. */
bool races_load_names(struct store *store, const char *device,
                      void (*take)(void *context, const char *car, const char *name), void *context,
                      struct error *error);

#endif
