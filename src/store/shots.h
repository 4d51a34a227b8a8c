/* Stored shots. Only the radar's frames and what the player chose are kept; the figures are worked
 * out again on loading, so that a better decoder improves old days too. An imported shot has its
 * file's figures in place of frames. */
#ifndef STORE_SHOTS_H
#define STORE_SHOTS_H

#include "src/base/buffer.h"
#include "src/base/clock.h"
#include "src/base/period.h"
#include "src/golf/history.h"
#include "src/golf/shot.h"
#include "src/store/store.h"

/* A day is a local date, written so that text order is time order. */
#define SHOT_DAY_PATTERN "%Y-%m-%d"

struct shot_day {
    char date[TIME_TEXT_SIZE];
    int shots; /* without the no-reads */
    char players[2 * GOLF_PLAYER_SIZE];
};

/* Sets the id, and the number within the day unless it is a no-read. */
bool shots_insert(struct store *store, struct golf_shot *shot, const uint8_t *frames, size_t size,
                  struct error *error);

/* The same, within the caller's transaction. `import_key` is NULL unless the shot is being
 * imported. */
bool shots_add(struct store *store, struct golf_shot *shot, const uint8_t *frames, size_t size,
               const char *import_key, struct error *error);
/* Saves what can be corrected: the player, hand, club and mode, and whether it is left out. */
bool shots_update(struct store *store, const struct golf_shot *shot, struct error *error);

/* Zeroed but for the conditions, it asks for every shot. */
struct shot_query {
    struct period period;
    const char *player; /* NULL for all */
    struct golf_conditions conditions;
};

/* Day by day, and within a day as they were stored. */
bool shots_each(struct store *store, const struct shot_query *query,
                void (*visit)(void *context, const struct golf_shot *shot), void *context,
                struct error *error);
/* Appends the shots of a day, or with NULL of every day, in that order. */
bool shots_load(struct store *store, const char *day, struct golf_conditions conditions,
                struct golf_shots *shots, struct error *error);
/* Adds up the shots, and finishes the histories. */
bool shots_load_histories(struct store *store, const struct shot_query *query,
                          struct golf_histories *histories, struct error *error);
/* Appends those hit in the same second of the clock as this, up to an id. */
bool shots_load_second(struct store *store, int64_t wall_us, int64_t last_id,
                       struct golf_shots *shots, struct error *error);
/* Appends the radar's frames of one shot. */
bool shots_load_frames(struct store *store, int64_t id, struct buffer *frames, struct error *error);

/* The nearest earlier (-1) or later (1) day that has shots; empty if there is none. */
bool shots_next_day(struct store *store, const char *day, int direction,
                    char found[static TIME_TEXT_SIZE], struct error *error);

/* Oldest first. */
bool shots_each_day(struct store *store, void (*visit)(void *context, const struct shot_day *day),
                    void *context, struct error *error);

#endif
