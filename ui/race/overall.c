/* The Overall page: a class's standings at the event, round by round. */
#include "ui/race/view.h"

#include <stdlib.h>
#include <strings.h>

#include "src/race/overall.h"

enum {
    PLACE,
    NUMBER,
    DRIVER,
    CLASS,
    FINAL,
    TOTAL,
    QUALIFYING,
    BEST,
    FIRST_ROUND
};

/* The rounds on show are those that decide: the heats, or without them the qualifying. */
struct overall_rows {
    const struct stage_format *stages;
    enum stage deciding;
    int legs;             /* on show, before the rounds */
    struct overall *rows; /* for free() */
    size_t count;
};

static void fill_round(const struct overall_rows *rows, const struct overall *row, int index,
                       struct cell *cell)
{
    const bool is_leg = index < rows->legs;
    const struct tally *rounds = rows->deciding == STAGE_HEATS ? &row->rounds : &row->qualifying;
    const struct tally *tally = is_leg ? &row->legs : rounds;
    const int round = is_leg ? index : index - rows->legs;
    stage_round_text(cell->text, &rows->stages[is_leg ? STAGE_FINALS : rows->deciding], tally,
                     round);
    cell->style = tally->is_dropped[round] ? STYLE_FAINT : STYLE_PLAIN;
}

static void fill(const void *context, size_t index, size_t column, struct cell *cell)
{
    const struct overall_rows *rows = context;
    const struct overall *row = &rows->rows[index];
    const struct entrant *driver = &row->participant->driver;
    cell->style = column == PLACE || column == TOTAL ? STYLE_STRONG : STYLE_PLAIN;
    if (column == PLACE)
        cell_format(cell, "%d", row->position);
    else if (column == NUMBER)
        cell_format(cell, "%s", driver->number);
    else if (column == DRIVER)
        cell_format(cell, "%s%s", driver->name, row->participant->has_left ? " (left)" : "");
    else if (column == CLASS && row->class_position)
        cell_format(cell, "%d %s", row->class_position, driver->class_name);
    else if (column == FINAL)
        overall_final_text(cell->text, row);
    else if (column == TOTAL)
        stage_total_text(cell->text, &rows->stages[STAGE_HEATS], &row->rounds);
    else if (column == QUALIFYING)
        stage_total_text(cell->text, &rows->stages[STAGE_QUALIFYING], &row->qualifying);
    else if (column == BEST && row->best_us != NO_TIME)
        format_duration(cell->text, row->best_us, 3);
    else if (column >= FIRST_ROUND)
        fill_round(rows, row, (int)column - FIRST_ROUND, cell);
}

static int by_class(const void *one, const void *other)
{
    const struct overall *first = one;
    const struct overall *second = other;
    int order =
        strcasecmp(first->participant->driver.class_name, second->participant->driver.class_name);
    return order != 0 ? order : first->position - second->position;
}

static struct overall_rows gather(struct race_view *view)
{
    const struct meeting *meeting = view->control->meeting;
    view->class_on_view %= meeting->class_count;
    const struct stage_format *stages = meeting->classes[view->class_on_view].format.stages;
    struct overall_rows rows = {.stages = stages,
                                .deciding = stages[STAGE_HEATS].rounds > 0 ? STAGE_HEATS
                                                                           : STAGE_QUALIFYING};
    size_t all;
    rows.rows = overall_of(meeting, view->class_on_view, OVERALL_RESULT, &all);
    for (size_t i = 0; i < all; i++) {
        if (rows.rows[i].legs.total.has_raced && stages[STAGE_FINALS].rounds > 1)
            rows.legs = stages[STAGE_FINALS].rounds;
        if (race_entrant_matches(&rows.rows[i].participant->driver, "", view->filter))
            rows.rows[rows.count++] = rows.rows[i];
    }
    if (view->is_by_class)
        qsort(rows.rows, rows.count, sizeof *rows.rows, by_class);
    return rows;
}

