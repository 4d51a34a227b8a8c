#include "src/store/roster.h"

#include "src/store/races.h"

static void take_member(void *roster, sqlite3_stmt *columns)
{
    struct member member = {.scx_car = sqlite3_column_int(columns, 5),
                            .is_away = sqlite3_column_int(columns, 6) != 0};
    column_entrant(&member.entrant, columns, 0);
    member_add_transponders(&member, column_text(columns, 4), NULL);
    member_add_classes(&member, column_text(columns, 7), NULL);
    column_copy(member.team, sizeof member.team, columns, 8);
    roster_put(roster, &member, NULL);
}

bool roster_load(struct store *store, struct roster *roster, struct error *error)
{
    /* Results still know the id of a driver who was removed, so it is never given out again. */
    return store_integer(store,
                         "SELECT max(driver) FROM (SELECT max(driver) AS driver FROM race_seat"
                         " UNION SELECT max(driver) FROM meeting_driver UNION SELECT 0)",
                         NULL, &roster->last_id, error) &&
           store_select(store, "SELECT * FROM driver", NULL, take_member, roster, error);
}

static const char *more_classes(char out[static CLASSES_TEXT_SIZE], const struct member *member)
{
    struct member rest = {0};
    for (size_t i = 0; i < member->more_class_count; i++)
        member_add_classes(&rest, member->more_classes[i], NULL);
    return member_classes(out, &rest);
}

bool roster_save(struct store *store, const struct roster *roster, struct error *error)
{
    bool ok = store_begin(store, error) && store_run(store, "DELETE FROM driver", NULL, error);
    for (size_t i = 0; ok && i < roster->count; i++) {
        const struct member *member = &roster->members[i];
        const struct entrant *driver = &member->entrant;
        char transponders[TRANSPONDERS_TEXT_SIZE], classes[CLASSES_TEXT_SIZE];
        ok = store_run(store, "INSERT INTO driver VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                       SQL_VALUES(SQL_INT(driver->id), SQL_TEXT(driver->name),
                                  SQL_TEXT(driver->number), SQL_TEXT(driver->class_name),
                                  SQL_TEXT(member_transponders(transponders, member)),
                                  SQL_INT(member->scx_car), SQL_INT(member->is_away),
                                  SQL_TEXT(more_classes(classes, member)), SQL_TEXT(member->team)),
                       error);
    }
    return store_end(store, ok, error);
}
