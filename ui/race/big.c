/* The standings, or the grid, in letters that can be read on a television across the room. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/race/standings.h"
#include "ui/widgets/big_text.h"

#include <string.h>

/* When the field does not fit, the screen turns to the rest this often. */
#define TURN_US (6 * US_PER_S)

/* In columns at scale 1. */
enum {
    PLACE_COLUMNS = 9,
    LAPS_COLUMNS = 13,
    TIME_COLUMNS = 27,
    NARROWEST_COLUMNS = 78
};

struct big_line {
    char place[16], name[DRIVER_NAME_SIZE], laps[16], last[GAP_TEXT_SIZE], gap[GAP_TEXT_SIZE];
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

static void draw_line(struct area area, int scale, const struct big_line *line)
{
    const int spare = area.width / scale - NARROWEST_COLUMNS;
    draw_words(area_take_left(&area, PLACE_COLUMNS * scale), scale, STYLE_HEADING, line->place,
               false);
    if (spare >= 2 * TIME_COLUMNS - 14)
        draw_words(area_take_right(&area, TIME_COLUMNS * scale), scale, STYLE_PLAIN, line->last,
                   true);
    if (spare >= TIME_COLUMNS - 14)
        draw_words(area_take_right(&area, TIME_COLUMNS * scale), scale, STYLE_PLAIN, line->gap,
                   true);
    draw_words(area_take_right(&area, LAPS_COLUMNS * scale), scale, STYLE_CAUTION, line->laps,
               true);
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
    for (size_t i = first; i < count && i < first + fit; i++)
        draw_line(area_take_top(&area, line_rows(scale)), scale, &lines[i]);
}

static void draw_grid(const struct race_view *view, const struct heat *heat, struct area area)
{
    const struct meeting *meeting = view->club->meeting;
    struct big_line lines[HEAT_SEAT_LIMIT] = {0};
    char title[TITLE_SIZE];
    size_t count = 0;
    for (int seat = 0; seat < meeting->format.seats; seat++) {
        if (!heat->drivers[seat])
            continue;
        text_format(lines[count].place, sizeof lines->place, "%d", seat + 1);
        text_copy(lines[count++].name, sizeof lines->name,
                  meeting_participant(meeting, heat->drivers[seat])->driver.name);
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
    text_format(line.laps, sizeof line.laps, "%d", car_laps(car));
    if (car->last_us != NO_TIME)
        format_duration(line.last, car->last_us, 2);
    if (race->rules.ranking == RANK_BEST_LAP && car->best_us != NO_TIME)
        format_duration(line.gap, car->best_us, 3);
    else if (standing->gap.laps > 0)
        text_format(line.gap, sizeof line.gap, "+%d L", standing->gap.laps);
    else if (standing->gap.time_us != NO_TIME)
        text_format(line.gap, sizeof line.gap, "+%.1f", us_to_seconds(standing->gap.time_us));
    return line;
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
    char progress[RULE_TEXT_SIZE] = "Finish";
    char clock[TIME_TEXT_SIZE];
    if (race->rules.laps > race->leader_laps && !race_is_over(race))
        text_format(progress, sizeof progress, "Lap %d/%d", race->leader_laps + 1,
                    race->rules.laps);
    else if (!race_is_over(race) && race->finished_count == 0)
        text_format(progress, sizeof progress, "Lap %d", race->leader_laps + 1);
    draw_lines(view, area, race->ending == ENDING_ABORTED ? "Aborted" : progress,
               race_format_clock(clock, sizeof clock, view, stored), lines, count);
    free(lines);
    race_release(view, &rows);
}
