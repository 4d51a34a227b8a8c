#include "src/store/erasures.h"

#include "src/base/clock.h"

bool erasure_add(struct store *store, const char *device, const char *serial, const char *record,
                 const struct copy *copy, struct error *error)
{
    return store_run(store,
                     "INSERT INTO erasure (wall_us, device, serial, record, file, sha256, outcome)"
                     " VALUES (?, ?, ?, ?, ?, ?, ?)",
                     SQL_VALUES(SQL_INT(wall_clock_us()), SQL_TEXT(device), SQL_TEXT(serial),
                                SQL_TEXT(record),
                                SQL_TEXT(copy->path ? store_relative_path(store, copy->path) : ""),
                                SQL_TEXT(copy->sha256), SQL_INT(ERASURE_UNCONFIRMED)),
                     error);
}

bool erasure_settle(struct store *store, int64_t id, enum erasure_outcome outcome,
                    struct error *error)
{
    return store_run(store, "UPDATE erasure SET outcome = ? WHERE id = ?",
                     SQL_VALUES(SQL_INT(outcome), SQL_INT(id)), error);
}

bool erasure_find(struct store *store, const char *device, const char *serial, const char *record,
                  int64_t *id, struct error *error)
{
    return store_integer(
        store,
        "SELECT iif(outcome = ?, 0, id) FROM erasure"
        " WHERE device = ? AND serial = ? AND record = ? ORDER BY id DESC LIMIT 1",
        SQL_VALUES(SQL_INT(ERASURE_KEPT), SQL_TEXT(device), SQL_TEXT(serial), SQL_TEXT(record)), id,
        error);
}

struct taker {
    void (*take)(void *context, const struct erasure *erasure);
    void *context;
};

static void take_row(void *context, sqlite3_stmt *columns)
{
    const struct taker *taker = context;
    taker->take(taker->context, &(struct erasure){
                                    .wall_us = sqlite3_column_int64(columns, 0),
                                    .device = column_text(columns, 1),
                                    .serial = column_text(columns, 2),
                                    .record = column_text(columns, 3),
                                    .file = column_text(columns, 4),
                                    .sha256 = column_text(columns, 5),
                                    .outcome = sqlite3_column_int(columns, 6),
                                });
}

bool erasures_each(struct store *store, void (*take)(void *context, const struct erasure *erasure),
                   void *context, struct error *error)
{
    return store_select(
        store,
        "SELECT wall_us, device, serial, record, file, sha256, outcome FROM erasure ORDER BY id",
        NULL, take_row, &(struct taker){take, context}, error);
}

const char *erasure_outcome_name(enum erasure_outcome outcome)
{
    if (outcome == ERASURE_DONE)
        return "erased";
    return outcome == ERASURE_KEPT ? "kept" : "unconfirmed";
}
