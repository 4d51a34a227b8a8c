/* Races in the store: their rules, their seats and their logs. */
#ifndef STORE_RACES_H
#define STORE_RACES_H

#include "src/link/address.h"
#include "src/race/meeting.h"
#include "src/store/store.h"

/* A race, and how much of it is on disk. */
struct stored_race {
    struct race *race;
    int64_t id; /* 0 until it is first saved */
    char device[16];
    char link[ADDRESS_SIZE];
    char title[TITLE_SIZE], track[TITLE_SIZE]; /* may be empty */
    int64_t meeting;                           /* with `heat`; 0 outside an event */
    int heat;
    int64_t started_wall_us;
    bool heading_is_saved; /* the rules, the seats and the members above */
    size_t entries_saved;
};

bool races_is_saved(const struct stored_race *stored);

/* Saves what is missing, all or nothing. */
bool races_save(struct store *store, struct stored_race *stored, struct error *error);

/* stored->race is for race_free(), and NULL on failure. */
bool races_load(struct store *store, int64_t id, struct stored_race *stored, struct error *error);

/* These write 0 if there is none. A NULL device stands for either. */
bool races_latest_id(struct store *store, const char *device, int64_t *id, struct error *error);
bool races_id_of_heat(struct store *store, int64_t meeting, int heat, int64_t *id,
                      struct error *error);

/* Its title, or else its rules in words. Returns `out`. */
char *race_title(char out[static RULE_TEXT_SIZE], const struct stored_race *stored);

/* From four columns: the id, name, number and class. */
void column_entrant(struct entrant *entrant, sqlite3_stmt *columns, int first);

#endif
