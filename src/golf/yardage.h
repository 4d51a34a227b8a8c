/* How far a club goes, from many shots: by the median, which a few bad ones do not move. */
#ifndef GOLF_YARDAGE_H
#define GOLF_YARDAGE_H

#include "src/golf/shot.h"

enum {
    YARDAGE_FEW_BELOW = 12 /* shots */
};

/* What is kept of a shot while a history is being added up. */
struct golf_sample {
    size_t club; /* an index */
    int32_t day; /* since 1970 */
    bool is_short_game;
    float figures[FIGURE_COUNT];
};

enum yardage_gap {
    GAP_USUAL,
    GAP_OVERLAP,
    GAP_HOLE
};

struct yardage {
    struct golf_club club;
    int count; /* of the full shots that the figures are from */
    int mishits, chips;
    double medians[FIGURE_COUNT];            /* NAN with no shots */
    double short_m, long_m, left_m, right_m; /* the 20th and 80th centiles of carry and lateral */
    double chip_carry_m;
    double gap_m; /* down to the next; NAN for the last */
    enum yardage_gap gap;
};

/* The median of each figure, over the full shots among these. Returns how many there are. */
int golf_medians(double medians[static FIGURE_COUNT], const struct golf_sample *samples,
                 size_t count);
/* From all the samples of one club. */
struct yardage yardage_of(const struct golf_club *club, const struct golf_sample *samples,
                          size_t count);
/* Sorts them longest first, and judges the gaps. */
void yardages_rank(struct yardage *yardages, size_t count);

#endif
