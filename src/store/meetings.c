#include "src/store/meetings.h"

#include "src/base/text.h"
#include "src/race/finals.h"

#include <inttypes.h>

static bool save_plan(struct store *store, const struct meeting *meeting, int64_t *id,
                      struct error *error)
{
    const struct meeting_plan *plan = &meeting->plan;
    if (!store_run(store, "REPLACE INTO meeting VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?)",
                   SQL_VALUES(SQL_INT(*id), SQL_INT(meeting->wall_us), SQL_TEXT(plan->name),
                              SQL_INT(plan->counter), SQL_INT(meeting->last_heat_id),
                              SQL_INT(meeting->called_heat), SQL_INT(plan->classes_are_apart),
                              SQL_INT(plan->has_teams), SQL_INT(meeting->opened_us)),
                   error))
        return false;
    *id = store_inserted_id(store);
    const struct sql_value *key = SQL_VALUES(SQL_INT(*id));
    return store_run(store, "DELETE FROM meeting_class WHERE meeting = ?", key, error) &&
           store_run(store, "DELETE FROM meeting_stage WHERE meeting = ?", key, error) &&
           store_run(store, "DELETE FROM meeting_driver WHERE meeting = ?", key, error) &&
           store_run(store, "DELETE FROM heat WHERE meeting = ?", key, error);
}

static bool save_classes(struct store *store, const struct meeting *meeting, int64_t id,
                         struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < meeting->class_count; i++) {
        const struct class_format *format = &meeting->classes[i].format;
        char points[POINTS_TEXT_SIZE];
        ok = store_run(store, "INSERT INTO meeting_class VALUES (?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_TEXT(meeting->classes[i].name),
                                  SQL_INT(format->seats),
                                  SQL_TEXT(points_text(points, format->points)),
                                  SQL_INT(format->move_ups)),
                       error);
        for (enum stage stage = 0; ok && stage < STAGE_COUNT; stage++) {
            const struct stage_format *own = &format->stages[stage];
            ok = store_run(store, "INSERT INTO meeting_stage VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                           SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_INT(stage), SQL_INT(own->rounds),
                                      SQL_INT(own->laps), SQL_INT(own->time_us),
                                      SQL_INT(own->scoring), SQL_INT(own->in_a_row),
                                      SQL_INT(own->counted), SQL_INT(own->is_staggered)),
                           error);
        }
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
        ok = store_run(store, "INSERT INTO meeting_driver VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(participant->class_index),
                                  SQL_INT(driver->id), SQL_TEXT(driver->name),
                                  SQL_TEXT(driver->number), SQL_TEXT(driver->class_name),
                                  SQL_INT(participant->first_seat), SQL_INT(participant->has_left)),
                       error);
    }
    return ok;
}

