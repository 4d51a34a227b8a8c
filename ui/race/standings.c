/* The table of standings, and the cursor that stays with its car. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/scx/driver.h"
#include "src/race/marks.h"
#include "src/race/pit_stops.h"
#include "src/race/standings.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

#include <string.h>
#include <strings.h>

enum {
    PLACE,
    CAR,
    DRIVER,
    CLASS,
    LAPS,
    LAST,
    BEST,
    WINDOW,
    GAP,
    INTERVAL,
    TOTAL,
    STOPS,
    FUEL,
    FUEL_LAPS,
    THROTTLE,
    STATE,
    TREND,
    COLUMN_COUNT
};
enum {
    TREND_LIMIT = 40,
    TALLEST_SPARK = SPARK_LEVELS - 2,
    SURE_NAME_WIDTH = 16 /* other columns give way for this much of a name */
};

struct live_rows {
    const struct race_view *view;
    const struct standing_rows *standings;
    const struct race *race;
    const struct scx_unit *unit; /* or NULL */
};

static int by_class(const void *one, const void *other, void *all)
{
    const size_t first = *(const size_t *)one;
    const size_t second = *(const size_t *)other;
    const struct standing *standings = all;
    int order = strcasecmp(standings[first].car->driver.class_name,
                           standings[second].car->driver.class_name);
    return order != 0 ? order : (int)first - (int)second;
}

struct standing_rows race_gather(struct race_view *view, const struct race *race)
{
    struct standing_rows rows = {race, standings_of(race),
                                 xcalloc(race->car_count + 1, sizeof(size_t)), 0};
    for (size_t i = 0; i < race->car_count; i++)
        if (race_entrant_matches(&rows.all[i].car->driver, rows.all[i].car->id, view->filter))
            rows.shown[rows.count++] = i;
    if (view->is_by_class)
        qsort_r(rows.shown, rows.count, sizeof(size_t), by_class, rows.all);

    const struct car *chosen = race_find_car(race, view->chosen.car);
    if (!view->follows_car)
        view->standings.cursor = 0;
    for (size_t row = 0; row < rows.count && view->follows_car; row++)
        if (rows.all[rows.shown[row]].car == chosen)
            view->standings.cursor = row;
    return rows;
}

void race_release(struct race_view *view, struct standing_rows *rows)
{
    const size_t row = view->standings.cursor;
    text_copy(view->chosen.car, sizeof view->chosen.car,
              row < rows->count ? rows->all[rows->shown[row]].car->id : "");
    view->chosen.race_id = race_shown(view)->id;
    free(rows->all);
    free(rows->shown);
}

bool race_move_in_standings(struct race_view *view, const struct race *race, enum action action)
{
    /* Any other key is meant for the car that the screen showed, whoever leads by now. */
    if (!table_move(&(struct table){0}, action, 0))
        return false;
    struct standing_rows rows = race_gather(view, race);
    table_move(&view->standings, action, rows.count);
    view->follows_car = action != ACTION_FIRST;
    race_release(view, &rows);
    return true;
}

static void fill_last(const struct race *race, const struct car *car, struct cell *cell)
{
    for (size_t i = car->crossing_count; i-- > 0 && car->laps > 0 && !*cell->text;)
        if (car->crossings[i].verdict == VERDICT_LAP)
            race_format_lap(cell, race, car, &car->crossings[i]);
}

/* The latest laps, oldest first; taller is slower, up to a fifth over the quickest of them. */
static void fill_trend(const struct car *car, struct cell *cell)
{
    int64_t laps_us[TREND_LIMIT];
    int64_t quickest_us = NO_TIME;
    int count = 0;
    for (size_t i = car->crossing_count;
         i-- > 0 && count < car->laps && count < cell->width && count < TREND_LIMIT;) {
        if (car->crossings[i].verdict != VERDICT_LAP)
            continue;
        laps_us[count++] = car->crossings[i].lap_us;
        if (car->crossings[i].lap_us < quickest_us)
            quickest_us = car->crossings[i].lap_us;
    }
    while (count-- > 0) {
        int64_t level = (laps_us[count] - quickest_us) / (quickest_us / 5 / SPARK_LEVELS + 1);
        /* Full blocks would run into the row above. */
        const char *spark =
            cell->theme->glyphs->spark[level < TALLEST_SPARK ? level : TALLEST_SPARK];
        text_append(cell->text, sizeof cell->text, "%s", laps_us[count] == NO_TIME ? "?" : spark);
    }
}

/* What the director may need to act on; NULL if there is nothing. */
static const char *alert_for(const struct race *race, const struct car *car)
{
    if (car->disqualified || !car_is_entered(race, car))
        return car->disqualified ? "DSQ" : "WHO?";
    const enum mark_kind mark = car_mark(race, car).kind;
    if (mark != MARK_NONE)
        return mark_names[mark].label;
    return car->penalty_laps != 0 || car->penalty_us != 0 ? "PEN" : NULL;
}

