/* The standings, or the grid, in letters that can be read on a television across the room. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/race/marks.h"
#include "src/race/standings.h"
#include "ui/widgets/big_text.h"

#include <string.h>

/* When the field does not fit, the screen turns to the rest this often. */
#define TURN_US (6 * US_PER_S)

/* In columns at scale 1. */
enum {
    PLACE_COLUMNS = 9,
    SURE_NAME_COLUMNS = 44, /* the gap and the last lap give way for this much of a name */
    SPACING_COLUMNS = 4,
    NARROWEST_COLUMNS = 78
};

/* From left to right, and the most needed first. */
enum figure {
    SCORE,
    GAP,
    LAST,
    FIGURE_COUNT
};

struct big_line {
    char place[16], name[DRIVER_NAME_SIZE], figures[FIGURE_COUNT][GAP_TEXT_SIZE];
    enum style style;
};

static void draw_words(struct area area, int scale, enum style style, const char *words,
                       bool to_the_right)
{
    char text[DRIVER_NAME_SIZE];
    size_t length = strlen(big_text_fold(text, sizeof text, words));
    while (length > 0 && big_text_columns(text, scale) > area.width)
        text[--length] = '\0';
    const int column = to_the_right ? area.width - big_text_columns(text, scale) : 0;
    for (int row = 0; row < big_text_rows(scale); row++) {
        char cells[2048];
        draw_text(area, row, column, style,
                  big_text_row(cells, sizeof cells, text, scale, row, area.theme->unicode));
    }
}

/* Writes each figure's width at scale 1, or 0 if it is left out. */
static void fit_figures(int widths[static FIGURE_COUNT], int columns, const struct big_line *lines,
                        size_t count)
{
    int spare = columns - PLACE_COLUMNS - SURE_NAME_COLUMNS;
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
        int width = 0;
        for (size_t i = 0; i < count; i++)
            if (big_text_columns(lines[i].figures[figure], 1) > width)
                width = big_text_columns(lines[i].figures[figure], 1);
        spare -= width + SPACING_COLUMNS;
        widths[figure] = figure == SCORE || spare >= 0 ? width + SPACING_COLUMNS : 0;
    }
}

static void draw_line(struct area area, int scale, const int widths[static FIGURE_COUNT],
                      const struct big_line *line)
{
    draw_words(area_take_left(&area, PLACE_COLUMNS * scale), scale, STYLE_HEADING, line->place,
               false);
    for (int figure = FIGURE_COUNT; figure-- > 0;)
        draw_words(area_take_right(&area, widths[figure] * scale), scale,
                   figure == SCORE ? STYLE_CAUTION : STYLE_PLAIN, line->figures[figure], true);
    draw_words(area, scale, line->style, line->name, false);
}

static int line_rows(int scale)
{
    return 3 * scale;
}

static void draw_lines(const struct race_view *view, struct area area, const char *left,
                       const char *right, const struct big_line *lines, size_t count)
{
    int scale = 1;
    while (NARROWEST_COLUMNS * (scale + 1) <= area.width &&
           line_rows(scale + 1) * (int)(count + 1) <= area.height)
        scale++;
    area = area_inset(area, 0, 1);
    struct area heading = area_take_top(&area, line_rows(scale));
    draw_words(area_take_right(&heading, big_text_columns(right, scale) + 3), scale, STYLE_STRONG,
               right, true);
    draw_words(heading, scale, STYLE_HEADING, left, false);

    const size_t fit =
        area.height > line_rows(scale) ? (size_t)(area.height / line_rows(scale)) : 1;
    const int64_t now_us = monotonic_us();
    size_t first = 0;
    if (count > fit) {
        first = (size_t)(now_us / TURN_US) % ((count + fit - 1) / fit) * fit;
        shell_redraw_in(view->shell, TURN_US - now_us % TURN_US);
    }
    int widths[FIGURE_COUNT];
    fit_figures(widths, area.width / scale, lines, count);
    for (size_t i = first; i < count && i < first + fit; i++)
        draw_line(area_take_top(&area, line_rows(scale)), scale, widths, &lines[i]);
}

