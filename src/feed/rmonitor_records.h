/* Writes a race as RMonitor records, the feed that scoreboards read, in UTF-8. */
#ifndef FEED_RMONITOR_RECORDS_H
#define FEED_RMONITOR_RECORDS_H

#include "src/base/buffer.h"
#include "src/race/race.h"

/* What is on the track just now. */
struct board {
    const struct race *race; /* NULL between races */
    unsigned run;            /* differs from one race to the next */
    const char *title, *track;
    int64_t at_us; /* since the start signal */
};

/* What the clients have been told. Zeroed, nothing. */
struct rmonitor_told {
    struct buffer competitors;
    struct buffer *places; /* the $G record of each place, then the $H records */
    size_t car_count;
    unsigned run, rescorings;
};

void rmonitor_told_free(struct rmonitor_told *told);

/* $F, the heartbeat. */
void rmonitor_write_flag(struct buffer *out, const struct board *board, int64_t wall_us);

/* The $G and $H records that have changed; and if the run or its cars have, those first. */
void rmonitor_write_changes(struct buffer *out, struct rmonitor_told *told,
                            const struct board *board, int64_t wall_us);

/* All that has been told, again. */
void rmonitor_write_refresh(struct buffer *out, const struct rmonitor_told *told);

/* $I, which makes a client forget everything. */
void rmonitor_write_reset(struct buffer *out, int64_t wall_us);

/* $J, for a crossing that counted. */
void rmonitor_write_crossing(struct buffer *out, const struct race *race, const struct car *car);

#endif
