#include "src/store/meetings.h"

#include "src/base/text.h"
#include "src/race/heat_draw.h"

#include <inttypes.h>

static bool save_format(struct store *store, const struct meeting *meeting, int64_t *id,
                        struct error *error)
{
    const struct meeting_format *format = &meeting->format;
    char points[POINTS_TEXT_SIZE];
    bool ok =
        store_run(store, "REPLACE INTO meeting VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                  SQL_VALUES(SQL_INT(*id), SQL_INT(meeting->wall_us), SQL_TEXT(format->name),
                             SQL_INT(format->counter), SQL_INT(format->seats),
                             SQL_TEXT(meeting_points_text(points, format)),
                             SQL_INT(format->dropped_rounds), SQL_INT(format->move_ups),
                             SQL_INT(meeting->last_heat_id), SQL_INT(meeting->called_heat)),
                  error);
    *id = store_inserted_id(store);
    for (enum stage stage = 0; ok && stage < STAGE_COUNT; stage++) {
        const struct stage_format *length = &format->stages[stage];
        ok = store_run(store, "REPLACE INTO meeting_stage VALUES (?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(*id), SQL_INT(stage), SQL_INT(length->rounds),
                                  SQL_INT(length->laps), SQL_INT(length->time_us)),
                       error);
    }
    return ok;
}

static bool save_participants(struct store *store, const struct meeting *meeting, int64_t id,
                              struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < meeting->participant_count; i++) {
        const struct participant *participant = &meeting->participants[i];
        const struct entrant *driver = &participant->driver;
        ok = store_run(store, "REPLACE INTO meeting_driver VALUES (?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(driver->id), SQL_TEXT(driver->name),
                                  SQL_TEXT(driver->number), SQL_TEXT(driver->class_name),
                                  SQL_INT(participant->first_seat), SQL_INT(participant->has_left)),
                       error);
    }
    return ok;
}

static bool save_heats(struct store *store, const struct meeting *meeting, int64_t id,
                       struct error *error)
{
    bool ok =
        store_run(store, "DELETE FROM heat WHERE meeting = ?", SQL_VALUES(SQL_INT(id)), error);
    for (size_t i = 0; ok && i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        char drivers[HEAT_SEAT_LIMIT * 21] = "";
        for (int seat = 0; seat < meeting->format.seats; seat++)
            text_append(drivers, sizeof drivers, "%s%" PRId64, seat ? " " : "",
                        heat->drivers[seat]);
        ok = store_run(store, "INSERT INTO heat VALUES (?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_INT(heat->id), SQL_INT(heat->stage),
                                  SQL_INT(heat->round), SQL_TEXT(drivers)),
                       error);
    }
    return ok;
}

bool meeting_save(struct store *store, struct meeting *meeting, struct error *error)
{
    int64_t id = 0;
    bool ok =
        store_begin(store, error) &&
        store_integer(store, "SELECT id FROM meeting WHERE id = ? AND wall_us = ?",
                      SQL_VALUES(SQL_INT(meeting->id), SQL_INT(meeting->wall_us)), &id, error) &&
        save_format(store, meeting, &id, error) && save_participants(store, meeting, id, error) &&
        save_heats(store, meeting, id, error);
    if (!store_end(store, ok, error))
        return false;
    meeting->id = id;
    return true;
}

/* Whatever a damaged row holds, an index stays inside its array. */
static int column_below(sqlite3_stmt *columns, int index, int limit)
{
    int value = sqlite3_column_int(columns, index);
    return value >= 0 && value < limit ? value : 0;
}

static void take_format(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    struct meeting_format *format = &meeting->format;
    meeting->id = sqlite3_column_int64(columns, 0);
    meeting->wall_us = sqlite3_column_int64(columns, 1);
    column_copy(format->name, sizeof format->name, columns, 2);
    format->counter = (enum counter)column_below(columns, 3, COUNTER_COUNT);
    format->seats = sqlite3_column_int(columns, 4);
    meeting_parse_points(format, column_text(columns, 5), NULL);
    format->dropped_rounds = sqlite3_column_int(columns, 6);
    format->move_ups = sqlite3_column_int(columns, 7);
    meeting->last_heat_id = sqlite3_column_int(columns, 8);
    meeting->called_heat = sqlite3_column_int(columns, 9);
}

