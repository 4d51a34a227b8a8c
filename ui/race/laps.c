/* One car's crossings, the latest first. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/race/corrections.h"
#include "src/race/pace.h"
#include "src/race/pit_stops.h"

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
    int64_t pace_us;
    struct mark mark; /* the car's */
};

void race_format_lap(struct cell *cell, const struct race *race, const struct car *car,
                     const struct crossing *crossing)
{
    char time[TIME_TEXT_SIZE];
    char mark = crossing->approximate ? '~' : ' ';
    if (crossing->struck) {
        mark = 'x';
    } else if (crossing->verdict == VERDICT_LAP && crossing->lap == car->best_lap) {
        mark = car->best_us == race->fastest_us ? '*' : '+';
        cell->style = mark == '*' ? STYLE_RECORD : STYLE_GOOD;
    }
    if (crossing->lap_us != NO_TIME)
        cell_format(cell, "%s%c", format_duration(time, crossing->lap_us, 3), mark);
    else if (crossing->verdict == VERDICT_LAP)
        cell_format(cell, "unknown ");
}

static struct mark mark_on(const struct lap_rows *rows, const struct crossing *crossing)
{
    return crossing == rows->mark.crossing
               ? rows->mark
               : crossing_mark(rows->race, rows->car, (size_t)(crossing - rows->car->crossings),
                               rows->pace_us);
}

static const char *note_for(const struct lap_rows *rows, const struct crossing *crossing)
{
    static const char *const advice[] = {
        [MARK_MISSED_READ] = "probably two laps; M splits it",
        [MARK_UNREAD_START] = "a lap late; M credits the lap",
        [MARK_JUMP_START] = "too early; M credits the lap",
        [MARK_CROSSED_IN_PAUSE] = "in a pause; M credits the lap",
        [MARK_OUTAGE] = "then an outage; M credits it",
        [MARK_EXTRA_LAP] = "counted twice? M deletes it",
        [MARK_GUESSED_PLACE] = "place estimated; w accepts it",
    };
    const struct mark mark = mark_on(rows, crossing);
    if (mark.kind == MARK_MISSED_READ && mark.laps > 1)
        return "probably several laps; M splits it";
    if (mark.kind != MARK_NONE)
        return advice[mark.kind];
    if (*crossing_note(crossing))
        return crossing_note(crossing);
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
    cell->style = crossing_counts(crossing) && mark_on(rows, crossing).kind == MARK_NONE
                      ? STYLE_PLAIN
                      : STYLE_CAUTION;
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

static void place_cursor(struct race_view *view, const struct car *car)
{
    const struct crossing *crossing =
        view->follows_crossing ? car_find_crossing(car, view->chosen.crossing) : NULL;
    view->laps.cursor =
        crossing ? car->crossing_count - 1 - (size_t)(crossing - car->crossings) : 0;
}

/* Once the director is choosing, a new lap must not slip under the cursor. */
static void note_cursor(struct race_view *view, const struct car *car)
{
    if (view->laps.cursor >= car->crossing_count)
        return;
    view->chosen.crossing = car->crossings[car->crossing_count - 1 - view->laps.cursor].id;
    view->follows_crossing = view->shows_laps;
}

bool race_move_in_laps(struct race_view *view, const struct car *car, enum action action)
{
    place_cursor(view, car);
    const bool moved = table_move(&view->laps, action, car->crossing_count);
    note_cursor(view, car);
    return moved;
}

void race_draw_car_heading(const struct race_view *view, const struct race *race,
                           const struct car *car, struct area line)
{
    const struct scx_car *slot = race_slot_car(view, car);
    const int stops = pit_totals_of(race, car).count;
    const int fuel_laps = slot && !car->finished ? scx_fuel_laps(slot) : -1;
    char title[2 * CORRECTION_TEXT_SIZE];
    char note[CORRECTION_TEXT_SIZE];
    text_format(title, sizeof title, "Car %s%s%s, %d lap%s", race_car_label(view, car),
                *car->driver.name ? ", " : "", car->driver.name, car->laps,
                plural((size_t)car->laps));
    if (stops > 0)
        text_append(title, sizeof title, ", %d stop%s", stops, plural((size_t)stops));
    if (fuel_laps >= 0)
        text_append(title, sizeof title, ", fuel for %d lap%s", fuel_laps,
                    plural((size_t)fuel_laps));
    if (*car_note(note, race, car))
        text_append(title, sizeof title, ", %s", note);
    draw_rule(line, title);
}

void race_draw_laps(struct race_view *view, const struct race *race, const struct car *car,
                    struct area area)
{
    static const struct column columns[] = {
        [LAP] = {.title = "Lap", .width = 5, .right_aligned = true},
        [TIME] = {.title = "Time ", .width = 10, .right_aligned = true},
        [TO_BEST] = {.title = "To best", .width = 9, .right_aligned = true, .dispensable = 1},
        [RACE_TIME] = {.title = "Race time", .width = 12, .right_aligned = true},
        [NOTE] = {.title = "Note", .width = 10, .max_width = 34},
    };
    race_draw_car_heading(view, race, car, area_take_top(&area, 1));
    const struct lap_rows rows = {race, car, car_pace_us(race, car), car_mark(race, car)};
    place_cursor(view, car);
    table_draw(&view->laps, area,
               &(struct table_content){columns, COUNT_OF(columns), car->crossing_count, fill, &rows,
                                       !view->shows_laps});
    note_cursor(view, car);
}
