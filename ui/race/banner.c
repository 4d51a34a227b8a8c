#include "ui/race/view.h"

#include "src/base/clock.h"

static const struct {
    const char *name;
    enum style style;
} flags[] = {
    [FLAG_COUNTDOWN] = {"READY", STYLE_BANNER_BAD},
    [FLAG_GREEN] = {"GREEN", STYLE_BANNER_GOOD},
    [FLAG_PAUSED] = {"PAUSED", STYLE_BANNER_BAD},
    [FLAG_LAST_LAP] = {"LAST LAP", STYLE_BANNER_CAUTION},
    [FLAG_CHEQUERED] = {"CHEQUERED", STYLE_SELECTED},
    [FLAG_FINISHED] = {"FINISHED", STYLE_SELECTED},
    [FLAG_ABORTED] = {"ABORTED", STYLE_BANNER_BAD},
};

static char *format_clock(char out[static TIME_TEXT_SIZE], int64_t time_us)
{
    int64_t seconds = time_us > 0 ? time_us / US_PER_S : 0;
    if (seconds >= 3600)
        return format_duration(out, seconds * US_PER_S, 0);
    return text_format(out, TIME_TEXT_SIZE, "%02d:%02d", (int)seconds / 60, (int)seconds % 60);
}

static void describe_progress(char *out, size_t size, const struct race *race, int64_t clock_us)
{
    const struct race_rules *rules = &race->rules;
    char time[TIME_TEXT_SIZE];
    text_copy(out, size, format_clock(time, clock_us));
    if (race_is_over(race))
        return;
    if (rules->time_us > 0)
        text_append(out, size, "  %s left",
                    format_clock(time, rules->time_us - clock_us + US_PER_S - 1));
    if (rules->laps > race->leader_laps)
        text_append(out, size, "  lap %d of %d, %d to go", race->leader_laps + 1, rules->laps,
                    rules->laps - race->leader_laps);
}

void race_draw_banner(const struct race_view *view, struct area line)
{
    static const char *const kinds[] = {
        [RACE_QUALIFYING] = "Qualifying: ", [RACE_JOINED] = "Joined late: ", [RACE_PLAIN] = ""};
    const struct timing *timing = view->timing;
    const struct race *race = timing->stored.race;
    int64_t elapsed_us = timing_elapsed_us(timing);
    enum flag flag = race_flag(race, elapsed_us);
    bool was_left = timing->is_history && !race_is_over(race);
    int column = draw_format(line, 0, 1, was_left ? STYLE_SELECTED : flags[flag].style, " %s ",
                             was_left ? "STOPPED" : flags[flag].name);

    char text[RULE_TEXT_SIZE];
    int64_t clock_us = race_is_over(race) ? race->stopped_us : race_clock_us(race, elapsed_us);
    if (flag == FLAG_COUNTDOWN)
        text_format(text, sizeof text, "start in %d",
                    (int)((US_PER_S - 1 - elapsed_us) / US_PER_S));
    else
        describe_progress(text, sizeof text, race, clock_us);
    column = draw_text(line, 0, column + 2, STYLE_STRONG, text);
    if (timing_is_warming_up(timing))
        column = draw_format(line, 0, column + 2, STYLE_KEY, "Space starts %s",
                             rules_describe(text, &timing->next_rules));
    if (*timing->save_problem.text)
        column = draw_text(line, 0, column + 2, STYLE_BANNER_BAD, " NOT SAVED ");
    draw_format(line, 0, column + 3, STYLE_PLAIN, "%s  %s%s", timing->device->driver->title,
                race->kind <= RACE_JOINED ? kinds[race->kind] : "",
                rules_describe(text, &race->rules));
    if (timing_is_running(timing) && flag != FLAG_PAUSED)
        shell_redraw_in(view->shell, US_PER_S - (clock_us % US_PER_S + US_PER_S) % US_PER_S);
}
