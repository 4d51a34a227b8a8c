#include "src/store/races.h"

#include "src/base/text.h"

#include <inttypes.h>

enum {
    NO_GRACE = -1
};

#define RULE_VALUES(rules)                                                                 \
    SQL_INT((rules)->laps), SQL_INT((rules)->time_us), SQL_INT((rules)->min_lap_us),       \
        SQL_INT((rules)->dead_time_us), SQL_INT((rules)->start), SQL_INT((rules)->finish), \
        SQL_INT((rules)->ranking), SQL_INT((rules)->consecutive)
#define GRACE_VALUE(rules) SQL_INT((rules)->has_grace ? (rules)->grace_us : NO_GRACE)

bool id_is_stored(int64_t id)
{
    return id > 0 && id < FIRST_PROVISIONAL_ID;
}

bool races_is_saved(const struct stored_race *stored)
{
    return !stored->race ||
           (stored->heading_is_saved && stored->entries_saved == stored->race->log_count);
}

static bool save_seats(struct store *store, int64_t id, const struct race *race,
                       struct error *error)
{
    bool ok =
        store_run(store, "DELETE FROM race_seat WHERE race = ?", SQL_VALUES(SQL_INT(id)), error);
    for (size_t i = 0; ok && i < race->seat_count; i++) {
        const struct entrant *driver = &race->seats[i].driver;
        ok = store_run(store, "INSERT INTO race_seat VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_TEXT(race->seats[i].transponder),
                                  SQL_INT(driver->id), SQL_TEXT(driver->name),
                                  SQL_TEXT(driver->number), SQL_TEXT(driver->class_name),
                                  SQL_TEXT(race->seats[i].person)),
                       error);
    }
    return ok;
}

static bool save_heading(struct store *store, const struct stored_race *stored, int64_t *id,
                         struct error *error)
{
    const struct race_rules *rules = &stored->race->rules;
    if (!store_run(store,
                   "REPLACE INTO race VALUES"
                   " (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   SQL_VALUES(SQL_INT(*id), SQL_TEXT(stored->device), SQL_TEXT(stored->link),
                              SQL_INT(stored->started_wall_us), RULE_VALUES(rules),
                              SQL_INT(stored->race->kind), GRACE_VALUE(rules),
                              SQL_TEXT(stored->title), SQL_TEXT(stored->track),
                              SQL_INT(stored->meeting), SQL_INT(stored->heat),
                              SQL_INT(stored->owner)),
                   error))
        return false;
    *id = store_inserted_id(store);
    return save_seats(store, *id, stored->race, error) &&
           store_run(store, "DELETE FROM race_summary WHERE race = ?", SQL_VALUES(SQL_INT(*id)),
                     error);
}

enum claim {
    CLAIM_HELD,
    CLAIM_REFUSED,
    CLAIM_UNKNOWN
};

static enum claim claim(struct store *store, struct stored_race *stored, struct error *error)
{
    int64_t entries = 0;
    if (stored->is_claimed)
        return CLAIM_HELD;
    if (!store_claim_race(store, stored->id)) {
        error_set(error, "race %" PRId64 " is being timed by another pitwall; wait for its end",
                  stored->id);
        return CLAIM_REFUSED;
    }
    const bool is_read =
        store_integer(store,
                      "SELECT iif(EXISTS (SELECT 1 FROM race WHERE id = ?1 AND owner = ?2),"
                      " coalesce((SELECT max(number) + 1 FROM race_entry WHERE race = ?1), 0), -1)",
                      SQL_VALUES(SQL_INT(stored->id), SQL_INT(stored->owner)), &entries, error);
    stored->is_claimed = is_read && entries == (int64_t)stored->entries_saved;
    if (stored->is_claimed)
        return CLAIM_HELD;
    store_release_race(store, stored->id);
    if (is_read)
        error_set(error, "another pitwall has added to race %" PRId64 "; open it again",
                  stored->id);
    return is_read ? CLAIM_REFUSED : CLAIM_UNKNOWN;
}

bool races_claim(struct store *store, struct stored_race *stored, struct error *error)
{
    /* A stand-in cannot tell, so the claim is made when the race is saved. */
    return !id_is_stored(stored->id) || store_failure(store) ||
           claim(store, stored, error) == CLAIM_HELD;
}

