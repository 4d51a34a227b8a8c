#include "src/store/run_columns.h"

#include <stdlib.h>

void run_columns_read(struct run_notes *notes, struct run_check *check, sqlite3_stmt *columns,
                      int first)
{
    struct left_out_laps *left_out = &notes->left_out;
    for (int i = 0; i < NOTE_FIELD_COUNT; i++)
        column_copy(notes->fields[i], NOTE_SIZE, columns, first++);
    left_out->count = 0;
    for (const char *rest = column_text(columns, first); left_out->count < LEFT_OUT_LIMIT;) {
        char *end;
        const long time_ms = strtol(rest, &end, 10);
        if (end == rest)
            break;
        left_out->times_ms[left_out->count++] = (int32_t)time_ms;
        rest = end;
    }
    *check = (struct run_check){.has_best = sqlite3_column_type(columns, first + 1) != SQLITE_NULL,
                                .has_top = sqlite3_column_type(columns, first + 2) != SQLITE_NULL};
    check->best_ms = sqlite3_column_int(columns, first + 1);
    check->top_speed_kmh = sqlite3_column_double(columns, first + 2);
}
