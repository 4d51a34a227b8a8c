#include "src/golf/yardage.h"

#include <math.h>
#include <stdlib.h>

#include "src/base/alloc.h"

/* Without a least spread, one of several like shots would be a mishit for a yard. */
#define LEAST_SPREAD_SHARE 0.04
#define OVERLAP_BELOW_M (5 * M_PER_YARD)
#define HOLE_ABOVE_M (20 * M_PER_YARD)
#define HOLE_ABOVE_SHARE 0.12

enum {
    FEWEST_TO_FIND_MISHITS = 5
};

/* One figure of the chosen shots, in rising order. */
struct sorted {
    float *values; /* for free() */
    size_t count;
};

struct choice {
    const struct golf_sample *samples;
    size_t count;
    bool short_game;
    double least_m, most_m; /* of carry; NAN for no limit */
};

static int rising(const void *a, const void *b)
{
    const float first = *(const float *)a, second = *(const float *)b;
    return (first > second) - (first < second);
}

static struct sorted sort_figure(const struct choice *choice, enum golf_figure figure)
{
    struct sorted sorted = {xcalloc(choice->count + 1, sizeof(float)), 0};
    for (size_t i = 0; i < choice->count; i++) {
        const struct golf_sample *sample = &choice->samples[i];
        const double carry_m = sample->figures[FIGURE_CARRY];
        if (sample->is_short_game == choice->short_game && !isnan(sample->figures[figure]) &&
            (isnan(choice->least_m) || (carry_m >= choice->least_m && carry_m <= choice->most_m)))
            sorted.values[sorted.count++] = sample->figures[figure];
    }
    qsort(sorted.values, sorted.count, sizeof(float), rising);
    return sorted;
}

/* Between the two nearest values, as a spreadsheet has it. */
static double centile(const struct sorted *sorted, double share)
{
    if (sorted->count == 0)
        return NAN;
    const double place = share * (double)(sorted->count - 1);
    const double below = sorted->values[(size_t)floor(place)],
                 above = sorted->values[(size_t)ceil(place)];
    return below + (above - below) * (place - floor(place));
}

static void find_medians(double medians[static FIGURE_COUNT], const struct choice *choice)
{
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        const struct sorted sorted = sort_figure(choice, figure);
        medians[figure] = centile(&sorted, 0.5);
        free(sorted.values);
    }
}

int golf_medians(double medians[static FIGURE_COUNT], const struct golf_sample *samples,
                 size_t count)
{
    int full = 0;
    for (size_t i = 0; i < count; i++)
        full += !samples[i].is_short_game;
    find_medians(medians, &(struct choice){samples, count, false, NAN, NAN});
    return full;
}

/* Golfers miss short far more often than long, so the limits are not alike. */
static size_t set_mishits_apart(struct choice *choice)
{
    const struct sorted carries = sort_figure(choice, FIGURE_CARRY);
    const double lower_m = centile(&carries, 0.25), upper_m = centile(&carries, 0.75);
    const double spread_m = fmax(upper_m - lower_m, LEAST_SPREAD_SHARE * centile(&carries, 0.5));
    const bool can_tell = carries.count >= FEWEST_TO_FIND_MISHITS;
    choice->least_m = can_tell ? lower_m - 1.5 * spread_m : 0;
    choice->most_m = can_tell ? upper_m + 3 * spread_m : INFINITY;
    free(carries.values);
    return carries.count;
}

struct yardage yardage_of(const struct golf_club *club, const struct golf_sample *samples,
                          size_t count)
{
    struct choice full = {samples, count, false, NAN, NAN};
    const size_t with_mishits = set_mishits_apart(&full);
    const struct sorted carries = sort_figure(&full, FIGURE_CARRY);
    const struct sorted sides = sort_figure(&full, FIGURE_LATERAL);
    const struct sorted chips =
        sort_figure(&(struct choice){samples, count, true, NAN, NAN}, FIGURE_CARRY);
    struct yardage yardage = {
        .club = *club,
        .count = (int)carries.count,
        .mishits = (int)(with_mishits - carries.count),
        .chips = (int)chips.count,
        .short_m = centile(&carries, 0.2),
        .long_m = centile(&carries, 0.8),
        .left_m = centile(&sides, 0.2),
        .right_m = centile(&sides, 0.8),
        .chip_carry_m = centile(&chips, 0.5),
        .gap_m = NAN,
    };
    find_medians(yardage.medians, &full);
    free(carries.values);
    free(sides.values);
    free(chips.values);
    return yardage;
}

static int longest_first(const void *a, const void *b)
{
    const struct yardage *first = a, *second = b;
    const double first_m = fmax(first->medians[FIGURE_CARRY], 0),
                 second_m = fmax(second->medians[FIGURE_CARRY], 0);
    if (first_m != second_m)
        return first_m > second_m ? -1 : 1;
    return golf_club_compare(&first->club, &second->club);
}

static bool is_part_swing(const struct yardage *yardage)
{
    return yardage->club.kind == CLUB_WEDGE && *yardage->club.label;
}

void yardages_rank(struct yardage *yardages, size_t count)
{
    qsort(yardages, count, sizeof *yardages, longest_first);
    for (size_t i = 1; i < count; i++) {
        struct yardage *longer = &yardages[i - 1];
        const double carry_m = longer->medians[FIGURE_CARRY];
        longer->gap_m = carry_m - yardages[i].medians[FIGURE_CARRY];
        /* Two ways to hit one distance are no fault if one of them is a part swing. */
        if (longer->gap_m < OVERLAP_BELOW_M && !is_part_swing(longer) &&
            !is_part_swing(&yardages[i]))
            longer->gap = GAP_OVERLAP;
        else if (longer->gap_m > fmax(HOLE_ABOVE_M, HOLE_ABOVE_SHARE * carry_m))
            longer->gap = GAP_HOLE;
    }
}
