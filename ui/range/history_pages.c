/* The pages about many days: gapping, the wedge matrix, and progress. */
#include "ui/range/view.h"

#include <math.h>
#include <string.h>

#include "src/base/text.h"
#include "src/export/golf/history.h"
#include "ui/widgets/advice.h"
#include "ui/widgets/plot.h"
#include "ui/widgets/text_table.h"

enum {
    CLUB_LIST_COLUMNS = 20
};

/* Draws the caption, or else why there is nothing to show. */
static const struct golf_history *begin_page(struct range_view *view, struct area *area,
                                             const char *what)
{
    char days[PERIOD_TEXT_SIZE], text[2 * ERROR_SIZE];
    struct error why;
    const struct golf_history *history =
        range_history(&view->history, view->range, &view->period, &why);
    view->row_count = 0;
    if (!history) {
        advice_draw(*area, text_format(text, sizeof text,
                                       "%s\n\nPress n for another player, [ or ] for another "
                                       "period,\nor i to import from FS Golf.",
                                       why.text));
        return NULL;
    }
    const struct area line = area_take_top(area, 1);
    const int end = draw_format(line, 0, 1, STYLE_STRONG, "%s, %s: %s", history->player,
                                period_text(days, &view->period), what);
    if (range_day(view->range)->unsaved_count > 0)
        draw_text(line, 0, end, STYLE_CAUTION, " (without what is not saved)");
    return history;
}

static const char *carry_caption(char out[static FIELD_SIZE], const struct range_view *view)
{
    return text_format(out, FIELD_SIZE, "median carry in %s",
                       figure_unit(FIGURE_CARRY, range_choices(view->range)->units)->name);
}

static void draw_gapping(void *state, struct area area)
{
    struct range_view *view = state;
    char caption[FIELD_SIZE];
    const struct golf_history *history = begin_page(view, &area, carry_caption(caption, view));
    if (!history)
        return;
    draw_format(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT,
                "The spread holds 6 shots in 10; few is under %d; ~ is an estimate",
                YARDAGE_FEW_BELOW);
    view->row_count =
        table_draw_text(&view->rows, area,
                        gapping_table(history, 1, range_choices(view->range)->units, FOR_PEOPLE));
}

static void draw_wedges(void *state, struct area area)
{
    struct range_view *view = state;
    char caption[FIELD_SIZE];
    const struct golf_history *history = begin_page(view, &area, carry_caption(caption, view));
    if (!history)
        return;
    draw_format(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT,
                "? is from under %d shots. Add part swings such as 56 3/4 to the bag, under a.",
                YARDAGE_FEW_BELOW);
    view->row_count =
        table_draw_text(&view->rows, area, wedge_table(history, range_choices(view->range)->units));
}

static void fill_club(const void *history, size_t row, size_t column, struct cell *cell)
{
    (void)column;
    golf_club_name(cell->text, &((const struct golf_history *)history)->clubs[row].club);
}

static void plot_progress(struct area area, const struct club_progress *progress,
                          enum golf_figure figure, enum golf_units units)
{
    const struct golf_unit *unit = figure_unit(figure, units);
    const int64_t today = civil_seconds(wall_clock_us()) / SECONDS_PER_DAY;
    char title[CLUB_TEXT_SIZE], note[FIELD_SIZE] = "", value[FIGURE_TEXT_SIZE],
                                date[TIME_TEXT_SIZE];
    struct plot plot = {
        .title = golf_club_name(title, &progress->club),
        .note = note,
        .x = {.name = "days ago", .unit = "", .min = INFINITY, .max = -INFINITY, .reversed = true},
        .y = {.name = figure_info(figure)->name,
              .unit = unit->name,
              .min = INFINITY,
              .max = -INFINITY,
              .ends = figure_info(figure)->form == FORM_SIDEWAYS ? "LR" : NULL},
    };
    const struct club_day *end =
        progress->day_count > 0 ? progress->days + progress->day_count : progress->days;
    for (const struct club_day *day = progress->days; day != end; day++) {
        if (isnan(day->medians[figure]))
            continue;
        plot_axis_include(&plot.x, (double)(today - day->day));
        plot_axis_include(&plot.y, day->medians[figure] * unit->factor);
        text_format(note, sizeof note, "%s on %s",
                    figure_format(value, figure, day->medians[figure], units),
                    format_civil_day(date, day->day * SECONDS_PER_DAY));
    }
    if (!*note) {
        advice_draw(area, "No full shot with this club has that figure.\n\nPress d for another.");
        return;
    }
    plot_axis_include(&plot.x, plot.x.min + 4); /* so that labels are whole days */
    const double margin = fmax((plot.y.max - plot.y.min) / 10, 2 * pow(10, -unit->decimals));
    plot.y.min -= margin;
    plot.y.max += margin;
    plot_open(&plot, area);
    struct plot_point last = {NAN, NAN};
    for (const struct club_day *day = progress->days; day != end; day++) {
        const struct plot_point point = {(double)(today - day->day),
                                         day->medians[figure] * unit->factor};
        if (isnan(point.y))
            continue;
        plot_line(&plot, last.x, last.y, point.x, point.y, LAYER_BEHIND);
        plot_mark(&plot, point.x, point.y, 'o', LAYER_FRONT);
        last = point;
    }
    plot_close(&plot);
}

