/* The list of shots, and the table of clubs with their means, spreads and gaps. */
#include "ui/range/view.h"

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
    {{"Club", 4, 0, false, 0}, SHOW_CLUB, 0},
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
    return shot->reading == READING_ESTIMATE ? "estimate" : golf_shape(shot);
}

static void fill_shot(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct range_view *view = context;
    const struct golf_shot *shot = &range_shots(view->range)->items[view->listed[row]];
    const enum golf_figure figure = list_columns[column].figure;
    cell->style = golf_shot_counts(shot, shot->player) ? STYLE_PLAIN : STYLE_FAINT;
    switch (list_columns[column].source) {
    case SHOW_NUMBER:
        if (shot->number > 0)
            cell_format(cell, "%d", shot->number);
        break;
    case SHOW_TIME:
        format_date(cell->text, "%H:%M", shot->wall_us);
        break;
    case SHOW_PLAYER:
        cell_format(cell, "%s", shot->player);
        break;
    case SHOW_CLUB:
        cell_format(cell, "%s", shot->club->code);
        break;
    case SHOW_REMARK:
        cell_format(cell, "%s", remark(shot));
        break;
    default:
        figure_format(cell->text, figure, shot->figures[figure], range_choices(view->range)->units);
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

struct bag {
    struct golf_gapping gapping;
    enum golf_units units;
};

static void fill_club(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct bag *bag = context;
    const struct golf_club_stats *stats = &bag->gapping.clubs[row];
    const enum golf_figure figure = club_columns[column].figure;
    const struct golf_spread *spread = &stats->figures[figure];
    switch (club_columns[column].source) {
    case SHOW_CLUB:
        cell_format(cell, "%s",
                    text_width(stats->club->name) <= cell->width ? stats->club->name
                                                                 : stats->club->code);
        break;
    case SHOW_NUMBER:
        cell_format(cell, "%d", stats->count);
        break;
    case SHOW_SPREAD:
        figure_format_plain(cell->text, figure, spread->deviation, bag->units);
        break;
    case SHOW_GAP:
        figure_format(cell->text, figure, stats->gap_m, bag->units);
        break;
    case SHOW_BAR:
        if (spread->mean > 0)
            cell_gauge(cell, spread->mean / bag->gapping.clubs[0].figures[figure].mean);
        break;
    default:
        figure_format(cell->text, figure, spread->mean, bag->units);
    }
}

void range_draw_clubs(void *state, struct area area)
{
    struct range_view *view = state;
    const char *player = range_view_selected(view)->player;
    struct bag bag = {.units = range_choices(view->range)->units};
    char title[FIELD_SIZE];
    uint64_t shown = 0;
    for (size_t i = 0; i < COUNT_OF(club_columns); i++)
        shown |= FIGURE_BIT(club_columns[i].figure);
    golf_gapping(&bag.gapping, range_shots(view->range), player, shown);
    view->club_count = bag.gapping.count;
    draw_units(area_take_bottom(&area, 1),
               text_format(title, sizeof title, "Means for %s,", player), bag.units);
    draw_table(&view->clubs, area, club_columns,
               (struct table_content){.column_count = COUNT_OF(club_columns),
                                      .row_count = view->club_count,
                                      .fill = fill_club,
                                      .context = &bag});
}
