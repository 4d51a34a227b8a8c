#include "src/store/bags.h"

#include "src/store/sql.h"

static void take_clubs(void *text, sqlite3_stmt *columns)
{
    column_copy(text, BAG_TEXT_SIZE, columns, 0);
}

bool bag_load(struct store *store, const char *player, struct golf_bag *bag, struct error *error)
{
    char text[BAG_TEXT_SIZE] = "";
    const bool ok = store_select(store, "SELECT clubs FROM bag WHERE player = ?",
                                 SQL_VALUES(SQL_TEXT(player)), take_clubs, text, error) &&
                    (!*text || golf_bag_parse(bag, text, error));
    if (!ok || !*text)
        *bag = golf_usual_bag();
    return ok;
}

bool bag_save(struct store *store, const char *player, const struct golf_bag *bag,
              struct error *error)
{
    char text[BAG_TEXT_SIZE];
    golf_bag_text(text, bag);
    return store_run(store, "REPLACE INTO bag VALUES (?, ?)",
                     SQL_VALUES(SQL_TEXT(player), SQL_TEXT(text)), error);
}
