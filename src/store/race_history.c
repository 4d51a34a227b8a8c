#include "src/store/race_history.h"

#include "src/base/text.h"
#include "src/race/marks.h"
#include "src/race/standings.h"

#include <string.h>
#include <strings.h>

static struct race_summary summary_of(const struct stored_race *stored)
{
    const struct race *race = stored->race;
    const struct car *leader = standings_leader(race);
    struct race_summary summary = {.id = stored->id,
                                   .started_wall_us = stored->started_wall_us,
                                   .cars = (int)race->car_count,
                                   .laps = leader ? car_laps(leader) : 0,
                                   .entries = (int64_t)race->log_count,
                                   .best_us = race->fastest_us,
                                   .was_aborted = race->ending == ENDING_ABORTED,
                                   .has_marks = race_has_marks(race)};
    text_copy(summary.device, sizeof summary.device, stored->device);
    race_title(summary.title, stored);
    if (leader && leader->laps > 0)
        car_name(summary.winner, leader);
    return summary;
}

/* Each car's best lap, the fastest first; for free(). */
static struct track_record *bests_of(const struct stored_race *stored, size_t *count)
{
    const struct race *race = stored->race;
    struct standing *standings = standings_by_best_lap(race);
    struct track_record *bests = xcalloc(race->car_count + 1, sizeof *bests);
    for (*count = 0; *count < race->car_count && standings[*count].position > 0; ++*count) {
        const struct car *car = standings[*count].car;
        struct track_record *best = &bests[*count];
        *best = (struct track_record){
            .lap_us = car->best_us, .race_id = stored->id, .wall_us = stored->started_wall_us};
        text_copy(best->device, sizeof best->device, stored->device);
        text_copy(best->track, sizeof best->track, stored->track);
        text_copy(best->class_name, sizeof best->class_name, car->driver.class_name);
        car_name(best->driver, car);
    }
    free(standings);
    return bests;
}

static bool note_bests(struct store *store, const struct stored_race *stored, struct error *error)
{
    size_t count;
    struct track_record *bests = bests_of(stored, &count);
    bool ok = store_run(store, "DELETE FROM race_best WHERE race = ?",
                        SQL_VALUES(SQL_INT(stored->id)), error);
    for (size_t i = 0; ok && i < count; i++)
        ok = store_run(store, "INSERT OR IGNORE INTO race_best VALUES (?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(stored->id), SQL_TEXT(bests[i].class_name),
                                  SQL_TEXT(bests[i].driver), SQL_INT(bests[i].lap_us)),
                       error);
    free(bests);
    return ok;
}

bool race_history_note(struct store *store, const struct stored_race *stored, struct error *error)
{
    if (!stored->race || !races_is_saved(stored))
        return true;
    const struct race_summary race = summary_of(stored);
    bool ok = store_begin(store, error) && note_bests(store, stored, error) &&
              store_run(store, "REPLACE INTO race_summary VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                        SQL_VALUES(SQL_INT(race.id), SQL_INT(race.entries), SQL_TEXT(race.title),
                                   SQL_TEXT(race.winner), SQL_INT(race.cars), SQL_INT(race.laps),
                                   SQL_INT(race.best_us), SQL_INT(race.was_aborted),
                                   SQL_INT(race.has_marks)),
                        error);
    return store_end(store, ok, error);
}