static bool save_heats(struct store *store, const struct meeting *meeting, int64_t id,
                       struct error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        char drivers[HEAT_SEAT_LIMIT * 21] = "";
        for (int seat = 0; seat < heat_seat_count(heat); seat++)
            text_append(drivers, sizeof drivers, "%s%" PRId64, seat ? " " : "",
                        heat->drivers[seat]);
        ok = store_run(store, "INSERT INTO heat VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(id), SQL_INT(i), SQL_INT(heat->id), SQL_INT(heat->stage),
                                  SQL_INT(heat->round), SQL_TEXT(drivers),
                                  SQL_INT(heat->class_index), SQL_INT(heat->number),
                                  SQL_INT(heat->state == HEAT_SKIPPED), SQL_INT(heat->is_arranged)),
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
        save_plan(store, meeting, &id, error) && save_classes(store, meeting, id, error) &&
        save_participants(store, meeting, id, error) && save_heats(store, meeting, id, error);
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

static void take_plan(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    struct meeting_plan *plan = &meeting->plan;
    meeting->id = sqlite3_column_int64(columns, 0);
    meeting->wall_us = sqlite3_column_int64(columns, 1);
    column_copy(plan->name, sizeof plan->name, columns, 2);
    plan->counter = (enum counter)column_below(columns, 3, COUNTER_COUNT);
    meeting->last_heat_id = sqlite3_column_int(columns, 4);
    meeting->called_heat = sqlite3_column_int(columns, 5);
    plan->classes_are_apart = sqlite3_column_int(columns, 6) != 0;
    plan->has_teams = sqlite3_column_int(columns, 7) != 0;
    meeting->opened_us = sqlite3_column_int64(columns, 8);
}

static void take_class(void *meeting, sqlite3_stmt *columns)
{
    char name[CLASS_NAME_SIZE];
    struct class_format format = {.seats = sqlite3_column_int(columns, 3),
                                  .move_ups = sqlite3_column_int(columns, 5)};
    column_copy(name, sizeof name, columns, 2);
    points_parse(format.points, format.seats, column_text(columns, 4), NULL);
    meeting_add_class(meeting, name, &format);
}

static size_t column_class(const struct meeting *meeting, sqlite3_stmt *columns, int index)
{
    return (size_t)column_below(columns, index, (int)meeting->class_count);
}

static void take_stage(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    struct class_format *format = &meeting->classes[column_class(meeting, columns, 1)].format;
    format->stages[column_below(columns, 2, STAGE_COUNT)] =
        (struct stage_format){.rounds = sqlite3_column_int(columns, 3),
                              .laps = sqlite3_column_int(columns, 4),
                              .time_us = sqlite3_column_int64(columns, 5),
                              .scoring = (enum scoring)column_below(columns, 6, SCORING_COUNT),
                              .in_a_row = sqlite3_column_int(columns, 7),
                              .counted = sqlite3_column_int(columns, 8),
                              .is_staggered = sqlite3_column_int(columns, 9) != 0};
}

static bool load_classes(struct store *store, struct meeting *meeting, struct error *error)
{
    const struct sql_value *key = SQL_VALUES(SQL_INT(meeting->id));
    bool ok =
        store_select(store, "SELECT * FROM meeting_class WHERE meeting = ? ORDER BY class_index",
                     key, take_class, meeting, error) &&
        (meeting->class_count > 0 ||
         fail_with(error, "event %" PRId64 " has lost its format", meeting->id)) &&
        store_select(store, "SELECT * FROM meeting_stage WHERE meeting = ?", key, take_stage,
                     meeting, error);
    for (size_t i = 0; ok && i < meeting->class_count; i++)
        ok = format_check(&meeting->classes[i].format, meeting->plan.counter, error);
    return ok;
}

static void take_participant(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    struct participant participant = {.first_seat = column_below(columns, 6, HEAT_SEAT_LIMIT),
                                      .has_left = sqlite3_column_int(columns, 7) != 0,
                                      .class_index = column_class(meeting, columns, 1)};
    column_entrant(&participant.driver, columns, 2);
    meeting_add_participant(meeting, &participant);
}

static void take_heat(void *context, sqlite3_stmt *columns)
{
    struct meeting *meeting = context;
    const enum stage stage = (enum stage)column_below(columns, 3, STAGE_COUNT);
    const bool is_final = stage == STAGE_FINALS;
    struct heat *heat = meeting_insert_heat(
        meeting, meeting->heat_count,
        (struct heat){.stage = stage,
                      .round = column_below(columns, 4, is_final ? ROSTER_LIMIT : ROUND_LIMIT),
                      .class_index = column_class(meeting, columns, 6),
                      .number = column_below(columns, 7, is_final ? ROUND_LIMIT : ROSTER_LIMIT),
                      .state = sqlite3_column_int(columns, 8) ? HEAT_SKIPPED : HEAT_WAITING,
                      .is_arranged = sqlite3_column_int(columns, 9) != 0});
    meeting->last_heat_id--;
    heat->id = sqlite3_column_int(columns, 2);

    const char *next = column_text(columns, 5);
    for (size_t seat = 0; seat < HEAT_SEAT_LIMIT && *next; seat++) {
        char *end;
        const int64_t driver = strtoll(next, &end, 10);
        heat->drivers[seat] = meeting_participant(meeting, heat->class_index, driver) ? driver : 0;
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
            heat_take_result(meeting, heat, stored.race, id);
        race_free(stored.race);
    }
    finals_draw(meeting);
    return true;
}

struct meeting *meeting_load(struct store *store, int64_t id, struct error *error)
{
    const struct sql_value *key = SQL_VALUES(SQL_INT(id));
    struct meeting *meeting = xcalloc(1, sizeof *meeting);
    if (store_select(store, "SELECT * FROM meeting WHERE id = ?", key, take_plan, meeting, error) &&
        (meeting->id ||
         fail_with(error, "there is no event %" PRId64 "; pitwall history race-events lists them",
                   id)) &&
        load_classes(store, meeting, error) &&
        store_select(store, "SELECT * FROM meeting_driver WHERE meeting = ?", key, take_participant,
                     meeting, error) &&
        store_select(store, "SELECT * FROM heat WHERE meeting = ? ORDER BY position", key,
                     take_heat, meeting, error) &&
        load_results(store, meeting, error))
        return meeting;
    meeting_free(meeting);
    return NULL;
}

bool meeting_last_opened(struct store *store, int64_t *id, struct error *error)
{
    return store_integer(store, "SELECT id FROM meeting ORDER BY opened_us DESC, id DESC LIMIT 1",
                         NULL, id, error);
}

static void take_summary(void *context, sqlite3_stmt *columns)
{
    struct meeting_list *list = context;
    list->meetings =
        xgrow(list->meetings, &list->capacity, list->count + 1, sizeof *list->meetings);
    struct meeting_summary *summary = &list->meetings[list->count++];
    *summary = (struct meeting_summary){.id = sqlite3_column_int64(columns, 0),
                                        .wall_us = sqlite3_column_int64(columns, 1),
                                        .drivers = sqlite3_column_int(columns, 3)};
    column_copy(summary->name, sizeof summary->name, columns, 2);
}

bool meeting_list_load(struct store *store, struct meeting_list *list, struct error *error)
{
    *list = (struct meeting_list){0};
    return store_select(store,
                        "SELECT id, wall_us, name,"
                        " (SELECT count(DISTINCT driver) FROM meeting_driver WHERE meeting = id)"
                        " FROM meeting ORDER BY id DESC",
                        NULL, take_summary, list, error);
}

struct race_list meeting_races(const struct meeting *meeting)
{
    struct race_list list = {.races = xcalloc(meeting->heat_count + 1, sizeof *list.races)};
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (heat_has_begun(&meeting->heats[i]) && !heat_is_cut(meeting, &meeting->heats[i]))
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
