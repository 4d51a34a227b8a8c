/* Shots written out: CSV with the columns of FS Golf, JSON, and a line for people. */
#ifndef EXPORT_GOLF_SHOTS_H
#define EXPORT_GOLF_SHOTS_H

#include "src/base/buffer.h"
#include "src/base/json.h"
#include "src/golf/shot.h"

enum {
    SHOT_LINE_SIZE = 384
};

json_t *shot_json(const struct golf_shot *shot);

/* Returns `out`. */
char *shot_line(char out[static SHOT_LINE_SIZE], const struct golf_shot *shot,
                enum golf_units units);

/* Neither has the no-reads. The CSV has no column to mark a shot as left out or as an estimate,
 * so it omits those too. Both return the number of shots written. */
size_t shots_write_csv(struct buffer *out, const struct golf_shots *shots, enum golf_units units);
size_t shots_write_json(struct buffer *out, const struct golf_shots *shots);

#endif
