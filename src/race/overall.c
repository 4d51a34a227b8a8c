#include "src/race/overall.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/text.h"
#include "src/race/final_order.h"
#include "src/race/standings.h"

static bool counts(const struct meeting *meeting, const struct heat *heat)
{
    return heat->state == HEAT_DONE && heat->stage != STAGE_PRACTICE && !heat_is_cut(meeting, heat);
}

static struct overall *row_of(struct overall *rows, size_t count, int64_t driver)
{
    for (size_t i = 0; i < count; i++)
        if (rows[i].participant->driver.id == driver)
            return &rows[i];
    return NULL;
}

static void count_result(struct overall *row, const struct meeting *meeting,
                         const struct heat *heat, const struct heat_result *result)
{
    row->is_marked |= result->is_marked;
    row->has_laps |= result->laps > 0;
    if (heat->stage == STAGE_FINALS)
        return;
    const bool is_qualifying = heat->stage == STAGE_QUALIFYING;
    int64_t *best_us = is_qualifying ? &row->qualifying_us : &row->best_us;
    if (result->best_us < *best_us)
        *best_us = result->best_us;
    tally_take(is_qualifying ? &row->qualifying : &row->rounds, heat->round,
               heat_score(meeting, heat, result));
    if (!is_qualifying && result->place > 0 && result->place < row->best_place)
        row->best_place = result->place;
}

static void count_final(struct overall *rows, size_t count, const struct meeting *meeting,
                        const struct heat *leg)
{
    struct final_order *order = final_order_of(meeting, leg->class_index, leg->round);
    for (size_t i = 0; i < order->count; i++) {
        struct overall *row = row_of(rows, count, order->finalists[i].driver);
        if (!row || row->final < leg->round)
            continue;
        row->final = leg->round;
        row->final_place = order->finalists[i].place;
        row->legs = order->finalists[i].legs;
    }
    free(order);
}

static int compare_scores(struct score one, struct score other)
{
    one.has_raced = other.has_raced;
    return score_compare(one, other);
}

static int compare_results(const struct overall *one, const struct overall *other,
                           const struct class_format *format)
{
    const bool by_points = format->stages[STAGE_HEATS].scoring == SCORE_POINTS;
    const struct overall *rows[] = {one, other};
    struct sort_keys keys[2];
    for (size_t i = 0; i < 2; i++)
        keys[i] = (struct sort_keys){{rows[i]->final,
                                      rows[i]->final_place ? rows[i]->final_place : INT_MAX,
                                      -rows[i]->rounds.total.count, rows[i]->rounds.total.time_us,
                                      by_points ? rows[i]->best_place : 0}};
    int order = sort_keys_compare(&keys[0], &keys[1]);
    if (order == 0)
        order = compare_scores(one->qualifying.total, other->qualifying.total);
    for (size_t i = 0; i < 2; i++)
        keys[i] = (struct sort_keys){{rows[i]->qualifying_us, rows[i]->best_us}};
    return order != 0 ? order : sort_keys_compare(&keys[0], &keys[1]);
}

static int compare_rows(const void *one, const void *other, void *format)
{
    const struct overall *first = one;
    const struct overall *second = other;
    const int order = compare_results(first, second, format);
    return order != 0 ? order
                      : strcmp(first->participant->driver.name, second->participant->driver.name);
}

static void rank(struct overall *rows, size_t count, const struct class_format *format)
{
    const struct stage_format *qualifying = &format->stages[STAGE_QUALIFYING],
                              *heats = &format->stages[STAGE_HEATS];
    for (size_t i = 0; i < count; i++) {
        tally_add_up(&rows[i].qualifying, qualifying->rounds, stage_counted(qualifying));
        tally_add_up(&rows[i].rounds, heats->rounds, stage_counted(heats));
    }
    qsort_r(rows, count, sizeof *rows, compare_rows, (void *)format);
    for (size_t i = 0; i < count; i++) {
        const bool is_tied = i > 0 && compare_results(&rows[i - 1], &rows[i], format) == 0;
        const struct entrant *driver = &rows[i].participant->driver;
        rows[i].position = is_tied ? rows[i - 1].position : (int)i + 1;
        rows[i].class_position = *driver->class_name != '\0';
        for (size_t ahead = 0; ahead < i; ahead++)
            rows[i].class_position += rows[ahead].position < rows[i].position &&
                                      share_a_class(&rows[ahead].participant->driver, driver);
    }
}

struct overall *overall_of(const struct meeting *meeting, size_t class_index,
                           enum overall_order order, size_t *count)
{
    struct overall *rows = xcalloc(meeting->participant_count + 1, sizeof *rows);
    *count = 0;
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (meeting->participants[i].class_index == class_index)
            rows[(*count)++] = (struct overall){.participant = &meeting->participants[i],
                                                .best_place = INT_MAX,
                                                .qualifying_us = NO_TIME,
                                                .best_us = NO_TIME,
                                                .final = INT_MAX};
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        if (heat->class_index != class_index)
            continue;
        for (size_t j = 0; counts(meeting, heat) && j < heat->result_count; j++) {
            struct overall *row = row_of(rows, *count, heat->results[j].driver);
            if (row)
                count_result(row, meeting, heat, &heat->results[j]);
        }
        if (order == OVERALL_RESULT && heat->stage == STAGE_FINALS && heat->number == 0)
            count_final(rows, *count, meeting, heat);
    }
    rank(rows, *count, &meeting->classes[class_index].format);
    return rows;
}

bool overall_is_provisional(const struct meeting *meeting)
{
    bool is_provisional = false;
    for (size_t i = 0; i < meeting->heat_count; i++)
        for (size_t j = 0;
             counts(meeting, &meeting->heats[i]) && j < meeting->heats[i].result_count; j++)
            is_provisional |= meeting->heats[i].results[j].is_marked;
    return is_provisional;
}

char *overall_final_text(char out[static OVERALL_TEXT_SIZE], const struct overall *row)
{
    out[0] = '\0';
    if (row->final < 26)
        text_format(out, OVERALL_TEXT_SIZE, "%c", 'A' + row->final);
    else if (row->final != INT_MAX)
        text_format(out, OVERALL_TEXT_SIZE, "%d/", row->final + 1);
    return row->final_place ? text_append(out, OVERALL_TEXT_SIZE, "%d", row->final_place) : out;
}
