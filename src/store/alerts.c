#include "src/store/alerts.h"

#include "src/base/clock.h"
#include "src/store/sql.h"

#define SELECT_ALERT                                                                            \
    "SELECT id, serial, kind, event, call, raised_us, delivered_us, pending, brief, sentence, " \
    "details FROM alert"

const char *alert_kind_name(enum alert_kind kind)
{
    static const char *const names[ALERT_KINDS] = {"exceeded", "over-range", "undecided",
                                                   "warning",  "silent",     "not-monitoring",
                                                   "battery",  "memory",     "unread"};
    return kind < ALERT_KINDS ? names[kind] : "unknown";
}

bool alerts_add(struct store *store, struct alert *alert, struct error *error)
{
    return store_integer(
        store,
        "INSERT INTO alert (serial, kind, event, call, raised_us, pending, brief, sentence, "
        "details, still_holds)"
        " VALUES (?, ?, nullif(?3, 0), nullif(?, 0), ?, ?, ?, ?, ?, ?3 = 0) ON CONFLICT DO NOTHING "
        "RETURNING id",
        SQL_VALUES(SQL_TEXT(alert->serial), SQL_INT(alert->kind), SQL_INT(alert->event_id),
                   SQL_INT(alert->call_id), SQL_INT(alert->raised_us), SQL_INT(alert->is_pending),
                   SQL_TEXT(alert->brief), SQL_TEXT(alert->sentence), SQL_TEXT(alert->details)),
        &alert->id, error);
}

bool alerts_state_holds(struct store *store, const char *serial, enum alert_kind kind)
{
    int64_t id = 0;
    store_integer(store, "SELECT id FROM alert WHERE serial = ? AND kind = ? AND still_holds",
                  SQL_VALUES(SQL_TEXT(serial), SQL_INT(kind)), &id, NULL);
    return id != 0;
}

bool alerts_end_state(struct store *store, const char *serial, enum alert_kind kind,
                      struct error *error)
{
    return store_run(
        store, "UPDATE alert SET still_holds = 0 WHERE serial = ? AND kind = ? AND still_holds",
        SQL_VALUES(SQL_TEXT(serial), SQL_INT(kind)), error);
}

static void take_alert(void *context, sqlite3_stmt *columns)
{
    struct alert *alert = context;
    *alert = (struct alert){.id = sqlite3_column_int64(columns, 0),
                            .kind = sqlite3_column_int(columns, 2),
                            .event_id = sqlite3_column_int64(columns, 3),
                            .call_id = sqlite3_column_int64(columns, 4),
                            .raised_us = sqlite3_column_int64(columns, 5),
                            .delivered_us = sqlite3_column_int64(columns, 6),
                            .is_pending = sqlite3_column_int(columns, 7)};
    column_copy(alert->serial, sizeof alert->serial, columns, 1);
    column_copy(alert->brief, sizeof alert->brief, columns, 8);
    column_copy(alert->sentence, sizeof alert->sentence, columns, 9);
    column_copy(alert->details, sizeof alert->details, columns, 10);
}

bool alerts_next(struct store *store, int64_t after_id, bool only_pending, struct alert *alert,
                 struct error *error)
{
    alert->id = 0;
    return store_select(store,
                        only_pending ? SELECT_ALERT " WHERE pending AND id > ? ORDER BY id LIMIT 1"
                                     : SELECT_ALERT " WHERE id > ? ORDER BY id LIMIT 1",
                        SQL_VALUES(SQL_INT(after_id)), take_alert, alert, error);
}

bool alerts_note_delivered(struct store *store, int64_t id, struct error *error)
{
    return store_run(store, "UPDATE alert SET pending = 0, delivered_us = ? WHERE id = ?",
                     SQL_VALUES(SQL_INT(wall_clock_us()), SQL_INT(id)), error);
}
