/* A championship: points for each driver's place in their class, over several meetings. */
#ifndef RACE_SEASON_H
#define RACE_SEASON_H

#include "src/race/meeting.h"

enum {
    SEASON_MEETING_LIMIT = 52,
    SEASON_TEXT_SIZE = 256,
    NOT_THERE = -1
};

struct season {
    int64_t id; /* 0 until it is stored */
    char name[TITLE_SIZE];
    int points[HEAT_SEAT_LIMIT];            /* by place */
    int dropped;                            /* each driver's worst meetings */
    int64_t meetings[SEASON_MEETING_LIMIT]; /* their ids, rising */
    size_t meeting_count;
};

/* "3 5-8". */
bool season_parse_meetings(struct season *season, const char *text, struct error *error);
char *season_meetings_text(char out[static SEASON_TEXT_SIZE], const struct season *season);

/* One driver in one class. The arrays go by the season's meetings. */
struct season_row {
    struct entrant driver; /* as at their latest meeting */
    int position;          /* in the class; shared by exact ties */
    int total;
    int places[SEASON_MEETING_LIMIT]; /* 0 without a lap */
    int points[SEASON_MEETING_LIMIT]; /* or NOT_THERE */
    bool is_dropped[SEASON_MEETING_LIMIT];
};

struct season_table {
    struct season season;
    struct season_round {
        char name[TITLE_SIZE];
        int64_t wall_us;
        bool is_settled; /* it is over, and no mark stands in it */
    } rounds[SEASON_MEETING_LIMIT];
    struct season_row *rows; /* by class, and then by position */
    size_t row_count, row_capacity;
};

/* Give it each of the season's meetings in turn, and then rank it. */
void season_table_add(struct season_table *table, size_t index, const struct meeting *meeting);
void season_table_rank(struct season_table *table);
void season_table_free(struct season_table *table);

/* "4 events; the worst is dropped, in brackets". Returns `out`. */
char *season_describe(char out[static SEASON_TEXT_SIZE], const struct season_table *table);

bool season_is_provisional(const struct season_table *table);

/* How many rows, from this one on, are of its class. */
size_t season_class_size(const struct season_table *table, size_t first);

/* "18", "(4)" if it is dropped, or nothing. Returns `out`. */
char *season_points_text(char out[static SCORE_TEXT_SIZE], const struct season_row *row,
                         size_t index);

#endif
