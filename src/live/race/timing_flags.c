/* The flags that time alone brings out. */
#include "src/live/race/timing.h"

/* A crossing made within the grace period may still be on its way to us. */
#define REPORTING_DELAY_US US_PER_S

void timing_watch_flags(struct timing *timing)
{
    const struct race *race = timing->stored.race;
    alarm_cancel(&timing->flag_due);
    if (!timing_is_running(timing) || race_is_paused(race))
        return;
    const int64_t clock_us = race_clock_us(race, timing_elapsed_us(timing));
    const int64_t grace_end_us = race_grace_end_us(race);
    int64_t due_us = grace_end_us == NO_TIME ? NO_TIME : grace_end_us + REPORTING_DELAY_US;
    if (clock_us >= due_us) {
        timing_add(timing,
                   &(struct entry){.kind = ENTRY_END, .at_us = race_at_us(race, grace_end_us)});
        return;
    }
    if (clock_us < race->rules.time_us && race->rules.time_us < due_us)
        due_us = race->rules.time_us;
    if (clock_us < 0)
        due_us = 0;
    if (due_us != NO_TIME)
        alarm_set(&timing->flag_due, due_us - clock_us);
}
