/* Seasons in the store. A season only names its meetings, so its table follows every correction. */
#ifndef STORE_SEASONS_H
#define STORE_SEASONS_H

#include "src/race/season.h"
#include "src/store/store.h"

struct season_list {
    struct season *seasons; /* the oldest first; for free(), also on failure */
    size_t count, capacity;
};

bool season_list_load(struct store *store, struct season_list *list, struct error *error);

/* Gives a new one its id. Fails if one of its meetings is not stored. */
bool season_save(struct store *store, struct season *season, struct error *error);
bool season_remove(struct store *store, int64_t id, struct error *error);

/* Scores every race of every meeting, so it belongs in a job. Free the table also on failure. */
bool season_table_load(struct store *store, const struct season *season, struct season_table *table,
                       struct error *error);

#endif
