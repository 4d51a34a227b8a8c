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

int64_t timing_now_us(const struct timing *timing)
{
    return *timing->link ? link_now_us(*timing->link) : monotonic_us();
}

bool timing_is_replay(const struct timing *timing)
{
    return *timing->link && link_status(*timing->link)->address.kind == LINK_REPLAY;
}
