/* The list of past races, and the track records. Both rest on a summary of each race, which is
 * only a cache: one that is missing or stale is made again from the log. */
#ifndef STORE_RACE_HISTORY_H
#define STORE_RACE_HISTORY_H

#include "src/store/races.h"

struct race_summary {
    int64_t id, started_wall_us;
    char device[16], title[RULE_TEXT_SIZE], winner[DRIVER_NAME_SIZE];
    int cars, laps;
    int64_t entries;
    int64_t best_us; /* or NO_TIME */
    bool was_aborted, has_marks;
    bool is_replaced; /* its heat has been run again, or is about to be */
};

struct track_record {
    char device[16], track[TITLE_SIZE], class_name[CLASS_NAME_SIZE], driver[DRIVER_NAME_SIZE];
    int64_t lap_us, race_id, wall_us;
};

/* Zeroed, it is empty. */
struct race_history {
    struct race_summary *races; /* the latest first */
    size_t race_count, race_capacity;
    struct track_record *records; /* one for each lap counter, track and class */
    size_t record_count, record_capacity;
    size_t uncached_count; /* races that are left out for want of a summary */
};

/* Spares the reading back of a saved race that is in memory anyway. */
bool race_history_note(struct store *store, const struct stored_race *stored, struct error *error);

/* For a race in memory, which may not be saved. */
void race_history_add(struct race_history *history, const struct stored_race *stored);

/* These add the stored races that it lacks. The first reads only summaries, and so is quick; the
 * second also scores the races that have none. */
bool race_history_load_cached(struct store *store, struct race_history *history,
                              struct error *error);
bool race_history_load(struct store *store, struct race_history *history, struct error *error);

void race_history_free(struct race_history *history);

#endif
