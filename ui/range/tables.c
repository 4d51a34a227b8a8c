/* The list of shots, and the table of clubs with their means, spreads and gaps. */
#include "ui/range/view.h"

#include <stdlib.h>

#include "src/base/clock.h"
#include "src/golf/shape.h"
#include "src/golf/stats.h"

enum source {
    SHOW_FIGURE, /* of a shot, or a club's mean */
    SHOW_SPREAD,
    SHOW_NUMBER,
    SHOW_TIME,
    SHOW_PLAYER,
    SHOW_CLUB,
    SHOW_REMARK,
    SHOW_GAP,
    SHOW_BAR,
};

struct source_column {
    struct column column;
    enum source source;
    enum golf_figure figure;
};

#define NUMBERS(title, width, dispensable) \
    {                                      \
        title, width, 0, true, dispensable \
    }

static const struct source_column list_columns[] = {
    {NUMBERS("#", 3, 0), SHOW_NUMBER, 0},
    {{"Time", 5, 0, false, 6}, SHOW_TIME, 0},
    {{"Player", 8, 16, false, 2}, SHOW_PLAYER, 0},
    {{"Club", 4, 10, false, 0}, SHOW_CLUB, 0},
    {NUMBERS("Carry", 5, 0), SHOW_FIGURE, FIGURE_CARRY},
    {NUMBERS("~Total", 6, 4), SHOW_FIGURE, FIGURE_TOTAL},
    {NUMBERS("Side", 6, 1), SHOW_FIGURE, FIGURE_LATERAL},
    {NUMBERS("Ball", 5, 0), SHOW_FIGURE, FIGURE_BALL_SPEED},
    {NUMBERS("Launch", 6, 1), SHOW_FIGURE, FIGURE_LAUNCH},
    {NUMBERS("Start", 6, 7), SHOW_FIGURE, FIGURE_DIRECTION},
    {NUMBERS("Spin", 5, 1), SHOW_FIGURE, FIGURE_SPIN},
    {NUMBERS("Axis", 6, 5), SHOW_FIGURE, FIGURE_SPIN_AXIS},
    {NUMBERS("Height", 6, 10), SHOW_FIGURE, FIGURE_HEIGHT},
    {NUMBERS("Swing", 5, 3), SHOW_FIGURE, FIGURE_CLUB_SPEED},
    {NUMBERS("Smash", 5, 8), SHOW_FIGURE, FIGURE_SMASH},
    {NUMBERS("Attack", 6, 9), SHOW_FIGURE, FIGURE_ATTACK},
    {NUMBERS("Path", 6, 9), SHOW_FIGURE, FIGURE_PATH},
    {NUMBERS("Face", 6, 9), SHOW_FIGURE, FIGURE_FACE},
    {{"Shape", 9, 0, false, 0}, SHOW_REMARK, 0},
};

static const struct source_column club_columns[] = {
    {{"Club", 8, 14, false, 0}, SHOW_CLUB, 0},
    {NUMBERS("Shots", 5, 0), SHOW_NUMBER, 0},
    {NUMBERS("Carry", 5, 0), SHOW_FIGURE, FIGURE_CARRY},
    {NUMBERS("SD", 4, 0), SHOW_SPREAD, FIGURE_CARRY},
    {NUMBERS("Gap", 5, 0), SHOW_GAP, FIGURE_CARRY},
    {NUMBERS("~Total", 6, 3), SHOW_FIGURE, FIGURE_TOTAL},
    {NUMBERS("Side", 6, 1), SHOW_FIGURE, FIGURE_LATERAL},
    {NUMBERS("SD", 4, 1), SHOW_SPREAD, FIGURE_LATERAL},
    {NUMBERS("Ball", 5, 2), SHOW_FIGURE, FIGURE_BALL_SPEED},
    {NUMBERS("SD", 4, 7), SHOW_SPREAD, FIGURE_BALL_SPEED},
    {NUMBERS("Launch", 6, 4), SHOW_FIGURE, FIGURE_LAUNCH},
    {NUMBERS("SD", 4, 7), SHOW_SPREAD, FIGURE_LAUNCH},
    {NUMBERS("Spin", 5, 4), SHOW_FIGURE, FIGURE_SPIN},
    {NUMBERS("SD", 4, 7), SHOW_SPREAD, FIGURE_SPIN},
    {NUMBERS("Swing", 5, 6), SHOW_FIGURE, FIGURE_CLUB_SPEED},
    {NUMBERS("Smash", 5, 6), SHOW_FIGURE, FIGURE_SMASH},
    {{"Carry", 10, 40, false, 5}, SHOW_BAR, FIGURE_CARRY},
};

