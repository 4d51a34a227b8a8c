#include "src/golf/stats.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/alloc.h"

#define ELLIPSE_DEVIATIONS 2

static const struct golf_spread no_spread = {0, NAN, NAN, NAN, 0};

bool golf_shot_counts(const struct golf_shot *shot, const char *player)
{
    return shot->reading == READING_MEASURED && !shot->left_out &&
           strcmp(shot->player, player) == 0;
}

bool golf_shot_compares(const struct golf_shot *shot, const struct golf_shot *other)
{
    return golf_same_club(&shot->club, &other->club) &&
           golf_shot_is_short_game(shot) == golf_shot_is_short_game(other) &&
           golf_shot_counts(other, shot->player);
}

/* Welford's method. */
static void include(struct golf_spread *spread, double value)
{
    if (isnan(value))
        return;
    if (spread->count++ == 0)
        spread->mean = spread->min = spread->max = value;
    const double step = value - spread->mean;
    spread->mean += step / spread->count;
    spread->squares += step * (value - spread->mean);
    spread->min = value < spread->min ? value : spread->min;
    spread->max = value > spread->max ? value : spread->max;
}

double golf_deviation(const struct golf_spread *spread)
{
    return spread->count > 1 ? sqrt(spread->squares / (spread->count - 1)) : NAN;
}

static struct golf_club_stats *row_for(struct golf_day_stats *day, size_t *capacity,
                                       const struct golf_shot *shot)
{
    const bool is_short_game = golf_shot_is_short_game(shot);
    for (size_t i = day->count; i > 0; i--)
        if (day->clubs[i - 1].is_short_game == is_short_game &&
            golf_same_club(&day->clubs[i - 1].club, &shot->club))
            return &day->clubs[i - 1];
    day->clubs = xgrow(day->clubs, capacity, day->count + 1, sizeof *day->clubs);
    struct golf_club_stats *row = &day->clubs[day->count++];
    *row =
        (struct golf_club_stats){.club = shot->club, .is_short_game = is_short_game, .gap_m = NAN};
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        row->figures[figure] = no_spread;
    return row;
}

static int longest_first(const void *a, const void *b)
{
    const struct golf_club_stats *first = a, *second = b;
    const double first_m = fmax(first->figures[FIGURE_CARRY].mean, 0);
    const double second_m = fmax(second->figures[FIGURE_CARRY].mean, 0);
    if (first->is_short_game != second->is_short_game)
        return first->is_short_game - second->is_short_game;
    if (first_m != second_m)
        return first_m > second_m ? -1 : 1;
    return golf_club_compare(&first->club, &second->club);
}

struct golf_day_stats golf_day_stats(const struct golf_shots *shots, const char *player,
                                     uint64_t wanted)
{
    struct golf_day_stats day = {0};
    size_t capacity = 0;
    int figures[FIGURE_COUNT], count = 0;
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        if (wanted & FIGURE_BIT(figure))
            figures[count++] = figure;

    for (size_t i = 0; i < shots->count; i++) {
        const struct golf_shot *shot = &shots->items[i];
        if (!golf_shot_counts(shot, player))
            continue;
        struct golf_club_stats *row = row_for(&day, &capacity, shot);
        row->count++;
        for (const int *figure = figures; figure < figures + count; figure++)
            include(&row->figures[*figure], shot->figures[*figure]);
    }
    if (day.count > 0)
        qsort(day.clubs, day.count, sizeof *day.clubs, longest_first);
    for (size_t i = 1; i < day.count && !day.clubs[i].is_short_game; i++)
        day.clubs[i - 1].gap_m =
            day.clubs[i - 1].figures[FIGURE_CARRY].mean - day.clubs[i].figures[FIGURE_CARRY].mean;
    return day;
}

struct golf_landings golf_landings(const struct golf_shots *shots, const struct golf_shot *shot)
{
    struct golf_landings landings = {no_spread, no_spread, 0};
    for (size_t i = 0; i < shots->count; i++) {
        const double *figures = shots->items[i].figures;
        if (!golf_shot_compares(shot, &shots->items[i]) ||
            isnan(figures[FIGURE_LATERAL] + figures[FIGURE_CARRY]))
            continue;
        const double step =
            landings.lateral.count > 0 ? figures[FIGURE_LATERAL] - landings.lateral.mean : 0;
        include(&landings.lateral, figures[FIGURE_LATERAL]);
        include(&landings.carry, figures[FIGURE_CARRY]);
        landings.products += step * (figures[FIGURE_CARRY] - landings.carry.mean);
    }
    return landings;
}

struct golf_point golf_ellipse_point(const struct golf_landings *landings, double angle_rad)
{
    const struct golf_spread *lateral = &landings->lateral, *carry = &landings->carry;
    if (carry->count < 3)
        return (struct golf_point){NAN, 0, NAN};
    const double both = sqrt(lateral->squares * carry->squares);
    const double correlation = both > 0 ? fmin(fmax(landings->products / both, -1), 1) : 0;
    /* Two waves of the right sizes, out of step by as much as the figures are unrelated. */
    return (struct golf_point){
        .forward_m = carry->mean + ELLIPSE_DEVIATIONS * golf_deviation(carry) *
                                       cos(angle_rad - acos(correlation)),
        .right_m = lateral->mean + ELLIPSE_DEVIATIONS * golf_deviation(lateral) * cos(angle_rad)};
}
