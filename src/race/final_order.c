#include "src/race/final_order.h"

#include <limits.h>
#include <stdlib.h>

/* NULL past the limit. */
static struct finalist *finalist_of(struct final_order *order, int64_t driver, int seed)
{
    for (size_t i = 0; i < order->count; i++)
        if (order->finalists[i].driver == driver)
            return &order->finalists[i];
    if (order->count == FINALIST_LIMIT)
        return NULL;
    order->finalists[order->count] =
        (struct finalist){.driver = driver, .seed = seed, .best_place = INT_MAX};
    return &order->finalists[order->count++];
}

static void take_leg(struct final_order *order, const struct meeting *meeting,
                     const struct heat *leg)
{
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++)
        if (leg->drivers[seat])
            finalist_of(order, leg->drivers[seat], seat);
    for (size_t i = 0; leg->state == HEAT_DONE && i < leg->result_count; i++) {
        const struct heat_result *result = &leg->results[i];
        struct finalist *finalist =
            finalist_of(order, result->driver, HEAT_SEAT_LIMIT + (int)order->count);
        if (!finalist)
            continue;
        tally_take(&finalist->legs, leg->number, heat_score(meeting, leg, result));
        if (result->place > 0 && result->place < finalist->best_place)
            finalist->best_place = result->place;
    }
    order->leg_count = leg->number >= order->leg_count ? leg->number + 1 : order->leg_count;
    order->has_begun |= heat_has_begun(leg);
    order->is_skipped &= leg->state == HEAT_SKIPPED;
    order->is_complete &= leg->state == HEAT_DONE || leg->state == HEAT_SKIPPED;
}

static int compare_results(const struct finalist *one, const struct finalist *other,
                           const struct final_order *order)
{
    const int unplaced = (one->best_place == INT_MAX) - (other->best_place == INT_MAX);
    if (unplaced != 0)
        return unplaced;
    const int by_score =
        order->leg_count > 1 ? score_compare(one->legs.total, other->legs.total) : 0;
    return by_score ? by_score
                    : (one->best_place > other->best_place) - (one->best_place < other->best_place);
}

static int compare_finalists(const void *one, const void *other, void *order)
{
    const int by_result = compare_results(one, other, order);
    return by_result
               ? by_result
               : ((const struct finalist *)one)->seed - ((const struct finalist *)other)->seed;
}

struct final_order *final_order_of(const struct meeting *meeting, size_t class_index, int level)
{
    const struct heat final = {.class_index = class_index, .stage = STAGE_FINALS, .round = level};
    struct final_order *order = xcalloc(1, sizeof *order);
    order->is_complete = order->is_skipped = true;
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (heats_share_a_round(&meeting->heats[i], &final))
            take_leg(order, meeting, &meeting->heats[i]);

    /* Legs may have been cut after this final had run them all. */
    struct stage_format stage = meeting->classes[class_index].format.stages[STAGE_FINALS];
    stage.rounds = order->leg_count;
    struct finalist *finalists = order->finalists;
    for (size_t i = 0; i < order->count; i++)
        tally_add_up(&finalists[i].legs, stage.rounds, stage_counted(&stage));
    qsort_r(finalists, order->count, sizeof *finalists, compare_finalists, order);
    for (size_t i = 0; i < order->count && finalists[i].best_place != INT_MAX; i++)
        finalists[i].place = i > 0 && compare_results(&finalists[i - 1], &finalists[i], order) == 0
                                 ? finalists[i - 1].place
                                 : (int)i + 1;
    return order;
}
