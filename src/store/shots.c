#include "src/store/shots.h"

#include "src/base/json.h"
#include "src/base/text.h"
#include "src/golf/shape.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For free(). Figures go by their JSON keys, which never change. */
static char *imported_text(const struct golf_shot *shot)
{
    json_t *object = allocated(json_object());
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        if (figure != FIGURE_COURSE_CARRY && isfinite(shot->figures[figure]))
            json_put(object, figure_info(figure)->json_key, json_real(shot->figures[figure]));
    if (shot->imported_shape)
        json_put(object, "shape", json_text(shot->imported_shape));
    char *text = allocated(json_dumps(object, JSON_COMPACT | JSON_REAL_PRECISION(12)));
    json_decref(object);
    return text;
}

static void read_imported(struct golf_shot *shot, const char *text,
                          struct golf_conditions conditions)
{
    json_t *object = json_loads(text, 0, NULL);
    const char *shape = json_string_value(json_object_get(object, "shape"));
    shot->is_imported = true;
    shot->reading = json_object_size(object) > 0 ? READING_MEASURED : READING_NONE;
    shot->imported_shape = shape ? golf_shape_named(shape) : NULL;
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        const json_t *value = json_object_get(object, figure_info(figure)->json_key);
        shot->figures[figure] = json_is_number(value) ? json_number_value(value) : NAN;
    }
    json_decref(object);
    golf_shot_derive(shot, conditions);
}

bool shots_add(struct store *store, struct golf_shot *shot, const uint8_t *frames, size_t size,
               const char *import_key, struct error *error)
{
    char day[TIME_TEXT_SIZE], club[CLUB_TEXT_SIZE];
    int64_t number = 0;
    format_date(day, SHOT_DAY_PATTERN, shot->wall_us);
    golf_club_code(club, &shot->club);
    if (shot->reading != READING_NONE &&
        !store_integer(store, "SELECT coalesce(max(number), 0) + 1 FROM shot WHERE day = ?",
                       SQL_VALUES(SQL_TEXT(day)), &number, error))
        return false;
    char *imported = shot->is_imported ? imported_text(shot) : xstrdup("");
    const bool ok = store_run(
        store,
        "INSERT INTO shot (day, number, wall_us, player, left_handed, club, left_out, frames, mode,"
        " target_m, drill_us, drill_balls, drill_name, imported, import_key)"
        " VALUES (?, ?, ?, ?, ?, ?, ?, coalesce(?, x''), ?, ?, ?, ?, ?, nullif(?, ''), nullif(?, "
        "''))",
        SQL_VALUES(SQL_TEXT(day), SQL_INT(number), SQL_INT(shot->wall_us), SQL_TEXT(shot->player),
                   SQL_INT(shot->hand == GOLF_LEFT_HANDED), SQL_TEXT(club), SQL_INT(shot->left_out),
                   SQL_BLOB(frames, size), SQL_TEXT(golf_mode_names[shot->mode]),
                   SQL_REAL(shot->aim.target_m), SQL_INT(shot->aim.drill_us),
                   SQL_INT(shot->aim.drill_balls), SQL_TEXT(shot->aim.drill_name),
                   SQL_TEXT(imported), SQL_TEXT(import_key ? import_key : "")),
        error);
    free(imported);
    if (ok) {
        shot->id = store_inserted_id(store);
        shot->number = (int)number;
    }
    return ok;
}

bool shots_insert(struct store *store, struct golf_shot *shot, const uint8_t *frames, size_t size,
                  struct error *error)
{
    struct golf_shot stored = *shot;
    /* Numbered under the write lock, as a console and a headless command can share the store. */
    if (!store_end(store,
                   store_begin(store, error) &&
                       shots_add(store, &stored, frames, size, NULL, error),
                   error))
        return false;
    *shot = stored;
    return true;
}

bool shots_update(struct store *store, const struct golf_shot *shot, struct error *error)
{
    char club[CLUB_TEXT_SIZE];
    golf_club_code(club, &shot->club);
    return store_run(store,
                     "UPDATE shot SET player = ?, left_handed = ?, club = ?, mode = ?, left_out = "
                     "? WHERE id = ?",
                     SQL_VALUES(SQL_TEXT(shot->player), SQL_INT(shot->hand == GOLF_LEFT_HANDED),
                                SQL_TEXT(club), SQL_TEXT(golf_mode_names[shot->mode]),
                                SQL_INT(shot->left_out), SQL_INT(shot->id)),
                     error);
}

#define SELECT_SHOTS                                                                           \
    "SELECT id, number, wall_us, player, left_handed, club, left_out, frames, mode, target_m," \
    " drill_us, drill_balls, drill_name, imported FROM shot "
