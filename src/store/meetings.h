/* Race meetings in the store. Each is saved whole, or not at all. */
#ifndef STORE_MEETINGS_H
#define STORE_MEETINGS_H

#include "src/store/races.h"

/* One that this store does not have gets a new id. */
bool meeting_save(struct store *store, struct meeting *meeting, struct error *error);

/* With the results of its heats. NULL on failure. */
struct meeting *meeting_load(struct store *store, int64_t id, struct error *error);

/* The one that the director had open last, or 0. */
bool meeting_last_opened(struct store *store, int64_t *id, struct error *error);

struct meeting_list {
    struct meeting_summary {
        int64_t id, wall_us;
        char name[TITLE_SIZE];
        int drivers;
    } * meetings; /* the latest first; for free(), also on failure */
    size_t count, capacity;
};

bool meeting_list_load(struct store *store, struct meeting_list *list, struct error *error);

struct race_list {
    struct stored_race *races;
    size_t count;
};

/* The races of the heats that have been run, in order, and as yet with only their ids. */
struct race_list meeting_races(const struct meeting *meeting);

/* Loads those that have only an id, and scores the rest. */
bool race_list_load(struct store *store, struct race_list *list, struct error *error);
void race_list_free(struct race_list *list);

#endif