bool races_save(struct store *store, struct stored_race *stored, size_t entry_limit,
                struct error *error)
{
    const struct race *race = stored->race;
    if (!store_begin(store, error))
        return false;
    const enum claim held = id_is_stored(stored->id) ? claim(store, stored, error) : CLAIM_REFUSED;
    const bool is_new = held == CLAIM_REFUSED;
    const size_t first = is_new ? 0 : stored->entries_saved;
    const size_t end =
        race->log_count - first > entry_limit ? first + entry_limit : race->log_count;
    int64_t id = is_new ? 0 : stored->id;
    bool ok = held != CLAIM_UNKNOWN &&
              ((stored->heading_is_saved && !is_new) || save_heading(store, stored, &id, error));
    /* Before the commit, as others can see the race from then on. */
    const bool has_new_claim = ok && is_new && store_claim_race(store, id);
    for (size_t i = first; ok && i < end; i++) {
        const struct entry *entry = &race->log[i];
        ok = store_run(store, "INSERT INTO race_entry VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_INT(entry->kind),
                                  SQL_INT(entry->at_us), SQL_TEXT(entry->car),
                                  SQL_INT(entry->missed), SQL_INT(entry->lap_us),
                                  SQL_INT(entry->device_mark), SQL_INT(entry->estimated),
                                  SQL_INT(entry->target), SQL_INT(entry->amount)),
                       error);
    }
    if (!store_end(store, ok, error)) {
        if (has_new_claim)
            store_release_race(store, id);
        return false;
    }
    stored->id = id;
    stored->heading_is_saved = stored->is_claimed = true;
    stored->entries_saved = end;
    return true;
}

struct stored_race races_duplicate(const struct stored_race *stored)
{
    const struct race *race = stored->race;
    struct stored_race twin = *stored;
    twin.race = race_new(&race->rules, race->kind);
    twin.id = 0;
    twin.is_claimed = twin.heading_is_saved = false;
    twin.entries_saved = 0;
    twin.race->seats = xduplicate(race->seats, race->seat_count, sizeof *race->seats);
    twin.race->seat_count = twin.race->seat_capacity = race->seat_count;
    for (size_t i = 0; i < race->log_count; i++)
        race_append(twin.race, &race->log[i]);
    return twin;
}

void races_close(struct store *store, struct stored_race *stored)
{
    if (stored->is_claimed)
        store_release_race(store, stored->id);
    race_free(stored->race);
    *stored = (struct stored_race){0};
}

static struct race_rules column_rules(sqlite3_stmt *columns, int first, int grace)
{
    const int64_t grace_us = sqlite3_column_int64(columns, grace);
    return (struct race_rules){
        .laps = sqlite3_column_int(columns, first),
        .time_us = sqlite3_column_int64(columns, first + 1),
        .min_lap_us = sqlite3_column_int64(columns, first + 2),
        .dead_time_us = sqlite3_column_int64(columns, first + 3),
        .start = (enum start_rule)sqlite3_column_int(columns, first + 4),
        .finish = (enum finish_rule)sqlite3_column_int(columns, first + 5),
        .ranking = (enum ranking)sqlite3_column_int(columns, first + 6),
        .consecutive = sqlite3_column_int(columns, first + 7),
        .has_grace = grace_us != NO_GRACE,
        .grace_us = grace_us != NO_GRACE ? grace_us : 0,
    };
}

static void take_heading(void *context, sqlite3_stmt *columns)
{
    struct stored_race *stored = context;
    stored->id = sqlite3_column_int64(columns, 0);
    column_copy(stored->device, sizeof stored->device, columns, 1);
    text_copy(stored->link, sizeof stored->link, column_text(columns, 2));
    stored->started_wall_us = sqlite3_column_int64(columns, 3);
    const struct race_rules rules = column_rules(columns, 4, 13);
    stored->race = race_new(&rules, (enum race_kind)sqlite3_column_int(columns, 12));
    column_copy(stored->title, sizeof stored->title, columns, 14);
    column_copy(stored->track, sizeof stored->track, columns, 15);
    stored->meeting = sqlite3_column_int64(columns, 16);
    stored->heat = sqlite3_column_int(columns, 17);
    stored->owner = (enum race_owner)sqlite3_column_int(columns, 18);
    stored->heading_is_saved = true;
}

void column_entrant(struct entrant *entrant, sqlite3_stmt *columns, int first)
{
    entrant->id = sqlite3_column_int64(columns, first);
    column_copy(entrant->name, sizeof entrant->name, columns, first + 1);
    column_copy(entrant->number, sizeof entrant->number, columns, first + 2);
    column_copy(entrant->class_name, sizeof entrant->class_name, columns, first + 3);
}

