#include "ui/race/view.h"

#include "src/base/clock.h"

enum {
    LAP,
    TIME,
    TO_BEST,
    RACE_TIME,
    NOTE
};

struct lap_rows {
    const struct race *race;
    const struct car *car;
};

void race_format_lap(struct cell *cell, const struct race *race, const struct car *car,
                     const struct crossing *crossing)
{
    char time[TIME_TEXT_SIZE];
    char mark = crossing->approximate ? '~' : ' ';
    if (crossing->verdict == VERDICT_LAP && crossing->lap == car->best_lap) {
        mark = car->best_us == race->fastest_us ? '*' : '+';
        cell->style = mark == '*' ? STYLE_RECORD : STYLE_GOOD;
    }
    if (crossing->lap_us != NO_TIME)
        cell_format(cell, "%s%c", format_duration(time, crossing->lap_us, 3), mark);
    else if (crossing->verdict == VERDICT_LAP)
        cell_format(cell, "unknown ");
}

static const char *note_for(const struct lap_rows *rows, const struct crossing *crossing)
{
    static const char *const notes[] = {
        [VERDICT_OPENING] = "start of lap 1",
        [VERDICT_BEFORE_START] = "refused: before the start",
        [VERDICT_DEAD_TIME] = "refused: in the dead time",
        [VERDICT_TOO_SOON] = "refused: under the minimum lap",
        [VERDICT_PAUSED] = "refused: during a pause",
        [VERDICT_LATE] = "late: after the finish",
    };
    if (crossing->verdict != VERDICT_LAP)
        return notes[crossing->verdict];
    if (crossing->lap_us == NO_TIME)
        return "counted; its time never arrived";
    if (crossing->approximate)
        return "counted; the clock was reset";
    if (crossing->lap != rows->car->best_lap)
        return "";
    return rows->car->best_us == rows->race->fastest_us ? "fastest lap" : "personal best";
}

static void fill(const void *context, size_t row, size_t column, struct cell *cell)
{
    const struct lap_rows *rows = context;
    const struct crossing *crossing = &rows->car->crossings[rows->car->crossing_count - 1 - row];
    bool is_lap = crossing->verdict == VERDICT_LAP;
    char time[TIME_TEXT_SIZE];
    cell->style = is_lap || crossing->verdict == VERDICT_OPENING ? STYLE_PLAIN : STYLE_CAUTION;
    if (column == LAP && is_lap)
        cell_format(cell, "%d", crossing->lap);
    else if (column == TIME)
        race_format_lap(cell, rows->race, rows->car, crossing);
    else if (column == TO_BEST && is_lap && crossing->lap_us != NO_TIME &&
             crossing->lap_us > rows->car->best_us)
        cell_format(cell, "+%s", format_duration(time, crossing->lap_us - rows->car->best_us, 3));
    else if (column == RACE_TIME && !(is_lap && crossing->lap_us == NO_TIME))
        cell_format(cell, "%s", format_duration(time, crossing->race_us, 3));
    else if (column == NOTE)
        cell_format(cell, "%s", note_for(rows, crossing));
}

void race_draw_laps(struct race_view *view, const struct car *car, struct area area)
{
    static const struct column columns[] = {
        [LAP] = {.title = "Lap", .width = 5, .right_aligned = true},
        [TIME] = {.title = "Time ", .width = 10, .right_aligned = true},
        [TO_BEST] = {.title = "To best", .width = 9, .right_aligned = true, .dispensable = 1},
        [RACE_TIME] = {.title = "Race time", .width = 12, .right_aligned = true},
        [NOTE] = {.title = "Note", .width = 10, .max_width = 32},
    };
    const char *name = timing_name(view->timing, car->id);
    char title[128];
    draw_rule(area_take_top(&area, 1),
              text_format(title, sizeof title, "Car %s%s%s, %d lap%s", car->id, name ? ", " : "",
                          name ? name : "", car->laps, plural((size_t)car->laps)));
    const struct lap_rows rows = {view->timing->stored.race, car};
    table_draw(&view->laps, area,
               &(struct table_content){columns, COUNT_OF(columns), car->crossing_count, fill, &rows,
                                       !view->shows_laps});
}
