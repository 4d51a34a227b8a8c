/* A history as tables, as JSON, and as a yardage card to print. */
#ifndef EXPORT_GOLF_HISTORY_H
#define EXPORT_GOLF_HISTORY_H

#include "src/base/buffer.h"
#include "src/base/json.h"
#include "src/base/period.h"
#include "src/export/text_table.h"
#include "src/golf/history.h"

/* For people, a table has one player. For spreadsheets, it has them all and names them. */
struct text_table gapping_table(const struct golf_history *players, size_t count,
                                enum golf_units units, enum table_reader reader);
struct text_table drills_table(const struct golf_history *players, size_t count,
                               enum golf_units units, enum table_reader reader);
/* A row for each wedge, and a column for each swing. */
struct text_table wedge_table(const struct golf_history *history, enum golf_units units);

/* These append an object for each club with a full shot, or for each drill. */
void gapping_json(json_t *list, const struct golf_history *history);
void drills_json(json_t *list, const struct golf_history *history);

/* A page with a card for each player. */
void yardage_card_write(struct buffer *out, const struct golf_histories *histories,
                        const struct period *period, enum golf_units units);

#endif
