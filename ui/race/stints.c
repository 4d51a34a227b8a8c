/* One car's stints and pit stops. */
#include "ui/race/view.h"

#include <stdlib.h>

#include "src/race/pit_stops.h"
#include "src/race/stints.h"
#include "src/race/teams.h"

enum {
    PERSON,
    COUNT,
    LAPS,
    TIME,
    AVERAGE,
    BEST
};

struct stint_rows {
    struct stint *stints; /* for free() */
    size_t count;
    bool are_summed;
};

struct stop_rows {
    const struct pit_stop **stops; /* for free() */
    size_t count;
};

bool race_has_stints(const struct race *race)
{
    return race->pit_stop_count > 0 || race_has_teams(race);
}

/* Single stints and stops are listed with the latest first, as laps are. */
static void fill_stint(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct stint_rows *rows = context;
    const struct stint *stint = &rows->stints[rows->are_summed ? row : rows->count - 1 - row];
    if (column == PERSON)
        cell_format(cell, "%s", *stint->person ? stint->person : "not named; press n");
    else if (column == COUNT)
        cell_format(cell, "%d", rows->are_summed ? stint->count : stint->first_lap);
    else if (column == LAPS)
        cell_format(cell, "%d", stint->laps);
    else if (column == TIME)
        format_duration(cell->text, stint->time_us, 1);
    else if (column == AVERAGE)
        format_duration(cell->text, stint->time_us / stint->laps, 3);
    else if (stint->best_us != NO_TIME)
        format_duration(cell->text, stint->best_us, 3);
}

static void draw_stints(struct table *table, const struct stint_rows *rows, struct area area)
{
    const struct column columns[] = {
        [PERSON] = {rows->are_summed ? "Driver" : "Stint", 18, 30, false, 0},
        [COUNT] = {rows->are_summed ? "Stints" : "From lap", 8, 0, true, 1},
        [LAPS] = {"Laps", 5, 0, true, 0},
        [TIME] = {"Time", 10, 0, true, 0},
        [AVERAGE] = {"Average", 9, 0, true, 3},
        [BEST] = {"Best", 9, 0, true, 2}};
    table_draw(table, area,
               &(struct table_content){columns, COUNT_OF(columns), rows->count, fill_stint, rows,
                                       rows->are_summed});
}

static struct stop_rows gather_stops(const struct race *race, const struct car *car)
{
    struct stop_rows rows = {xcalloc(race->pit_stop_count + 1, sizeof(struct pit_stop *)), 0};
    for (const struct pit_stop *stop = NULL; (stop = pit_stop_next(race, car, stop));)
        rows.stops[rows.count++] = stop;
    return rows;
}

static void fill_stop(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct stop_rows *rows = context;
    const struct pit_stop *stop = rows->stops[rows->count - 1 - row];
    if (column == 0)
        cell_format(cell, "%zu", rows->count - row);
    else if (column == 1)
        format_duration(cell->text, stop->from_us, 1);
    else if (stop->length_us != NO_TIME)
        format_duration(cell->text, stop->length_us, 1);
    else
        cell_format(cell, "unknown");
}

void race_draw_stints(struct race_view *view, const struct race *race, const struct car *car,
                      struct area area)
{
    static const struct column stop_columns[] = {
        {"Pit stop", 8, 0, true, 0}, {"Race time", 12, 0, true, 0}, {"Length", 9, 0, true, 0}};
    race_draw_car_heading(view, race, car, area_take_top(&area, 1));
    const struct stop_rows stops = gather_stops(race, car);
    if (is_team_id(car->driver.id)) {
        struct stint_rows people = {.are_summed = true}, stints = {0};
        people.stints = stints_by_person(race, car, &people.count);
        stints.stints = stints_of(race, car, &stints.count);
        draw_stints(&(struct table){0}, &people, area_take_top(&area, (int)people.count + 2));
        draw_stints(&view->laps, &stints,
                    area_take_top(&area, stops.count > 0 ? area.height / 2 : area.height));
        free(people.stints);
        free(stints.stints);
    } else if (stops.count == 0) {
        advice_draw(area, "This car has no team, and has made no pit stop.");
    }
    struct table unmoved = {0};
    if (stops.count > 0)
        table_draw(is_team_id(car->driver.id) ? &unmoved : &view->laps, area,
                   &(struct table_content){stop_columns, COUNT_OF(stop_columns), stops.count,
                                           fill_stop, &stops, is_team_id(car->driver.id)});
    free(stops.stops);
}

bool race_move_in_stints(struct race_view *view, const struct race *race, const struct car *car,
                         enum action action)
{
    size_t count = (size_t)pit_totals_of(race, car).count;
    if (is_team_id(car->driver.id))
        free(stints_of(race, car, &count));
    return table_move(&view->laps, action, count);
}
