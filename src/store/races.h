/* Races in the store: their rules, their seats and their logs. */
#ifndef STORE_RACES_H
#define STORE_RACES_H

#include "src/link/address.h"
#include "src/race/meeting.h"
#include "src/store/store.h"

/* A race or an event that the store has not numbered yet has an id from this one up, so that it
 * can be named, and sorts after those that it has. */
#define FIRST_PROVISIONAL_ID (INT64_C(1) << 40)

/* Who timed a race. The values are stored. */
enum race_owner {
    OWNER_CONSOLE,
    OWNER_COMMAND,
    OWNER_ANY
};

/* A race, and how much of it is on disk. */
struct stored_race {
    struct race *race;
    int64_t id; /* 0 or provisional until it is first saved */
    enum race_owner owner;
    char device[16];
    char link[ADDRESS_SIZE];
    char title[HEAT_TITLE_SIZE], track[TITLE_SIZE]; /* may be empty */
    int64_t meeting;                                /* with `heat`; 0 outside an event */
    int heat;
    int64_t started_wall_us;
    bool is_claimed;
    bool heading_is_saved; /* the rules, the seats and the members above */
    size_t entries_saved;
};

/* Whether the store has given this id. */
bool id_is_stored(int64_t id);

bool races_is_saved(const struct stored_race *stored);

/* For adding to a race that was loaded. Fails while another pitwall is timing it, and if one has
 * added to it since. */
bool races_claim(struct store *store, struct stored_race *stored, struct error *error);

/* Saves what is missing, up to `entry_limit` entries, all or nothing. A race that cannot be claimed
 * is saved anew, under another id. */
bool races_save(struct store *store, struct stored_race *stored, size_t entry_limit,
                struct error *error);

/* The same race, but not scored yet, and in no store. Its race is for race_free(). */
struct stored_race races_duplicate(const struct stored_race *stored);

/* Frees the race, and gives up any claim on it. */
void races_close(struct store *store, struct stored_race *stored);

/* stored->race is for race_free(), and NULL on failure. */
bool races_load(struct store *store, int64_t id, struct stored_race *stored, struct error *error);

/* These write 0 if there is none. A NULL device stands for either. */
bool races_latest_id(struct store *store, const char *device, enum race_owner owner, int64_t *id,
                     struct error *error);
bool races_id_of_heat(struct store *store, int64_t meeting, int heat, int64_t *id,
                      struct error *error);

/* The rules that the director has chosen for a lap counter's next race. `configured` stands for the
 * config file's, and they are loaded only while it is the same. */
bool next_rules_save(struct store *store, const char *device, const char *configured,
                     const struct race_rules *rules, struct error *error);
bool next_rules_load(struct store *store, const char *device, const char *configured,
                     struct race_rules *rules, bool *is_found, struct error *error);

/* Its title, or else its rules in words. Returns `out`. */
char *race_title(char out[static RULE_TEXT_SIZE], const struct stored_race *stored);

/* From four columns: the id, name, number and class. */
void column_entrant(struct entrant *entrant, sqlite3_stmt *columns, int first);

#endif
