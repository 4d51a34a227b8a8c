/* The means and spreads of one day's shots, club by club, and the ellipse that they land in. */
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
    double squares;        /* the sum of squared differences from the mean */
};

struct golf_club_stats {
    struct golf_club club;
    bool is_short_game;
    int count;
    struct golf_spread figures[FIGURE_COUNT];
    double gap_m; /* in mean carry, down to the next club; NAN for the last, and for chips */
};

struct golf_day_stats {
    struct golf_club_stats *clubs; /* for free(); longest mean carry first, then the chips */
    size_t count;
};

struct golf_landings {
    struct golf_spread lateral, carry;
    double products; /* as `squares`, of one with the other */
};

/* Whether the shot is the player's, fully measured and not left out. */
bool golf_shot_counts(const struct golf_shot *shot, const char *player);
/* Whether `other` counts, and is the same player's same kind of shot with the same club. */
bool golf_shot_compares(const struct golf_shot *shot, const struct golf_shot *other);

/* Of the sample; NAN with fewer than two. */
double golf_deviation(const struct golf_spread *spread);
struct golf_day_stats golf_day_stats(const struct golf_shots *shots, const char *player,
                                     uint64_t wanted);

/* Of the shots that compare with this one. */
struct golf_landings golf_landings(const struct golf_shots *shots, const struct golf_shot *shot);
/* A point on their ellipse of two standard deviations; NAN with fewer than three shots. */
struct golf_point golf_ellipse_point(const struct golf_landings *landings, double angle_rad);

#endif
