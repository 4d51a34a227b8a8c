#include "src/store/seasons.h"

#include <inttypes.h>

#include "src/store/meetings.h"
#include "src/store/sql.h"

static void take_season(void *context, sqlite3_stmt *columns)
{
    struct season_list *list = context;
    struct season season = {.id = sqlite3_column_int64(columns, 0),
                            .dropped = sqlite3_column_int(columns, 3)};
    column_copy(season.name, sizeof season.name, columns, 1);
    points_parse(season.points, 0, column_text(columns, 2), NULL);
    season_parse_meetings(&season, column_text(columns, 4), NULL);
    list->seasons = xgrow(list->seasons, &list->capacity, list->count + 1, sizeof season);
    list->seasons[list->count++] = season;
}

bool season_list_load(struct store *store, struct season_list *list, struct error *error)
{
    *list = (struct season_list){0};
    return store_select(store, "SELECT * FROM season ORDER BY id", NULL, take_season, list, error);
}

bool season_save(struct store *store, struct season *season, struct error *error)
{
    for (size_t i = 0; i < season->meeting_count; i++) {
        int64_t id = 0;
        if (!store_integer(store, "SELECT id FROM meeting WHERE id = ?",
                           SQL_VALUES(SQL_INT(season->meetings[i])), &id, error))
            return false;
        if (id == 0)
            return fail_with(error, "there is no event %" PRId64, season->meetings[i]);
    }
    char points[POINTS_TEXT_SIZE], meetings[SEASON_TEXT_SIZE];
    if (!store_run(store, "REPLACE INTO season VALUES (nullif(?, 0), ?, ?, ?, ?)",
                   SQL_VALUES(SQL_INT(season->id), SQL_TEXT(season->name),
                              SQL_TEXT(points_text(points, season->points)),
                              SQL_INT(season->dropped),
                              SQL_TEXT(season_meetings_text(meetings, season))),
                   error))
        return false;
    season->id = store_inserted_id(store);
    return true;
}

bool season_remove(struct store *store, int64_t id, struct error *error)
{
    return store_run(store, "DELETE FROM season WHERE id = ?", SQL_VALUES(SQL_INT(id)), error);
}

bool season_table_load(struct store *store, const struct season *season, struct season_table *table,
                       struct error *error)
{
    *table = (struct season_table){.season = *season};
    for (size_t i = 0; i < season->meeting_count; i++) {
        struct meeting *meeting = meeting_load(store, season->meetings[i], error);
        if (!meeting)
            return false;
        season_table_add(table, i, meeting);
        meeting_free(meeting);
    }
    season_table_rank(table);
    return true;
}
