/* The line over a race, and the start lights. */
#include "ui/race/view.h"

#include "src/base/clock.h"
#include "src/device/drivers.h"

static const struct {
    const char *name;
    enum style style;
} flags[] = {
    [FLAG_COUNTDOWN] = {"READY", STYLE_BANNER_BAD},
    [FLAG_GREEN] = {"GREEN", STYLE_BANNER_GOOD},
    [FLAG_YELLOW] = {"YELLOW", STYLE_BANNER_CAUTION},
    [FLAG_PAUSED] = {"PAUSED", STYLE_BANNER_BAD},
    [FLAG_LAST_LAP] = {"LAST LAP", STYLE_BANNER_CAUTION},
    [FLAG_CHEQUERED] = {"CHEQUERED", STYLE_SELECTED},
    [FLAG_FINISHED] = {"FINISHED", STYLE_SELECTED},
    [FLAG_ABORTED] = {"ABORTED", STYLE_BANNER_BAD},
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

static int64_t clock_us(const struct race_view *view, const struct stored_race *stored)
{
    const struct race *race = stored->race;
    return race_is_over(race) ? race->stopped_us : race_clock_us(race, elapsed_us(view, stored));
}

static char *format_clock(char *out, size_t size, int64_t time_us)
{
    const int seconds = time_us > 0 ? (int)(time_us / US_PER_S) : 0;
    if (seconds >= 3600)
        return text_format(out, size, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60,
                           seconds % 60);
    return text_format(out, size, "%02d:%02d", seconds / 60, seconds % 60);
}

char *race_format_clock(char *out, size_t size, const struct race_view *view,
                        const struct stored_race *stored)
{
    const struct race *race = stored->race;
    const bool counts_down = race->rules.time_us > 0 && !race_is_over(race);
    return format_clock(out, size,
                        counts_down ? race->rules.time_us - clock_us(view, stored) + US_PER_S - 1
                                    : clock_us(view, stored));
}

static void describe_progress(char *out, size_t size, const struct race_view *view,
                              const struct stored_race *stored)
{
    const struct race *race = stored->race;
    const struct race_rules *rules = &race->rules;
    const int64_t now_us = clock_us(view, stored);
    char time[TIME_TEXT_SIZE];
    format_clock(out, size, now_us);
    if (race_is_over(race))
        return;
    if (race_grace_end_us(race) != NO_TIME && now_us >= race_grace_end_us(race) - rules->grace_us)
        text_append(
            out, size, "  grace %s",
            format_clock(time, sizeof time, race_grace_end_us(race) - now_us + US_PER_S - 1));
    else if (rules->time_us > 0)
        text_append(out, size, "  %s left", race_format_clock(time, sizeof time, view, stored));
    if (rules->laps > race->leader_laps && race->chequered_us == NO_TIME)
        text_append(out, size, "  lap %d of %d, %d to go", race->leader_laps + 1, rules->laps,
                    rules->laps - race->leader_laps);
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
    int column = draw_format(line, 0, 1, was_left ? STYLE_SELECTED : flags[flag].style, " %s ",
                             was_left ? "STOPPED" : flags[flag].name);
    char text[RULE_TEXT_SIZE] = "wait for the lights to go out";
    const int countdown_s = is_live(view, stored) ? timing_countdown_s(view->timing) : NO_COUNTDOWN;
    if (flag == FLAG_PAUSED && countdown_s != NO_COUNTDOWN)
        text_format(text, sizeof text, "resumes in %d", countdown_s);
    else if (flag != FLAG_COUNTDOWN)
        describe_progress(text, sizeof text, view, stored);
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
        const int64_t beat_us =
            clock_us(view, stored) + (flag == FLAG_COUNTDOWN ? view->timing->hold_us : 0);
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
