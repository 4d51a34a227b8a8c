/* Adds a file's shots to the store, each only once however often it is imported. */
#ifndef STORE_SHOT_IMPORT_H
#define STORE_SHOT_IMPORT_H

#include "src/golf/shot.h"
#include "src/store/store.h"

/* For shots whose file names no player, or gives no time. */
struct import_defaults {
    const char *player;
    bool overrides_player;
    enum golf_hand hand;
    int64_t wall_us;
};

/* All of them or none. The shots are as the file has them. */
bool shots_import(struct store *store, const struct golf_shots *shots,
                  const struct import_defaults *defaults, size_t *added, struct error *error);

#endif
