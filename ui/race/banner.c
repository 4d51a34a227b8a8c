/* The line over a race, and the start lights. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/drivers.h"
#include "src/race/banner.h"

static const enum style flag_styles[] = {
    [FLAG_COUNTDOWN] = STYLE_BANNER_BAD,    [FLAG_GREEN] = STYLE_BANNER_GOOD,
    [FLAG_YELLOW] = STYLE_BANNER_CAUTION,   [FLAG_PAUSED] = STYLE_BANNER_BAD,
    [FLAG_LAST_LAP] = STYLE_BANNER_CAUTION, [FLAG_CHEQUERED] = STYLE_SELECTED,
    [FLAG_FINISHED] = STYLE_SELECTED,       [FLAG_ABORTED] = STYLE_BANNER_BAD,
};

static bool is_live(const struct race_view *view, const struct stored_race *stored)
{
    return stored == &view->timing->stored && !view->timing->is_history;
}

static int64_t elapsed_us(const struct race_view *view, const struct stored_race *stored)
{
    return is_live(view, stored) ? timing_elapsed_us(view->timing) : stored->race->latest_at_us;
}

enum flag race_shown_flag(const struct race_view *view, const struct stored_race *stored)
{
    return race_flag(stored->race, elapsed_us(view, stored));
}

char *race_format_clock(char *out, size_t size, const struct race_view *view,
                        const struct stored_race *stored)
{
    return race_clock_text(out, size, stored->race, elapsed_us(view, stored));
}

static int draw_prompts(const struct race_view *view, struct area line, int column)
{
    const struct timing *timing = view->timing;
    const struct meeting *meeting = view->control->meeting;
    char rules[RULE_TEXT_SIZE];
    if (timing_is_warming_up(timing))
        column = draw_format(line, 0, column + 2, STYLE_KEY, "Space starts %s",
                             rules_describe(rules, &timing->next_rules));
    else if (!timing_is_running(timing) && heats_unfinished(timing))
        column = draw_text(line, 0, column + 2, STYLE_KEY, "Space starts it again");
    else if (!timing_is_running(timing) && meeting && timing->stored.meeting == meeting->id)
        column =
            draw_text(line, 0, column + 2, STYLE_KEY,
                      meeting_next_heat(meeting) ? "N calls the next heat" : "The event is over");
    return column;
}

void race_draw_banner(const struct race_view *view, const struct stored_race *stored,
                      struct area line)
{
    const struct race *race = stored->race;
    const enum flag flag = race_shown_flag(view, stored);
    const bool was_left = !is_live(view, stored) && !race_is_over(race);
    int column = draw_format(line, 0, 1, was_left ? STYLE_SELECTED : flag_styles[flag], " %s ",
                             was_left ? "STOPPED" : flag_name(flag));
    char text[RULE_TEXT_SIZE] = "wait for the lights to go out";
    const int countdown_s = is_live(view, stored) ? timing_countdown_s(view->timing) : NO_COUNTDOWN;
    if (flag == FLAG_PAUSED && countdown_s != NO_COUNTDOWN)
        text_format(text, sizeof text, "resumes in %d", countdown_s);
    else if (flag != FLAG_COUNTDOWN)
        race_describe_progress(text, sizeof text, race, elapsed_us(view, stored));
    else if (countdown_s > 0)
        text_format(text, sizeof text, "start in %d", countdown_s);
    column = draw_text(line, 0, column + 2, STYLE_STRONG, text);
    if (view->past_race && !id_is_stored(stored->id))
        column = draw_text(line, 0, column + 2, STYLE_CAUTION, "Past race, not saved yet");
    else if (view->past_race)
        column =
            draw_format(line, 0, column + 2, STYLE_CAUTION, "Past race %d, %s", (int)stored->id,
                        format_date(text, DATE_FOR_PEOPLE, stored->started_wall_us));
    else
        column = draw_prompts(view, line, column);

    const struct driver *driver = driver_named(stored->device);
    column = draw_format(line, 0, column + 3, STYLE_PLAIN, "%s  ",
                         *stored->title || !driver ? stored->title : driver->title);
    if (race->kind == RACE_QUALIFYING || race->kind == RACE_JOINED)
        column = draw_text(line, 0, column, STYLE_PLAIN,
                           race->kind == RACE_JOINED ? "Joined late: " : "Qualifying: ");
    draw_text(line, 0, column, STYLE_PLAIN, rules_describe(text, &race->rules));
    if (is_live(view, stored) && !race_is_over(race) && flag != FLAG_PAUSED) {
        const int64_t beat_us = race_shown_clock_us(stored->race, elapsed_us(view, stored)) +
                                (flag == FLAG_COUNTDOWN ? view->timing->hold_us : 0);
        shell_redraw_in(view->shell, US_PER_S - (beat_us % US_PER_S + US_PER_S) % US_PER_S);
    }
}

void race_draw_lights(const struct race_view *view, struct area *area)
{
    const struct timing *timing = view->timing;
    if (view->past_race || timing_countdown_s(timing) == NO_COUNTDOWN)
        return;
    const int lit = START_LIGHTS + 1 - timing_countdown_s(timing);
    const int rows = area->height / 4 < area->width / 16 ? area->height / 4 : area->width / 16;
    const int pitch = 2 * rows + 2 + rows / 2;
    struct area gantry = area_centred(area_take_top(area, rows + 2), rows, START_LIGHTS * pitch);
    for (int light = 0; light < START_LIGHTS; light++)
        for (int row = 0; row < rows; row++)
            for (int column = 0; column < 2 * rows; column++)
                draw_text(gantry, row, light * pitch + column,
                          light < lit ? STYLE_BAD : STYLE_FAINT,
                          light < lit ? area->theme->glyphs->full : area->theme->glyphs->gauge_off);
}
