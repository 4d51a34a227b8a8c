#include "src/store/races.h"

#include "src/base/text.h"

bool races_is_saved(const struct stored_race *stored)
{
    return !stored->race ||
           (stored->heading_is_saved && stored->entries_saved == stored->race->log_count);
}

static bool save_heading(struct store *store, const char *device, const struct stored_race *stored,
                         int64_t *id, struct error *error)
{
    const struct race_rules *rules = &stored->race->rules;
    if (!store_run(store,
                   "REPLACE INTO race VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   SQL_VALUES(SQL_INT(*id), SQL_TEXT(device), SQL_TEXT(stored->link),
                              SQL_INT(stored->started_wall_us), SQL_INT(rules->laps),
                              SQL_INT(rules->time_us), SQL_INT(rules->min_lap_us),
                              SQL_INT(rules->dead_time_us), SQL_INT(rules->start),
                              SQL_INT(rules->finish), SQL_INT(rules->ranking),
                              SQL_INT(rules->consecutive), SQL_INT(stored->race->kind)),
                   error))
        return false;
    *id = store_inserted_id(store);
    return true;
}

bool races_save(struct store *store, const char *device, struct stored_race *stored,
                struct error *error)
{
    const struct race *race = stored->race;
    int64_t id = stored->id;
    bool ok = store_begin(store, error) &&
              (stored->heading_is_saved || save_heading(store, device, stored, &id, error));
    for (size_t i = stored->entries_saved; ok && i < race->log_count; i++) {
        const struct entry *entry = &race->log[i];
        ok = store_run(store, "INSERT INTO race_entry VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_INT(entry->kind),
                                  SQL_INT(entry->at_us), SQL_TEXT(entry->car),
                                  SQL_INT(entry->missed), SQL_INT(entry->lap_us),
                                  SQL_INT(entry->device_mark), SQL_INT(entry->estimated)),
                       error);
    }
    if (!store_end(store, ok, error))
        return false;
    stored->id = id;
    stored->heading_is_saved = true;
    stored->entries_saved = race->log_count;
    return true;
}

static void take_heading(void *context, sqlite3_stmt *columns)
{
    struct stored_race *stored = context;
    stored->id = sqlite3_column_int64(columns, 0);
    text_copy(stored->link, sizeof stored->link, column_text(columns, 1));
    stored->started_wall_us = sqlite3_column_int64(columns, 2);
    stored->heading_is_saved = true;
    const struct race_rules rules = {
        .laps = sqlite3_column_int(columns, 3),
        .time_us = sqlite3_column_int64(columns, 4),
        .min_lap_us = sqlite3_column_int64(columns, 5),
        .dead_time_us = sqlite3_column_int64(columns, 6),
        .start = (enum start_rule)sqlite3_column_int(columns, 7),
        .finish = (enum finish_rule)sqlite3_column_int(columns, 8),
        .ranking = (enum ranking)sqlite3_column_int(columns, 9),
        .consecutive = sqlite3_column_int(columns, 10),
    };
    stored->race = race_new(&rules, (enum race_kind)sqlite3_column_int(columns, 11));
}

static void take_entry(void *context, sqlite3_stmt *columns)
{
    struct stored_race *stored = context;
    struct entry entry = {
        .kind = (enum entry_kind)sqlite3_column_int(columns, 0),
        .at_us = sqlite3_column_int64(columns, 1),
        .missed = sqlite3_column_int(columns, 3),
        .lap_us = sqlite3_column_int64(columns, 4),
        .device_mark = sqlite3_column_int64(columns, 5),
        .estimated = sqlite3_column_int(columns, 6) != 0,
    };
    text_copy(entry.car, sizeof entry.car, column_text(columns, 2));
    race_add(stored->race, &entry);
    stored->entries_saved++;
}

bool races_load_latest(struct store *store, const char *device, struct stored_race *stored,
                       struct error *error)
{
    return store_select(
               store,
               "SELECT id, link, started_us, laps, time_us, min_lap_us, dead_time_us, start,"
               " finish, ranking, consecutive, kind FROM race WHERE device = ?"
               " ORDER BY id DESC LIMIT 1",
               SQL_VALUES(SQL_TEXT(device)), take_heading, stored, error) &&
           (!stored->race ||
            store_select(store,
                         "SELECT kind, at_us, car, missed, lap_us, device_mark, estimated"
                         " FROM race_entry WHERE race = ? ORDER BY number",
                         SQL_VALUES(SQL_INT(stored->id)), take_entry, stored, error));
}

bool races_save_name(struct store *store, const char *device, const char *car, const char *name,
                     struct error *error)
{
    return store_run(store,
                     "REPLACE INTO driver_name"
                     " SELECT ?1, ?2, coalesce(max(id), 0), ?3 FROM race WHERE device = ?1",
                     SQL_VALUES(SQL_TEXT(device), SQL_TEXT(car), SQL_TEXT(name)), error);
}

struct name_taker {
    void (*take)(void *context, const char *car, const char *name);
    void *context;
};

static void take_name(void *context, sqlite3_stmt *columns)
{
    const struct name_taker *taker = context;
    taker->take(taker->context, column_text(columns, 0), column_text(columns, 1));
}

bool races_load_names(struct store *store, const char *device,
                      void (*take)(void *context, const char *car, const char *name), void *context,
                      struct error *error)
{
    return store_select(
        store, "SELECT car, name FROM driver_name WHERE device = ? ORDER BY from_race",
        SQL_VALUES(SQL_TEXT(device)), take_name, &(struct name_taker){take, context}, error);
}
