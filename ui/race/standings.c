#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/scx.h"
#include "src/race/standings.h"

#include <string.h>

enum {
    PLACE,
    CAR,
    DRIVER,
    LAPS,
    LAST,
    BEST,
    WINDOW,
    GAP,
    INTERVAL,
    TOTAL,
    FUEL,
    THROTTLE,
    STATE,
    TREND,
    COLUMN_COUNT
};
enum {
    TREND_LIMIT = 40
};

struct standing_rows {
    const struct timing *timing;
    const struct race *race;
    const struct scx_unit *unit; /* or NULL */
    struct standing *standings;
    size_t count;
};

static struct standing_rows gather(const struct race_view *view)
{
    const struct race *race = view->timing->stored.race;
    struct standing_rows rows = {view->timing, race, scx_unit_of(view->timing->device),
                                 standings_of(race), 0};
    for (size_t i = 0; i < race->car_count; i++) {
        const char *id = rows.standings[i].car->id;
        const char *name = *view->filter ? timing_name(view->timing, id) : NULL;
        if (text_matches(id, view->filter) || (name && text_matches(name, view->filter)))
            rows.standings[rows.count++] = rows.standings[i];
    }
    return rows;
}

static void fill_last(const struct race *race, const struct car *car, struct cell *cell)
{
    for (size_t i = car->crossing_count; i-- > 0 && !*cell->text;)
        if (car->crossings[i].verdict == VERDICT_LAP)
            race_format_lap(cell, race, car, &car->crossings[i]);
}

/* The latest laps, oldest first; taller is slower, up to a fifth over the quickest of them. */
static void fill_trend(const struct car *car, struct cell *cell)
{
    int64_t laps_us[TREND_LIMIT];
    int64_t quickest_us = NO_TIME;
    int count = 0;
    for (size_t i = car->crossing_count; i-- > 0 && count < cell->width && count < TREND_LIMIT;) {
        if (car->crossings[i].verdict != VERDICT_LAP)
            continue;
        laps_us[count++] = car->crossings[i].lap_us;
        if (car->crossings[i].lap_us < quickest_us)
            quickest_us = car->crossings[i].lap_us;
    }
    while (count-- > 0) {
        int64_t level = (laps_us[count] - quickest_us) / (quickest_us / 5 / SPARK_LEVELS + 1);
        const char *spark =
            cell->theme->glyphs->spark[level < SPARK_LEVELS ? level : SPARK_LEVELS - 1];
        text_append(cell->text, sizeof cell->text, "%s", laps_us[count] == NO_TIME ? "?" : spark);
    }
}

static void fill_state(const struct car *car, const struct scx_car *slot, struct cell *cell)
{
    bool in_pit = slot && slot->in_pit;
    const char *place = in_pit ? "PIT" : "";
    cell->style = in_pit && !car->finished ? STYLE_CAUTION : STYLE_PLAIN;
    cell_format(cell, "%-3s%c%c", car->finished ? "FIN" : place,
                slot && slot->controller.braking ? 'B' : ' ',
                slot && slot->controller.lights ? 'L' : ' ');
    if (slot && slot->brake_is_known && cell->width >= 10)
        text_append(cell->text, sizeof cell->text, " %d%%", slot->brake_percent);
    cell->text[cell->width] = '\0';
}

static void fill_time(struct cell *cell, int64_t time_us, const char *mark)
{
    char time[TIME_TEXT_SIZE];
    if (time_us != NO_TIME)
        cell_format(cell, "%s%s", format_duration(time, time_us, 3), mark);
}

