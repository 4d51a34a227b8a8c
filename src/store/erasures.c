#include "src/store/erasures.h"

#define SELECT_ERASURES                                                                       \
    "SELECT id, wall_us, device, serial, record, file, sha256, note, outcome, place, origin," \
    " identity, witness FROM erasure"
#define OF_DEVICE_1_2 \
    " WHERE device = ?1 AND (serial = ?2 OR '" ERASURE_NO_SERIAL "' IN (serial, ?2))"

bool erasure_add(struct store *store, struct erasure *erasure, struct error *error)
{
    const bool ok = store_run(
        store,
        "INSERT INTO erasure (wall_us, device, serial, record, file, sha256, note, outcome, place,"
        " origin, identity, witness) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        SQL_VALUES(SQL_INT(erasure->wall_us), SQL_TEXT(erasure->device), SQL_TEXT(erasure->serial),
                   SQL_TEXT(erasure->record), SQL_TEXT(erasure->file), SQL_TEXT(erasure->sha256),
                   SQL_TEXT(erasure->note), SQL_INT(erasure->outcome), SQL_TEXT(erasure->place),
                   SQL_TEXT(erasure->origin), SQL_TEXT(erasure->identity),
                   SQL_TEXT(erasure->witness)),
        error);
    erasure->id = store_inserted_id(store);
    return ok;
}

bool erasure_settle(struct store *store, int64_t id, enum erasure_outcome outcome,
                    struct error *error)
{
    return store_run(store, "UPDATE erasure SET outcome = ? WHERE id = ?",
                     SQL_VALUES(SQL_INT(outcome), SQL_INT(id)), error);
}

bool erasure_latest(struct store *store, const char *device, const char *serial, const char *record,
                    bool *is_logged, enum erasure_outcome *outcome, struct error *error)
{
    int64_t found = 0;
    const bool ok = store_integer(
        store,
        "SELECT 1 + outcome FROM erasure" OF_DEVICE_1_2 " AND record = ? ORDER BY id DESC LIMIT 1",
        SQL_VALUES(SQL_TEXT(device), SQL_TEXT(serial), SQL_TEXT(record)), &found, error);
    *is_logged = found > 0;
    *outcome = found > 0 ? (enum erasure_outcome)(found - 1) : ERASURE_UNCONFIRMED;
    return ok;
}

struct visiting {
    erasure_visitor *visit;
    void *context;
};

static void take_row(void *context, sqlite3_stmt *columns)
{
    const struct visiting *visiting = context;
    visiting->visit(visiting->context, &(struct erasure){
                                           .id = sqlite3_column_int64(columns, 0),
                                           .wall_us = sqlite3_column_int64(columns, 1),
                                           .device = column_text(columns, 2),
                                           .serial = column_text(columns, 3),
                                           .record = column_text(columns, 4),
                                           .file = column_text(columns, 5),
                                           .sha256 = column_text(columns, 6),
                                           .note = column_text(columns, 7),
                                           .outcome = sqlite3_column_int(columns, 8),
                                           .place = column_text(columns, 9),
                                           .origin = column_text(columns, 10),
                                           .identity = column_text(columns, 11),
                                           .witness = column_text(columns, 12),
                                       });
}

bool erasures_each(struct store *store, erasure_visitor *visit, void *context, struct error *error)
{
    return store_select(store, SELECT_ERASURES " ORDER BY id", NULL, take_row,
                        &(struct visiting){visit, context}, error);
}

bool erasures_open(struct store *store, const char *device, const char *serial, int64_t first_id,
                   int64_t last_id, erasure_visitor *visit, void *context, struct error *error)
{
    return store_select(store,
                        SELECT_ERASURES OF_DEVICE_1_2
                        " AND id IN (SELECT id FROM erasure WHERE outcome IN (?, ?)"
                        " UNION SELECT id FROM erasure WHERE id BETWEEN ? AND ?) ORDER BY id",
                        SQL_VALUES(SQL_TEXT(device), SQL_TEXT(serial), SQL_INT(ERASURE_UNCONFIRMED),
                                   SQL_INT(ERASURE_DECLINED), SQL_INT(first_id), SQL_INT(last_id)),
                        take_row, &(struct visiting){visit, context}, error);
}

const char *erasure_outcome_name(enum erasure_outcome outcome)
{
    if (outcome == ERASURE_DONE)
        return "erased";
    return outcome == ERASURE_KEPT ? "kept" : "unconfirmed";
}