/* Where the race is, or would go. */
static size_t place_of(const struct race_history *history, int64_t id)
{
    size_t low = 0;
    for (size_t high = history->race_count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (history->races[middle].id > id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool has_race(const struct race_history *history, int64_t id)
{
    const size_t place = place_of(history, id);
    return place < history->race_count && history->races[place].id == id;
}

static void add_summary(struct race_history *history, const struct race_summary *race)
{
    const size_t place = place_of(history, race->id);
    history->races =
        xgrow(history->races, &history->race_capacity, history->race_count + 1, sizeof *race);
    memmove(&history->races[place + 1], &history->races[place],
            (history->race_count++ - place) * sizeof *race);
    history->races[place] = *race;
}

static int compare_tracks(const struct track_record *one, const struct track_record *other)
{
    const int order = strcmp(one->device, other->device);
    return order ? order : strcmp(one->track, other->track);
}

static int by_track_and_lap(const void *left, const void *right)
{
    const struct track_record *one = left, *other = right;
    const int order = compare_tracks(one, other);
    return order ? order : (one->lap_us > other->lap_us) - (one->lap_us < other->lap_us);
}

/* Of two equal laps the earlier stands. */
static void offer_record(struct race_history *history, const struct track_record *lap)
{
    size_t i = 0;
    while (i < history->record_count &&
           (compare_tracks(&history->records[i], lap) != 0 ||
            strcasecmp(history->records[i].class_name, lap->class_name) != 0))
        i++;
    if (i == history->record_count)
        history->records = xgrow(history->records, &history->record_capacity,
                                 ++history->record_count, sizeof *lap);
    else if (lap->lap_us > history->records[i].lap_us ||
             (lap->lap_us == history->records[i].lap_us &&
              lap->race_id >= history->records[i].race_id))
        return;
    history->records[i] = *lap;
    qsort(history->records, history->record_count, sizeof *lap, by_track_and_lap);
}

void race_history_add(struct race_history *history, const struct stored_race *stored)
{
    if (!stored->race || has_race(history, stored->id))
        return;
    size_t count;
    const struct race_summary race = summary_of(stored);
    struct track_record *bests = bests_of(stored, &count);
    add_summary(history, &race);
    for (size_t i = 0; i < count; i++)
        offer_record(history, &bests[i]);
    free(bests);
}

#define IS_CACHED \
    "summary.entries IS (SELECT coalesce(max(number) + 1, 0) FROM race_entry WHERE race = id)"

#define IS_REPLACED                                                                                \
    "meeting <> 0 AND (NOT EXISTS (SELECT 1 FROM heat WHERE heat.meeting = race.meeting AND "      \
    "heat.id = race.heat)"                                                                         \
    " OR EXISTS (SELECT 1 FROM race AS later WHERE later.meeting = race.meeting AND later.heat = " \
    "race.heat AND later.id > race.id))"

static void take_race(void *context, sqlite3_stmt *columns)
{
    struct race_history *history = context;
    struct race_summary race = {.id = sqlite3_column_int64(columns, 0),
                                .started_wall_us = sqlite3_column_int64(columns, 1),
                                .cars = sqlite3_column_int(columns, 2),
                                .laps = sqlite3_column_int(columns, 3),
                                .best_us = sqlite3_column_int64(columns, 4),
                                .was_aborted = sqlite3_column_int(columns, 5) != 0,
                                .entries = sqlite3_column_int64(columns, 9),
                                .has_marks = sqlite3_column_int(columns, 10) != 0,
                                .is_replaced = sqlite3_column_int(columns, 12) != 0};
    column_copy(race.device, sizeof race.device, columns, 6);
    column_copy(race.title, sizeof race.title, columns, 7);
    column_copy(race.winner, sizeof race.winner, columns, 8);
    if (has_race(history, race.id))
        history->races[place_of(history, race.id)].is_replaced = race.is_replaced;
    else if (sqlite3_column_int(columns, 11))
        add_summary(history, &race);
    else
        history->uncached_count++;
}

static void take_best(void *history, sqlite3_stmt *columns)
{
    struct track_record best = {.lap_us = sqlite3_column_int64(columns, 0),
                                .race_id = sqlite3_column_int64(columns, 1),
                                .wall_us = sqlite3_column_int64(columns, 2)};
    if (has_race(history, best.race_id))
        return;
    column_copy(best.device, sizeof best.device, columns, 3);
    column_copy(best.track, sizeof best.track, columns, 4);
    column_copy(best.class_name, sizeof best.class_name, columns, 5);
    column_copy(best.driver, sizeof best.driver, columns, 6);
    offer_record(history, &best);
}

/* The laps come first, while the only races in the history are those that it had before. */
bool race_history_load_cached(struct store *store, struct race_history *history,
                              struct error *error)
{
    history->uncached_count = 0;
    return store_select(store,
                        "SELECT lap_us, id, started_us, device, track, class, driver FROM race"
                        " JOIN race_summary AS summary ON summary.race = id"
                        " JOIN race_best ON race_best.race = id WHERE " IS_CACHED,
                        NULL, take_best, history, error) &&
           store_select(store,
                        "SELECT id, started_us, cars, summary.laps, best_us, aborted, device,"
                        " summary.title, winner, entries, marked, " IS_CACHED ", " IS_REPLACED
                        " FROM race"
                        " LEFT JOIN race_summary AS summary ON summary.race = id ORDER BY id DESC",
                        NULL, take_race, history, error);
}

bool race_history_load(struct store *store, struct race_history *history, struct error *error)
{
    bool ok = race_history_load_cached(store, history, error), can_note = true;
    for (int64_t id = 0; ok && history->uncached_count > 0;) {
        struct stored_race stored = {0};
        ok = store_integer(store, "SELECT min(id) FROM race WHERE id > ?", SQL_VALUES(SQL_INT(id)),
                           &id, error);
        if (id == 0)
            break;
        if (has_race(history, id))
            continue;
        ok = races_load(store, id, &stored, error);
        race_history_add(history, &stored);
        int64_t is_replaced = 0;
        ok = ok && store_integer(store, "SELECT " IS_REPLACED " FROM race WHERE id = ?",
                                 SQL_VALUES(SQL_INT(id)), &is_replaced, error);
        if (ok)
            history->races[place_of(history, id)].is_replaced = is_replaced != 0;
        history->uncached_count -= ok;
        /* It is only a cache, so a store that cannot be written is listed all the same. */
        can_note = can_note && race_history_note(store, &stored, NULL);
        race_free(stored.race);
    }
    return ok;
}

void race_history_free(struct race_history *history)
{
    free(history->races);
    free(history->records);
    *history = (struct race_history){0};
}
