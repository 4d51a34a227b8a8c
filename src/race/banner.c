#include "src/race/banner.h"

#include "src/base/clock.h"
#include "src/base/text.h"

const char *flag_name(enum flag flag)
{
    static const char *const names[] = {
        [FLAG_COUNTDOWN] = "READY",   [FLAG_GREEN] = "GREEN",       [FLAG_YELLOW] = "YELLOW",
        [FLAG_PAUSED] = "PAUSED",     [FLAG_LAST_LAP] = "LAST LAP", [FLAG_CHEQUERED] = "CHEQUERED",
        [FLAG_FINISHED] = "FINISHED", [FLAG_ABORTED] = "ABORTED"};
    return names[flag];
}

int64_t race_shown_clock_us(const struct race *race, int64_t at_us)
{
    return race_is_over(race) ? race->stopped_us : race_clock_us(race, at_us);
}

static char *format_clock(char *out, size_t size, int64_t time_us)
{
    const int seconds = time_us > 0 ? (int)(time_us / US_PER_S) : 0;
    if (seconds >= 3600)
        return text_format(out, size, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60,
                           seconds % 60);
    return text_format(out, size, "%02d:%02d", seconds / 60, seconds % 60);
}

char *race_clock_text(char *out, size_t size, const struct race *race, int64_t at_us)
{
    const int64_t now_us = race_shown_clock_us(race, at_us);
    const bool counts_down = race->rules.time_us > 0 && !race_is_over(race);
    return format_clock(out, size,
                        counts_down ? race->rules.time_us - now_us + US_PER_S - 1 : now_us);
}

void race_describe_progress(char *out, size_t size, const struct race *race, int64_t at_us)
{
    const struct race_rules *rules = &race->rules;
    const int64_t now_us = race_shown_clock_us(race, at_us);
    char time[TIME_TEXT_SIZE];
    format_clock(out, size, now_us);
    if (race_is_over(race))
        return;
    if (race_grace_end_us(race) != NO_TIME && now_us >= race_grace_end_us(race) - rules->grace_us)
        text_append(
            out, size, "  grace %s",
            format_clock(time, sizeof time, race_grace_end_us(race) - now_us + US_PER_S - 1));
    else if (rules->time_us > 0)
        text_append(out, size, "  %s left", race_clock_text(time, sizeof time, race, at_us));
    if (rules->laps > race->leader_laps && race->chequered_us == NO_TIME)
        text_append(out, size, "  lap %d of %d, %d to go", race->leader_laps + 1, rules->laps,
                    rules->laps - race->leader_laps);
}
