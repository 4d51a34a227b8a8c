/* Results to hand out: a race, an event or a season as CSV, JSON or one self-contained page. */
#ifndef EXPORT_RACE_RESULTS_H
#define EXPORT_RACE_RESULTS_H

#include "src/base/json.h"
#include "src/export/text_table.h"
#include "src/race/season.h"
#include "src/store/meetings.h"

enum results_format {
    RESULTS_HTML,
    RESULTS_CSV,
    RESULTS_JSON,
    RESULTS_LAPS /* CSV with a row for each crossing; of a race only */
};

void results_write_race(struct buffer *out, const struct stored_race *stored,
                        enum results_format format);
void results_write_season(struct buffer *out, const struct season_table *season,
                          enum results_format format);
void results_write_meeting(struct buffer *out, const struct meeting *meeting,
                           const struct race_list *list, enum results_format format);

struct text_table results_table(const struct race *race, enum table_reader reader);
struct text_table overall_table(const struct meeting *meeting, size_t class_index); /* for people */
struct text_table overall_sheet(const struct meeting *meeting); /* every class, for spreadsheets */

/* `count` of its rows, from the first on. */
struct text_table season_text_table(const struct season_table *season, size_t first, size_t count,
                                    enum table_reader reader);

/* Each team's drivers, with their stints, laps and time. It has no rows unless teams race. */
struct text_table crews_table(const struct race *race);

struct text_table laps_table(const struct race *race);
struct text_table roster_table(const struct roster *roster);

/* A cell that is blank for 0, and one that is blank for NO_TIME. */
void results_put_place(struct text_table *table, int place);
void results_put_time(struct text_table *table, int64_t time_us, enum table_reader reader);

json_t *results_time_json(int64_t time_us);
json_t *results_standings_json(const struct race *race);
/* What `race --json` prints. There may be no race yet. */
json_t *results_outcome_json(const struct stored_race *stored, uint64_t rejected);
/* With its latest crossings, at most so many. */
json_t *results_car_json(const struct car *car, size_t most);
/* The overall standings, and each heat in running order with its grid and its result. */
json_t *results_programme_json(const struct meeting *meeting);
json_t *results_race_json(const struct stored_race *stored);
void results_race_html(struct buffer *out, const struct stored_race *stored);

/* The list has the races of its heats, loaded and scored. */
void results_meeting_json(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list);
void results_meeting_html(struct buffer *out, const struct meeting *meeting,
                          const struct race_list *list);

void results_season_json(struct buffer *out, const struct season_table *season);
void results_season_html(struct buffer *out, const struct season_table *season);

#endif
