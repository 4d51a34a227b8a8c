#include "src/store/seismographs.h"

#include "src/base/clock.h"
#include "src/base/text.h"

#include <time.h>

/* The briefs of some alerts, the gravest first. Several of a kind are counted, with the latest. */
#define FINDINGS(which)                                                               \
    "(SELECT group_concat(words, '; ') FROM (SELECT max(alert.id), iif(count(*) > 1," \
    " count(*) || ' times, last ', '') || brief AS words FROM alert WHERE " which     \
    " GROUP BY kind ORDER BY kind))"
#define RECENT_US (US_PER_S * 7 * 86400)

int64_t unit_drift_s(struct minimate_time clock, int64_t wall_us)
{
    time_t now = (time_t)(wall_us / US_PER_S);
    struct tm local;
    if (clock.year == 0 || !localtime_r(&now, &local))
        return 0;
    return minimate_time_seconds(clock) - (now + local.tm_gmtoff);
}

bool units_note_contact(struct store *store, const struct unit_contact *contact,
                        struct error *error)
{
    return store_run(
        store,
        "INSERT INTO unit (serial, contact_us, place, status, identity)"
        " VALUES (?, ?, ?, nullif(?, x''), nullif(?, x'')) ON CONFLICT (serial) DO UPDATE"
        " SET contact_us = excluded.contact_us, place = excluded.place,"
        " status = coalesce(excluded.status, status),"
        " identity = coalesce(excluded.identity, identity)",
        SQL_VALUES(SQL_TEXT(contact->serial), SQL_INT(contact->wall_us), SQL_TEXT(contact->place),
                   SQL_BLOB(contact->status.next, contact->status.left),
                   SQL_BLOB(contact->identity.next, contact->identity.left)),
        error);
}

static void take_unit(void *context, sqlite3_stmt *columns)
{
    struct unit_list *list = context;
    struct stored_unit unit = {.contact_us = sqlite3_column_int64(columns, 1)};
    column_copy(unit.serial, sizeof unit.serial, columns, 0);
    column_copy(unit.place, sizeof unit.place, columns, 2);
    column_copy(unit.findings, sizeof unit.findings, columns, 5);
    const struct wire_reader status = column_bytes(columns, 3);
    unit.has_status = minimate_status_read(&unit.status, status.next, status.left);
    unit.drift_s = unit_drift_s(unit.status.clock, unit.contact_us);
    const struct wire_reader identity = column_bytes(columns, 4);
    unit.identity = minimate_identity_read(identity.next, identity.left);
    list->units = xgrow(list->units, &list->capacity, list->count + 1, sizeof unit);
    list->units[list->count++] = unit;
}

bool units_load(struct store *store, struct unit_list *list, struct error *error)
{
    list->count = 0;
    return store_select(store,
                        "SELECT serial, contact_us, place, status, identity, " FINDINGS(
                            "alert.serial = unit.serial AND (still_holds OR event AND raised_us > "
                            "?)") " FROM unit ORDER BY serial",
                        SQL_VALUES(SQL_INT(wall_clock_us() - RECENT_US)), take_unit, list, error);
}

bool calls_save(struct store *store, struct stored_call *call, struct error *error)
{
    if (!store_run(store,
                   "INSERT OR REPLACE INTO unit_call (id, serial, peer, started_us, ended_us,"
                   " events, intervals, bytes, erased, restarted, succeeded, outcome)"
                   " VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   SQL_VALUES(SQL_INT(call->id), SQL_TEXT(call->serial), SQL_TEXT(call->peer),
                              SQL_INT(call->started_us), SQL_INT(call->ended_us),
                              SQL_INT(call->events), SQL_INT(call->intervals), SQL_INT(call->bytes),
                              SQL_INT(call->erased), SQL_INT(call->restarted),
                              SQL_INT(call->succeeded), SQL_TEXT(call->outcome)),
                   error))
        return false;
    call->id = store_inserted_id(store);
    return true;
}

static void take_findings(void *call, sqlite3_stmt *columns)
{
    column_copy(((struct stored_call *)call)->findings, FINDINGS_SIZE, columns, 0);
}

void calls_read_findings(struct store *store, struct stored_call *call)
{
    store_select(store, "SELECT " FINDINGS("call = ?"), SQL_VALUES(SQL_INT(call->id)),
                 take_findings, call, NULL);
}

static void take_call(void *context, sqlite3_stmt *columns)
{
    struct call_list *list = context;
    struct stored_call call = {
        .id = sqlite3_column_int64(columns, 0),
        .started_us = sqlite3_column_int64(columns, 3),
        .ended_us = sqlite3_column_int64(columns, 4),
        .events = sqlite3_column_int(columns, 5),
        .intervals = sqlite3_column_int(columns, 6),
        .bytes = (uint64_t)sqlite3_column_int64(columns, 7),
        .erased = sqlite3_column_int(columns, 8),
        .restarted = sqlite3_column_int(columns, 9),
        .succeeded = sqlite3_column_int(columns, 10),
    };
    column_copy(call.serial, sizeof call.serial, columns, 1);
    column_copy(call.peer, sizeof call.peer, columns, 2);
    column_copy(call.outcome, sizeof call.outcome, columns, 11);
    column_copy(call.findings, sizeof call.findings, columns, 12);
    list->calls = xgrow(list->calls, &list->capacity, list->count + 1, sizeof call);
    list->calls[list->count++] = call;
}

#define SELECT_CALLS                                                                   \
    "SELECT id, serial, peer, started_us, ended_us, events, intervals, bytes, erased," \
    " restarted, succeeded, outcome, " FINDINGS("call = unit_call.id") " FROM unit_call"

bool calls_load(struct store *store, const char *serial, size_t limit, struct call_list *list,
                struct error *error)
{
    list->count = 0;
    return store_select(store,
                        *serial ? SELECT_CALLS
                            " WHERE serial = ? COLLATE NOCASE ORDER BY id DESC LIMIT ?"
                                : SELECT_CALLS " WHERE ? = '' ORDER BY id DESC LIMIT ?",
                        SQL_VALUES(SQL_TEXT(serial), SQL_INT(limit)), take_call, list, error);
}

struct totalling {
    void (*visit)(void *context, const struct unit_totals *totals);
    void *context;
};

static void take_totals(void *context, sqlite3_stmt *columns)
{
    const struct totalling *totalling = context;
    struct unit_totals totals = {.events = sqlite3_column_int64(columns, 1),
                                 .intervals = sqlite3_column_int64(columns, 2),
                                 .calls = sqlite3_column_int64(columns, 3),
                                 .last_event_s = sqlite3_column_int64(columns, 4)};
    column_copy(totals.serial, sizeof totals.serial, columns, 0);
    totalling->visit(totalling->context, &totals);
}

bool units_each_total(struct store *store,
                      void (*visit)(void *context, const struct unit_totals *totals), void *context,
                      struct error *error)
{
    return store_select(store,
                        "SELECT serial, sum(kind = 1), sum(kind = 2), sum(kind = 3), max(iif(kind "
                        "= 1, at_s, 0)) FROM"
                        " (SELECT serial, 0 AS kind, contact_us / 1000000 AS at_s FROM unit UNION "
                        "ALL SELECT serial, 1, time_s FROM blast_event"
                        " UNION ALL SELECT serial, 2, 0 FROM blast_interval UNION ALL SELECT "
                        "serial, 3, 0 FROM unit_call)"
                        " WHERE serial <> '' GROUP BY serial ORDER BY max(at_s) DESC, serial",
                        NULL, take_totals, &(struct totalling){visit, context}, error);
}
