#include "src/live/race/state.h"

#include <string.h>

enum counter counter_named(const char *device)
{
    return strcmp(device, "scx") == 0 ? COUNTER_SCX : COUNTER_TRACKMATE;
}

bool timing_has_race(const struct timing *timing)
{
    return timing->stored.race && !timing->is_history;
}

bool timing_is_running(const struct timing *timing)
{
    return timing_has_race(timing) && !race_is_over(timing->stored.race);
}

int64_t timing_elapsed_us(const struct timing *timing)
{
    return timing->is_history ? timing->stored.race->latest_at_us
                              : timing_now_us(timing) - timing->start_us;
}

/* Below 0 in the hold. */
static int64_t countdown_left_us(const struct timing *timing)
{
    if (!timing_is_running(timing))
        return NO_TIME;
    if (race_is_paused(timing->stored.race))
        return timing->resume_due_us != 0 ? timing->resume_due_us - monotonic_us() : NO_TIME;
    const int64_t elapsed_us = timing_elapsed_us(timing);
    return elapsed_us < 0 ? -elapsed_us - timing->hold_us : NO_TIME;
}

int timing_countdown_s(const struct timing *timing)
{
    const int64_t left_us = countdown_left_us(timing);
    if (left_us == NO_TIME)
        return NO_COUNTDOWN;
    return left_us > 0 ? (int)((left_us + US_PER_S - 1) / US_PER_S) : 0;
}

int64_t timing_countdown_step_us(const struct timing *timing)
{
    const int64_t left_us = countdown_left_us(timing);
    if (left_us == NO_TIME)
        return NO_TIME;
    if (left_us > 0)
        return (left_us - 1) % US_PER_S + 1;
    return race_is_paused(timing->stored.race) ? 0 : left_us + timing->hold_us;
}

int64_t timing_now_us(const struct timing *timing)
{
    return *timing->link ? link_now_us(*timing->link) : monotonic_us();
}

bool timing_is_replay(const struct timing *timing)
{
    return *timing->link && link_status(*timing->link)->address.kind == LINK_REPLAY;
}
