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
struct text_table {
    char **cells; /* row by row, the titles first */
    size_t count, capacity;
    size_t columns;
};

/* In plain seconds for a spreadsheet, or with minutes and gaps for people. */
enum table_reader {
    FOR_SPREADSHEETS,
    FOR_PEOPLE
};

struct text_table results_table(const struct race *race, enum table_reader reader);
struct text_table overall_table(const struct meeting *meeting, enum table_reader reader);
struct text_table laps_table(const struct race *race);
struct text_table roster_table(const struct roster *roster);
void text_table_free(struct text_table *table);

/* Frees the table. */
void text_table_write_csv(struct buffer *out, struct text_table table);

/* Whether a column lines up on the right. */
bool text_table_has_figures(const struct text_table *table, size_t column);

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
