/* Puts an SCX car's crossings on the race's clock. The unit sends lap times but no clock, so they
 * are chained from the first, whose time is its arrival. A lost packet breaks the chain; arrival
 * mends it, and until something arrives on time, the car's usual lap has to stand in. */
#ifndef DEVICE_SCX_CHAIN_H
#define DEVICE_SCX_CHAIN_H

#include "proto/scx/unit.h"
#include "src/live/race/timing.h"

/* Zeroed at the start of each race. */
struct scx_chain {
    bool is_tied;
    int64_t offset_us;    /* arrival less race time, at the last crossing that was heard on time */
    bool keeps_real_time; /* a lap has taken as long to arrive as it says */
    bool is_adrift;       /* it hangs on a guess */
    int64_t put_off;      /* crossings that may be from before the start */
};

struct entry scx_chain_crossing(struct scx_chain *chain, const struct scx_event *event,
                                const struct timing *timing, const struct scx_standings *standings);

/* Where a car's first event tells of several crossings, takes the first of them out into an event
 * of its own, as that one comes soon after the start and not a lap after. False if it need not. */
bool scx_split_opening(struct scx_event *event, struct scx_event *opening, const struct race *race);

/* In a race that the unit did not start, a car's first event may tell of crossings from before.
 * Takes those out; false if that leaves none. */
bool scx_drop_warm_up(struct scx_chain *chain, struct scx_event *event,
                      const struct timing *timing);

#endif
