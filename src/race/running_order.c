#include "src/race/running_order.h"

#include <stdlib.h>

#include "src/base/random.h"

enum {
    PASS_LIMIT = 300,
    CLASH_COST = 100 /* of two drivers with one transponder, against two heats in a row */
};

/* Heats of one block may run in any order, but for a class's own finals. */
static int block_of(const struct heat *heat)
{
    return (int)heat->stage * ROUND_LIMIT + (heat->stage == STAGE_FINALS ? 0 : heat->round);
}

size_t order_place_for(const struct meeting *meeting, const struct heat *heat)
{
    size_t index = meeting->heat_count;
    while (index > 0 && block_of(&meeting->heats[index - 1]) > block_of(heat))
        index--;
    return index;
}

static bool must_precede(const struct meeting *meeting, const struct heat *one,
                         const struct heat *other)
{
    if (one->class_index != other->class_index || one->stage != STAGE_FINALS ||
        other->stage != STAGE_FINALS)
        return false;
    if (one->round == other->round)
        return one->number < other->number;
    return one->round > other->round &&
           (heat_format(meeting, one)->move_ups > 0 || one->number <= other->number);
}

static bool may_swap(const struct meeting *meeting, size_t first, size_t last)
{
    const struct heat *heats = meeting->heats;
    for (size_t i = first; i <= last; i++)
        if (must_precede(meeting, &heats[first], &heats[i]) ||
            must_precede(meeting, &heats[i], &heats[last]))
            return false;
    return true;
}

static void swap_heats(struct heat *one, struct heat *other)
{
    const struct heat kept = *one;
    *one = *other;
    *other = kept;
}

int order_repeats(const struct meeting *meeting, size_t index)
{
    if (index == 0 || index >= meeting->heat_count)
        return 0;
    const struct heat *heat = &meeting->heats[index], *before = heat - 1;
    int count = 0;
    for (int seat = 0; before->state != HEAT_SKIPPED && seat < HEAT_SEAT_LIMIT; seat++)
        count += heat->drivers[seat] && heat_seat_of(before, heat->drivers[seat]) >= 0;
    return count;
}

struct search {
    struct meeting *meeting;
    int since_id;
    const struct member **sharers; /* those who have a transponder that another has too */
    size_t sharer_count;
    bool *is_free; /* by index: the heat there may move */
    struct random random;
};

static void find_sharers(struct search *search, const struct roster *roster)
{
    const size_t count =
        roster && search->meeting->plan.counter == COUNTER_TRACKMATE ? roster->count : 0;
    search->sharers = xcalloc(count + 1, sizeof(struct member *));
    for (size_t i = 0; i < count; i++) {
        bool shares = false;
        for (size_t j = 0; j < count && !shares; j++)
            shares =
                i != j && members_need_one_transponder(&roster->members[i], &roster->members[j]);
        if (shares)
            search->sharers[search->sharer_count++] = &roster->members[i];
    }
}

static int clashes_in(const struct search *search, const struct heat *heat)
{
    const struct member *present[HEAT_SEAT_LIMIT];
    int count = 0, clashes = 0;
    for (size_t i = 0; i < search->sharer_count && count < HEAT_SEAT_LIMIT; i++) {
        if (heat_seat_of(heat, search->sharers[i]->entrant.id) < 0)
            continue;
        for (int other = 0; other < count; other++)
            clashes += members_need_one_transponder(present[other], search->sharers[i]);
        present[count++] = search->sharers[i];
    }
    return clashes;
}

/* Whoever moves up will be in both finals, though nobody knows yet who. */
static int repeats_expected(const struct meeting *meeting, size_t index)
{
    if (index == 0 || index >= meeting->heat_count)
        return 0;
    const struct heat *heat = &meeting->heats[index];
    return order_repeats(meeting, index) +
           (must_precede(meeting, heat - 1, heat) ? heat_format(meeting, heat)->move_ups : 0);
}

static int cost_at(const struct search *search, size_t index)
{
    return CLASH_COST * clashes_in(search, &search->meeting->heats[index]) +
           repeats_expected(search->meeting, index) + repeats_expected(search->meeting, index + 1);
}

static int cost_of_pair(const struct search *search, size_t first, size_t last)
{
    return cost_at(search, first) + cost_at(search, last) -
           (last == first + 1 ? repeats_expected(search->meeting, last) : 0);
}

/* With two heats to a round, only the same two groups all night give everyone a rest. That is
 * unfair where points go by the place in a heat. */
static bool may_regroup(const struct search *search, const struct heat *heat)
{
    const struct meeting *meeting = search->meeting;
    int count = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        count += heats_share_a_round(&meeting->heats[i], heat);
    return count > 2 || heat_format(meeting, heat)->stages[heat->stage].scoring != SCORE_POINTS ||
           clashes_in(search, heat) > 0;
}

static void swap_drivers(int64_t *one, int64_t *other)
{
    const int64_t kept = *one;
    *one = *other;
    *other = kept;
}

/* On SCX each keeps their controller, and so the rotation. */
static void try_other_drivers(struct search *search, size_t first, size_t last)
{
    struct heat *one = &search->meeting->heats[first], *other = &search->meeting->heats[last];
    const uint32_t seats = (uint32_t)heat_format(search->meeting, one)->seats;
    for (uint32_t seat = 0; seat < seats; seat++) {
        int64_t *own = &one->drivers[seat];
        int64_t *theirs = &other->drivers[search->meeting->plan.counter == COUNTER_SCX
                                              ? seat
                                              : random_below(&search->random, seats)];
        const int cost = cost_of_pair(search, first, last);
        if (!*own || !*theirs)
            continue;
        swap_drivers(own, theirs);
        if (cost_of_pair(search, first, last) > cost)
            swap_drivers(own, theirs);
    }
}

