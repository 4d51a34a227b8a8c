/* The Chart page: each car's place on the track at the end of each lap. */
#include "ui/race/view.h"

#include "src/race/standings.h"

enum {
    NAME_COLUMNS = 2,
    LAP_LIMIT = TABLE_COLUMN_LIMIT - NAME_COLUMNS,
    NAME_WIDTH = 20,
    LAP_WIDTH = 4
};

struct chart {
    const struct standing_rows *rows;
    int *places; /* [lap][car], from the lap before the first on show */
};

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct chart *chart = context;
    const size_t index = chart->rows->shown[row];
    const struct standing *standing = &chart->rows->all[index];
    if (column == 0) {
        cell_format(cell, standing->position ? "%d" : "-", standing->position);
    } else if (column == 1) {
        car_name(cell->text, standing->car);
    } else {
        const size_t cars = chart->rows->race->car_count;
        const int before = chart->places[(column - NAME_COLUMNS) * cars + index];
        const int place = chart->places[(column - NAME_COLUMNS + 1) * cars + index];
        const int move = before == 0 || place == before ? 0 : 1 + (place > before);
        cell->style = (const enum style[]){STYLE_PLAIN, STYLE_GOOD, STYLE_BAD}[move];
        if (place > 0)
            cell_format(cell, "%d%c", place, " +-"[move]);
    }
}

static void draw_chart(struct race_view *view, const struct race *race, struct area area)
{
    int count = (area.width - NAME_WIDTH - 6) / (LAP_WIDTH + 1 + (race->leader_laps > 999));
    count = count < LAP_LIMIT ? count : LAP_LIMIT;
    count = count < race->leader_laps ? count : race->leader_laps;
    if (view->chart_back > race->leader_laps - count)
        view->chart_back = race->leader_laps - count;
    const int32_t first = race->leader_laps - view->chart_back - count + 1;

    struct standing_rows rows = race_gather(view, race);
    struct chart chart = {&rows, xcalloc((size_t)(count + 1) * race->car_count, sizeof(int))};
    struct column columns[TABLE_COLUMN_LIMIT] = {{"Pos", 3, 0, true, 0},
                                                 {"Driver      lap:", NAME_WIDTH, 0, false, 0}};
    char titles[LAP_LIMIT][16];
    for (int i = first > 1 ? -1 : 0; i < count; i++)
        standings_at_lap(rows.all, race->car_count, first + i,
                         &chart.places[(size_t)(i + 1) * race->car_count]);
    for (int i = 0; i < count; i++)
        columns[NAME_COLUMNS + i] =
            (struct column){text_format(titles[i], sizeof *titles, "%d ", first + i),
                            LAP_WIDTH + (race->leader_laps > 999), 0, true, 0};
    draw_text(area_take_bottom(&area, 1), 0, 1, STYLE_FAINT,
              "Place on the track after each lap: + gained, - lost");
    table_draw(&view->standings, area,
               &(struct table_content){columns, NAME_COLUMNS + (size_t)count, rows.count, fill,
                                       &chart, false});
    free(chart.places);
    race_release(view, &rows);
}

static void draw(void *state, struct area area)
{
    struct race_view *view = state;
    const struct stored_race *stored = race_shown(view);
    if (stored)
        race_draw_banner(view, stored, area_take_top(&area, 1));
    if (stored && stored->race->leader_laps > 0)
        draw_chart(view, stored->race, area);
    else
        advice_draw(area, "The lap chart begins once a car has done a lap.");
}

static bool step(void *state, enum action action)
{
    struct race_view *view = state;
    const struct stored_race *stored = race_shown(view);
    if (action == ACTION_LEFT || action == ACTION_JUMP_LEFT)
        view->chart_back += action == ACTION_LEFT ? 1 : 10;
    else if (action == ACTION_RIGHT || action == ACTION_JUMP_RIGHT)
        view->chart_back -= action == ACTION_RIGHT ? 1 : 10;
    else
        return stored && race_move_in_standings(view, stored->race, action);
    if (view->chart_back < 0)
        view->chart_back = 0;
    return true;
}

static void add_keys(void *state, struct key_list *list)
{
    const struct race_view *view = state;
    static const struct key_use uses[] = {
        {ACTION_LEFT, "earlier", "earlier laps; H goes ten at a time", NULL},
        {ACTION_RIGHT, "later", "later laps; L goes ten at a time", NULL},
        {ACTION_EXPORT, "export", "write the result as HTML, CSV or JSON", race_export_shown},
        {0},
    };
    if (race_shown(view))
        key_list_add(list, uses);
    race_add_flag_keys(view, list, false);
}

const struct page race_chart_page = {"Chart", draw, add_keys, step};