#define LAST_DAY "9999-12-31"

struct loading {
    struct golf_conditions conditions;
    void (*visit)(void *context, const struct golf_shot *shot);
    void *context;
};

static void take_shot(void *context, sqlite3_stmt *columns)
{
    const struct loading *loading = context;
    struct golf_shot shot = {
        .id = sqlite3_column_int64(columns, 0),
        .number = sqlite3_column_int(columns, 1),
        .wall_us = sqlite3_column_int64(columns, 2),
        .hand = sqlite3_column_int(columns, 4) ? GOLF_LEFT_HANDED : GOLF_RIGHT_HANDED,
        .club = golf_club_guess(column_text(columns, 5)),
        .left_out = sqlite3_column_int(columns, 6),
        .aim = {.target_m = sqlite3_column_double(columns, 9),
                .drill_us = sqlite3_column_int64(columns, 10),
                .drill_balls = sqlite3_column_int(columns, 11)},
    };
    column_copy(shot.player, sizeof shot.player, columns, 3);
    column_copy(shot.aim.drill_name, sizeof shot.aim.drill_name, columns, 12);
    for (enum golf_mode mode = 0; golf_mode_names[mode]; mode++)
        if (strcmp(golf_mode_names[mode], column_text(columns, 8)) == 0)
            shot.mode = mode;
    const struct wire_reader frames = column_bytes(columns, 7);
    if (*column_text(columns, 13))
        read_imported(&shot, column_text(columns, 13), loading->conditions);
    else
        golf_shot_read(&shot, frames.next, frames.left, loading->conditions);
    loading->visit(loading->context, &shot);
}

bool shots_each(struct store *store, const struct shot_query *query,
                void (*visit)(void *context, const struct golf_shot *shot), void *context,
                struct error *error)
{
    char first[TIME_TEXT_SIZE] = "", last[TIME_TEXT_SIZE] = LAST_DAY;
    int64_t from_us = INT64_MIN, before_us = INT64_MAX;
    const struct period *period = &query->period;
    /* Whole days go by the date that the shot was stored under, wherever the clock now stands. */
    if (period->from_s != 0)
        format_civil_day(first, period->from_s);
    if (period->from_s % SECONDS_PER_DAY != 0)
        from_us = civil_to_wall_us(period->from_s);
    if (period->before_s != 0)
        format_civil_day(last, period->before_s - 1);
    if (period->before_s % SECONDS_PER_DAY != 0)
        before_us = civil_to_wall_us(period->before_s);
    return store_select(store,
                        SELECT_SHOTS "WHERE day BETWEEN ? AND ? AND +wall_us >= ? AND +wall_us < ? "
                                     "AND (? OR player = ?) ORDER BY day, id",
                        SQL_VALUES(SQL_TEXT(first), SQL_TEXT(last), SQL_INT(from_us),
                                   SQL_INT(before_us), SQL_INT(!query->player),
                                   SQL_TEXT(query->player ? query->player : "")),
                        take_shot, &(struct loading){query->conditions, visit, context}, error);
}

static void append_shot(void *shots, const struct golf_shot *shot)
{
    golf_shots_add(shots, shot);
}

bool shots_load(struct store *store, const char *day, struct golf_conditions conditions,
                struct golf_shots *shots, struct error *error)
{
    return store_select(store, SELECT_SHOTS "WHERE day BETWEEN ? AND ? ORDER BY day, id",
                        SQL_VALUES(SQL_TEXT(day ? day : ""), SQL_TEXT(day ? day : LAST_DAY)),
                        take_shot, &(struct loading){conditions, append_shot, shots}, error);
}

static void add_to_history(void *histories, const struct golf_shot *shot)
{
    golf_histories_add(histories, shot);
}

bool shots_load_histories(struct store *store, const struct shot_query *query,
                          struct golf_histories *histories, struct error *error)
{
    const bool ok = shots_each(store, query, add_to_history, histories, error);
    if (ok)
        golf_histories_finish(histories);
    else
        golf_histories_free(histories);
    return ok;
}

bool shots_load_second(struct store *store, int64_t wall_us, int64_t last_id,
                       struct golf_shots *shots, struct error *error)
{
    const int64_t from_us = wall_us - wall_us % US_PER_S;
    return store_select(store, SELECT_SHOTS "WHERE wall_us >= ? AND wall_us < ? AND +id <= ?",
                        SQL_VALUES(SQL_INT(from_us), SQL_INT(from_us + US_PER_S), SQL_INT(last_id)),
                        take_shot, &(struct loading){.visit = append_shot, .context = shots},
                        error);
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