/* A change that costs the same is kept, as it may open the way to a better one. */
static void try_change(struct search *search, size_t index, size_t partner)
{
    const size_t first = index < partner ? index : partner, last = index + partner - first;
    struct heat *one = &search->meeting->heats[first], *other = &search->meeting->heats[last];
    if (one->stage != STAGE_FINALS && heats_share_a_round(one, other) &&
        one->id > search->since_id && other->id > search->since_id &&
        may_regroup(search, &search->meeting->heats[index]))
        try_other_drivers(search, first, last);

    const int cost = cost_of_pair(search, first, last);
    if (!may_swap(search->meeting, first, last))
        return;
    swap_heats(one, other);
    if (cost_of_pair(search, first, last) > cost)
        swap_heats(one, other);
}

/* At random; its own index if it has no company. */
static size_t pick_partner(struct search *search, size_t index)
{
    const struct meeting *meeting = search->meeting;
    size_t partner = index;
    uint32_t count = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (i != index && search->is_free[i] &&
            block_of(&meeting->heats[i]) == block_of(&meeting->heats[index]) &&
            random_below(&search->random, ++count) == 0)
            partner = i;
    return partner;
}

static void improve(struct search *search)
{
    bool has_cost = true;
    for (int pass = 0; has_cost && pass < PASS_LIMIT; pass++) {
        has_cost = false;
        for (size_t i = 0; i < search->meeting->heat_count; i++) {
            const size_t partner =
                search->is_free[i] && cost_at(search, i) > 0 ? pick_partner(search, i) : i;
            has_cost |= partner != i;
            if (partner != i)
                try_change(search, i, partner);
        }
    }
}

struct turn {
    double share; /* how far through its class's part of the block it comes */
    struct heat heat;
};

static int by_share(const void *one, const void *other)
{
    const struct turn *first = one, *second = other;
    if (first->share != second->share)
        return first->share < second->share ? -1 : 1;
    return (first->heat.class_index > second->heat.class_index) -
           (first->heat.class_index < second->heat.class_index);
}

/* The classes take turns, each in its own order. */
static void interleave(const struct search *search, int block)
{
    struct meeting *meeting = search->meeting;
    struct turn *turns = NULL;
    size_t *totals = xcalloc(2 * meeting->class_count, sizeof *totals),
           *seen = totals + meeting->class_count;
    size_t count = 0, capacity = 0;
    for (size_t i = 0; i < meeting->heat_count; i++)
        if (search->is_free[i] && block_of(&meeting->heats[i]) == block) {
            turns = xgrow(turns, &capacity, count + 1, sizeof *turns);
            turns[count++].heat = meeting->heats[i];
            totals[meeting->heats[i].class_index]++;
        }
    for (size_t i = 0; i < count; i++) {
        const size_t class_index = turns[i].heat.class_index;
        turns[i].share = ((double)seen[class_index]++ + 0.5) / (double)totals[class_index];
    }
    if (count > 1)
        qsort(turns, count, sizeof *turns, by_share);
    for (size_t i = 0, next = 0; next < count; i++)
        if (search->is_free[i] && block_of(&meeting->heats[i]) == block)
            meeting->heats[i] = turns[next++].heat;
    free(totals);
    free(turns);
}

static void renumber(struct meeting *meeting, const bool *is_new_block)
{
    for (size_t i = 0; i < meeting->heat_count; i++) {
        struct heat *heat = &meeting->heats[i];
        if (heat->stage == STAGE_FINALS || !is_new_block[block_of(heat)])
            continue;
        size_t before = i;
        while (before > 0 && !heats_share_a_round(&meeting->heats[before - 1], heat))
            before--;
        heat->number = before > 0 ? meeting->heats[before - 1].number + 1 : 0;
    }
}

void order_new_heats(struct meeting *meeting, int since_id, const struct roster *roster)
{
    bool is_new_block[STAGE_COUNT * ROUND_LIMIT] = {0};
    if (meeting->last_heat_id == since_id)
        return;
    struct search search = {.meeting = meeting,
                            .since_id = since_id,
                            .is_free = xcalloc(meeting->heat_count + 1, sizeof(bool)),
                            .random = {(uint64_t)meeting->wall_us + (uint64_t)since_id}};
    for (size_t i = 0; i < meeting->heat_count; i++)
        is_new_block[block_of(&meeting->heats[i])] |= meeting->heats[i].id > since_id;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        search.is_free[i] = is_new_block[block_of(heat)] && heat->state == HEAT_WAITING &&
                            heat->id != meeting->called_heat;
    }
    for (int block = 0; block < (int)COUNT_OF(is_new_block); block++)
        if (is_new_block[block])
            interleave(&search, block);
    find_sharers(&search, roster);
    improve(&search);
    renumber(meeting, is_new_block);
    free(search.sharers);
    free(search.is_free);
}

bool order_move(struct meeting *meeting, size_t *index, bool later, struct error *error)
{
    struct heat *heats = meeting->heats;
    if (heats[*index].state != HEAT_WAITING)
        return fail_with(error, "Only a heat that is still to come can be moved.");
    size_t other = *index;
    do
        other = later ? other + 1 : other - 1;
    while (other < meeting->heat_count && heats[other].state != HEAT_WAITING);
    if (other >= meeting->heat_count)
        return fail_with(error, "It is already the %s heat to come.", later ? "last" : "first");

    const struct heat *first = &heats[later ? *index : other],
                      *last = &heats[later ? other : *index];
    if (must_precede(meeting, first, last) &&
        (first->round == last->round || heat_format(meeting, first)->move_ups > 0))
        return fail_with(
            error, "A final's legs run in order, and after the final that drivers move up from.");
    swap_heats(&heats[*index], &heats[other]);
    *index = other;
    return true;
}
