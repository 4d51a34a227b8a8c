#include "src/race/overall.h"

#include "src/base/text.h"
#include "src/race/standings.h"

#include <limits.h>
#include <string.h>

static void count_result(struct overall *row, const struct meeting *meeting,
                         const struct heat *heat, const struct heat_result *result)
{
    row->is_marked |= result->is_marked && heat->stage != STAGE_PRACTICE;
    if (heat->stage == STAGE_QUALIFYING && result->best_us < row->qualifying_us)
        row->qualifying_us = result->best_us;
    if (heat->stage != STAGE_HEATS)
        return;
    if (result->best_us < row->best_us)
        row->best_us = result->best_us;
    const bool is_placed = result->place > 0 && result->place <= HEAT_SEAT_LIMIT;
    const int points = is_placed ? meeting->format.points[result->place - 1] : 0;
    /* One who stood in for another has raced twice in the round, and keeps the better. */
    if (points > row->round_points[heat->round])
        row->round_points[heat->round] = points;
    if (is_placed && result->place < row->best_place)
        row->best_place = result->place;
}

static void add_up(struct overall *row, const struct meeting_format *format)
{
    const int rounds = format->stages[STAGE_HEATS].rounds;
    for (int round = 0; round < rounds; round++) {
        const int points = row->round_points[round];
        int better = 0;
        for (int other = 0; other < rounds; other++)
            better += row->round_points[other] > points ||
                      (other < round && row->round_points[other] == points);
        row->is_dropped[round] = better >= rounds - format->dropped_rounds;
        if (!row->is_dropped[round] && points > 0)
            row->points += points;
    }
}

static struct overall row_of(const struct meeting *meeting, const struct participant *participant,
                             enum overall_order order)
{
    struct overall row = {.participant = participant,
                          .best_place = INT_MAX,
                          .qualifying_us = NO_TIME,
                          .best_us = NO_TIME,
                          .final = INT_MAX};
    for (int round = 0; round < ROUND_LIMIT; round++)
        row.round_points[round] = NOT_RACED;
    for (size_t i = 0; i < meeting->heat_count; i++) {
        const struct heat *heat = &meeting->heats[i];
        const int64_t id = participant->driver.id;
        const struct heat_result *result =
            heat->state == HEAT_DONE ? heat_result_of(heat, id) : NULL;
        if (result)
            count_result(&row, meeting, heat, result);
        if (order == OVERALL_RESULT && heat->stage == STAGE_FINALS &&
            (result || heat_seat_of(heat, id) >= 0)) {
            row.final = heat->round;
            row.final_place = result ? result->place : 0;
        }
    }
    add_up(&row, &meeting->format);
    return row;
}

static int compare_results(const struct overall *one, const struct overall *other)
{
    const struct overall *rows[] = {one, other};
    struct sort_keys keys[2];
    for (size_t i = 0; i < 2; i++)
        keys[i] = (struct sort_keys){
            {rows[i]->final, rows[i]->final_place ? rows[i]->final_place : INT_MAX,
             -rows[i]->points, rows[i]->best_place, rows[i]->qualifying_us, rows[i]->best_us}};
    return sort_keys_compare(&keys[0], &keys[1]);
}

static int compare_rows(const void *one, const void *other)
{
    const struct overall *first = one;
    const struct overall *second = other;
    int order = compare_results(first, second);
    return order != 0 ? order
                      : strcmp(first->participant->driver.name, second->participant->driver.name);
}

struct overall *overall_of(const struct meeting *meeting, enum overall_order order)
{
    const size_t count = meeting->participant_count;
    struct overall *rows = xcalloc(count + 1, sizeof *rows);
    for (size_t i = 0; i < count; i++)
        rows[i] = row_of(meeting, &meeting->participants[i], order);
    qsort(rows, count, sizeof *rows, compare_rows);
    for (size_t i = 0; i < count; i++) {
        const bool is_tied = i > 0 && compare_results(&rows[i - 1], &rows[i]) == 0;
        const struct entrant *driver = &rows[i].participant->driver;
        rows[i].position = is_tied ? rows[i - 1].position : (int)i + 1;
        rows[i].class_position = *driver->class_name != '\0';
        for (size_t ahead = 0; ahead < i; ahead++)
            rows[i].class_position += rows[ahead].position < rows[i].position &&
                                      share_a_class(&rows[ahead].participant->driver, driver);
    }
    return rows;
}

bool overall_is_provisional(const struct meeting *meeting)
{
    bool is_provisional = false;
    for (size_t i = 0; i < meeting->participant_count; i++)
        is_provisional |= row_of(meeting, &meeting->participants[i], OVERALL_RESULT).is_marked;
    return is_provisional;
}

char *overall_round_text(char out[static OVERALL_TEXT_SIZE], const struct overall *row, int round)
{
    if (row->round_points[round] == NOT_RACED)
        return text_copy(out, OVERALL_TEXT_SIZE, "");
    return text_format(out, OVERALL_TEXT_SIZE, row->is_dropped[round] ? "(%d)" : "%d",
                       row->round_points[round]);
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
