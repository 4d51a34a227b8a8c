#include "src/golf/fs_golf.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"
#include "src/base/csv_rows.h"
#include "src/base/period.h"
#include "src/base/text.h"
#include "src/golf/fs_golf_cell.h"
#include "src/golf/shape.h"

#define SUMMARY_WORDS \
    "avg avg. average mean dev dev. deviation stddev stdev sd median min max total"

enum {
    HEADING_WITHIN_ROWS = 20
};

struct heading {
    struct fs_column columns[CSV_COLUMN_LIMIT];
    size_t known; /* 0 if the row is no heading */
};

struct reading {
    struct heading heading;
    struct csv_row titles;
    size_t short_line; /* the latest row's, if it lacks cells */
    struct fs_golf_file *file;
    struct error problem;
};

static struct heading as_heading(const struct csv_row *row)
{
    struct heading heading = {0};
    bool has_ball = false;
    for (size_t i = 0; i < row->count; i++) {
        const struct fs_column column = heading.columns[i] = fs_column_of(row->cells[i]);
        heading.known += column.content != FS_IGNORED;
        has_ball |= column.content == FS_FIGURE &&
                    (column.figure == FIGURE_CARRY || column.figure == FIGURE_BALL_SPEED);
    }
    heading.known *= has_ball;
    return heading;
}

struct search {
    size_t rows_seen, most_known;
};

static bool look_for_heading(void *context, const struct csv_row *row)
{
    struct search *search = context;
    const size_t known = as_heading(row).known;
    search->most_known = known > search->most_known ? known : search->most_known;
    return ++search->rows_seen < HEADING_WITHIN_ROWS;
}

/* The one that makes the best heading; 0 if none makes any. */
static char find_delimiter(const char *text)
{
    char best = '\0';
    size_t most_known = 1;
    for (const char *delimiter = CSV_DELIMITERS; *delimiter; delimiter++) {
        struct search search = {0};
        csv_read_rows(text, *delimiter, look_for_heading, &search, NULL);
        if (search.most_known > most_known) {
            most_known = search.most_known;
            best = *delimiter;
        }
    }
    return best;
}

static bool take_heading(struct reading *reading, const struct heading *heading,
                         const struct csv_row *row)
{
    reading->heading = *heading;
    reading->titles = *row;
    for (size_t i = 0; i < row->count; i++)
        if (heading->columns[i].content == FS_FIGURE && heading->columns[i].size == 0)
            return fail_with(
                &reading->problem,
                "line %zu: the title \"%s\" has no unit that is known, such as [yds], [m] or [mph]",
                row->line, row->cells[i]);
    return true;
}

static bool is_summary(const struct reading *reading, const struct csv_row *row)
{
    for (size_t i = 0; i < row->count; i++) {
        const enum fs_content content = reading->heading.columns[i].content;
        if ((content == FS_INDEX || content == FS_CLUB || (i == 0 && content != FS_PLAYER)) &&
            *row->cells[i] && text_lists(SUMMARY_WORDS, row->cells[i]))
            return true;
    }
    return false;
}

/* Of a column that is there twice, the first that has a value counts. */
static bool read_cell(const struct fs_column *column, const char *cell, struct golf_shot *shot)
{
    int64_t civil_s;
    if (fs_is_missing(cell))
        return true;
    switch (column->content) {
    case FS_FIGURE:
        return !isnan(shot->figures[column->figure]) ||
               fs_read_figure(column, cell, &shot->figures[column->figure]);
    case FS_TIME:
        if (shot->wall_us == 0 && fs_read_time(cell, &civil_s))
            shot->wall_us = civil_to_wall_us(civil_s);
        return shot->wall_us > 0;
    case FS_PLAYER:
        text_copy(shot->player, sizeof shot->player, cell);
        break;
    case FS_CLUB:
        shot->club = golf_club_guess(cell);
        break;
    case FS_SHAPE:
        shot->imported_shape = golf_shape_named(cell);
        break;
    case FS_MODE:
        shot->mode = fs_read_mode(cell);
        break;
    default:
        break;
    }
    return true;
}

static bool take_shot(struct reading *reading, const struct csv_row *row)
{
    struct golf_shot shot = {
        .club.kind = CLUB_OTHER, .reading = READING_MEASURED, .is_imported = true};
    golf_shot_clear(&shot);
    if (row->count > reading->titles.width)
        return fail_with(&reading->problem, "line %zu has more cells than the heading", row->line);
    for (size_t i = 0; i < row->count; i++)
        if (!read_cell(&reading->heading.columns[i], row->cells[i], &shot))
            return fail_with(&reading->problem, "line %zu: \"%s\" cannot be read as \"%s\"%s",
                             row->line, row->cells[i], reading->titles.cells[i],
                             reading->heading.columns[i].content == FS_TIME
                                 ? "; write it as 2026-06-21 10:07"
                                 : "");
    if (!(shot.figures[FIGURE_CARRY] > 0 || shot.figures[FIGURE_BALL_SPEED] > 0)) {
        reading->file->empty_rows++;
        return true;
    }
    reading->short_line = row->width < reading->titles.count ? row->line : 0;
    golf_shots_add(&reading->file->shots, &shot);
    return true;
}

/* A title may come before the heading, and two files pasted together have two headings. */
static bool take_row(void *context, const struct csv_row *row)
{
    struct reading *reading = context;
    const bool has_figure =
        strpbrk(row->cells[row->count / 2], "0123456789") && reading->heading.known > 0;
    struct heading heading = {0};
    if (!has_figure)
        heading = as_heading(row);
    if (heading.known > 1)
        return take_heading(reading, &heading, row);
    if (reading->heading.known == 0 || strncmp(row->cells[0], "```", 3) == 0)
        return true;
    if (!is_summary(reading, row))
        return take_shot(reading, row);
    reading->file->summary_rows++;
    return true;
}

bool fs_golf_read(struct fs_golf_file *file, const char *text, struct error *error)
{
    const char delimiter = find_delimiter(text);
    if (!delimiter)
        return fail_with(
            error,
            "this is no export from FS Golf: no heading has a column such as \"Carry [yds]\"");
    struct reading *reading = xcalloc(1, sizeof *reading);
    reading->file = file;
    csv_read_rows(text, delimiter, take_row, reading, &reading->problem);
    if (!*reading->problem.text && reading->short_line > 0 && text[strlen(text) - 1] != '\n')
        error_set(&reading->problem, "line %zu is cut short; export the file again",
                  reading->short_line);
    if (!*reading->problem.text && file->shots.count == 0)
        error_set(&reading->problem, "no shot follows the heading");
    const bool ok = !*reading->problem.text || fail_with(error, "%s", reading->problem.text);
    free(reading);
    return ok;
}
