#include "src/store/file_list.h"

#include <stdlib.h>

#include "src/base/text.h"
#include "src/store/sql.h"

struct visiting {
    const char *folder;
    void (*visit)(void *context, const struct copy *file);
    void *context;
};

static void take_file(void *context, sqlite3_stmt *columns)
{
    const struct visiting *visiting = context;
    struct copy file = {.path = xasprintf("%s/%s", visiting->folder, column_text(columns, 0)),
                        .size = (uint64_t)sqlite3_column_int64(columns, 1)};
    column_copy(file.sha256, sizeof file.sha256, columns, 2);
    visiting->visit(visiting->context, &file);
    free(file.path);
}

bool store_each_file(struct store *store, const char *folder,
                     void (*visit)(void *context, const struct copy *file), void *context,
                     struct error *error)
{
    return store_select(store,
                        "SELECT file, file_size, sha256 FROM recording WHERE file != '' "
                        "UNION ALL SELECT file, file_size, file_sha256 FROM blast_event",
                        NULL, take_file, &(struct visiting){folder, visit, context}, error);
}