static void fill_live(const struct standing_rows *rows, const struct car *car, size_t column,
                      struct cell *cell)
{
    unsigned index = (unsigned)(car->id[0] - '1');
    const struct scx_car *slot = rows->unit && index < SCX_CARS ? &rows->unit->cars[index] : NULL;
    if (column == STATE) {
        fill_state(car, slot, cell);
    } else if (slot && column == THROTTLE) {
        cell_gauge(cell, (double)slot->controller.throttle / SCX_FULL_THROTTLE);
    } else if (slot && rows->unit->fuel_is_known) {
        cell_gauge(cell, (double)slot->fuel / SCX_FULL_TANK);
        cell->style = slot->fuel > SCX_FULL_TANK / 4 ? STYLE_GOOD : STYLE_BAD;
    }
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct standing_rows *rows = context;
    const struct standing *standing = &rows->standings[row];
    const struct car *car = standing->car;
    const char *name = column == DRIVER ? timing_name(rows->timing, car->id) : NULL;
    switch (column) {
    case PLACE:
        cell_format(cell, standing->position ? "%d" : "-", standing->position);
        break;
    case CAR:
        cell_format(cell, "%s", car->id);
        break;
    case DRIVER:
        cell_format(cell, name ? "%s" : "Car %s", name ? name : car->id);
        cell->style = name ? STYLE_STRONG : STYLE_PLAIN;
        break;
    case LAPS:
        cell_format(cell, "%d", car->laps);
        break;
    case LAST:
        fill_last(rows->race, car, cell);
        break;
    case BEST:
        cell->style = car->best_us == rows->race->fastest_us ? STYLE_RECORD : STYLE_PLAIN;
        fill_time(cell, car->best_us, cell->style == STYLE_RECORD ? "*" : " ");
        break;
    case WINDOW:
        fill_time(cell, car->window_us, "");
        break;
    case GAP:
    case INTERVAL:
        gap_format(cell->text, column == GAP ? standing->gap : standing->interval);
        break;
    case TOTAL:
        fill_time(cell, car->start_was_missed ? NO_TIME : car_total_us(car),
                  car->total_is_estimate ? "~" : " ");
        break;
    case TREND:
        fill_trend(car, cell);
        break;
    default:
        fill_live(rows, car, column, cell);
        break;
    }
}

/* Figures are never cut short, so their columns are as wide as the widest needs. */
static void fit_figures(struct column *columns, const struct standing_rows *rows,
                        const struct theme *theme)
{
    for (size_t column = 0; column < COLUMN_COUNT; column++)
        for (size_t row = 0;
             row < rows->count && columns[column].right_aligned && columns[column].width > 0;
             row++) {
            struct cell cell = {.theme = theme};
            fill(rows, row, column, &cell);
            if (text_width(cell.text) > columns[column].width)
                columns[column].width = text_width(cell.text);
        }
}

static void place_cursor(struct race_view *view, const struct standing_rows *rows)
{
    if (!view->follows_car)
        view->standings.cursor = 0;
    for (size_t row = 0; row < rows->count && view->follows_car; row++)
        if (strcmp(rows->standings[row].car->id, view->car) == 0)
            view->standings.cursor = row;
}

static void note_cursor(struct race_view *view, const struct standing_rows *rows)
{
    size_t row = view->standings.cursor;
    text_copy(view->car, sizeof view->car, row < rows->count ? rows->standings[row].car->id : "");
}

void race_draw_standings(struct race_view *view, struct area area)
{
    struct standing_rows rows = gather(view);
    bool is_scx = rows.unit != NULL;
    struct column columns[COLUMN_COUNT] = {
        [PLACE] = {"Pos", 3, 0, true, 0},
        [CAR] = {"Car", 3, 0, true, 0},
        [DRIVER] = {"Driver", is_scx ? 7 : 11, 24, false, 0},
        [LAPS] = {"Laps", 4, 0, true, 0},
        [LAST] = {"Last ", 8, 0, true, 0},
        [BEST] = {"Best ", 6, 0, true, 0},
        [WINDOW] = {"In a row", rows.race->rules.ranking == RANK_CONSECUTIVE ? 8 : 0, 0, true, 1},
        [GAP] = {"Gap", 7, 0, true, 2},
        [INTERVAL] = {"Int", 7, 0, true, 6},
        [TOTAL] = {"Total ", area.width >= 100 ? 9 : 0, 0, true, 8},
        [FUEL] = {"Fuel", is_scx ? 4 : 0, SCX_FULL_TANK, false, 3},
        [THROTTLE] = {area.width >= 120 ? "Throttle" : "Thr", is_scx ? 4 : 0, SCX_FULL_THROTTLE,
                      false, 5},
        [STATE] = {is_scx ? "State" : "", is_scx ? 5 : 3, is_scx && area.width >= 120 ? 10 : 0,
                   false, 4},
        [TREND] = {"Trend", 5, TREND_LIMIT, false, 7},
    };
    fit_figures(columns, &rows, area.theme);
    place_cursor(view, &rows);
    table_draw(&view->standings, area,
               &(struct table_content){columns, COLUMN_COUNT, rows.count, fill, &rows, false});
    note_cursor(view, &rows);
    if (rows.count == 0)
        draw_text(area, 2, 1, STYLE_FAINT,
                  *view->filter ? "No car matches the filter."
                                : "No car has crossed the line yet.");
    free(rows.standings);
}

bool race_move_in_standings(struct race_view *view, enum action action)
{
    struct standing_rows rows = gather(view);
    place_cursor(view, &rows);
    bool moved = table_move(&view->standings, action, rows.count);
    if (moved)
        view->follows_car = action != ACTION_FIRST;
    note_cursor(view, &rows);
    free(rows.standings);
    return moved;
}
