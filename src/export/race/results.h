/* Results to hand out: a race or a whole event as CSV, JSON or one self-contained page. */
#ifndef EXPORT_RACE_RESULTS_H
#define EXPORT_RACE_RESULTS_H

#include "src/base/json.h"
#include "src/store/meetings.h"

enum results_format {
    RESULTS_HTML,
    RESULTS_CSV,
    RESULTS_JSON,
    RESULTS_LAPS /* CSV with a row for each crossing; of a race only */
};

void results_write_race(struct buffer *out, const struct stored_race *stored,
                        enum results_format format);
void results_write_meeting(struct buffer *out, const struct meeting *meeting,
                           const struct race_list *list, enum results_format format);

/* A table of text, so that the terminal, the CSV and the page all show the same. */
struct sheet {
    char **cells; /* row by row, the titles first */
    size_t count, capacity;
    size_t columns;
};

/* In plain seconds for a spreadsheet, or with minutes and gaps for people. */
enum sheet_reader {
    FOR_SPREADSHEETS,
    FOR_PEOPLE
};

struct sheet results_sheet(const struct race *race, enum sheet_reader reader);
struct sheet overall_sheet(const struct meeting *meeting, enum sheet_reader reader);
struct sheet laps_sheet(const struct race *race);
struct sheet roster_sheet(const struct roster *roster);
void sheet_free(struct sheet *sheet);

/* These two free the sheet. */
void sheet_write_csv(struct buffer *out, struct sheet sheet);
void sheet_print(struct sheet sheet);

/* Whether a column lines up on the right. */
bool sheet_has_figures(const struct sheet *sheet, size_t column);

json_t *results_time_json(int64_t time_us);
json_t *results_standings_json(const struct race *race);
json_t *results_race_json(const struct stored_race *stored);
void results_race_html(struct buffer *out, const struct stored_race *stored);

/* The list has the races of its heats, loaded and scored. */
void results_meeting_json(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list);
void results_meeting_html(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list);

#endif
