/* What a driver takes from a round, in any of the ways that clubs count, and the sum of their best
 * rounds. */
#ifndef RACE_SCORE_H
#define RACE_SCORE_H

#include <stdbool.h>
#include <stdint.h>

#include "src/race/log.h"

enum {
    ROUND_LIMIT = 12,
    SCORE_TEXT_SIZE = 48
};

/* The values are stored. */
enum scoring {
    SCORE_POINTS,
    SCORE_BEST_LAP,
    SCORE_IN_A_ROW,
    SCORE_LAPS_AND_TIME,
    SCORE_TOTAL_LAPS,
    SCORING_COUNT
};

/* The higher count wins, and then the shorter time. */
struct score {
    bool has_raced;
    int32_t count;   /* of points or of laps */
    int64_t time_us; /* of those laps; 0 where it does not count */
};

/* Below 0 if the first is better. Not to have raced is the worst. */
int score_compare(struct score one, struct score other);

/* Zeroed, nothing has been raced. */
struct tally {
    struct score rounds[ROUND_LIMIT];
    bool is_dropped[ROUND_LIMIT];
    struct score total;
};

/* One who stood in for another has raced twice in the round, and keeps the better. */
void tally_take(struct tally *tally, int round, struct score score);

/* Sums the best `counted` of the first `rounds`. */
void tally_add_up(struct tally *tally, int rounds, int counted);

/* "6", "9.871" or "12/5:03.210"; empty if not raced. A time is given with its laps unless those are
 * `whole_laps`, as many as it should have. Returns `out`. */
char *score_text(char out[static SCORE_TEXT_SIZE], enum scoring scoring, struct score score,
                 int32_t whole_laps);

#endif
