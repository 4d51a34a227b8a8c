#include "src/golf/stats.h"

#include <string.h>

bool golf_shot_counts(const struct golf_shot *shot, const char *player)
{
    return shot->reading == READING_MEASURED && !shot->left_out &&
           strcmp(shot->player, player) == 0;
}

/* Welford's method; `squares` is the running sum of squared differences from the mean. */
static void include(struct golf_spread *spread, double *squares, double value)
{
    if (isnan(value))
        return;
    if (spread->count++ == 0)
        spread->mean = spread->min = spread->max = value;
    const double step = value - spread->mean;
    spread->mean += step / spread->count;
    *squares += step * (value - spread->mean);
    spread->min = value < spread->min ? value : spread->min;
    spread->max = value > spread->max ? value : spread->max;
}

void golf_club_stats(struct golf_club_stats *stats, const struct golf_shots *shots,
                     const char *player, const struct golf_club *club, uint64_t wanted)
{
    double squares[FIGURE_COUNT] = {0};
    *stats = (struct golf_club_stats){.club = club, .gap_m = NAN};
    int figures[FIGURE_COUNT], count = 0;
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        stats->figures[figure] = (struct golf_spread){0, NAN, NAN, NAN, NAN};
        if (wanted & FIGURE_BIT(figure))
            figures[count++] = figure;
    }
    for (size_t i = 0; i < shots->count; i++) {
        const struct golf_shot *shot = &shots->items[i];
        if (shot->club != club || !golf_shot_counts(shot, player))
            continue;
        stats->count++;
        for (const int *figure = figures; figure < figures + count; figure++)
            include(&stats->figures[*figure], &squares[*figure], shot->figures[*figure]);
    }
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        if (stats->figures[figure].count > 1)
            stats->figures[figure].deviation =
                sqrt(squares[figure] / (stats->figures[figure].count - 1));
}

static int longest_first(const void *a, const void *b)
{
    const struct golf_club_stats *first = a, *second = b;
    const double first_m = fmax(first->figures[FIGURE_CARRY].mean, 0);
    const double second_m = fmax(second->figures[FIGURE_CARRY].mean, 0);
    if (first_m != second_m)
        return first_m > second_m ? -1 : 1;
    return (int)(first->club - second->club);
}

void golf_gapping(struct golf_gapping *gapping, const struct golf_shots *shots, const char *player,
                  uint64_t wanted)
{
    struct golf_club_stats *clubs = gapping->clubs;
    bool is_used[GOLF_CLUB_COUNT] = {0};
    for (size_t i = 0; i < shots->count; i++)
        is_used[shots->items[i].club - golf_clubs] = true;
    gapping->count = 0;
    for (size_t i = 0; i < GOLF_CLUB_COUNT; i++) {
        if (!is_used[i])
            continue;
        golf_club_stats(&clubs[gapping->count], shots, player, &golf_clubs[i], wanted);
        if (clubs[gapping->count].count > 0)
            gapping->count++;
    }
    qsort(clubs, gapping->count, sizeof *clubs, longest_first);
    for (size_t i = 1; i < gapping->count; i++)
        clubs[i - 1].gap_m =
            clubs[i - 1].figures[FIGURE_CARRY].mean - clubs[i].figures[FIGURE_CARRY].mean;
}