static void draw_progress(void *state, struct area area)
{
    static const struct column columns[] = {{"Club", 8, CLUB_LIST_COLUMNS, false, 0}};
    struct range_view *view = state;
    const struct golf_history *history = begin_page(view, &area, "each day's median");
    if (!history)
        return;
    for (size_t i = 0; view->wants_club_in_hand && i < history->club_count; i++)
        if (golf_same_club(&history->clubs[i].club, &range_choices(view->range)->club))
            view->rows.cursor = i;
    view->wants_club_in_hand = false;
    view->row_count = history->club_count;
    if (view->rows.cursor >= view->row_count)
        view->rows.cursor = 0;
    table_draw(&view->rows,
               area_take_left(&area, area.width / 5 < CLUB_LIST_COLUMNS ? area.width / 5
                                                                        : CLUB_LIST_COLUMNS),
               &(struct table_content){columns, COUNT_OF(columns), history->club_count, fill_club,
                                       history, false});
    plot_progress(area, &history->clubs[view->rows.cursor], view->progress_figure,
                  range_choices(view->range)->units);
}

/* To the next longer (-1) or shorter (1) of the usual periods, which all end today. */
static void step_period(struct range_view *view, int direction)
{
    static const int64_t lengths[] = {365, 91, 28, 7, 1};
    const int64_t tomorrow = civil_seconds(wall_clock_us()) / SECONDS_PER_DAY + 1;
    const int64_t now_s = view->period.from_s;
    int64_t from_s = direction < 0 ? 0 : now_s;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        const int64_t other_s = (tomorrow - lengths[i]) * SECONDS_PER_DAY;
        if (direction < 0 ? other_s < now_s : other_s > now_s && from_s == now_s)
            from_s = other_s;
    }
    view->period = (struct period){.from_s = from_s};
}

static bool step(void *state, enum action action)
{
    struct range_view *view = state;
    if (action != ACTION_EARLIER && action != ACTION_LATER)
        return table_move(&view->rows, action, view->row_count);
    step_period(view, action == ACTION_EARLIER ? -1 : 1);
    return true;
}

static bool accept_period(void *context, const struct dialog *dialog, struct error *error)
{
    char since[FIELD_SIZE], until[FIELD_SIZE];
    struct period period;
    if (!period_parse(&period, field_text(since, &dialog->fields[0]),
                      field_text(until, &dialog->fields[1]), error))
        return false;
    ((struct range_view *)context)->period = period;
    return true;
}

static void ask_period(void *state)
{
    struct range_view *view = state;
    char date[TIME_TEXT_SIZE];
    struct dialog *dialog = dialog_new(
        "Period", "A day, a month or a year, such as 2026-06; or empty.", accept_period, view);
    dialog_add_text(dialog, "Since",
                    view->period.from_s ? format_civil_day(date, view->period.from_s) : "");
    dialog_add_text(dialog, "Until",
                    view->period.before_s ? format_civil_day(date, view->period.before_s - 1) : "");
    shell_open_dialog(view->shell, dialog);
}

static bool accept_figure(void *context, const struct dialog *dialog, struct error *error)
{
    (void)error;
    ((struct range_view *)context)->progress_figure =
        (enum golf_figure)field_choice(&dialog->fields[0]);
    return true;
}

static void ask_figure(void *state)
{
    struct range_view *view = state;
    const char *names[FIGURE_COUNT + 1] = {NULL};
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        names[figure] = figure_info(figure)->name;
    struct dialog *dialog = dialog_new("Progress", "", accept_figure, view);
    dialog_add_choice(dialog, "Figure", names, names[view->progress_figure]);
    shell_open_dialog(view->shell, dialog);
}

static void add_keys(void *state, struct key_list *list)
{
    static const struct key_use figure[] = {
        {ACTION_DIGITS, "figure", "choose the figure to plot", ask_figure}, {0}};
    static const struct key_use uses[] = {
        {ACTION_FILTER, "period", "choose the first and the last day", ask_period},
        {ACTION_EARLIER, "longer", "a longer period", NULL},
        {ACTION_LATER, "shorter", "a shorter period: a year, 13 weeks, 4 weeks, a week, today",
         NULL},
        {ACTION_EXPORT, "card", "write a yardage card to print, or the table as CSV",
         range_ask_export},
        {ACTION_IMPORT, "import", "import shots from FS Golf", range_ask_import},
        {0},
    };
    if (((const struct range_view *)state)->page == PAGE_PROGRESS)
        key_list_add(list, figure);
    key_list_add(list, uses);
}

const struct page range_gapping_page = {"Gapping", draw_gapping, add_keys, step};
const struct page range_wedges_page = {"Wedges", draw_wedges, add_keys, step};
const struct page range_progress_page = {"Progress", draw_progress, add_keys, step};
