/* The Overall page: the event's points, round by round. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/race/overall.h"

#include <strings.h>

enum {
    PLACE,
    NUMBER,
    DRIVER,
    CLASS,
    FINAL,
    POINTS,
    QUALIFYING,
    BEST,
    FIRST_ROUND
};

static void fill(const void *context, size_t index, size_t column, struct cell *cell)
{
    const struct overall *row = (const struct overall *)context + index;
    const struct entrant *driver = &row->participant->driver;
    const int64_t lap_us = column == BEST ? row->best_us : row->qualifying_us;
    if (column == PLACE || column == POINTS) {
        cell_format(cell, "%d", column == PLACE ? row->position : row->points);
        cell->style = STYLE_STRONG;
    } else if (column == NUMBER) {
        cell_format(cell, "%s", driver->number);
    } else if (column == DRIVER) {
        cell_format(cell, "%s%s", driver->name, row->participant->has_left ? " (left)" : "");
    } else if (column == CLASS && row->class_position) {
        cell_format(cell, "%d %s", row->class_position, driver->class_name);
    } else if (column == FINAL) {
        overall_final_text(cell->text, row);
    } else if ((column == QUALIFYING || column == BEST) && lap_us != NO_TIME) {
        format_duration(cell->text, lap_us, 3);
    } else if (column >= FIRST_ROUND) {
        overall_round_text(cell->text, row, (int)column - FIRST_ROUND);
        cell->style = row->is_dropped[column - FIRST_ROUND] ? STYLE_FAINT : STYLE_PLAIN;
    }
}

static int by_class(const void *one, const void *other)
{
    const struct overall *first = one;
    const struct overall *second = other;
    int order =
        strcasecmp(first->participant->driver.class_name, second->participant->driver.class_name);
    return order != 0 ? order : first->position - second->position;
}

/* For free(). */
static struct overall *gather(const struct race_view *view, size_t *count)
{
    const struct meeting *meeting = view->control->meeting;
    struct overall *rows = overall_of(meeting, OVERALL_RESULT);
    *count = 0;
    for (size_t i = 0; i < meeting->participant_count; i++)
        if (race_entrant_matches(&rows[i].participant->driver, "", view->filter))
            rows[(*count)++] = rows[i];
    if (view->is_by_class)
        qsort(rows, *count, sizeof *rows, by_class);
    return rows;
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    if (!meeting) {
        advice_draw(area, "An event's points show here. Draw one in the Event view.");
        return;
    }
    const struct stage_format *stages = meeting->format.stages;
    const int rounds = stages[STAGE_HEATS].rounds;
    size_t count = 0;
    struct overall *rows = gather(view, &count);
    bool has_classes = false;
    for (size_t i = 0; i < count; i++)
        has_classes |= rows[i].class_position > 0;
    struct column columns[FIRST_ROUND + ROUND_LIMIT] = {
        [PLACE] = {"Pos", 3, 0, true, 0},
        [NUMBER] = {"No.", 4, 0, true, 4},
        [DRIVER] = {"Driver", 14, 30, false, 0},
        [CLASS] = {"Class", has_classes ? 8 : 0, 18, false, 1},
        [FINAL] = {"Final", stages[STAGE_FINALS].rounds ? 5 : 0, 0, false, 0},
        [POINTS] = {"Points", rounds ? 6 : 0, 0, true, 0},
        [QUALIFYING] = {"Qual.", stages[STAGE_QUALIFYING].rounds ? 8 : 0, 0, true, 3},
        [BEST] = {"Best", rounds ? 8 : 0, 0, true, 5},
    };
    char titles[ROUND_LIMIT][8];
    for (int round = 0; round < rounds; round++)
        columns[FIRST_ROUND + round] = (struct column){
            text_format(titles[round], sizeof *titles, "R%d", round + 1), 4, 0, true, 2};

    struct area line = area_take_top(&area, 1);
    int column = draw_text(line, 0, 1, STYLE_STRONG, meeting->format.name);
    draw_format(line, 0, column + 2, STYLE_PLAIN, "%s%s%s",
                meeting_is_over(meeting) ? "final standings" : "standings so far",
                overall_is_provisional(meeting) ? ", provisional" : "",
                meeting->format.dropped_rounds ? "; dropped rounds in brackets" : "");
    table_draw(
        &view->list, area,
        &(struct table_content){columns, FIRST_ROUND + (size_t)rounds, count, fill, rows, false});
    free(rows);
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    return meeting && table_move(&view->list, action, meeting->participant_count);
}

static void add_keys(void *state, struct key_list *list)
{
    const struct race_view *view = state;
    static const struct key_use uses[] = {
        {ACTION_EXPORT, "export", "write the whole event as HTML, CSV or JSON",
         race_open_meeting_export},
        {ACTION_SORT, "by class", "group by class, or not", race_toggle_by_class},
        {0},
    };
    if (view->control->meeting)
        key_list_add(list, uses);
}

const struct page race_overall_page = {"Overall", draw, add_keys, step};