static void draw_table(struct table *table, struct area area, const struct source_column *sources,
                       struct table_content content)
{
    struct column columns[TABLE_COLUMN_LIMIT];
    for (size_t i = 0; i < content.column_count; i++)
        columns[i] = sources[i].column;
    content.columns = columns;
    table_draw(table, area, &content);
}

static void draw_units(struct area line, const char *before, enum golf_units units)
{
    draw_format(line, 0, 1, STYLE_FAINT, "%s in %s, %s, deg and rpm; ~ is an estimate", before,
                golf_unit(GOLF_DISTANCE, units)->name, golf_unit(GOLF_SPEED, units)->name);
}

static const char *remark(const struct golf_shot *shot)
{
    if (shot->reading == READING_NONE)
        return "no read";
    if (shot->left_out)
        return "left out";
    if (golf_shot_is_short_game(shot) && shot->reading != READING_ESTIMATE)
        return golf_mode_names[shot->mode];
    return shot->reading == READING_ESTIMATE ? "estimate" : golf_shape(shot);
}

static void fill_shot(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct range_view *view = context;
    const struct golf_shot *shot = &range_shots(view->range)->items[view->listed[row]];
    const enum golf_figure figure = list_columns[column].figure;
    char value[FIGURE_TEXT_SIZE];
    cell->style = golf_shot_counts(shot, shot->player) ? STYLE_PLAIN : STYLE_FAINT;
    if (range_is_marked(&view->marks, shot))
        cell->style = STYLE_STRONG;
    switch (list_columns[column].source) {
    case SHOW_NUMBER:
        if (shot->number > 0)
            cell_format(cell, "%s%d", range_is_marked(&view->marks, shot) ? "*" : "", shot->number);
        break;
    case SHOW_TIME:
        format_date(cell->text, "%H:%M", shot->wall_us);
        break;
    case SHOW_PLAYER:
        cell_format(cell, "%s", shot->player);
        break;
    case SHOW_CLUB:
        golf_club_code(cell->text, &shot->club);
        break;
    case SHOW_REMARK:
        cell_format(cell, "%s", remark(shot));
        break;
    default:
        figure_format(value, figure, shot->figures[figure], range_choices(view->range)->units);
        cell_format(cell, "%s%s", figure == FIGURE_SPIN && shot->spin_is_modelled ? "~" : "",
                    value);
    }
}

void range_draw_list(void *state, struct area area)
{
    struct range_view *view = state;
    draw_units(area_take_bottom(&area, 1), "Newest first,", range_choices(view->range)->units);
    draw_table(&view->list, area, list_columns,
               (struct table_content){.column_count = COUNT_OF(list_columns),
                                      .row_count = view->listed_count,
                                      .fill = fill_shot,
                                      .context = view});
}

struct means {
    struct golf_day_stats day;
    enum golf_units units;
};

static void fill_club(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct means *means = context;
    const struct golf_club_stats *stats = &means->day.clubs[row];
    const enum golf_figure figure = club_columns[column].figure;
    const struct golf_spread *spread = &stats->figures[figure];
    switch (club_columns[column].source) {
    case SHOW_CLUB:
        if (stats->is_short_game ||
            text_width(golf_club_name(cell->text, &stats->club)) > cell->width)
            golf_club_code(cell->text, &stats->club);
        if (stats->is_short_game)
            text_append(cell->text, sizeof cell->text, " chips");
        break;
    case SHOW_NUMBER:
        cell_format(cell, "%d", stats->count);
        break;
    case SHOW_SPREAD:
        figure_format_plain(cell->text, figure, golf_deviation(spread), means->units);
        break;
    case SHOW_GAP:
        figure_format(cell->text, figure, stats->gap_m, means->units);
        break;
    case SHOW_BAR:
        if (spread->mean > 0)
            cell_gauge(cell, spread->mean / means->day.clubs[0].figures[figure].mean);
        break;
    default:
        figure_format(cell->text, figure, spread->mean, means->units);
    }
}

void range_draw_clubs(void *state, struct area area)
{
    struct range_view *view = state;
    const char *player = range_view_selected(view)->player;
    struct means means = {.units = range_choices(view->range)->units};
    char title[FIELD_SIZE];
    uint64_t shown = 0;
    for (size_t i = 0; i < COUNT_OF(club_columns); i++)
        shown |= FIGURE_BIT(club_columns[i].figure);
    means.day = golf_day_stats(range_shots(view->range), player, shown);
    view->club_count = means.day.count;
    draw_units(area_take_bottom(&area, 1),
               text_format(title, sizeof title, "Means for %s,", player), means.units);
    draw_table(&view->clubs, area, club_columns,
               (struct table_content){.column_count = COUNT_OF(club_columns),
                                      .row_count = view->club_count,
                                      .fill = fill_club,
                                      .context = &means});
    free(means.day.clubs);
}
