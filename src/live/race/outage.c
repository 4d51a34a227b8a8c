#include "src/live/race/outage.h"

static void log_outage(struct timing *timing, int64_t from_us, int64_t until_us)
{
    timing_add(timing, &(struct entry){.kind = ENTRY_OUTAGE, .at_us = from_us, .amount = until_us});
}

/* The one that lasts; or NULL. */
static const struct race_span *lasting(const struct timing *timing)
{
    const struct race *race = timing->stored.race;
    return timing_has_race(timing) && race_is_in_outage(race)
               ? &race->outages[race->outage_count - 1]
               : NULL;
}

void outage_begin(struct timing *timing, int64_t from_us)
{
    /* A race in which nothing has happened stays empty, and so can still give way to the next. */
    if (timing_is_running(timing) && timing->stored.race->log_count > 0 && !lasting(timing))
        log_outage(timing, from_us, NO_TIME);
}

void outage_end(struct timing *timing, int64_t until_us)
{
    const struct race_span *outage = lasting(timing);
    if (outage)
        log_outage(timing, outage->from_us, until_us);
}

void outage_make_good(struct timing *timing)
{
    const struct race_span *outage = lasting(timing);
    if (outage)
        log_outage(timing, outage->from_us, outage->from_us);
}

void outage_add(struct timing *timing, int64_t from_us, int64_t until_us)
{
    if (lasting(timing))
        outage_end(timing, until_us);
    else if (timing_is_running(timing) && until_us > 0)
        log_outage(timing, from_us < until_us ? from_us : until_us - 1, until_us);
}
