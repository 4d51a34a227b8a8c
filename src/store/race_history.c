#include "src/store/race_history.h"

#include "src/race/standings.h"

static bool note_bests(struct store *store, const struct stored_race *stored, struct error *error)
{
    const struct race *race = stored->race;
    struct standing *standings = standings_by_best_lap(race);
    bool ok = store_run(store, "DELETE FROM race_best WHERE race = ?",
                        SQL_VALUES(SQL_INT(stored->id)), error);
    for (size_t i = 0; ok && i < race->car_count && standings[i].position > 0; i++) {
        const struct car *car = standings[i].car;
        char name[DRIVER_NAME_SIZE];
        ok = store_run(store, "INSERT OR IGNORE INTO race_best VALUES (?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(stored->id), SQL_TEXT(car->driver.class_name),
                                  SQL_TEXT(car_name(name, car)), SQL_INT(car->best_us)),
                       error);
    }
    free(standings);
    return ok;
}

bool race_history_note(struct store *store, const struct stored_race *stored, struct error *error)
{
    const struct race *race = stored->race;
    if (!race || !races_is_saved(stored))
        return true;
    const struct car *leader = standings_leader(race);
    char title[RULE_TEXT_SIZE];
    char winner[DRIVER_NAME_SIZE] = "";
    if (leader && leader->laps > 0)
        car_name(winner, leader);
    bool ok =
        store_begin(store, error) && note_bests(store, stored, error) &&
        store_run(store, "REPLACE INTO race_summary VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INT(stored->id), SQL_INT(race->log_count),
                             SQL_TEXT(race_title(title, stored)), SQL_TEXT(winner),
                             SQL_INT(race->car_count), SQL_INT(leader ? car_laps(leader) : 0),
                             SQL_INT(race->fastest_us), SQL_INT(race->ending == ENDING_ABORTED)),
                  error);
    return store_end(store, ok, error);
}

static bool next_stale(struct store *store, int64_t *id, struct error *error)
{
    return store_integer(
        store,
        "SELECT id FROM race LEFT JOIN race_summary AS summary ON summary.race = id"
        " WHERE id > ? AND entries IS NOT"
        "  (SELECT coalesce(max(number) + 1, 0) FROM race_entry WHERE race = id)"
        " ORDER BY id LIMIT 1",
        SQL_VALUES(SQL_INT(*id)), id, error);
}

static bool freshen(struct store *store, struct error *error)
{
    int64_t id = 0;
    bool ok = next_stale(store, &id, error);
    while (ok && id > 0) {
        struct stored_race stored;
        ok = races_load(store, id, &stored, error) && race_history_note(store, &stored, error) &&
             next_stale(store, &id, error);
        race_free(stored.race);
    }
    return ok;
}

static void take_race(void *context, sqlite3_stmt *columns)
{
    struct race_history *history = context;
    history->races = xgrow(history->races, &history->race_capacity, history->race_count + 1,
                           sizeof *history->races);
    struct race_summary *race = &history->races[history->race_count++];
    *race = (struct race_summary){.id = sqlite3_column_int64(columns, 0),
                                  .started_wall_us = sqlite3_column_int64(columns, 1),
                                  .cars = sqlite3_column_int(columns, 2),
                                  .laps = sqlite3_column_int(columns, 3),
                                  .best_us = sqlite3_column_int64(columns, 4),
                                  .was_aborted = sqlite3_column_int(columns, 5) != 0};
    column_copy(race->device, sizeof race->device, columns, 6);
    column_copy(race->title, sizeof race->title, columns, 7);
    column_copy(race->winner, sizeof race->winner, columns, 8);
}

static void take_record(void *context, sqlite3_stmt *columns)
{
    struct race_history *history = context;
    history->records = xgrow(history->records, &history->record_capacity, history->record_count + 1,
                             sizeof *history->records);
    struct track_record *record = &history->records[history->record_count++];
    *record = (struct track_record){.lap_us = sqlite3_column_int64(columns, 0),
                                    .race_id = sqlite3_column_int64(columns, 1),
                                    .wall_us = sqlite3_column_int64(columns, 2)};
    column_copy(record->device, sizeof record->device, columns, 3);
    column_copy(record->track, sizeof record->track, columns, 4);
    column_copy(record->class_name, sizeof record->class_name, columns, 5);
    column_copy(record->driver, sizeof record->driver, columns, 6);
}

bool race_history_load(struct store *store, struct race_history *history, struct error *error)
{
    race_history_free(history);
    /* A store that cannot be written still shows the summaries that it has. */
    bool is_fresh = freshen(store, error);
    return store_select(store,
                        "SELECT id, started_us, cars, summary.laps, best_us, aborted, device,"
                        " summary.title, winner FROM race JOIN race_summary AS summary"
                        " ON summary.race = id ORDER BY id DESC",
                        NULL, take_race, history, error) &&
           store_select(store,
                        "SELECT lap_us, id, started_us, device, track, class, driver FROM"
                        " (SELECT *, row_number() OVER"
                        "   (PARTITION BY device, track, class ORDER BY lap_us, id) AS place"
                        "  FROM race_best JOIN race ON id = race_best.race)"
                        " WHERE place = 1 ORDER BY device, track, lap_us",
                        NULL, take_record, history, error) &&
           is_fresh;
}

void race_history_free(struct race_history *history)
{
    free(history->races);
    free(history->records);
    *history = (struct race_history){0};
}