static void take_seat(void *race, sqlite3_stmt *columns)
{
    struct entrant driver;
    column_entrant(&driver, columns, 1);
    char person[DRIVER_NAME_SIZE];
    column_copy(person, sizeof person, columns, 5);
    race_set_seat(race, column_text(columns, 0), &driver);
    race_set_person(race, column_text(columns, 0), person);
}

static void take_entry(void *race, sqlite3_stmt *columns)
{
    struct entry entry = {
        .kind = (enum entry_kind)sqlite3_column_int(columns, 0),
        .at_us = sqlite3_column_int64(columns, 1),
        .missed = sqlite3_column_int(columns, 3),
        .lap_us = sqlite3_column_int64(columns, 4),
        .device_mark = sqlite3_column_int64(columns, 5),
        .estimated = sqlite3_column_int(columns, 6) != 0,
        .target = (uint32_t)sqlite3_column_int64(columns, 7),
        .amount = sqlite3_column_int64(columns, 8),
    };
    text_copy(entry.car, sizeof entry.car, column_text(columns, 2));
    race_append(race, &entry);
}

bool races_load(struct store *store, int64_t id, struct stored_race *stored, struct error *error)
{
    const struct sql_value *key = SQL_VALUES(SQL_INT(id));
    *stored = (struct stored_race){0};
    if (store_select(store, "SELECT * FROM race WHERE id = ?", key, take_heading, stored, error) &&
        (stored->race ||
         fail_with(error, "there is no race %" PRId64 "; pitwall history races lists them", id)) &&
        store_select(store,
                     "SELECT transponder, driver, name, car_number, class, person FROM race_seat"
                     " WHERE race = ? ORDER BY number",
                     key, take_seat, stored->race, error) &&
        store_select(store,
                     "SELECT kind, at_us, car, missed, lap_us, device_mark, estimated, target,"
                     " amount FROM race_entry WHERE race = ? ORDER BY number",
                     key, take_entry, stored->race, error)) {
        stored->entries_saved = stored->race->log_count;
        race_rescore(stored->race);
        return true;
    }
    race_free(stored->race);
    *stored = (struct stored_race){0};
    return false;
}

bool races_latest_id(struct store *store, const char *device, enum race_owner owner, int64_t *id,
                     struct error *error)
{
    return store_integer(
        store, "SELECT max(id) FROM race WHERE ?1 IN ('', device) AND (?2 OR owner = ?3)",
        SQL_VALUES(SQL_TEXT(device ? device : ""), SQL_INT(owner == OWNER_ANY), SQL_INT(owner)), id,
        error);
}

bool races_id_of_heat(struct store *store, int64_t meeting, int heat, int64_t *id,
                      struct error *error)
{
    return store_integer(store, "SELECT max(id) FROM race WHERE meeting = ? AND heat = ?",
                         SQL_VALUES(SQL_INT(meeting), SQL_INT(heat)), id, error);
}

bool next_rules_save(struct store *store, const char *device, const char *configured,
                     const struct race_rules *rules, struct error *error)
{
    return store_run(
        store, "REPLACE INTO next_rules VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        SQL_VALUES(SQL_TEXT(device), SQL_TEXT(configured), RULE_VALUES(rules), GRACE_VALUE(rules)),
        error);
}

struct found_rules {
    struct race_rules *rules;
    bool is_found;
};

static void take_next_rules(void *context, sqlite3_stmt *columns)
{
    struct found_rules *found = context;
    *found->rules = column_rules(columns, 2, 10);
    found->is_found = true;
}

bool next_rules_load(struct store *store, const char *device, const char *configured,
                     struct race_rules *rules, bool *is_found, struct error *error)
{
    struct found_rules found = {rules, false};
    const bool ok = store_select(
        store, "SELECT * FROM next_rules WHERE device = ? AND configured = ?",
        SQL_VALUES(SQL_TEXT(device), SQL_TEXT(configured)), take_next_rules, &found, error);
    *is_found = found.is_found;
    return ok;
}

char *race_title(char out[static RULE_TEXT_SIZE], const struct stored_race *stored)
{
    return *stored->title ? text_copy(out, RULE_TEXT_SIZE, stored->title)
                          : rules_describe(out, &stored->race->rules);
}
