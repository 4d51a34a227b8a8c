/* An event's overall standings, from the heats that are done. */
#ifndef RACE_OVERALL_H
#define RACE_OVERALL_H

#include "src/race/meeting.h"

enum {
    NOT_RACED = -1,
    OVERALL_TEXT_SIZE = 24
};

struct overall {
    const struct participant *participant;
    int position, class_position;  /* shared by exact ties; the second is 0 without a class */
    int points;                    /* of the rounds that count */
    int round_points[ROUND_LIMIT]; /* or NOT_RACED */
    bool is_dropped[ROUND_LIMIT];
    int best_place;                 /* in any round; INT_MAX if none */
    int64_t qualifying_us, best_us; /* best laps, or NO_TIME */
    int final, final_place;         /* the highest reached, 0 for A, or INT_MAX; 0 unplaced */
    bool is_marked;                 /* in some race */
};

enum overall_order {
    OVERALL_SEEDING, /* points, best place in a round, qualifying lap, best lap */
    OVERALL_RESULT,  /* the finals first, then as above */
};

/* One for each participant; for free(). */
struct overall *overall_of(const struct meeting *meeting, enum overall_order order);

/* Whether a mark stands in any race that is done. */
bool overall_is_provisional(const struct meeting *meeting);

/* "6", "(2)" if dropped, or nothing; and "A3", "B" or nothing. These return `out`. */
char *overall_round_text(char out[static OVERALL_TEXT_SIZE], const struct overall *row, int round);
char *overall_final_text(char out[static OVERALL_TEXT_SIZE], const struct overall *row);

#endif
