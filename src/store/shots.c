#include "src/store/shots.h"

#include "src/base/text.h"

#include <string.h>

bool shots_insert(struct store *store, struct golf_shot *shot, const uint8_t *frames, size_t size,
                  struct error *error)
{
    char day[TIME_TEXT_SIZE];
    int64_t number = 0;
    format_date(day, SHOT_DAY_PATTERN, shot->wall_us);
    /* Numbered under the write lock, as a console and a headless command can share the store. */
    bool ok = store_begin(store, error) &&
              (shot->reading == READING_NONE ||
               store_integer(store, "SELECT coalesce(max(number), 0) + 1 FROM shot WHERE day = ?",
                             SQL_VALUES(SQL_TEXT(day)), &number, error));
    ok =
        ok &&
        store_run(
            store,
            "INSERT INTO shot (day, number, wall_us, player, left_handed, club, left_out, frames)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, coalesce(?, x''))",
            SQL_VALUES(SQL_TEXT(day), SQL_INT(number), SQL_INT(shot->wall_us),
                       SQL_TEXT(shot->player), SQL_INT(shot->hand == GOLF_LEFT_HANDED),
                       SQL_TEXT(shot->club->code), SQL_INT(shot->left_out), SQL_BLOB(frames, size)),
            error);
    if (!store_end(store, ok, error))
        return false;
    shot->id = store_inserted_id(store);
    shot->number = (int)number;
    return true;
}

bool shots_update(struct store *store, const struct golf_shot *shot, struct error *error)
{
    return store_run(
        store, "UPDATE shot SET club = ?, left_out = ? WHERE id = ?",
        SQL_VALUES(SQL_TEXT(shot->club->code), SQL_INT(shot->left_out), SQL_INT(shot->id)), error);
}

struct loading {
    struct golf_shots *shots;
    enum golf_ground ground;
};

static void take_shot(void *context, sqlite3_stmt *columns)
{
    const struct loading *loading = context;
    const struct golf_club *club = golf_club_find(column_text(columns, 5));
    struct golf_shot shot = {
        .id = sqlite3_column_int64(columns, 0),
        .number = sqlite3_column_int(columns, 1),
        .wall_us = sqlite3_column_int64(columns, 2),
        .hand = sqlite3_column_int(columns, 4) ? GOLF_LEFT_HANDED : GOLF_RIGHT_HANDED,
        .club = club ? club : &golf_clubs[0],
        .left_out = sqlite3_column_int(columns, 6) || !club, /* lest it spoil the driver's means */
    };
    column_copy(shot.player, sizeof shot.player, columns, 3);
    const struct wire_reader frames = column_bytes(columns, 7);
    golf_shot_read(&shot, frames.next, frames.left, loading->ground);
    golf_shots_add(loading->shots, &shot);
}

bool shots_load(struct store *store, const char *day, enum golf_ground ground,
                struct golf_shots *shots, struct error *error)
{
    return store_select(store,
                        "SELECT id, number, wall_us, player, left_handed, club, left_out, frames"
                        " FROM shot WHERE day BETWEEN ? AND ? ORDER BY day, id",
                        SQL_VALUES(SQL_TEXT(day ? day : ""), SQL_TEXT(day ? day : "9999-12-31")),
                        take_shot, &(struct loading){shots, ground}, error);
}

static void take_frames(void *frames, sqlite3_stmt *columns)
{
    const struct wire_reader stored = column_bytes(columns, 0);
    buffer_append(frames, stored.next, stored.left);
}

bool shots_load_frames(struct store *store, int64_t id, struct buffer *frames, struct error *error)
{
    return store_select(store, "SELECT frames FROM shot WHERE id = ?", SQL_VALUES(SQL_INT(id)),
                        take_frames, frames, error);
}

static void take_date(void *context, sqlite3_stmt *columns)
{
    column_copy(context, TIME_TEXT_SIZE, columns, 0);
}

bool shots_next_day(struct store *store, const char *day, int direction,
                    char found[static TIME_TEXT_SIZE], struct error *error)
{
    found[0] = '\0';
    return store_select(store,
                        direction < 0 ? "SELECT max(day) FROM shot WHERE day < ?"
                                      : "SELECT min(day) FROM shot WHERE day > ?",
                        SQL_VALUES(SQL_TEXT(day)), take_date, found, error);
}

struct day_visitor {
    void (*visit)(void *context, const struct shot_day *day);
    void *context;
};

static void take_day(void *context, sqlite3_stmt *columns)
{
    const struct day_visitor *visitor = context;
    struct shot_day day = {.shots = sqlite3_column_int(columns, 1)};
    take_date(day.date, columns);
    column_copy(day.players, sizeof day.players, columns, 2);
    visitor->visit(visitor->context, &day);
}

bool shots_each_day(struct store *store, void (*visit)(void *context, const struct shot_day *day),
                    void *context, struct error *error)
{
    return store_select(store,
                        "SELECT day, count(*), group_concat(DISTINCT player) FROM shot"
                        " WHERE number > 0 GROUP BY day ORDER BY day",
                        NULL, take_day, &(struct day_visitor){visit, context}, error);
}