static void draw_table(struct race_view *view, const struct overall_rows *rows, struct area area)
{
    const struct stage_format *stages = rows->stages, *heats = &stages[STAGE_HEATS];
    const int rounds = rows->deciding == STAGE_HEATS || stages[rows->deciding].rounds > 1
                           ? stages[rows->deciding].rounds
                           : 0;
    bool has_classes = false;
    for (size_t i = 0; i < rows->count && !view->control->meeting->plan.classes_are_apart; i++)
        has_classes |= rows->rows[i].class_position > 0;
    struct column columns[FIRST_ROUND + 2 * ROUND_LIMIT] = {
        [PLACE] = {"Pos", 3, 0, true, 0},
        [NUMBER] = {"No.", 4, 0, true, 4},
        [DRIVER] = {"Driver", 14, 30, false, 0},
        [CLASS] = {"Class", has_classes ? 8 : 0, 18, false, 1},
        [FINAL] = {"Final", stages[STAGE_FINALS].rounds ? 5 : 0, 0, false, 0},
        [TOTAL] = {heats->scoring == SCORE_POINTS ? "Points" : "Total", heats->rounds ? 6 : 0, 0,
                   true, 0},
        [QUALIFYING] = {"Qual.", stages[STAGE_QUALIFYING].rounds ? 8 : 0, 0, true,
                        heats->rounds ? 3 : 0},
        [BEST] = {"Best", heats->rounds ? 8 : 0, 0, true, 5},
    };
    char titles[2 * ROUND_LIMIT][16];
    for (int i = 0; i < rows->legs + rounds; i++) {
        const char letter = rows->deciding == STAGE_HEATS ? 'R' : 'Q';
        const bool is_leg = i < rows->legs;
        text_format(titles[i], sizeof *titles, "%c%d", is_leg ? 'L' : letter,
                    (is_leg ? i : i - rows->legs) + 1);
        columns[FIRST_ROUND + i] = (struct column){titles[i], 4, 0, true, is_leg ? 1 : 2};
    }
    table_draw(&view->list, area,
               &(struct table_content){columns, FIRST_ROUND + (size_t)(rows->legs + rounds),
                                       rows->count, fill, rows, false});
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    if (!meeting) {
        advice_draw(area, "An event's points show here. Draw one in the Event view.");
        return;
    }
    const struct overall_rows rows = gather(view);
    const struct race_class *race_class = &meeting->classes[view->class_on_view];
    char text[FORMAT_TEXT_SIZE];
    text_format(text, sizeof text, "%s%s",
                meeting_is_over(meeting) ? "final standings" : "standings so far",
                overall_is_provisional(meeting) ? ", provisional" : "");
    race_draw_class_heading(&area, meeting->plan.name, race_class->name, view->class_on_view,
                            meeting->class_count, text);
    format_describe(text, &race_class->format);
    if (stage_counted(&rows.stages[rows.deciding]) < rows.stages[rows.deciding].rounds)
        text_append(text, sizeof text, " Dropped rounds are in brackets.");
    draw_text(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT, text);
    draw_table(view, &rows, area);
    free(rows.rows);
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    const struct meeting *meeting = view->control->meeting;
    if (!meeting)
        return false;
    const struct overall_rows rows = gather(view);
    free(rows.rows);
    return race_step_class(view, meeting->class_count, action) ||
           table_move(&view->list, action, rows.count);
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use uses[] = {
        {ACTION_EXPORT, "export", "write the whole event as HTML, CSV or JSON",
         race_open_meeting_export},
        {ACTION_INSERT, "to season", "add this event to a season", race_add_to_season},
        {ACTION_MORE, NULL, "scoring, a new or an earlier event, and seasons",
         race_open_meeting_menu},
        {0},
    };
    static const struct key_use mixed[] = {
        {ACTION_SORT, "by class", "group by class, or not", race_toggle_by_class}, {0}};
    const struct meeting *meeting = ((const struct race_view *)state)->control->meeting;
    if (!meeting)
        return;
    if (meeting->class_count > 1)
        key_list_add(list, race_class_keys);
    key_list_add(list, uses);
    if (!meeting->plan.classes_are_apart)
        key_list_add(list, mixed);
}

const struct page race_overall_page = {"Overall", draw, add_keys, step};