static void fill_state(const struct race *race, const struct car *car, const struct scx_car *slot,
                       struct cell *cell)
{
    const char *alert = alert_for(race, car);
    if (alert) {
        cell_format(cell, "%s", alert);
        cell->style = STYLE_BAD;
        return;
    }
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

static void fill_live(const struct live_rows *rows, const struct car *car, size_t column,
                      struct cell *cell)
{
    const struct scx_car *slot = race_slot_car(rows->view, car);
    if (column == STATE) {
        fill_state(rows->race, car, slot, cell);
    } else if (slot && column == THROTTLE) {
        cell_gauge(cell, (double)slot->controller.throttle / SCX_FULL_THROTTLE);
    } else if (column == STOPS) {
        cell_format(cell, "%d", pit_totals_of(rows->race, car).count);
    } else if (column == FUEL_LAPS) {
        if (slot && scx_fuel_laps(slot) >= 0)
            cell_format(cell, "%d", scx_fuel_laps(slot));
    } else if (slot && rows->unit->fuel_is_known) {
        cell_gauge(cell, (double)slot->fuel / SCX_FULL_TANK);
        cell->style = slot->fuel > SCX_FULL_TANK / 4 ? STYLE_GOOD : STYLE_BAD;
    }
}

static char *name_with_person(char out[static CELL_SIZE], const struct race *race,
                              const struct car *car)
{
    const char *person = is_team_id(car->driver.id) ? car_person(race, car) : "";
    return text_append(car_name(out, car), CELL_SIZE, "%s%s", *person ? ": " : "", person);
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct live_rows *rows = context;
    const size_t index = rows->standings->shown[row];
    const struct standing *standing = &rows->standings->all[index];
    const struct car *car = standing->car;
    switch (column) {
    case PLACE:
        cell_format(cell, standing->position ? "%d" : "-", standing->position);
        break;
    case CAR:
        cell_format(cell, "%s", race_car_label(rows->view, car));
        break;
    case DRIVER:
        name_with_person(cell->text, rows->race, car);
        cell->style = car->driver.id ? STYLE_STRONG : STYLE_PLAIN;
        break;
    case CLASS:
        cell_format(cell, "%1.0d %s", standings_class_position(rows->standings->all, index),
                    car->driver.class_name);
        break;
    case LAPS:
        cell_format(cell, "%d", car_laps(car));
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
static void fit_figures(struct column *columns, const struct live_rows *rows,
                        const struct theme *theme)
{
    for (size_t column = 0; column < COLUMN_COUNT; column++)
        for (size_t row = 0; row < rows->standings->count && columns[column].right_aligned &&
                             columns[column].width > 0;
             row++) {
            struct cell cell = {.theme = theme};
            fill(rows, row, column, &cell);
            if (text_width(cell.text) > columns[column].width)
                columns[column].width = text_width(cell.text);
        }
}

/* What the field of cars asks of the columns. */
struct needs {
    int name_width;
    bool has_classes, has_fuel_laps;
};

static struct needs needs_of(const struct race_view *view, const struct race *race)
{
    struct needs needs = {.name_width = (int)strlen("Driver")};
    for (size_t i = 0; i < race->car_count; i++) {
        char name[CELL_SIZE];
        const int width = text_width(name_with_person(name, race, race->cars[i]));
        if (width > needs.name_width)
            needs.name_width = width < SURE_NAME_WIDTH ? width : SURE_NAME_WIDTH;
        const struct scx_car *slot = race_slot_car(view, race->cars[i]);
        needs.has_fuel_laps |= slot && scx_fuel_laps(slot) >= 0;
        needs.has_classes |= *race->cars[i]->driver.class_name != '\0';
    }
    return needs;
}

void race_draw_standings(struct race_view *view, const struct race *race, struct area area)
{
    struct standing_rows standings = race_gather(view, race);
    const struct live_rows rows = {view, &standings, race,
                                   view->past_race ? NULL
                                                   : scx_unit_of(race_device(view, view->timing))};
    bool is_scx = rows.unit != NULL;
    const struct needs needs = needs_of(view, race);
    /* Where classes take room, stops and the laps of fuel left are among the first to go. */
    const int stops_rank = needs.has_classes ? 7 : 6, fuel_laps_rank = needs.has_classes ? 7 : 4;
    struct column columns[COLUMN_COUNT] = {
        [PLACE] = {"Pos", 3, 0, true, 0},
        [CAR] = {"Car", 3, 0, true, 0},
        [DRIVER] = {"Driver", needs.name_width, 30, false, 0},
        [CLASS] = {"Class", needs.has_classes ? 8 : 0, 14, false, view->is_by_class ? 1 : 6},
        [LAPS] = {"Laps", 4, 0, true, 0},
        [LAST] = {"Last ", 8, 0, true, 0},
        [BEST] = {"Best ", 6, 0, true, 0},
        [WINDOW] = {"In a row", rows.race->rules.ranking == RANK_CONSECUTIVE ? 8 : 0, 0, true, 1},
        [GAP] = {"Gap", 7, 0, true, 2},
        [INTERVAL] = {"Int", 7, 0, true, 7},
        [TOTAL] = {"Total ", area.width >= 100 ? 9 : 0, 0, true, 9},
        [STOPS] = {"Stops", race->pit_stop_count > 0 ? 5 : 0, 0, true, stops_rank},
        [FUEL] = {"Fuel", is_scx ? 4 : 0, SCX_FULL_TANK, false, 3},
        [FUEL_LAPS] = {"Left", needs.has_fuel_laps ? 4 : 0, 0, true, fuel_laps_rank},
        [THROTTLE] = {area.width >= 150 ? "Throttle" : "Thr", is_scx ? 4 : 0, SCX_FULL_THROTTLE,
                      false, 5},
        [STATE] = {is_scx ? "State" : "", is_scx ? 5 : 4, is_scx && area.width >= 120 ? 10 : 0,
                   false, 0},
        [TREND] = {"Trend", 5, TREND_LIMIT, false, 8},
    };
    fit_figures(columns, &rows, area.theme);
    table_draw(&view->standings, area,
               &(struct table_content){columns, COLUMN_COUNT, standings.count, fill, &rows, false});
    if (standings.count == 0)
        draw_text(area, 2, 1, STYLE_FAINT,
                  *view->filter ? FILTER_LEAVES_NOTHING : "No car has crossed the line yet.");
    race_release(view, &standings);
}