static void take_stage(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    meeting->format.stages[column_below(columns, 1, STAGE_COUNT)] =
        (struct stage_format){sqlite3_column_int(columns, 2), sqlite3_column_int(columns, 3),
                              sqlite3_column_int64(columns, 4)};
}

static void take_participant(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    struct participant participant = {.first_seat = column_below(columns, 5, HEAT_SEAT_LIMIT),
                                      .has_left = sqlite3_column_int(columns, 6) != 0};
    column_entrant(&participant.driver, columns, 1);
    meeting_add_participant(meeting, &participant);
}

static void take_heat(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    const enum stage stage = (enum stage)column_below(columns, 3, STAGE_COUNT);
    struct heat *heat = meeting_insert_heat(
        meeting, meeting->heat_count, stage,
        column_below(columns, 4, stage == STAGE_FINALS ? ROSTER_LIMIT : ROUND_LIMIT));
    meeting->last_heat_id--;
    heat->id = sqlite3_column_int(columns, 2);
    const char *next = column_text(columns, 5);
    for (size_t seat = 0; seat < HEAT_SEAT_LIMIT; seat++) {
        char *end;
        const int64_t driver = strtoll(next, &end, 10);
        heat->drivers[seat] = meeting_participant(meeting, driver) ? driver : 0;
        next = end;
    }
}

static bool load_results(struct store *store, struct meeting *meeting, struct error *error)
{
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        struct stored_race stored = {0};
        int64_t id = 0;
        if (!races_id_of_heat(store, meeting->id, heat->id, &id, error) ||
            (id > 0 && !races_load(store, id, &stored, error)))
            return false;
        if (stored.race)
            heat_take_result(heat, stored.race, id);
        race_free(stored.race);
    }
    draw_finals(meeting);
    return true;
}

struct meeting *meeting_load(struct store *store, int64_t id, struct error *error)
{
    const struct sql_value *key = SQL_VALUES(SQL_INT(id));
    struct meeting *meeting = xcalloc(1, sizeof *meeting);
    if (store_select(store, "SELECT * FROM meeting WHERE id = ?", key, take_format, meeting,
                     error) &&
        (meeting->id ||
         fail_with(error, "there is no event %" PRId64 "; pitwall history race-events lists them",
                   id)) &&
        store_select(store, "SELECT * FROM meeting_stage WHERE meeting = ?", key, take_stage,
                     meeting, error) &&
        meeting_format_check(&meeting->format, error) &&
        store_select(store, "SELECT * FROM meeting_driver WHERE meeting = ?", key, take_participant,
                     meeting, error) &&
        store_select(store, "SELECT * FROM heat WHERE meeting = ? ORDER BY position", key,
                     take_heat, meeting, error) &&
        load_results(store, meeting, error))
        return meeting;
    meeting_free(meeting);
    return NULL;
}

bool meeting_id_before(struct store *store, int64_t *id, struct error *error)
{
    return store_integer(store, "SELECT max(id) FROM meeting WHERE id < ?",
                         SQL_VALUES(SQL_INT(*id)), id, error);
}

struct race_list meeting_races(const struct meeting *meeting)
{
    struct race_list list = {.races = xcalloc(meeting->heat_count + 1, sizeof *list.races)};
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (meeting->heats[i].state != HEAT_WAITING)
            list.races[list.count++].id = meeting->heats[i].race_id;
    return list;
}

bool race_list_load(struct store *store, struct race_list *list, struct error *error)
{
    for (struct stored_race *stored = list->races; stored < list->races + list->count; stored++)
        if (stored->race)
            race_rescore(stored->race);
        else if (!races_load(store, stored->id, stored, error))
            return false;
    return true;
}

void race_list_free(struct race_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        race_free(list->races[i].race);
    free(list->races);
    *list = (struct race_list){0};
}
