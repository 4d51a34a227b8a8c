/* What one player's shots of many days add up to: yardages, progress, and drills. */
#ifndef GOLF_HISTORY_H
#define GOLF_HISTORY_H

#include "src/golf/drill.h"
#include "src/golf/yardage.h"

struct club_day {
    int32_t day; /* since 1970 */
    int count;
    double medians[FIGURE_COUNT];
};

struct club_progress {
    struct golf_club club;
    struct club_day *days; /* oldest first */
    size_t day_count, day_capacity;
};

struct golf_history {
    char player[GOLF_PLAYER_SIZE];
    struct yardage *yardages; /* longest first, without the putter */
    size_t yardage_count;
    struct club_progress *clubs; /* in the order of a bag */
    size_t club_count, club_capacity;
    struct drill_result *drills; /* oldest first */
    size_t drill_count, drill_capacity;

    struct golf_sample *samples; /* only until it is finished */
    size_t sample_count, sample_capacity;
};

/* Zeroed, it is empty. Add every shot, finish, and then read it. */
struct golf_histories {
    struct golf_history *players;
    size_t count, capacity;
};

/* Passes over a shot that does not count. */
void golf_histories_add(struct golf_histories *histories, const struct golf_shot *shot);
void golf_histories_finish(struct golf_histories *histories);
void golf_histories_free(struct golf_histories *histories);

#endif
