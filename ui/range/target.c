/* The Target page: the distance to hit, how the last ball did, and earlier scores. */
#include "ui/range/view.h"

#include <math.h>
#include <string.h>

#include "src/base/text.h"
#include "src/export/golf/history.h"
#include "ui/range/scene.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/big_text.h"
#include "ui/widgets/text_table.h"

#define USUAL_FIGURE "888"

enum {
    CELL_COUNT = 3,
    LEAST_DIGIT_ROWS = 8
};

static char *distance_text(char out[static FIGURE_TEXT_SIZE], double metres,
                           const struct golf_unit *unit)
{
    const double value = metres * unit->factor;
    return value >= 0 ? text_format(out, FIGURE_TEXT_SIZE, "%.*f", value < 9.95, value)
                      : text_copy(out, FIGURE_TEXT_SIZE, "");
}

static void draw_standing(struct area line, const struct drill_result *result,
                          const struct golf_aim *aim)
{
    char text[FIELD_SIZE];
    if (aim->target_m == 0)
        text_format(text, sizeof text, "%s: %s is over", result->player, result->aim.drill_name);
    else if (aim->drill_balls > 0)
        text_format(text, sizeof text, "%s: ball %d of %d", result->player, result->balls + 1,
                    aim->drill_balls);
    else
        text_format(text, sizeof text, "%s: ball %d", result->player, result->balls + 1);
    if (result->balls > 0)
        text_append(text, sizeof text, ", mean score %.1f", result->score_sum / result->balls);
    draw_centred(line, 0, STYLE_STRONG, text);
}

void range_draw_aim(const struct range_view *view, struct area area)
{
    const struct golf_unit *unit = golf_unit(GOLF_DISTANCE, range_choices(view->range)->units);
    const struct drill_result *result = range_drill_result(view->range);
    const struct golf_aim aim = range_aim(view->range);
    const struct golf_shot *last = range_latest(view->range);
    const int64_t drill_us = aim.target_m > 0 ? aim.drill_us : result->aim.drill_us;
    const bool has_last = last && last->aim.drill_us == drill_us;
    const double score = has_last ? golf_score(last) : NAN;
    char label[FIELD_SIZE], value[FIGURE_TEXT_SIZE];
    draw_standing(area_take_bottom(&area, 1), result, &aim);

    const int width = area.width / CELL_COUNT;
    const int scale = big_text_fit(USUAL_FIGURE, area.height - 1, width - 4);
    range_draw_big_cell(
        area_take_left(&area, width), text_format(label, sizeof label, "Target %s", unit->name),
        distance_text(value, aim.target_m > 0 ? aim.target_m : NAN, unit), scale, STYLE_STRONG);
    if (has_last && isnan(score)) {
        advice_draw(area, "That ball was not measured.\n\nHit again.");
        return;
    }
    range_draw_big_cell(
        area_take_left(&area, width), text_format(label, sizeof label, "Last miss %s", unit->name),
        distance_text(value, has_last ? golf_miss_m(last) : NAN, unit), scale, STYLE_STRONG);
    range_draw_big_cell(area, "Last score",
                        has_last ? text_format(value, sizeof value, "%.0f", score) : "", scale,
                        STYLE_GOOD);
}

bool range_has_aim(const struct range_view *view)
{
    const struct drill_result *result = range_drill_result(view->range);
    return range_aim(view->range).target_m > 0 ||
           (result->balls > 0 && strcmp(result->player, range_choices(view->range)->player) == 0);
}

static void draw(void *state, struct area area)
{
    struct range_view *view = state;
    const struct golf_history *history =
        range_history(&view->history, view->range, &view->period, NULL);
    const int spare = area.height - LEAST_DIGIT_ROWS;
    view->row_count = 0;
    if (history && history->drill_count > 0 && spare > 1)
        view->row_count = table_draw_text(
            &view->rows, area_take_bottom(&area, spare < area.height / 3 ? spare : area.height / 3),
            drills_table(history, 1, range_choices(view->range)->units, FOR_PEOPLE));
    if (range_has_aim(view))
        range_draw_aim(view, area);
    else
        advice_draw(area, "Press Enter to set a target, or to start a test of called distances.");
}

enum {
    KIND_FIELD,
    DISTANCES_FIELD,
    BALLS_FIELD
};

static const char *const kinds[] = {"one target",  "wedges",  "approach",
                                    "my own test", "nothing", NULL};

static bool read_drill(struct drill *drill, const struct dialog *dialog, enum golf_units units,
                       struct error *error)
{
    enum {
        ONE_TARGET,
        OWN_TEST = 3,
        NOTHING,
        MOST_BALLS = 50
    };
    const size_t kind = field_choice(&dialog->fields[KIND_FIELD]);
    char distances_text[FIELD_SIZE], balls_text[FIELD_SIZE];
    const char *distances = field_text(distances_text, &dialog->fields[DISTANCES_FIELD]);
    int64_t balls;
    if (kind == NOTHING)
        return true;
    if (kind == ONE_TARGET)
        return drill_of_target(drill, distances, units, error);
    if (!text_to_integer(field_text(balls_text, &dialog->fields[BALLS_FIELD]), &balls) ||
        balls < 1 || balls > MOST_BALLS)
        return fail_with(error, "A test has 1 to %d balls at each distance.", MOST_BALLS);
    return drill_of_test(drill, kind == OWN_TEST ? distances : kinds[kind], (int)balls, units,
                         error);
}

static bool accept(void *context, const struct dialog *dialog, struct error *error)
{
    struct range_view *view = context;
    struct drill drill = {0};
    if (!read_drill(&drill, dialog, range_choices(view->range)->units, error))
        return false;
    range_start_drill(view->range, &drill);
    view->page = PAGE_TARGET;
    view->rows = (struct table){0};
    return true;
}

void range_ask_target(void *state)
{
    struct range_view *view = state;
    const bool is_metric = range_choices(view->range)->units == GOLF_METRIC;
    struct dialog *dialog = dialog_new("Target or test", "", accept, view);
    dialog_add_choice(dialog, "Aim at", kinds, kinds[0])->hint =
        "The wedges test calls 30 to 90, and the approach test 60 to 180.";
    dialog_add_text(dialog, is_metric ? "Distance, m" : "Distance, yd", "100")->hint =
        "For your own test, list them: 50,70,90. A putt can be 12ft.";
    dialog_add_text(dialog, "Balls each", "3")->hint = "At each distance of a test.";
    shell_open_dialog(view->shell, dialog);
}

static void add_keys(void *state, struct key_list *list)
{
    (void)state;
    static const struct key_use uses[] = {
        {ACTION_OPEN, "target", "set a target, start a test, or stop", range_ask_target},
        {ACTION_EXPORT, NULL, "write the scores as CSV", range_ask_export},
        {0},
    };
    key_list_add(list, uses);
}

static bool step(void *state, enum action action)
{
    struct range_view *view = state;
    return table_move(&view->rows, action, view->row_count);
}

const struct page range_target_page = {"Target", draw, add_keys, step};
