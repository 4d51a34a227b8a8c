/* A shot's figures: the chosen few in large digits, and all of them in columns. */
#include "ui/range/scene.h"

#include "src/base/text.h"
#include "ui/widgets/big_text.h"

#include <string.h>

enum {
    FIGURE_COLUMNS = 26,
    LABEL_COLUMNS = 13,
    BIG_ROW_SIZE = 2048
};

/* The size of the digits is set by this, so that it does not jump from shot to shot. */
#define USUAL_FIGURE "888.8"

static const char *value_text(char out[static FIGURE_TEXT_SIZE], const struct range_scene *scene,
                              enum golf_figure figure)
{
    return figure_format(out, figure, scene->shot ? scene->shot->figures[figure] : NAN,
                         scene->choices->units);
}

static bool is_estimate(const struct range_scene *scene, enum golf_figure figure)
{
    return scene->shot ? golf_shot_estimates(scene->shot, figure)
                       : figure_info(figure)->form == FORM_ESTIMATE;
}

void range_draw_big_text(struct area area, const char *text, int scale, enum style style)
{
    char line[BIG_ROW_SIZE];
    if (scale == 0)
        draw_centred(area, 0, style, text);
    area = area_centred(area, big_text_rows(scale), big_text_columns(text, scale));
    for (int row = 0; row < area.height; row++)
        draw_text(area, row, 0, style,
                  big_text_row(line, sizeof line, text, scale, row, area.theme->unicode));
}

static void draw_figure(struct area line, const struct range_scene *scene, enum golf_figure figure)
{
    char value[FIGURE_TEXT_SIZE], marked[FIGURE_TEXT_SIZE + 1];
    draw_text(line, 0, 1, STYLE_PLAIN, figure_info(figure)->label);
    if (!*value_text(value, scene, figure))
        return;
    text_format(marked, sizeof marked, "%s%s", is_estimate(scene, figure) ? "~" : "", value);
    const int end = draw_format(line, 0, LABEL_COLUMNS, STYLE_STRONG, "%7s", marked);
    draw_text(line, 0, end + 1, STYLE_FAINT, figure_unit(figure, scene->choices->units)->name);
}

void range_draw_big_cell(struct area cell, const char *label, const char *value, int scale,
                         enum style style)
{
    const int fitting = big_text_fit(value, big_text_rows(scale), cell.width - 2);
    cell = area_centred(cell, 1 + big_text_rows(scale) + (scale == 0), cell.width);
    draw_centred(area_take_top(&cell, 1), 0, STYLE_HEADING, label);
    if (*value)
        range_draw_big_text(cell, value, fitting, style);
}

static void draw_big_figure(struct area cell, const struct range_scene *scene,
                            enum golf_figure figure, int scale)
{
    char value[FIGURE_TEXT_SIZE], label[64];
    text_format(label, sizeof label, "%s %s%s", figure_info(figure)->label,
                figure_unit(figure, scene->choices->units)->name,
                is_estimate(scene, figure) ? " (estimate)" : "");
    range_draw_big_cell(cell, label, value_text(value, scene, figure), scale,
                        is_estimate(scene, figure) ? STYLE_CAUTION : STYLE_STRONG);
}

static int scale_in_grid(struct area area, int count, int across)
{
    const int down = (count + across - 1) / across;
    const int columns = area.width / across;
    int scale = big_text_fit(USUAL_FIGURE, area.height / down - 1, columns - 3);
    /* Two figures must stand further apart than the digits of one. */
    while (scale > 0 && big_text_columns(USUAL_FIGURE, scale) + 2 * scale > columns)
        scale--;
    return scale;
}

void range_draw_big_figures(struct area area, const struct range_scene *scene)
{
    const struct figure_list *big = &scene->choices->big;
    int across = big->count;
    for (int other = big->count - 1; other > 0; other--)
        if (scale_in_grid(area, big->count, other) > scale_in_grid(area, big->count, across))
            across = other;
    const int rows = area.height / ((big->count + across - 1) / across);
    const int columns = area.width / across;
    const int scale = scale_in_grid(area, big->count, across);
    struct area row = area;
    if (scale == 0 && area.height >= big->count) {
        for (int i = 0; i < big->count; i++)
            draw_figure(area_take_top(&area, 1), scene, big->figures[i]);
        return;
    }
    for (int i = 0; i < big->count; i++) {
        if (i % across == 0)
            row = area_take_top(&area, rows);
        draw_big_figure(area_take_left(&row, columns), scene, big->figures[i], scale);
    }
}

static int figures_across(int width)
{
    return width > FIGURE_COLUMNS ? width / FIGURE_COLUMNS : 1;
}

static bool is_shown(const struct range_scene *scene, enum golf_figure figure)
{
    return figure < FIGURE_USUAL_COUNT || (scene->shot && !isnan(scene->shot->figures[figure]));
}

int range_figure_rows(const struct range_scene *scene, int width)
{
    int count = 0;
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        count += is_shown(scene, figure);
    return (count + figures_across(width) - 1) / figures_across(width);
}

static bool is_big(const struct figure_list *big, enum golf_figure figure)
{
    for (int i = 0; i < big->count; i++)
        if (big->figures[i] == figure)
            return true;
    return false;
}

/* What says least goes first when room is short. */
static bool is_minor(enum golf_figure figure)
{
    return figure == FIGURE_BACKSPIN || figure == FIGURE_SIDESPIN || figure == FIGURE_FLIGHT_TIME ||
           figure == FIGURE_CLUB_SPEED_AFTER;
}

void range_draw_figures(struct area area, const struct range_scene *scene)
{
    const bool all_fit = area.height >= range_figure_rows(scene, area.width);
    const int width = area.width / figures_across(area.width);
    struct area column = {0};
    for (int figure = 0; figure < FIGURE_COUNT; figure++) {
        if (!is_shown(scene, figure) ||
            (!all_fit && (is_minor(figure) || is_big(&scene->choices->big, figure))))
            continue;
        if (column.height == 0 && area.width < width)
            break;
        if (column.height == 0)
            column = area_take_left(&area, width);
        draw_figure(area_take_top(&column, 1), scene, figure);
    }
}
