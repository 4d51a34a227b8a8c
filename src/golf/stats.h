/* Means and spreads for each club, and the gaps in carry between clubs. */
#ifndef GOLF_STATS_H
#define GOLF_STATS_H

#include "src/golf/shot.h"

/* A set of figures, one bit each. Those that are not wanted stay unknown and cost nothing. */
#define FIGURE_BIT(figure) (UINT64_C(1) << (figure))
#define EVERY_FIGURE UINT64_MAX
_Static_assert(FIGURE_COUNT <= 64, "a set of figures is one uint64_t");

struct golf_spread {
    int count;             /* of the shots that have the figure */
    double mean, min, max; /* NAN with none */
    double deviation;      /* of the sample; NAN with fewer than two */
};

struct golf_club_stats {
    const struct golf_club *club;
    int count;
    struct golf_spread figures[FIGURE_COUNT];
    double gap_m; /* in mean carry, down to the next club; NAN for the last */
};

struct golf_gapping {
    struct golf_club_stats clubs[GOLF_CLUB_COUNT]; /* longest mean carry first */
    size_t count;
};

/* Whether the shot is the player's, fully measured and not left out. */
bool golf_shot_counts(const struct golf_shot *shot, const char *player);

void golf_club_stats(struct golf_club_stats *stats, const struct golf_shots *shots,
                     const char *player, const struct golf_club *club, uint64_t wanted);
void golf_gapping(struct golf_gapping *gapping, const struct golf_shots *shots, const char *player,
                  uint64_t wanted);

#endif