static void draw_grid(const struct race_view *view, const struct heat *heat, struct area area)
{
    const struct meeting *meeting = view->control->meeting;
    struct big_line lines[HEAT_SEAT_LIMIT] = {0};
    char title[HEAT_TITLE_SIZE];
    size_t count = 0;
    for (int seat = 0; seat < HEAT_SEAT_LIMIT; seat++) {
        if (!heat->drivers[seat])
            continue;
        text_format(lines[count].place, sizeof lines->place, "%d", seat + 1);
        text_copy(lines[count++].name, sizeof lines->name, heat_driver(meeting, heat, seat)->name);
    }
    draw_format(area_take_top(&area, 1), 0, 1, STYLE_STRONG, "%s",
                heat_title(title, meeting, heat));
    draw_lines(view, area, "On the grid", "", lines, count);
}

static struct big_line line_of(const struct race *race, const struct standing *standing)
{
    const struct car *car = standing->car;
    struct big_line line = {.style = car->finished ? STYLE_GOOD : STYLE_STRONG};
    text_format(line.place, sizeof line.place, standing->position ? "%d" : "-", standing->position);
    car_name(line.name, car);
    const enum ranking ranking = race->rules.ranking;
    const int64_t score_us = ranking == RANK_BEST_LAP ? car->best_us : car->window_us;
    if (ranking == RANK_LAPS)
        text_format(line.figures[SCORE], GAP_TEXT_SIZE, "%d", car_laps(car));
    else if (score_us != NO_TIME)
        format_duration(line.figures[SCORE], score_us, 3);
    if (car_mark(race, car).kind != MARK_NONE)
        text_append(line.figures[SCORE], GAP_TEXT_SIZE, "?");
    if (standing->gap.laps > 0)
        text_format(line.figures[GAP], GAP_TEXT_SIZE, "+%d L", standing->gap.laps);
    else if (standing->gap.time_us != NO_TIME)
        text_format(line.figures[GAP], GAP_TEXT_SIZE, "+%.*f", ranking == RANK_LAPS ? 1 : 2,
                    us_to_seconds(standing->gap.time_us));
    if (car->last_us != NO_TIME)
        format_duration(line.figures[LAST], car->last_us, 2);
    return line;
}

/* The flag, as the room cannot read the banner; under green, the leader's lap. */
static const char *heading_of(char out[static RULE_TEXT_SIZE], const struct race *race,
                              enum flag flag)
{
    static const char *const words[] = {
        [FLAG_COUNTDOWN] = "Ready",   [FLAG_YELLOW] = "Yellow",    [FLAG_PAUSED] = "Paused",
        [FLAG_LAST_LAP] = "Last lap", [FLAG_CHEQUERED] = "Finish", [FLAG_FINISHED] = "Result",
        [FLAG_ABORTED] = "Aborted"};
    if (flag == FLAG_FINISHED && race_has_marks(race))
        return "Provisional";
    if (flag != FLAG_GREEN)
        return words[flag];
    return text_format(out, RULE_TEXT_SIZE, race->rules.laps > 0 ? "Lap %d/%d" : "Lap %d",
                       race->leader_laps + 1, race->rules.laps);
}

void race_draw_big(struct race_view *view, struct area area)
{
    if (race_grid(view)) {
        draw_grid(view, race_grid(view), area);
        return;
    }
    const struct stored_race *stored = race_shown(view);
    const struct race *race = stored->race;
    race_draw_banner(view, stored, area_take_top(&area, 1));
    area_take_top(&area, 1);
    race_draw_lights(view, &area);

    struct standing_rows rows = race_gather(view, race);
    struct big_line *lines = xcalloc(rows.count + 1, sizeof *lines);
    size_t count = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (car_is_entered(race, rows.all[rows.shown[i]].car))
            lines[count++] = line_of(race, &rows.all[rows.shown[i]]);
    char heading[RULE_TEXT_SIZE];
    char clock[TIME_TEXT_SIZE];
    draw_lines(view, area, heading_of(heading, race, race_shown_flag(view, stored)),
               race_format_clock(clock, sizeof clock, view, stored), lines, count);
    free(lines);
    race_release(view, &rows);
}
